using IbdWeb.Core;
using IbdWeb.Core.Pipelines;
using IbdWeb.Tests.Diagnostics;
using IbdWeb.Tests.Input.Fixtures;
using IbdWeb.Tests.Support;
using MathNet.Numerics.Distributions;

namespace IbdWeb.Tests.Sharing;

public class FatTailTests
{
    private const string Genome = "--genome 300 --ploidy 1 --bins 4,8,20";

    [Theory]
    [InlineData(0.02, 5, 3, 0)]
    [InlineData(0.02, 5, 25, 0)]
    [InlineData(0.001, 30, 40, 0)]
    [InlineData(0.016, 36, 0.5, 0)]
    [InlineData(0.4, 2, 6, 0)]
    [InlineData(0.02, 5, 8, 20)]
    public void Sharing_in_a_plane_is_the_sum_over_the_numbers_of_long_moves(
        double share,
        double ratio,
        double distance,
        int gap
    )
    {
        const double Dispersal = 1.3;
        const double Density = 20;
        var localVariance = Dispersal * Dispersal / (1 - share + share * ratio * ratio);
        double Integrand(double time)
        {
            var depth = time + gap / 2.0;
            double Beyond(double morgans) => (1 + 2 * (3 - morgans) * depth) * Math.Exp(-2 * morgans * depth);
            var overlap = Enumerable
                .Range(0, 700)
                .Sum(moves =>
                {
                    var variance = 2 * localVariance * ((1 - share) * depth + moves * ratio * ratio / 2);
                    return Poisson.PMF(2 * share * depth, moves)
                        * Math.Exp(-distance * distance / (2 * variance))
                        / (2 * Math.PI * variance);
                });
            return (Beyond(0.04) - Beyond(0.08))
                * overlap
                / (Density + Math.Log(1 + time) / (4 * Math.PI * localVariance));
        }

        var plain = Enumerable
            .Range(-200, 330)
            .Select(step => Math.Exp(step / 20.0))
            .Sum(time => Integrand(time) * time / 20);
        var flags = $"--dispersal {Dispersal} --density {Density} --dispersal-tail {share},{ratio} --generation-time 1";

        Close.Within(plain, Expected(flags, $"id,x,y,date_bp\na,0,0,0\nb,{distance},0,{gap}\n")[0], 1e-3);
    }

    [Fact]
    public void The_lattice_agrees_with_the_exact_engine_across_an_interface_with_a_barrier()
    {
        const string Flags =
            "--interface 0,0,0,1 --dispersal 0.8,1.2 --density 40,80 --barrier 3 --dispersal-tail 0.02,6";
        const string Samples = "id,x,y\na,-6,0\nb,-2,1\nc,3,0\nd,9,4\n";

        Assert.All(Expected(Flags, Samples).Zip(Expected($"{Flags} --engine lattice", Samples)), pair =>
            Close.Within(pair.First, pair.Second, 0.02)
        );
    }

    [Fact]
    public void A_tail_that_reaches_no_farther_changes_nothing_for_dated_samples_on_two_sides()
    {
        const string Flags = "--interface 0,0,0,1 --dispersal 0.8,1.2 --density 20,80 --generation-time 25";
        const string Samples = "id,x,y,date_bp\na,-3,0,0\nb,2,1,500\nc,5,0,0\n";

        // The ratio must be above one to count as a tail. Long moves are then as good as others only where they are few.
        var slight = Expected($"{Flags} --dispersal-tail 0.001,1.001", Samples);

        Assert.All(Expected(Flags, Samples).Zip(slight), pair => Close.Within(pair.First, pair.Second, 2e-3));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_simulated_tail_is_noticed_allowed_for_and_repeated_by_expect()
    {
        var segments = Population.Segments("--dispersal-tail 0.01,10");

        var plain = Population.Study(segments).Fit();
        var chosen = Population.Study(segments, "--auto").Fit();

        Assert.True(plain.Checks.Single(check => check.Departure == "dispersal-tail").Fails);
        Assert.Equal(["dispersal-tail"], chosen.Allowed);
        Assert.False(chosen.Misfits);
        Close.Within(Population.Dispersal, chosen.Parameters["dispersal"].Value, 0.15);
        Close.Within(Population.Dispersal / Math.Sqrt(1.99), chosen.Derived["localDispersal"].Value, 0.1);
        Close.Within(Population.Density, chosen.Parameters["density"].Value, 0.1);
        Assert.Contains("times as far as the rest", Core.Views.Verdict.Of(chosen).Lead);
        Assert.Equal("parent-distances", Core.Views.FeatureCharts.ParentDistances(chosen).Id);

        // At the maximum, the model expects as many segments as there are.
        var again = EarlierSettings.Apply(
            Drafts.Of("").WithText("samples", Population.Grid).WithText("settings", chosen.ToJson()),
            Command.Expect,
            _ => null
        );
        Close.Within(
            chosen.Data.SegmentsUsed,
            ExpectPipeline.Run(again, [], JobContext.Unwatched).Sum(row => row.Segments),
            0.01
        );
    }

    [Fact]
    public void Fitting_a_tail_that_is_not_there_leaves_the_answer()
    {
        var result = Population.Study(Population.Sound, "--dispersal-tail fit").Fit();

        Assert.True(result.IsTrustworthy);
        Close.Within(Population.Dispersal, result.Parameters["dispersal"].Value, 0.05);
        Close.Within(Population.Density, result.Parameters["density"].Value, 0.1);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void A_tail_that_the_data_cannot_determine_is_neither_quoted_nor_drawn()
    {
        // The tutorial's study was simulated with no tail.
        var result = Drafts
            .Of("--genome human --interface 20,46,20,48 --dispersal-tail fit")
            .WithPath("samples", Paths.InCheckout("wwwroot/tutorial/samples.csv"))
            .WithPath("segments", Paths.InCheckout("wwwroot/tutorial/segments.csv"))
            .Fit();

        Assert.Contains("cannot determine the fat tail", Core.Views.Verdict.Of(result).Lead);
        Assert.DoesNotContain("of parents come", Core.Views.Verdict.Of(result).Lead);
        Assert.Null(Core.Views.FeatureCharts.ParentDistances(result));
    }

    [Theory]
    [InlineData("0.02")]
    [InlineData("0.7,5")]
    [InlineData("0.02,0.5")]
    public void A_tail_that_cannot_be_is_refused(string text) =>
        Population.Study("id1,id2,length_cm\n", $"--dispersal-tail {text}").IsRefused("bad-option", "such as 0.02,5");

    private static List<double> Expected(string flags, string samples) =>
        [
            .. ExpectPipeline
                .Run(Drafts.Of($"{Genome} {flags}").WithText("samples", samples), [], JobContext.Unwatched)
                .Select(row => row.Segments),
        ];
}
