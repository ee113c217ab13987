using IbdWeb.Tests.Support;
using Microsoft.Playwright;

namespace IbdWeb.Tests.Browser;

[Collection(nameof(Site))]
[Trait("Speed", "Slow")]
public class ExploreTests(Site site)
{
    // A pair far from the interface, where the paper's formula is inversely proportional to the left density.
    private const string Corner = "data[0].customdata[0][1]";

    [SkippableFact]
    public async Task Leaving_a_page_before_plotly_arrives_spoils_no_later_chart()
    {
        await using var visit = await site.Visit();
        var held = new TaskCompletionSource<IRoute>();
        await visit.Page.RouteAsync("**/plotly-*.min.js", held.SetResult);
        await visit.Go("/explore");
        var download = await held.Task.WaitAsync(ChildProgram.Patience);
        await visit.Sees("Ages of the ancestors");

        await visit.Press("Simulate");
        await visit.Sees("Grid columns");
        await visit.Press("Explore");
        await visit.Sees("Ages of the ancestors");
        await download.ContinueAsync();

        await visit.Until("transect");
    }

    [SkippableFact]
    [Trait("Length", "Long")]
    public async Task A_fast_drag_ends_on_its_last_value_and_the_link_shows_the_same()
    {
        await using var visit = await site.Visit();
        await visit.Go("/explore");
        var before = await visit.Read<double>("transect", Corner);
        var slider = visit.Field("Density, left per square map unit");
        var track = (await slider.BoundingBoxAsync())!;

        await visit.Page.Mouse.MoveAsync(track.X + track.Width / 2, track.Y + track.Height / 2);
        await visit.Page.Mouse.DownAsync();
        await visit.Page.Mouse.MoveAsync(track.X, track.Y + track.Height / 2, new() { Steps = 30 });
        await visit.Page.Mouse.MoveAsync(track.X + track.Width + 20, track.Y + track.Height / 2, new() { Steps = 60 });
        await visit.Page.Mouse.UpAsync();
        await visit.Until("transect", $"Math.abs({Corner} / {before / 100} - 1) < 0.01");
        Assert.Equal("1000", await visit.Field("Density, left, typed").InputValueAsync());

        await slider.PressAsync("Home");
        await visit.Until("transect", $"Math.abs({Corner} / {before * 100} - 1) < 0.01");
        await visit
            .Chart("transect")
            .Locator(".nsewdrag")
            .ClickAsync(
                new()
                {
                    Position = new() { X = 30, Y = 12 },
                    Force = true,
                }
            );
        await visit.Until("transect", "data[2].y[0] > 18");
        await visit.Until("slices", "parseFloat(data[1].name.split('at ')[1]) > 18");

        await using var colleague = await site.Visit();
        await colleague.Go(await visit.CopyLink());
        foreach (var chart in new[] { "transect", "slices", "around", "ages" })
        {
            await visit.Until(
                chart,
                $"JSON.stringify(data.map(trace => trace.z ?? trace.y)) == `{await colleague.Read<string>(chart, "JSON.stringify(data.map(trace => trace.z ?? trace.y))")}`"
            );
        }
    }

    [SkippableFact]
    public async Task A_result_is_explored_against_its_data_with_a_way_back()
    {
        await using var visit = await site.Visit();
        await site.Fit(visit);
        var fitted = await visit.Read<double>("lengths-left", "data[1].y[0]");
        await visit.Press("Explore parameters");
        var change = visit.Page.Locator(".likelihood strong");
        await change.Filter(new() { HasTextRegex = new("^0.0$") }).WaitForAsync();

        await visit.Type("Dispersal, left, typed", "1.5");
        await change.Filter(new() { HasTextRegex = new("^−[0-9]") }).WaitForAsync();
        await visit.Until("lengths-left", $"Math.abs(data[1].y[0] / {fitted} - 1) > 0.1");

        await visit.Sees("have not been refitted");
        async Task<double> Loss() => double.Parse((await change.InnerTextAsync()).TrimStart('−'));
        var held = await Loss();
        await visit.Press("Refit the other parameters");
        await visit.Sees("The other parameters have been refitted");
        await Eventually.Get(Loss, loss => loss < held - 1);
        Assert.Equal("1.5", await visit.Field("Dispersal, left, typed").InputValueAsync());

        await visit.Press("Back to the estimate");
        await change.Filter(new() { HasTextRegex = new("^0.0$") }).WaitForAsync();
        await visit.Until("lengths-left", $"Math.abs(data[1].y[0] / {fitted} - 1) < 1e-5");
    }

    [SkippableFact]
    public async Task A_result_offers_a_power_study_with_its_own_samples()
    {
        await using var visit = await site.Visit();
        await site.Fit(visit);
        await visit.Press("Simulate this study");
        await visit.Sees(site.Samples.Name);
        await visit.Type("Replicates", "3");
        await visit.Press("Simulate and fit");

        await visit
            .Page.GetByRole(AriaRole.Heading, new() { NameRegex = new("detects the difference in . of 3") })
            .WaitForAsync();
        await visit.Sees("Each study has 72 samples at 12 places");
        await visit.Until("replicates-dispersal", "new Set(data[0].y).size == 3");
        Close.Within(
            site.Expected.Parameters["dispersal.left"].Value,
            await visit.Read<double>("replicates-dispersal", "data[1].y[0]"),
            1e-3
        );
    }
}
