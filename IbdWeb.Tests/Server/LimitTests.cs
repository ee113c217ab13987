using System.Net.Http.Json;
using IbdWeb.Client.Runs;
using IbdWeb.Tests.Support;

namespace IbdWeb.Tests.Server;

[Trait("Speed", "Slow")]
public class LimitTests
{
    [Fact]
    public async Task The_queue_and_uploads_are_bounded_and_unused_uploads_expire()
    {
        using var server = await RunningServer.Start(
            ("Jobs:AtOnce", "0"),
            ("Jobs:QueueLength", "2"),
            ("Limits:UploadBytes", "1000000"),
            ("Server:UnusedUploadHours", "0.0001")
        );
        await server
            .Post(SmallStudy.Form(segments: new string('a', 600_000), samples: new string('a', 600_000)))
            .IsProblem(413);
        await server
            .Client.PostAsync("/uploads?option=segments&name=a", new StringContent(new string('a', 1_000_001)))
            .IsProblem(413);
        var first = await server.Submit();
        await server.Submit();
        Assert.Contains("queue is full", await server.Post(SmallStudy.Form()).IsProblem(429));

        await server.Cancel(first.Id, first.OwnerKey);
        await server.Submit();
        (
            await server.Client.PostAsync("/uploads?option=segments&name=a", new StringContent("unused"))
        ).EnsureSuccessStatusCode();
        await Eventually.True(() => server.StoredFiles().Length < 7);
        Assert.Equal((6, 6), (server.StoredFiles().Length, server.Ask("SELECT count(*) FROM Uploads")));
    }

    [Fact]
    [Trait("Length", "Long")]
    public async Task A_job_is_stopped_at_the_time_limit_and_submissions_are_rate_limited()
    {
        using var server = await RunningServer.Start(("Jobs:TimeLimitSeconds", "0.5"), ("Server:RunsPerMinute", "1"));
        var submitting = new[]
        {
            server.Post(SmallStudy.Form(SmallStudy.Endless)),
            server.Post(SmallStudy.Form(SmallStudy.Endless)),
        };
        var answers = (await Task.WhenAll(submitting)).OrderBy(answer => answer.StatusCode).ToList();

        Assert.Contains("Too many requests", await Task.FromResult(answers[1]).IsProblem(429));
        var report = await server.Finished(await answers[0].Content.ReadFromJsonAsync<AcceptedRun>());
        Assert.Equal(("failed", "time-limit"), (report.Status(), (string)report["errorCode"]));
    }
}
