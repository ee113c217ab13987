using System.Net;
using System.Net.Http.Json;
using IbdWeb.Client.Runs;
using IbdWeb.Tests.Support;

namespace IbdWeb.Tests.Server;

[Collection(nameof(DefaultServer))]
public class GuardTests(DefaultServer shared)
{
    private readonly RunningServer server = shared.Server;

    [Theory]
    [InlineData("localhost:1234", 200)]
    [InlineData("[::1]", 200)]
    [InlineData("other.example", 400)]
    [InlineData("localhost.other.example", 400)]
    public async Task Answers_only_to_its_own_host_names(string host, int status) =>
        Assert.Equal(status, (int)(await server.Send(HttpMethod.Get, "/health", null, ("Host", host))).StatusCode);

    [Theory]
    [InlineData("cross-site", "https://other.example", 403)]
    [InlineData("same-site", "http://127.0.0.1:1", 403)]
    [InlineData(null, "https://other.example", 403)]
    [InlineData(null, "null", 403)]
    [InlineData("same-origin", "null", 415)]
    [InlineData(null, "self", 415)]
    [InlineData(null, null, 415)]
    public async Task Refuses_a_post_from_another_site(string? site, string? origin, int status) =>
        await server
            .Post(new StringContent(""), ("Sec-Fetch-Site", site), ("Origin", origin == "self" ? server.Url : origin))
            .IsProblem(status);

    [Fact]
    public async Task Another_site_may_link_to_a_page_and_may_not_open_a_circuit()
    {
        (await server.Send(HttpMethod.Get, "/", null, ("Sec-Fetch-Site", "cross-site"))).EnsureSuccessStatusCode();
        await server
            .Send(
                HttpMethod.Get,
                "/_blazor",
                null,
                ("Origin", "https://other.example"),
                ("Connection", "Upgrade"),
                ("Upgrade", "websocket")
            )
            .IsProblem(403);
    }

    [Theory]
    [InlineData("/")]
    [InlineData("/api/runs/unknown")]
    public async Task Sends_a_content_security_policy_and_no_referrer(string route)
    {
        using var answer = await server.Client.GetAsync(route);

        Assert.Contains(
            "default-src 'self'; script-src 'self';",
            Assert.Single(answer.Headers.GetValues("Content-Security-Policy"))
        );
        Assert.Equal(["no-referrer"], answer.Headers.GetValues("Referrer-Policy"));
    }

    [Fact]
    public async Task The_dashboard_is_off() =>
        Assert.Equal(HttpStatusCode.NotFound, (await server.Client.GetAsync("/hangfire")).StatusCode);

    [Fact]
    [Trait("Speed", "Slow")]
    [Trait("Length", "Long")]
    public async Task A_shared_server_needs_its_key_for_runs_and_the_dashboard_and_not_for_links()
    {
        using var guarded = await RunningServer.Start(
            ("Server:AccessKey", "sesame"),
            ("Server:Dashboard", "true"),
            ("AllowedHosts", "lab.example"),
            ("Server:TrustedProxies", "127.0.0.1")
        );
        foreach (var key in new[] { null, "Sesame" })
        {
            await guarded.Post(SmallStudy.Form(), ("X-Access-Key", key)).IsProblem(401);
            await guarded
                .Send(HttpMethod.Post, "/uploads?option=samples&name=a", new StringContent("a"), ("X-Access-Key", key))
                .IsProblem(401);
            await guarded
                .Send(
                    HttpMethod.Get,
                    "/hangfire/jobs/succeeded",
                    null,
                    ("Authorization", key is null ? null : Basic(key))
                )
                .IsProblem(401);
        }

        using var answer = await guarded.Post(
            SmallStudy.Form(),
            ("X-Access-Key", "sesame"),
            ("Host", "lab.example"),
            ("X-Forwarded-Proto", "https")
        );
        var run = await answer.Content.ReadFromJsonAsync<AcceptedRun>();
        Assert.Equal($"https://lab.example/runs/{run.Id}", run.Url);
        await guarded.Succeeded(run with { OwnerKey = null });

        var dashboard = await Eventually.Get(
            async () =>
                await (
                    await guarded.Send(
                        HttpMethod.Get,
                        "/hangfire/jobs/succeeded",
                        null,
                        ("Authorization", Basic("sesame"))
                    )
                )
                    .EnsureSuccessStatusCode()
                    .Content.ReadAsStringAsync(),
            page => page.Contains("Take the next run", StringComparison.Ordinal)
        );
        Assert.DoesNotContain(run.Id, dashboard + guarded.Log);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public async Task A_second_server_cannot_take_the_data_folder_or_the_port()
    {
        using var folder = new TemporaryFolder();
        using var sameFolder = await ChildProgram
            .IbdWeb(["serve", "--urls", "http://127.0.0.1:0", "--data", server.DataFolder])
            .Ended();
        using var samePort = await ChildProgram.IbdWeb(["serve", "--urls", server.Url, "--data", folder.Root]).Ended();

        Assert.Equal((2, 2), (sameFolder.ExitCode, samePort.ExitCode));
        Assert.Contains("Another ibdweb is using the data folder", sameFolder.Errors);
        Assert.Contains("Give an address that is free", samePort.Errors);
    }

    private static string Basic(string password) =>
        $"Basic {Convert.ToBase64String(System.Text.Encoding.UTF8.GetBytes($"anyone:{password}"))}";
}
