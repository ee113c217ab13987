using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using IbdWeb.Core.Results;
using IbdWeb.Tests.Support;
using Microsoft.Playwright;

namespace IbdWeb.Tests.Browser;

[Collection(nameof(Site))]
[Trait("Speed", "Slow")]
public class DownloadTests(Site site)
{
    [SkippableFact]
    public async Task Charts_save_as_images_and_tables()
    {
        await using var visit = await site.Visit();
        await site.Fit(visit);
        async Task<byte[]> Save(string chart, string format)
        {
            await visit.Until(chart);
            var (name, content) = await visit.Download(() =>
                visit.Chart(chart).GetByRole(AriaRole.Button, new() { Name = format }).ClickAsync()
            );
            Assert.Equal($"{chart}.{format.ToLowerInvariant()}", name);
            return content;
        }

        foreach (
            var (chart, label, rows) in new[]
            {
                ("transect", "position (map units)", 3600 + 8),
                ("lengths-left", "Segment length (cM)", 64),
            }
        )
        {
            await visit.Chart(chart).GetByLabel("Width of the saved figure").SelectOptionAsync("1");
            var figure = System.Xml.Linq.XDocument.Parse(Encoding.UTF8.GetString(await Save(chart, "SVG"))).Root!;
            Assert.Contains(label, figure.Value);
            Assert.Equal("85mm", figure.Attribute("width")?.Value);
            var image = await Save(chart, "PNG");
            Assert.Equal("PNG"u8.ToArray(), image[1..4]);
            Assert.Equal(2008, BinaryPrimitives.ReadInt32BigEndian(image.AsSpan(16)));

            // 23,622 dots to the metre each way, and the checksum that zlib gives for that.
            Assert.Equal("000000097048597300005C4600005C460114944341", Convert.ToHexString(image, 33, 21));
            Assert.Equal(
                1 + rows,
                Encoding.UTF8.GetString(await Save(chart, "CSV")).Count(character => character == '\n')
            );
        }
    }

    [SkippableFact]
    public async Task A_map_keeps_its_frame_when_the_window_changes()
    {
        await using var visit = await site.Visit();
        await site.Fit(visit);
        const string Frame = "[...plot._fullLayout.xaxis.range, ...plot._fullLayout.yaxis.range]";
        var before = await visit.Read<double[]>("places", Frame);

        await visit.Page.SetViewportSizeAsync(390, 900);
        await visit.Until("places", "plot._fullLayout.width < 390");

        Assert.Equal(before, await visit.Read<double[]>("places", Frame));
    }

    [SkippableFact]
    [Trait("Length", "Long")]
    public async Task The_downloaded_command_repeats_the_run_and_its_report_needs_no_server()
    {
        await using var visit = await site.Visit();
        await site.Fit(visit);
        await visit.Press("Downloads");
        async Task<string> Text(string button) =>
            Encoding.UTF8.GetString((await visit.Download(() => visit.Press(button))).Content);
        using var folder = new TemporaryFolder();
        File.WriteAllBytes(folder[site.Segments.Name], site.Segments.Content);
        File.WriteAllBytes(folder[site.Samples.Name], site.Samples.Content);

        var repeated = await Shell($"{(await Text("Download command")).Trim()} --json --report report.html", folder);

        Assert.Equal(await Text("Download result JSON"), repeated.Trim());
        Assert.Matches(
            $"(?s){site.Expected.Data.SegmentsUsed:N0} segments.*72 haploid.*Forien R",
            await Text("Download methods")
        );

        await using var colleague = await site.Visit();
        await colleague.Go(await visit.CopyLink());
        await colleague.Sees("Methods paragraph");

        // The result page may still be fetching, which would fail once offline.
        await colleague.Page.GotoAsync("about:blank");
        await colleague.Page.Context.SetOfflineAsync(true);
        await colleague.Page.GotoAsync(new Uri(folder["report.html"]).AbsoluteUri);
        Assert.Equal(3600, await colleague.Read<int>("transect", "data[0].z.flat().length"));
        await colleague.Until("residuals", "data.at(-1).marker.color.length == 12");
    }

    [SkippableFact]
    [Trait("Length", "Long")]
    public async Task Simulated_data_download_and_their_command_makes_the_same()
    {
        await using var visit = await site.Visit();
        await visit.Go("/simulate?genome=600&per-place=4&seed=5");
        List<IDownload> downloads = [];
        visit.Page.Download += (_, download) => downloads.Add(download);
        await visit.Press("Download one data set");
        await Eventually.True(() => downloads.Count == 2);
        using var folder = new TemporaryFolder();
        await Task.WhenAll(downloads.Select(download => download.SaveAsAsync(folder[download.SuggestedFilename])));
        string Segments()
        {
            using var reader = new StreamReader(
                new GZipStream(
                    File.OpenRead(Directory.GetFiles(folder.Root, "*.gz").Single()),
                    CompressionMode.Decompress
                )
            );
            return reader.ReadToEnd();
        }

        var downloaded = Segments();
        File.Delete(Directory.GetFiles(folder.Root, "*.gz").Single());
        await visit.Go("/");
        await visit.Page.Locator(".runs a").ClickAsync();
        await visit.Press("Downloads");
        var result = FitResult.Parse(
            await Shell($"{await visit.Page.Locator("#command").TextContentAsync()} --json", folder)
        );

        Assert.Equal(downloaded, Segments());
        Assert.Equal(96, result.Data.Samples);
    }

    private static Task<string> Shell(string script, TemporaryFolder folder) =>
        ChildProgram.Run(
            "sh",
            ["-ec", $"ibdweb() {{ '{ChildProgram.Dotnet}' '{ChildProgram.IbdWebPath}' \"$@\"; }}\n{script}"],
            folder.Root
        );
}
