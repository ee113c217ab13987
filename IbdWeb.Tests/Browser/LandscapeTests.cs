using System.Text;
using IbdWeb.Core;
using IbdWeb.Core.Options;
using IbdWeb.Core.Pipelines;
using IbdWeb.Tests.Engines;
using IbdWeb.Tests.Input.Fixtures;
using IbdWeb.Tests.Support;
using IbdWeb.Tests.Surfaces;

namespace IbdWeb.Tests.Browser;

[Collection(nameof(Site))]
[Trait("Speed", "Slow")]
public class LandscapeTests(Site site)
{
    private static readonly string Forest = Shapes
        .Regions(Shapes.Rectangle(2.5, -9, 9, 1.5))
        .Replace("\"name\":\"a\"", "\"value\":1");

    [SkippableFact]
    [Trait("Length", "Long")]
    public async Task A_drawn_barrier_and_a_layer_are_fitted_explored_and_simulated_again()
    {
        using var segments = new StringWriter();
        var truth = Island
            .Design("--dispersal 0.8 --density 60 --deme-spacing 1 --barrier-widths 12 --dispersal-effects -0.5")
            .WithText("barriers", Shapes.Lines(("river", [new(0.1, -7), new(0.1, 7)])))
            .WithText("covariates", Forest, "forest.geojson");
        SimulatePipeline.Run(Settings.Resolve(truth, Command.Simulate), JobContext.Unwatched).WriteCsv(segments);
        await using var visit = await site.Visit();
        await visit.Go("/");
        await visit.Drop(
            ("samples.csv", Encoding.UTF8.GetBytes(Island.Samples)),
            ("segments.csv", Encoding.UTF8.GetBytes(segments.ToString())),
            ("island.outer", "-8.5 -6.5\n8.5 -6.5\n8.5 6.5\n-8.5 6.5\n"u8.ToArray())
        );
        await visit.Choose("Genome", "Other: type the lengths");
        await visit.Type("Chromosome lengths (cM)", "1500,1500");
        await visit.Choose("Each sample is", "One haploid genome");
        await visit.Field("Allow for what the data show").UncheckAsync();
        await visit.Field("Barriers and layers").CheckAsync();
        await visit.Press("Run the fit");
        await visit.Sees("There is no barrier or layer yet");

        await visit.Drag((0.1, -6.8), (0.1, 0), (0.1, 6.8));
        await visit.Type("Name of barrier 1", "river");
        await visit.Drop(("forest.geojson", Encoding.UTF8.GetBytes(Forest)));
        await visit.Field("What the layers may change").WaitForAsync();

        // Another question puts both aside, and they come back with this one.
        await visit.Field("One dispersal and density").CheckAsync();
        await visit.Holds("!document.querySelector('.files').textContent.match(/forest|barriers.geojson/)");
        await visit.Field("Barriers and layers").CheckAsync();
        await visit.Until("samples", "data.some(trace => trace.name == 'river')");
        await visit.Check("landscape-form", "forest.geojson");
        await visit.Press("Run the fit");

        await visit.Until("effects-on-dispersal");
        await visit.Until("map-dispersal", "data.some(trace => trace.name == 'river')");
        await visit.Sees("In forest, dispersal is");
        await visit.Check("landscape-result", "Crossing “river” is as hard as");
        var result = visit.Page.Url;
        await visit.Press("Explore parameters");
        var change = visit.Page.Locator(".likelihood strong");
        await change.Filter(new() { HasTextRegex = new("^0.0$") }).WaitForAsync();
        await visit.Type("Effect on dispersal, forest, typed", "0");
        await change.Filter(new() { HasTextRegex = new("^−[0-9]") }).WaitForAsync();
        await visit.Check("landscape-explore", "change in log-likelihood");
        await visit.Go(result);
        await visit.Press("Simulate this study");
        await visit.Check("landscape-simulate", "Widths of the barriers");
        Assert.Matches(@"^river=\d", await visit.Field("Widths of the barriers").InputValueAsync());
        Assert.Matches(@"^forest=-0\.[3-6]", await visit.Field("Effects on dispersal").InputValueAsync());

        await visit.Page.SetViewportSizeAsync(390, 844);
        await visit.Go(result);
        await visit.Until("effects-on-dispersal");
        await visit.Until("sensitivity");
        await visit.Check("landscape-result", "In forest, dispersal is");
    }

    [SkippableFact]
    [Trait("Length", "Long")]
    public async Task A_border_is_picked_from_the_map()
    {
        await using var visit = await site.Visit();
        await visit.Go("/");
        await visit.Drop([
            .. new[] { "samples.csv", "segments.csv", "genome.csv" }.Select(name =>
                (name, File.ReadAllBytes(BaseStudy.PathOf($"base/{name}")))
            ),
        ]);
        await visit.Field("Barriers and layers").CheckAsync();
        await visit.Press("Pick a river or border");

        // Austria's border with Hungary runs along the eastern edge of these samples.
        var vertex = await visit.Read<double[]>(
            "samples",
            "(land => land.x.map((x, at) => [x, land.y[at]]).filter(([x]) => x != null).sort((one, other) => Math.hypot(...one) - Math.hypot(...other))[0])(data.find(trace => trace.name == 'Land'))"
        );
        await visit.PointAt(vertex[0], vertex[1]);
        await visit.Page.Mouse.DownAsync();
        await visit.Page.Mouse.UpAsync();

        await visit.Until("samples", "data.some(trace => trace.name == 'Border 1')");
        await visit.Check("landscape-picked", "drawn-barriers.geojson");
        await visit.Press("Run the fit");
        await visit.Sees("“Border 1”");
    }
}
