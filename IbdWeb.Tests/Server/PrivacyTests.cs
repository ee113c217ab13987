using System.Net;
using System.Text;
using System.Text.Json;
using IbdWeb.Client.Runs;
using IbdWeb.Core.Pipelines;
using static IbdWeb.Tests.Server.SmallStudy;

namespace IbdWeb.Tests.Server;

[Collection(nameof(HostedRuns))]
public class PrivacyTests
{
    [Fact]
    [Trait("Speed", "Slow")]
    public async Task A_link_holder_finds_no_id_file_name_or_exact_place_and_deleting_leaves_none_on_disk()
    {
        await using var host = new HostedRuns();
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false })
        {
            BaseAddress = new Uri(host.Url),
        };
        var relatives = string.Concat(
            Enumerable.Range(1, 5).Select(chromosome => $"{Mark}-0,{Mark}-3,{chromosome},0,199,199\n")
        );

        // Too large to be read before it is queued, so its mistake becomes the run's error.
        var broken = $"{Segments}{new string('\n', 17 << 20)}{Mark}-0,{Mark}-stranger,1,0,9,9\n";
        (AcceptedRun Run, RunStatus Status)[] runs =
        [
            (
                await host.Start(
                    RunKind.Fit,
                    $"--interface search --compare --exclude {Mark}-7",
                    segments: Segments + relatives
                ),
                RunStatus.Succeeded
            ),
            (await host.Start(RunKind.Fit, segments: broken), RunStatus.Failed),
            (await host.Start(RunKind.Simulation, $"--exclude {Mark}-7"), RunStatus.Succeeded),
            (await host.Start(RunKind.PowerStudy, $"--exclude {Mark}-7", replicates: 2), RunStatus.Succeeded),
        ];

        foreach (var (run, status) in runs)
        {
            var whileGoing = new StringBuilder();
            await Support.Eventually.Get(
                () => host.Runs.Find(run.Id, null),
                state => whileGoing.Append(state.Stage) is not null && state.IsFinished
            );
            var owners = await host.Ends(run, status);
            Assert.Contains($"{Mark}-", owners.Result ?? owners.Error ?? owners.Request.Options["exclude"]);

            string[] fetched =
            [
                whileGoing.ToString(),
                JsonSerializer.Serialize(await host.Runs.Find(run.Id, null)),
                JsonSerializer.Serialize(await host.Runs.Find(run.Id, run.Id)),
                await host.Runs.Evidence(run.Id) ?? "",
                await client.GetStringAsync($"/api/runs/{run.Id}"),
                await client.GetStringAsync($"/runs/{run.Id}"),
                await Report(client, run.Id, null, owners.Result is null ? HttpStatusCode.Conflict : HttpStatusCode.OK),
            ];
            string[] secrets =
            [
                Mark,
                $"1.0{PlaceMark}",
                $"3.0{PlaceMark}",
                run.OwnerKey,
                .. owners.Request.Files.Select(file => file.Id),
            ];
            Assert.All(secrets, secret => Assert.All(fetched, text => Assert.DoesNotContain(secret, text)));
            Assert.False(IsOnDisk(host, run.OwnerKey));
        }

        Assert.Contains($"{Mark}-7", await Report(client, runs[0].Run.Id, runs[0].Run.OwnerKey, HttpStatusCode.OK));
        await Report(client, "unknown", null, HttpStatusCode.NotFound);
        Assert.True(IsOnDisk(host, Mark));
        foreach (var (run, _) in runs)
        {
            await host.Runs.Delete(run.Id, run.OwnerKey);
        }

        Assert.False(IsOnDisk(host, Mark));
    }

    private static async Task<string> Report(HttpClient client, string id, string? ownerKey, HttpStatusCode status)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, $"/api/runs/{id}/report");
        request.Headers.Add("X-Owner-Key", ownerKey);
        using var response = await client.SendAsync(request);
        Assert.Equal(status, response.StatusCode);
        return await response.Content.ReadAsStringAsync();
    }

    private static bool IsOnDisk(HostedRuns host, string text) =>
        Directory
            .GetFiles(host.DataFolder, "*", SearchOption.AllDirectories)
            .Where(path => Path.GetFileName(path) is not ("lock" or "ibdweb.db-shm"))
            .Any(path =>
            {
                using var reader = new StreamReader(
                    new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite),
                    Encoding.Latin1
                );
                return reader.ReadToEnd().Contains(text, StringComparison.Ordinal);
            });
}
