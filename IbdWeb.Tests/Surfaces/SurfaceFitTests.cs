using IbdWeb.Core;
using IbdWeb.Core.Geography;
using IbdWeb.Core.Inference.Surfaces;
using IbdWeb.Core.Options;
using IbdWeb.Core.Pipelines;
using IbdWeb.Core.Results;
using IbdWeb.Core.Results.Stored;
using IbdWeb.Core.Views;
using IbdWeb.Tests.Input.Fixtures;
using IbdWeb.Tests.Support;
using MathNet.Numerics.Statistics;

namespace IbdWeb.Tests.Surfaces;

[Trait("Speed", "Slow")]
public class SurfaceFitTests
{
    private static readonly Lazy<string> Segments = new(() => Island.Segments(Island.Slopes));
    private static readonly Lazy<Analysis> Mapped = new(() =>
        FitPipeline.Run(Study("--surface both"), JobContext.Unwatched)
    );

    [Fact]
    public void Two_slopes_are_told_apart()
    {
        var result = Mapped.Value.ToResult();
        var surface = result.Surface;

        Assert.True(result.IsTrustworthy);
        Assert.DoesNotContain("map-too-steep", result.Codes());
        Assert.InRange(surface.PValue, 0, 1e-3);
        Holds(surface.Dispersal, [.. surface.X.Select(Island.Dispersal)]);
        Holds(surface.Density, [.. surface.Y.Select(Island.Density)]);
        Close.Within(surface.Density.Estimate.GeometricMean(), result.Parameters["density"].Value, 1e-3);
        Assert.True(surface.ThenAndNow.Now.Generations[1] < surface.ThenAndNow.Then.Generations[1]);
    }

    [Fact]
    public void A_flat_landscape_with_growth_gets_a_flat_map()
    {
        var segments = Island.Segments(Island.Map((_, _) => 0.8, (_, _) => 300), "--growth 0.5");

        var result = Island.Design("--surface both --growth fit").WithText("segments", segments).Fit();

        Assert.Null(result.Surface.Dispersal.Relief ?? result.Surface.Density.Relief);
        Assert.Single(result.Surface.Density.Estimate.Distinct());
        Close.Within(0.8, result.Surface.Dispersal.Estimate[0], 0.08);
    }

    [Fact]
    public void A_barrier_is_not_mapped_as_peaks_of_dispersal()
    {
        var segments = SimulatedStudies.Segments(
            "--genome 1500,1500 --dispersal 0.8 --density 60 --interface 0,0,0,1 --barrier 20 --habitat samples,1 --deme-spacing 0.5",
            Island.Samples
        );

        var result = Island.Design("--surface both").WithText("segments", segments).Fit();

        result.Warns("map-too-steep", "--barrier fit");
        Assert.DoesNotContain("is high", Verdict.Of(result).Headline);
        Assert.EndsWith(",in doubt\n", EstimateCsv.Of(result));
        Assert.Contains("may be biased", Methods.Paragraph(result));
        var dispersal = Core.Views.Surfaces.MapLayer.Of(result)[0];
        Assert.All(result.Surface.X.Index(), point => Assert.Equal(0, dispersal.Differs(point.Index)));
    }

    [Fact]
    public void Mirrored_samples_midway_between_knots_give_the_mirrored_area()
    {
        var knots = new KnotGrid(new Point(-8, -8), 2, 9, 9);
        Point[] places = [new(-3, -3), new(5, -1), new(1, 4)];
        Point[] Area(int sign) =>
            SurfaceGrid.AreaOf(
                places.Select(at => new Site(at with { X = sign * at.X }, 0)),
                new UniformPlane(),
                knots
            );
        IEnumerable<(int, int)> Thirds(Point[] area, int sign) =>
            area.Select(at => ((int)Math.Round(3 * sign * at.X), (int)Math.Round(3 * at.Y))).Order();

        Assert.Equal(Thirds(Area(1), 1), Thirds(Area(-1), -1));
    }

    [Fact]
    public void Only_what_is_asked_for_is_mapped()
    {
        var surface = Study("--surface density").Fit().Surface;

        Assert.Single(surface.Dispersal.Estimate.Distinct());
        Assert.NotNull(surface.Density.Relief);
    }

    [Fact]
    public void One_thread_gives_the_same_bytes() =>
        Assert.Equal(
            Mapped.Value.ToResult().ToJson(),
            FitPipeline.Run(Study("--surface both"), JobContext.Unwatched with { Threads = 1 }).ToResult().ToJson()
        );

    [Fact]
    public void A_stored_fit_keeps_its_relief()
    {
        var stored = Snapshots.Read(Snapshots.Write(FitExplorer.Keep(Mapped.Value)));

        var logLikelihood = stored.Tally.LogLikelihood(
            stored.NewModel().Expected(stored.Estimate, JobContext.Unwatched)
        );

        // A snapshot leaves the constant out. A flat population is worse by hundreds.
        Close.Within(
            Mapped.Value.Fit.LogLikelihood - Mapped.Value.Study.LikelihoodConstant,
            logLikelihood,
            0,
            absolute: 1
        );
    }

    [Fact]
    public void Expect_takes_the_map_from_a_result()
    {
        var result = Mapped.Value.ToResult();
        var draft = EarlierSettings.Apply(Island.Design().WithText("settings", result.ToJson()), Command.Expect, _ =>
            null
        );
        var samples = Mapped.Value.Study.Samples.Rows;
        var isNorth = samples.ToDictionary(row => row.Id, row => row.Given.Y > 0);

        var inNorth = ExpectPipeline
            .Run(draft, [], JobContext.Unwatched)
            .Where(row => isNorth[row.FirstId] && isNorth[row.SecondId])
            .Sum(row => row.Segments);

        var observed = Mapped.Value.Study.Segments.Sorted.Count(key =>
            samples[Core.Studies.SegmentKey.First(key)].Given.Y > 0
            && samples[Core.Studies.SegmentKey.Second(key)].Given.Y > 0
        );
        Close.Within(observed, inNorth, 0.1);
    }

    private static Draft Study(string flags) => Island.Design(flags).WithText("segments", Segments.Value);

    private static void Holds(MappedQuantity fitted, double[] truth)
    {
        Assert.InRange(
            Correlation.Pearson(
                fitted.Estimate.Select(value => Math.Log(value)),
                truth.Select(value => Math.Log(value))
            ),
            0.9,
            1
        );
        Assert.InRange(
            truth
                .Index()
                .Average(point =>
                    fitted.Lower[point.Index] < point.Item && point.Item < fitted.Upper[point.Index] ? 1.0 : 0
                ),
            0.8,
            1
        );
        Assert.InRange(fitted.Upper.Zip(fitted.Lower, (upper, lower) => upper / lower).Median(), 1, 2);
        Assert.Equal([-1, 0, 1], fitted.Relief.Differs.Distinct().Order());
    }
}
