using IbdWeb.Core;
using IbdWeb.Core.Geography;
using IbdWeb.Core.Pipelines;
using IbdWeb.Core.Simulation;
using IbdWeb.Tests.Engines;
using IbdWeb.Tests.Support;
using MathNet.Numerics;

namespace IbdWeb.Tests.Simulation;

/// <summary>Where lineages go, against the diffusion. Tolerances are four standard errors.</summary>
public class MovementTests
{
    private const string Slfv = "--process slfv";
    private const string Demes = "--process stepping-stone --deme-spacing 1";

    [Theory]
    [InlineData(Slfv, 0.5)]
    [InlineData(Demes, 0.4)]
    [InlineData(Demes, 2)]
    [InlineData("--process stepping-stone", 70)]
    public void Variance_grows_by_the_squared_dispersal_each_generation(string process, double dispersal)
    {
        var ends = Follow($"{process} --dispersal {dispersal}", [0], 20_000, generations: 30);

        var (variance, tolerance) = (30 * dispersal * dispersal, 4 * Math.Sqrt(2.2 / ends.Count));
        Close.Within(variance, ends.Average(end => end.X * end.X), tolerance, what: "Variance in x");
        Close.Within(variance, ends.Average(end => end.Y * end.Y), tolerance, what: "Variance in y");
    }

    [Theory]
    [InlineData(Slfv, 0.125)]
    [InlineData(Demes, 1)]
    public void Evenly_spread_lineages_stay_so_across_the_interface(string process, double gap)
    {
        double[] starts = [.. Enumerable.Range(0, (int)(41 / gap)).Select(index => (index + 0.5) * gap - 20.5)];

        var ends = Follow(
            $"{process} --interface 0,0,0,1 --dispersal 0.4,0.8",
            starts,
            (int)(2000 * gap),
            generations: 20
        );

        var perUnit = ends.Count / 41.0;
        Assert.All(Enumerable.Range(-5, 11), centre =>
            Close.Within(
                perUnit,
                ends.Count(end => Math.Round(end.X) == centre),
                4 / Math.Sqrt(perUnit),
                what: $"The count near x = {centre}"
            )
        );
    }

    // A skew Brownian motion is on each side in proportion to mass × dispersal.
    [Theory]
    [InlineData("symmetric", 2.0 / 3)]
    [InlineData("conservative", 4.0 / 5)]
    [InlineData("forward", 8.0 / 9)]
    public void The_interface_rule_sets_the_share_on_each_side(string rule, double right)
    {
        var ends = Follow(
            $"{Demes} --interface 0,0,0,1 --dispersal 1,2 --density 1e9,2e9 --interface-rule {rule}",
            [0],
            10_000,
            generations: 40
        );

        var share = ends.Average(end =>
            end.X == 0 ? right
            : end.X > 0 ? 1
            : 0
        );
        Close.Within(right, share, 0, 4 * Math.Sqrt(right * (1 - right) / ends.Count), "The share on the right");
    }

    [Fact]
    public void A_barrier_lets_through_what_a_contact_resistance_would()
    {
        const double Start = 2,
            Width = 10,
            Time = 40;

        var ends = Follow(
            $"--process stepping-stone --deme-spacing 0.5 --interface 0,0,0,1 --dispersal 1 --barrier {Width}",
            [Start],
            20_000,
            (int)Time
        );

        // The odd part of the density meets a radiation boundary with coefficient 2 / width.
        var (depth, leak) = (Start / Math.Sqrt(2 * Time), 2 / Width * Math.Sqrt(Time / 2));
        var crossed =
            (
                SpecialFunctions.Erfc(depth)
                - Math.Exp(2 * depth * leak + leak * leak) * SpecialFunctions.Erfc(depth + leak)
            ) / 2;
        Close.Within(
            crossed,
            ends.Average(end => end.X < 0 ? 1.0 : 0),
            0,
            4 * Math.Sqrt(crossed * (1 - crossed) / ends.Count),
            "The share that crossed"
        );
    }

    [Fact]
    public void Lineages_fill_an_island_by_area_and_never_leave_it()
    {
        var island = Shapes.Regions(Shapes.Rectangle(-1.5, -1.5, 0.5, 1.5), Shapes.Rectangle(0.5, -1.5, 4.5, 1.5));

        var ends = Follow($"{Demes} --dispersal 1,2", [0], 10_000, generations: 60, island);

        Assert.All(ends, end => Assert.True(end.X is > -1.5 and < 4.5 && Math.Abs(end.Y) < 1.5));
        Close.Within(
            1 / 3.0,
            ends.Average(end => end.X < 0.5 ? 1.0 : 0),
            0,
            4 * Math.Sqrt(2.0 / 9 / ends.Count),
            "The share in the smaller region"
        );
    }

    // The cases take in turn jumps along the axes, diagonal jumps, a turned frame, and a map with the stretch undone.
    [Theory]
    [InlineData(2, 90, "")]
    [InlineData(1.5, 30, "")]
    [InlineData(1.5, 30, "--interface 0,0,2,1")]
    [InlineData(4, 120, "")]
    [InlineData(2, 30, "--habitat samples,60 --interface 0,0,2,1")]
    public void Lineages_spread_further_along_the_bearing_by_the_ratio(double ratio, double bearing, string flags)
    {
        const int Time = 20;
        var (east, north) = double.SinCosPi(bearing / 180);

        var ends = Follow($"{Demes} --dispersal 1 --anisotropy {ratio},{bearing} {flags}", [0], 10_000, Time);

        var turned = ends.ConvertAll(end =>
            (Along: end.X * east + end.Y * north, Across: end.X * north - end.Y * east)
        );
        var tolerance = 4 * Math.Sqrt(2.2 / ends.Count);
        Close.Within(Time * ratio, turned.Average(end => end.Along * end.Along), tolerance, what: "Variance along");
        Close.Within(Time / ratio, turned.Average(end => end.Across * end.Across), tolerance, what: "Variance across");
        Close.Within(
            0,
            turned.Average(end => end.Along * end.Across),
            0,
            4 * Time / Math.Sqrt(ends.Count),
            "Covariance"
        );
    }

    // From generation 5 to 20 the factor is 5/T in the first case, and T/5 in the second.
    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("5:1,20:0.25", 5 + 25 * (1 / 5.0 - 1 / 20.0) + 10 / 16.0)]
    [InlineData("5:1,20:4", 5 + (8000 - 125) / 75.0 + 10 * 16)]
    public void Variance_is_the_integral_of_the_squared_dispersal_history(string history, double variance)
    {
        var ends = Follow($"{Demes} --dispersal 1 --dispersal-history {history}", [0], 10_000, generations: 30);

        Close.Within(variance, ends.Average(end => end.X * end.X), 4 * Math.Sqrt(2.2 / ends.Count), what: "Variance");
    }

    [Fact]
    public void Lineages_leave_for_the_wider_population_at_the_migration_rate()
    {
        var ends = Follow($"{Demes} --dispersal 1 --migration 0.02,1e20", [0], 10_000, generations: 30);

        var stay = Math.Pow(0.98, 30);
        var stayed = ends.Average(end => double.IsNaN(end.X) ? 0 : 1.0);
        Close.Within(stay, stayed, 0, 4 * Math.Sqrt(stay * (1 - stay) / ends.Count), "The share that stayed");
    }

    /// <summary>Each lineage carries so short a genome, in so dense a population, that it neither splits nor meets another.</summary>
    private static List<Point> Follow(string flags, double[] starts, int each, int generations, string regions = null)
    {
        var draft = Drafts
            .Of($"--genome 0.1001 --min-length 0.1 --ploidy 1 --density 1e9 {flags}")
            .WithText(
                "samples",
                "id,x,y,count\n" + string.Concat(starts.Select((x, index) => $"s{index},{x},0,{each}\n"))
            );
        var plan = SimulatePipeline.Plan(
            Simulate.SettingsOf(regions is null ? draft : draft.WithText("regions", regions)),
            [],
            JobContext.Unwatched
        );
        var ancestry = Simulator
            .Parts(plan, [], JobContext.Unwatched)
            .Single()
            .Start(new SegmentLog(1, 0.1, () => { }, JobContext.Unwatched));
        for (var generation = 0; generation < generations; generation++)
        {
            ancestry.GoBackOneGeneration();
        }

        return [.. ancestry.Places.Select(plan.Habitat.FromFrame)];
    }
}
