using IbdWeb.Client.Simulate;
using IbdWeb.Core;
using IbdWeb.Core.Options;
using IbdWeb.Core.Pipelines;
using IbdWeb.Core.Results;
using IbdWeb.Core.Simulation;
using IbdWeb.Core.Views;
using IbdWeb.Tests.Support;

namespace IbdWeb.Tests.Simulation;

/// <summary>From the truth to a fitted result, and from a result to the next simulation.</summary>
public class TruthTests
{
    // From generation 1 to 1000 the density factor is T^(−1/3).
    private const string Departures =
        "--density-history 1:1,1000:0.1 --migration 0.02,100000 --anisotropy 2,175 --selfing 0.25 --generation-time 25";

    private static readonly string Grid = Scenarios.GridSamples([-4, 0, 4], [-4, 0, 4], 10, spanYears: 50);

    private static readonly Lazy<FitResult> Fitted = new(() =>
        SimulatedFit
            .Run(
                Drafts
                    .Of($"--genome 500,500 --ploidy 2 --dispersal 1 --density 20 {Departures}")
                    .WithText("samples", Grid),
                JobContext.Unwatched
            )
            .ToResult(forOwner: true)
    );

    [Fact]
    public void The_truth_has_each_parameter_at_the_reference_generation()
    {
        var result = Fitted.Value;

        var density = 20 / Math.Cbrt(result.ReferenceGeneration!.Value);
        Assert.Equal(result.Parameters.Keys, result.Truth!.Keys);
        Assert.Equal(
            ["dispersal", "density", "anisotropy", "bearing", "migration", "widerPopulation"],
            result.Truth.Keys
        );
        Assert.Equal([1, density, 2, 175, 0.02, 100_000], result.Truth.Values, (one, other) =>
            Math.Abs(one / other - 1) < 1e-9
        );
        Assert.Equal("stepping-stone", $"{result.Simulation!["process"]}");
    }

    [Fact]
    public void A_simulation_from_a_result_has_its_fitted_and_given_departures()
    {
        var result = Fitted.Value;

        var next = PlanFrom(result, isOwner: true);

        var then = next.Truth.At(result.ReferenceGeneration!.Value);
        Close.Within(result.Parameters["density"].Value, then.Density[0], 2e-3);
        Close.Within(result.Parameters["anisotropy"].Value, then.Anisotropy.Ratio, 1e-3);
        Close.Within(result.Parameters["bearing"].Value, then.Anisotropy.Bearing, 1e-3);
        Close.Within(result.Parameters["migration"].Value, then.Migrants.Rate, 1e-3);
        Close.Within(result.Parameters["widerPopulation"].Value, then.Migrants.Individuals, 1e-3);
        Assert.Equal(0.25, then.Selfing);
        Assert.Equal("25", new FittedStart(result, isOwner: true).Values()["generation-time"]);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    [Trait("Length", "Long")]
    public void The_owner_keeps_the_margin_that_the_fit_found_and_others_are_told_that_it_is_left_out()
    {
        var settings = Fitted.Value.Settings.DeepClone().AsObject();
        settings["habitat"] = "samples";
        var result = Fitted.Value with { Settings = settings, Habitat = new HabitatSummary(Margin: 1.5) };

        Close.Within(4 + 1.5, PlanFrom(result, isOwner: true).Habitat.Bounds.MaxX, 0.01);
        Assert.False(PlanFrom(result, isOwner: false).Habitat.IsBounded);
        Assert.Contains("habitat", new FittedStart(result, isOwner: false).Origin, StringComparison.Ordinal);
    }

    [Fact]
    public void A_result_of_the_first_release_gives_its_estimates()
    {
        var result = Views.SmallStudy.Fit(Views.SmallStudy.Usual, Views.SmallStudy.Scattered(40)).ToResult(true);

        var next = PlanFrom(result with { AsGiven = null }, isOwner: true);

        Close.Within(result.Parameters["density.right"].Value, next.Truth.Density[1], 1e-3);
        Assert.Equal(SimulatedProcess.Slfv, next.Options.Process);
    }

    [Fact]
    public void Each_replicate_is_held_to_its_own_truth_and_a_bearing_goes_round()
    {
        static FitResult Replicate(double density, double bearing) =>
            Fitted.Value with
            {
                Truth = new() { ["density"] = density, ["bearing"] = 175 },
                Parameters = new() { ["density"] = Around(density), ["bearing"] = Around(bearing) },
            };
        static Estimate Around(double value) => new(value, [value - 8, value + 8], [value - 8, value + 8], "");

        var recoveries = PowerSummary.Recoveries([Replicate(20, 171), Replicate(40, 1)]);

        Assert.Equal(
            [new("density", 30, 30, new Share(2, 2)), new Recovery("bearing", 175, 176, new Share(2, 2))],
            recoveries
        );
    }

    [Fact]
    public void A_grid_is_dated_only_with_a_generation_time()
    {
        Dictionary<string, string> span = new() { [Plan.Years] = "1000" };
        var dated = new Plan(span, new Dictionary<string, string> { ["generation-time"] = "25" });

        var ages = Planned(dated, dated.GridTable()).Samples.Rows.Select(row => row.Age).ToList();

        Close.Within(40, ages.Max(), 0.02);
        Close.Within(20, ages.Average(), 0.02);
        Assert.Throws<InputException>(new Plan(span, span).GridTable);
    }

    [Fact]
    public void A_difference_that_the_fit_holds_equal_is_still_a_true_one()
    {
        var draft = Drafts
            .Of("--genome 500 --interface 1,0,1,1 --dispersal 1 --density 10,40 --differ dispersal")
            .WithText("samples", Grid);

        Assert.True(
            PowerSummary.HasTrueDifference(SimulatedFit.Run(draft, JobContext.Unwatched).ToResult(forOwner: true))
        );
        Assert.False(PowerSummary.HasTrueDifference(Fitted.Value));
    }

    [Fact]
    public void The_usual_bins_follow_the_shortest_segment_of_the_next_simulation()
    {
        var start = new FittedStart(Fitted.Value, isOwner: true).Values();

        Assert.All(Plan.FitOptions, option => Assert.Equal("", start[option.Name]));
    }

    [Fact]
    public void The_next_simulation_admits_that_it_compares_every_pair()
    {
        var ofPanel = Fitted.Value with { Warnings = [new Warning("pairs-never-compared", "")] };

        Assert.Contains(
            "every pair compared",
            new FittedStart(ofPanel, isOwner: true).Origin,
            StringComparison.Ordinal
        );
    }

    private static SimulationPlan PlanFrom(FitResult result, bool isOwner) =>
        Planned(new Plan(new FittedStart(result, isOwner).Values(), new Dictionary<string, string>()), Grid);

    private static SimulationPlan Planned(Plan form, string samples)
    {
        var draft = new Draft().SetAll(form.Request([], isSingle: true).Options).WithText("samples", samples);
        return SimulatePipeline.Plan(Simulate.SettingsOf(draft), [], JobContext.Unwatched);
    }
}
