using IbdWeb.Core;
using IbdWeb.Core.Inference;
using IbdWeb.Core.Inference.Pairs;
using IbdWeb.Core.Options;
using IbdWeb.Core.Pipelines;
using IbdWeb.Core.Studies;
using IbdWeb.Tests.Engines;
using IbdWeb.Tests.Support;

namespace IbdWeb.Tests.Inference;

/// <summary>Tables and sampled pairs, against the direct computation.</summary>
public class ShortcutTests
{
    private const string Line = "--interface 1,0,5,7";

    private static readonly Draft Scattered = SimulatedStudies.Scattered(
        $"{Line} --genome 1000,1000,1000,1000 --density 20,20",
        125,
        20
    );

    private static readonly Lazy<Draft> Crowd = new(() =>
        SimulatedStudies.Scattered($"{Line} --genome 150,150", Study.MostExhaustive + 100, 30)
    );

    [Theory]
    [InlineData("--max-pair-cm 60")]
    [InlineData("--min-distance 9")]
    [InlineData("--dispersal-tail 0.01,8 --bins 4,6,9,20")]
    [InlineData("--bins 6,12,20,inf --growth fit --max-distance 10")]
    [Trait("Speed", "Slow")]
    [Trait("Length", "Long")]
    public void A_table_of_two_half_planes(string flags) =>
        IsWithinAllowance(ShortcutError.Of(Scattered.Without().With(flags)), typeof(InterfaceTable));

    [Fact]
    public void A_table_of_distances_with_uncertain_places()
    {
        using var reader = new StreamReader(Scattered.File(Vocabulary.Samples).Open());
        var samples = reader
            .ReadToEnd()
            .Split('\n')
            .Select((row, index) => $"{row},{(index == 0 ? "location_sd" : index % 4 * 0.7)}");

        IsWithinAllowance(
            ShortcutError.Of(
                Scattered
                    .Without(Vocabulary.Interface, Vocabulary.Samples)
                    .WithText("samples", string.Join('\n', samples))
            ),
            typeof(DistanceTable)
        );
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("")]
    [InlineData("--min-distance 2 --max-distance 7")]
    [Trait("Length", "Long")]
    public void Sampled_pairs(string flags)
    {
        var error = ShortcutError.Of(Crowd.Value.Without().With(flags), Shortcuts.Tables);

        Assert.False(error.Fast.Study.Tree.IsExhaustive);
        IsWithinAllowance(error, typeof(InterfaceTable));
        var (places, window) = (error.Fast.Study.Places, error.Fast.Study.Window);
        Assert.Equal(
            Enumerable
                .Range(0, places.Count)
                .Sum(first => Enumerable.Range(0, first).Count(second => window.Holds(places.Distance(first, second)))),
            error.Fast.Study.Pairs
        );
    }

    [Fact]
    [Trait("Speed", "Slow")]
    [Trait("Length", "Long")]
    public void Crowded_places_merged_into_stops()
    {
        var crowded = SimulatedStudies.Scattered("--interface 0,0,0,1 --genome 150,150 --density 400,800", 2500, 6);

        var error = ShortcutError.Of(crowded.With("--bins 4:20:4"), Shortcuts.Tables);

        IsWithinAllowance(error, typeof(InterfaceTable));
        Assert.InRange(new PairWalk(error.Fast.Study, error.Fast.Habitat).Stops, 2500 / 8, 2500 / 2);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    [Trait("Length", "Long")]
    public void The_interval_reaches_over_the_error_of_a_table_that_is_too_coarse()
    {
        var direct = FitPipeline.Run(
            Scattered.Without().With("--min-distance 9"),
            JobContext.Unwatched,
            Shortcuts.None
        );
        var (study, habitat) = StudyReader.Read(
            Settings.Resolve(Scattered.Without().With("--min-distance 9"), Command.Fit),
            [],
            JobContext.Unwatched
        );
        var truth = direct.Fit;
        var options = truth.Design.Options;

        var coarse = new Fitter(study, options, isOnlyStart: true, JobContext.Unwatched).Refit(
            new Designer(study, options, habitat, JobContext.Unwatched).Exact(truth.Demography, 0.3),
            truth.Space.Choice,
            truth.Demography,
            JobContext.Unwatched
        );

        var widened = Uncertainty.Of(coarse, JobContext.Unwatched);
        var plain = widened with { TableError = new TableError(0 * widened.TableError.Shift, 0) };
        var moved = coarse
            .Values.Select((value, index) => (Index: index, By: Math.Abs(value - truth.Values[index])))
            .Where(move => move.By > plain.Error(move.Index) / 5)
            .ToList();
        Assert.NotEmpty(moved);
        Assert.All(moved, move =>
            Assert.InRange(
                widened.Critical * (widened.Error(move.Index) - plain.Error(move.Index)),
                move.By,
                4 * move.By
            )
        );
    }

    [Fact]
    [Trait("Speed", "Slow")]
    [Trait("Length", "Long")]
    public void Gathered_places_on_an_island_with_two_regions()
    {
        var island = Shapes.Regions(
            [new(-9, -9), new(-1, -9), new(2, 9), new(-9, 9)],
            [new(-1, -9), new(9, -9), new(9, 9), new(2, 9)]
        );
        var draft = SimulatedStudies.Scattered(
            "--process stepping-stone --genome 500,500 --bins 4,6,9,20 --lattice-step 0.4",
            700,
            17.5,
            island
        );

        IsWithinAllowance(ShortcutError.Of(draft), typeof(GatheredLayout));
    }

    private static void IsWithinAllowance(ShortcutError error, Type layout)
    {
        Assert.IsType(layout, error.Fast.Fit.Design.Layout);
        Assert.InRange(error.ShareOfAllowance, double.Epsilon, 1);
        Assert.All(error.IntervalRatios, ratio => Assert.InRange(ratio, 0.95, 1.15));
    }
}
