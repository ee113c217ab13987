using System.Text;
using IbdWeb.Tests.Support;
using Microsoft.Playwright;

namespace IbdWeb.Tests.Browser;

[Collection(nameof(Site))]
[Trait("Speed", "Slow")]
public class SetUpTests(Site site)
{
    [SkippableFact]
    public async Task The_interface_is_drawn_and_dragged_and_the_counts_follow()
    {
        await using var visit = await site.Visit();
        await site.SetUp(visit);
        var mouse = visit.Page.Mouse;
        await visit.Press("Draw the line");
        await visit.Holds("document.querySelector('[data-tool=Line]')");
        await visit.Drag((-4, -3), (-4, 3));
        await visit.Sees("left: 18 samples");
        await visit.Until("samples", "data.length == 2");

        await visit.PointAt(-4, 0);
        await mouse.DownAsync();
        await visit.PointAt(4, 0);
        await visit.Sees("left: 54 samples");
        await mouse.UpAsync();
        await visit.Until("samples", "data[0].x.length == 9");

        var ends = (await visit.Field("Line through two points").InputValueAsync()).Split(',').Select(double.Parse);
        Assert.All(ends.Zip([4, -3, 4, 3]), end => Assert.Equal(end.Second, end.First, 0.1));
    }

    [SkippableFact]
    [Trait("Length", "Long")]
    public async Task Regions_and_a_habitat_are_drawn_samples_are_left_out_and_a_refit_can_edit_them()
    {
        await using var visit = await site.Visit();
        async Task Use(string button, string tool)
        {
            await visit.Press(button);
            await visit.Holds($"document.querySelector('[data-tool={tool}]')");
        }

        await site.SetUp(visit);
        await visit.Field("My regions").CheckAsync();
        await Use("Draw a region", "Region");
        await visit.Drag((-7, -5), (0, -5), (0, 5), (-7, 5));
        await visit.Type("Name of region 1", "West");
        await visit.Sees("West: 36 samples");

        await Use("Draw the habitat", "Habitat");
        await visit.Press("Zoom out");
        await visit.Until("samples", "plot.layout.xaxis.range[1] > 14");
        foreach (var (x, y) in new[] { (-10, -8), (10, -8), (10, 8), (-10, 8), (-10, -8) })
        {
            await visit.Drag((x, y));
        }

        await visit.Until("samples", "data[0].name == 'Habitat'");
        await visit.Drag((10, 8), (9, 7));
        await visit.Until("samples", "Math.abs(Math.max(...data[0].x.filter((x, at) => data[0].y[at] > 0)) - 9) < 0.2");

        await Use("Leave samples out", "Lasso");
        await visit.Drag((5, 3), (7, 3), (7, 5), (5, 5));
        await visit.Sees("Elsewhere: 30 samples");
        await visit.Page.GetByText("Leave out samples or pairs").ClickAsync();
        await visit.Choose("Leave out by column", "y");
        await visit.Type("Keep from", "0");
        await visit.Sees("West: 24 samples");
        await visit.Field("Allow for what the data show").UncheckAsync();
        await visit.Press("Run the fit");

        await visit.Sees("among 42 samples at 7 places");
        await visit.Page.Locator("[data-parameter='dispersal.West']").WaitForAsync();
        await visit.SeesNoFlag();
        await visit.Press("Change settings and refit");
        await visit.Type("Corners of region 1", "-7,-5; -4,-5; -4,5; -7,5");
        await visit.Sees("West: 12 samples");
    }

    [SkippableFact]
    public async Task Samples_are_chosen_by_category_and_by_date_and_a_column_makes_regions()
    {
        await using var visit = await site.Visit();
        await visit.Go("/");
        await visit.Drop(
            (
                "graves.csv",
                "id,x,y,culture,date_bp\na,0,0,Avar,1300\nb,1,4,Avar,1200\nc,5,0,Hun,1550\nd,6,3,Hun,1500\ne,9,9,Celt,2200\n"u8.ToArray()
            )
        );
        await visit.Field("My regions").CheckAsync();
        await visit.Choose("Take regions from", "The column “culture”");
        await visit.Sees("Celt: 1 samples");

        await visit.Page.GetByText("Leave out samples or pairs").ClickAsync();
        await visit.Choose("Leave out by column", "culture");
        await visit.Field("Celt").UncheckAsync();
        await visit.Sees("4 rows are in use");
        await visit.Type("Leave out if younger than (years BP)", "1250");

        await visit.Sees("Avar: 1 samples");
        Assert.Equal(2, await visit.Page.Locator(".sides > span").CountAsync());
        await visit.Sees("The dates leave out b.");
    }

    [SkippableFact]
    public async Task Earlier_settings_fill_the_form_and_the_map_can_be_taken_away()
    {
        await using var visit = await site.Visit();
        await visit.Go("/");
        await visit.Drop(
            site.Samples,
            site.Segments,
            ("result.json", System.Text.Encoding.UTF8.GetBytes(site.Expected.ToJson()))
        );

        await visit.Sees("left: 36 samples");
        Assert.Equal("0,0,0,1", await visit.Field("Line through two points").InputValueAsync());
        Assert.Equal("500,500", await visit.Field("Chromosome lengths (cM)").InputValueAsync());
        Assert.Equal(2, await visit.Page.Locator(".files li").CountAsync());
        Assert.False(await visit.Field("Allow for what the data show").IsCheckedAsync());

        await visit.Press($"Remove {site.Samples.Name}");
        await visit.Sees("they will be mapped here");
        await visit.Drop(site.Samples);
        await visit.Sees("left: 36 samples");
    }

    [SkippableFact]
    [Trait("Length", "Long")]
    public async Task A_mistake_gets_its_remedy_and_the_form_outlives_the_connection()
    {
        using var server = await RunningServer.Start();
        await using var visit = await site.Visit(server: server);
        await site.SetUp(visit);
        await visit.Field("Two sides of a line").CheckAsync();
        await visit.Type("Line through two points", "50,0,50,1");
        await visit.Press("Run the fit");
        await visit.Sees("every sample is on the left side");
        await visit.SeesNoFlag();

        visit.Tolerates = _ => true;
        var reloaded = new TaskCompletionSource();
        visit.Page.Load += (_, _) => reloaded.TrySetResult();
        await server.Restart();
        await reloaded.Task.WaitAsync(ChildProgram.Patience);
        await visit.Until("samples");
        visit.Tolerates = null;

        Assert.Equal("50,0,50,1", await visit.Field("Line through two points").InputValueAsync());
        await visit.Type("Line through two points", "0,0,0,1");
        await visit.Press("Run the fit");
        await visit.Sees($"From {site.Expected.Data.SegmentsUsed:N0} segments");
    }

    [SkippableFact]
    public async Task The_habitat_is_chosen_or_dropped_and_shows_on_the_map()
    {
        const string Habitat = "data.find(trace => trace.name == 'Habitat')";
        await using var visit = await site.Visit();
        await visit.Go("/");
        await visit.Drop(("places.csv", "id,lat,lon\na,53.3,-6.6\nb,54.6,-7.3\nc,52,-8.5\n"u8.ToArray()));
        await visit.Until("samples", $"!{Habitat}");
        await visit.Choose("Edge of the habitat", "The coast");
        await visit.Until("samples", $"{Habitat}?.x.length > 100");
        await visit.Choose("Edge of the habitat", "The samples' outline");
        await visit.Until("samples", $"{Habitat}?.x.length < 20");
        await visit.Choose("Edge of the habitat", "None nearby");
        await visit.Until("samples", $"!{Habitat}");

        await visit.Drop(("range.outer", "-9 51\n-6 51\n-6 55\n-9 55\n"u8.ToArray()));
        await visit.Until("samples", Habitat);
        var northward = (await visit.Read<double?[]>("samples", $"{Habitat}.y")).OfType<double>().ToList();
        Close.Within(4 * 111.2, northward.Max() - northward.Min(), 0.01);
        Assert.Equal("habitat", await visit.Field("What range.outer holds").InputValueAsync());
    }

    [SkippableFact]
    public async Task Counts_by_distance_need_no_sample_table_and_a_message_leads_to_its_field()
    {
        await using var visit = await site.Visit();
        await visit.Go("/");
        await visit.Drop(("counts.csv", Encoding.UTF8.GetBytes(Views.SmallStudy.CountsByDistance)));
        await visit.Sees("need no sample table");
        Assert.True(await visit.Field("Allow for what the data show").IsCheckedAsync());
        await visit.Press("Run the fit");

        await visit.Press("Go to “Genome”");
        await visit.SeesNoFlag();
        await visit.Holds("document.activeElement.matches('select[aria-invalid]')");
        await visit.Choose("Genome", "Other: type the lengths");
        await visit.Type("Chromosome lengths (cM)", "150");
        await visit.Press("Run the fit");

        await visit.Sees("From 886 segments among 59,000 pairs, counted by distance.");
        await visit.Until("lengths-all");
    }

    [SkippableFact]
    public async Task Columns_that_were_not_understood_are_picked_from_the_preview()
    {
        await using var visit = await site.Visit();
        await visit.Go("/");
        await visit.Drop(("odd.csv", Encoding.UTF8.GetBytes("score,who,whom,extent\n3.5,a,b,7.25\n9.5,a,c,4.75\n")));
        await visit.Page.GetByRole(AriaRole.Alert).Filter(new() { HasText = "odd.csv" }).WaitForAsync();

        foreach (var (column, role) in new[] { (2, "id1"), (3, "id2"), (4, "length_cm") })
        {
            await visit.Choose($"Column {column} of odd.csv", role);
        }

        await visit.Sees("12 cM");
    }

    [SkippableFact]
    [Trait("Length", "Long")]
    public async Task A_shared_server_asks_for_its_key()
    {
        using var server = await RunningServer.Start(("Server:AccessKey", "sesame"));
        await using var visit = await site.Visit(server: server);
        visit.Tolerates = error => error.Contains("status of 40");
        await visit.Go("/");
        await visit.Drop(site.Segments);
        await visit.Sees("was not uploaded");

        await visit.Page.GetByLabel("Access key").FillAsync("sesame");
        await visit.Holds("sessionStorage.getItem('ibdweb.access-key')");
        await visit.Drop(site.Segments);
        await visit.Sees("Ids with segments");
    }
}
