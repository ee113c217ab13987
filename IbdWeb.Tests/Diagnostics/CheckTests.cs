using IbdWeb.Core;
using IbdWeb.Core.Diagnostics;
using IbdWeb.Core.Diagnostics.Checks;
using IbdWeb.Core.Inference;
using IbdWeb.Core.Options;
using IbdWeb.Core.Pipelines;
using IbdWeb.Tests.Input.Fixtures;
using IbdWeb.Tests.Support;

namespace IbdWeb.Tests.Diagnostics;

/// <summary>The checks and --auto, on simulated populations whose truth is known.</summary>
public class CheckTests
{
    private static readonly Lazy<string> Squeezed = new(() => Population.Segments(Population.Bottleneck));

    [Fact]
    public void A_sound_study_is_checked_for_everything_and_left_as_it_is()
    {
        var result = Population.Study(Population.Sound, "--auto").Fit();

        Assert.Equal(
            [
                "anisotropy",
                "density-history",
                "dispersal-history",
                "dispersal-tail",
                "distance",
                "error-model",
                "growth",
                "habitat",
                "length",
                "migration",
                "place",
            ],
            result.Checks.Select(check => check.Departure).Order()
        );
        Assert.Empty(result.Warnings);
        Assert.Empty(result.Allowed);
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("habitat", "")]
    [InlineData("migration", "--migration 0.01,331240")]
    [InlineData("anisotropy", "--anisotropy 2,90")]
    [InlineData("density-history", Population.Bottleneck)]
    [InlineData("dispersal-history", "--dispersal-history 12:1,12.01:0.5")]
    public void A_departure_is_reported_and_then_allowed_for(string departure, string flags)
    {
        var segments = Population.Segments(flags, island: departure == "habitat" ? Population.Island : null);

        var plain = Population.Study(segments).Fit();
        var chosen = Population.Study(segments, "--auto").Fit();

        plain.Warns("model-misfit", "where it expects", "might change dispersal", "--auto");
        Assert.True(plain.Checks.Single(check => check.Departure == departure).Fails);
        Assert.True(plain.IsTrustworthy);
        Assert.Equal([departure], chosen.Allowed);
        Assert.DoesNotContain("model-misfit", chosen.Codes());
        Assert.DoesNotContain("caller-or-history", chosen.Codes());
        var slowed = departure == "dispersal-history" && chosen.ReferenceGeneration > 12;
        Close.Within(
            Population.Dispersal * (slowed ? 0.5 : 1),
            chosen.Parameters["dispersal"].Value,
            slowed ? 0.25 : 0.1
        );
    }

    [SkippableFact]
    public void A_departure_that_gives_up_density_is_not_allowed_for()
    {
        // SLiM's constant population misfits, and a free history would hide that behind an open interval.
        var result = Drafts
            .Of("--genome 100 --auto")
            .WithPath("segments", Paths.OutsideData("by-distance/slim.csv"))
            .Fit();

        Assert.True(result.Misfits);
        Close.Within(0.1, result.Parameters["dispersal"].Value, 0.1);
        Close.Within(200, result.Parameters["density"].Value, 0.1);
    }

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void With_one_length_bin_an_edge_is_not_taken_for_a_decline()
    {
        var result = Drafts
            .Of("--genome 2600 --bins 2,6 --auto")
            .WithPath("segments", Paths.OutsideData("callers/maps.sims"))
            .WithPath("samples", Paths.OutsideData("callers/maps.coord"))
            .Fit();

        Assert.Equal(["habitat"], result.Allowed);
        Assert.False(result.Misfits);
    }

    [Fact]
    public void The_settings_of_a_chosen_model_repeat_it_with_no_choosing()
    {
        var chosen = Population.Study(Squeezed.Value, "--auto").Fit();
        var again = Population.Study(Squeezed.Value, "--auto false").WithText("settings", chosen.ToJson());

        var repeated = EarlierSettings.Apply(again, Command.Fit, _ => null).Fit();

        Assert.Equal("fit", (string)chosen.Settings["densityHistory"]);
        Assert.All(chosen.Parameters, estimate =>
            Close.Within(estimate.Value.Value, repeated.Parameters[estimate.Key].Value, 1e-3)
        );
    }

    [Fact]
    public void Growth_that_was_chosen_comes_with_a_caution_that_a_repeat_keeps()
    {
        var segments = Population.Segments("--growth 1 --density 600");
        var chosen = Population.Study(segments, "--auto").Fit();

        var again = Population.Study(segments).WithText("settings", chosen.ToJson());
        var repeated = EarlierSettings.Apply(again, Command.Fit, _ => null).Fit();

        Assert.Equal(["growth"], chosen.Allowed);
        chosen.Warns("density-extrapolated", "generations ago");
        Assert.Equal(chosen.ToJson(), repeated.ToJson());
        var command = Core.Views.Methods.CommandLine(chosen);
        Assert.Contains("--auto", command);
        Assert.DoesNotMatch("--growth|--engine", command);
    }

    /// <summary>A power law with migrants can pass every check here, with today's density ten times too high.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [Trait("Speed", "Slow")]
    [Trait("Length", "Long")]
    public void Growth_of_the_wrong_shape_is_not_patched_with_migrants(int seed)
    {
        var segments = Population.Segments(
            $"--density-history 1:0.923,5:0.67,10:0.449,15:0.301,20:0.202,29:0.1 --seed {seed}"
        );

        var result = Population.Study(segments, "--auto").Fit();

        Assert.Equal(["density-history"], result.Allowed);
        var truth = Population.Density * Math.Max(0.1, Math.Exp(-0.08 * result.ReferenceGeneration.Value));
        Close.Within(truth, result.Parameters["density"].Value, 0.5);
    }

    [Fact]
    public void One_bin_still_shows_a_direction()
    {
        var result = Population.Study(Population.Segments("--anisotropy 2,90"), "--bins 4,inf").Fit();

        Assert.True(result.Checks.Single(check => check.Departure == "anisotropy").Fails);
        Assert.DoesNotContain(result.Checks, check => check.Departure == "length");
    }

    [Fact]
    public void Two_dozen_pooled_rows_still_show_a_bottleneck()
    {
        var pooled =
            "id,x,y,count\n"
            + string.Concat(Enumerable.Range(0, 24).Select(row => $"d{row},{row / 4 * 4},{row % 4 * 4},8\n"));

        Population
            .Study(Population.Segments(Population.Bottleneck, pooled), samples: pooled)
            .Fit()
            .Warns("model-misfit");
    }

    [Fact]
    public void The_checks_leave_the_fit_as_it_was()
    {
        var job = JobContext.Unwatched;
        var settings = Settings.Resolve(Population.Study(Squeezed.Value), Command.Fit);
        var (study, habitat) = StudyReader.Read(settings, [], job);
        var fit = new Fitter(study, settings.FitOptions, isOnlyStart: false, job).Fit(habitat, settings.Model, job);
        double[] State() =>
            [
                .. fit.Values,
                .. fit.Sharing.Expected,
                .. fit.Sharing.Slopes.SelectMany(slope => slope),
                .. fit.Design.NewModel().Expected(fit.Demography, job),
            ];
        var before = State();
        var uncertainty = Uncertainty.Of(fit, job);

        var checks = ModelChecks.Of(fit, uncertainty, new Estimates(fit, uncertainty, job), job);

        Assert.NotEmpty(checks.Misfits);
        Assert.Equal(before, State());
    }

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void Both_POPRES_sets_misfit_and_the_eastern_one_has_grown()
    {
        var east = Drafts.Of("--error-model ralph-coop-2013");
        Array.ForEach(["segments", "samples", "genome"], option =>
            east.WithPath(option, Paths.OutsideData($"popres-east/{option}.csv"))
        );
        var europe = Drafts
            .Of(
                "--sample-columns latitude=1,longitude=2 --genome human --bins 6,inf --ploidy 2 --error-model ralph-coop-2013"
            )
            .WithPath("segments", Paths.OutsideData("popres-europe/counts.sims.gz"))
            .WithPath("samples", Paths.OutsideData("popres-europe/places.coord"));

        east.Fit().Warns("model-misfit");
        europe.Fit().Warns("model-misfit");
        Assert.Contains(east.With("--auto").Fit().Allowed, name => name is "growth" or "density-history");
    }
}
