using System.IO.Compression;
using System.Text;
using IbdWeb.Core.Views;
using IbdWeb.Tests.Server;
using IbdWeb.Tests.Support;
using Microsoft.Playwright;

namespace IbdWeb.Tests.Browser;

[Collection(nameof(Site))]
[Trait("Speed", "Slow")]
public class FitAndShareTests(Site site)
{
    [SkippableFact]
    public async Task Two_files_become_a_link_that_outlives_the_server()
    {
        using var server = await RunningServer.Start();
        string link;
        await using (var owner = await site.Visit(server: server))
        {
            link = await site.FitByHand(owner);
            await SeesTheThreeCharts(owner);
            Assert.Contains(owner.Received, frame => frame.Contains("The result will be at this same link"));
            await owner.Go("/");
            await owner.Sees($"{site.Segments.Name}: two sides of a line");
        }

        await server.Restart();
        await using var colleague = await site.Visit(server: server);
        await colleague.Go(link);
        await SeesTheThreeCharts(colleague);
        Assert.Equal(
            0,
            await colleague.Page.GetByRole(AriaRole.Button, new() { NameRegex = new("refit|Delete") }).CountAsync()
        );
    }

    [SkippableFact]
    [Trait("Length", "Long")]
    public async Task A_link_holder_is_sent_no_id_and_no_file_name()
    {
        await using var owner = await site.Visit();
        var link = await site.Fit(owner);
        await owner.Sees($"{Site.Mark}-nowhere");
        await owner.Until("places", $"data.some(trace => trace.text?.[0]?.startsWith('{Site.Mark}1, '))");

        await using var colleague = await site.Visit();
        await colleague.Go(link);
        foreach (
            var (tab, chart) in new[]
            {
                ("Overview", "transect"),
                ("Model checks", "residuals"),
                ("Uncertainty", "joint"),
            }
        )
        {
            await colleague.Press(tab);
            await colleague.Until(chart);
        }

        await colleague.Press("Downloads");
        var result = await colleague.Download(() => colleague.Press("Download result JSON"));
        await colleague.Press("Explore parameters");
        await colleague.Until("distance-left");
        await colleague.Go(link);
        await colleague.Press("Simulate this study");
        await colleague.Sees("only its owner has its samples");
        await colleague.Go($"/compare?runs={link.Split('/')[^1]}");
        await colleague.Sees("Segments used");

        Assert.Contains(owner.Received, frame => frame.Contains(Site.Mark));
        Assert.DoesNotContain(colleague.Received.Append(Encoding.UTF8.GetString(result.Content)), frame =>
            frame.Contains(Site.Mark)
        );

        await owner.Press("Downloads");
        await colleague.Go($"{link}?view=downloads");
        await colleague.Page.GetByText("Owner key", new() { Exact = true }).ClickAsync();
        await colleague.Type("Paste the key", "wrong");
        await colleague.Sees("not this run's key");
        await colleague.Type("Paste the key", (await owner.Page.Locator("#owner-key:not(:empty)").TextContentAsync())!);
        await colleague.Sees($"{Site.Mark}-nowhere");
    }

    [SkippableFact]
    [Trait("Length", "Long")]
    public async Task A_refit_needs_no_upload_and_is_compared_with_the_first()
    {
        await using var owner = await site.Visit();
        var first = await site.Fit(owner);
        await owner.Press("Change settings and refit");
        await owner.Choose("What may differ", "Only dispersal");
        await owner.Press("Run the fit");
        await owner.Page.Locator("[data-parameter='density']").WaitForAsync();
        Assert.DoesNotContain(first.Split('/')[^1], await owner.CopyLink());
        await owner.Press("Compare with the earlier run");

        await owner.Sees("Only dispersal");
        await owner.Sees("On the same data");
        Assert.Equal(2, await owner.Read<int>("compared-1-dispersal", "data[0].y.length"));

        await owner.Go(first);
        await owner.Press("Delete…");
        await owner.Press("Delete the run and its uploads for good");
        await owner.Sees("two sides of a line");
        owner.Tolerates = error => error.Contains("404");
        Assert.Equal(404, (await owner.Go(first))!.Status);
        await owner.Sees("There is no run at this link");
    }

    [SkippableFact]
    [Trait("Length", "Long")]
    public async Task Named_sides_and_a_remedy_lead_to_a_report_and_a_deleted_run_leaves_the_list()
    {
        await using var owner = await site.Visit();
        await site.SetUp(owner);
        await owner.Field("Two sides of a line").CheckAsync();
        await owner.Type("Name of the left side (blue)", "Hills");
        await owner.Type("Name of the right side (orange)", "Plain");
        await owner.Sees("Hills: 36 samples");
        await owner.Type("Title", "Voles");
        await owner.Field("Allow for what the data show").UncheckAsync();
        await owner.Page.GetByText("History, migrants, selfing and dates").ClickAsync();
        await owner.Choose("Steady growth or decline", "My own values");
        await owner.Type("Growth exponent", "-1");
        await owner.Press("Run the fit");

        await owner.Sees("cannot tell whether the two sides differ");
        await owner.SeesNoFlag();
        var misfit = owner.Page.Url.Split('/')[^1];
        await owner.Page.GetByRole(AriaRole.Button, new() { Name = "Refit: " }).ClickAsync();
        await owner.Sees("so the fit allows for");
        await owner.Sees("Both in Hills");
        await owner.Sees("Other reasonable choices");
        await owner.Press("Downloads");
        var report = await owner.Download(() => owner.Press("Download report"));
        var everything = await owner.Download(() => owner.Press("Download everything"));
        await owner.Page.GoBackAsync();
        await owner.Sees("Estimates and their intervals");

        using var zip = new ZipArchive(new MemoryStream(everything.Content));
        Assert.Matches("(?s)Voles.*in Hills.*in Plain", Encoding.UTF8.GetString(report.Content));
        Assert.Equal(report.Content.Length, zip.GetEntry("report.html")!.Length);
        Assert.Contains("dispersal,Hills,", new StreamReader(zip.GetEntry("estimates.csv")!.Open()).ReadToEnd());

        var key = await owner.Page.EvaluateAsync<string>("JSON.parse(localStorage['ibdweb.runs'])[1].OwnerKey");
        await site.Server.Send(HttpMethod.Delete, $"/api/runs/{misfit}", null!, ("X-Owner-Key", key));
        await owner.Press("Fit");
        await owner.Page.Locator(".runs a").WaitForAsync();
        Assert.Equal(["Voles"], await owner.Page.Locator(".runs a").AllInnerTextsAsync());
    }

    [SkippableFact]
    public async Task A_running_job_can_be_cancelled_and_a_failed_one_says_why()
    {
        await using var owner = await site.Visit();
        await owner.Go("/simulate?replicates=50&per-place=40");
        await owner.Press("Simulate and fit");
        await owner.Press("Cancel");
        await owner.Sees("cancelled");

        await owner.Go("/simulate?density=1e9&genome=10&per-place=1");
        await owner.Press("Simulate and fit");
        await owner.Sees("This run failed");
        await owner.Sees("no segment");
    }

    private async Task SeesTheThreeCharts(Visit visit)
    {
        var (left, right) = (site.Expected.Parameters["dispersal.left"], site.Expected.Parameters["dispersal.right"]);
        var bars = 0;
        foreach (var kind in new[] { "left", "right", "across" })
        {
            bars += (await visit.Read<int[]>($"lengths-{kind}", "data[0].y")).Sum();
        }

        Assert.Equal(site.Expected.Data.SegmentsUsed, bars);
        Assert.Equal(3600, await visit.Read<int>("transect", "data[0].z.flat().filter(Number.isFinite).length"));
        Assert.Equal(120, await visit.Read<int>("slices", "[...data[0].y, ...data[1].y].filter(y => y > 0).length"));
        Close.Within(left.Value, await visit.Read<double>("estimates-dispersal", "data[0].y[0]"), 1e-4);
        Close.Within(right.Value, await visit.Read<double>("estimates-dispersal", "data[1].y[0]"), 1e-4);
        Assert.Contains(Digits.Of(left), await visit.Page.Locator("h1").InnerTextAsync());
    }
}
