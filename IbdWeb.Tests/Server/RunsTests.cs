using IbdWeb.Client.Runs;
using IbdWeb.Core;
using IbdWeb.Core.Options;
using IbdWeb.Core.Pipelines;
using IbdWeb.Core.Results;
using IbdWeb.Tests.Support;

namespace IbdWeb.Tests.Server;

[Collection(nameof(HostedRuns))]
public class RunsTests
{
    [Fact]
    [Trait("Speed", "Slow")]
    public async Task Simulations_refits_and_power_studies_on_SQLite()
    {
        await using var host = new HostedRuns();
        await SimulateRefitAndDelete(host, sql => Sql.Ask(host.DataFolder, sql));
        Assert.Empty(Directory.GetFiles(Path.Combine(host.DataFolder, "uploads")));
    }

    [SkippableFact]
    [Trait("Speed", "Slow")]
    [Trait("Length", "Long")]
    public async Task Simulations_refits_and_power_studies_on_PostgreSQL_with_a_worker()
    {
        await using var postgres = await Postgres.Create();
        using var worker = postgres.StartWorker();
        await using var host = new HostedRuns(postgres.Setting, ("Jobs:AtOnce", "0"));
        await SimulateRefitAndDelete(host, postgres.Ask);
        Assert.Equal(0, postgres.Ask("""SELECT count(*) FROM "Chunks" """));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    [Trait("Length", "Long")]
    public async Task A_fit_goes_before_waiting_replicates_and_a_study_is_cancelled_whole()
    {
        await using var host = new HostedRuns(("Jobs:AtOnce", "1"), ("Jobs:QueueLength", "3"));
        var blocker = await host.Start(RunKind.Fit, SmallStudy.Endless);
        await host.Until(blocker, state => state.Status == RunStatus.Running);
        var study = await host.Start(RunKind.PowerStudy, SmallStudy.Endless, replicates: 50);
        var fit = await host.Start(RunKind.Fit);

        await host.Runs.Cancel(blocker.Id, blocker.OwnerKey);
        await host.Ends(fit);
        await host.Until(study, state => state.Status == RunStatus.Running);
        await host.Runs.Cancel(study.Id, study.OwnerKey);

        await host.Ends(study, RunStatus.Cancelled);
        Assert.Equal(
            50,
            Sql.Ask(host.DataFolder, "SELECT count(*) FROM Runs WHERE ParentId IS NOT NULL AND Status = 4")
        );
        await host.Ends(await host.Start(RunKind.Fit));
    }

    [Fact]
    public async Task Bad_requests_are_refused_before_they_are_stored()
    {
        await using var host = new HostedRuns();
        var fit = await host.Request(RunKind.Fit);
        var study = await host.Request(RunKind.PowerStudy, replicates: 2);
        async Task<string> Code(RunRequest request) =>
            (await Assert.ThrowsAsync<InputException>(() => host.Runs.Start(request, null))).Code;

        Assert.Equal(
            "missing-file",
            await Code(fit with { Files = [fit.Files[0], fit.Files[1] with { Id = "../lock" }] })
        );
        Assert.Equal("bad-option", await Code(study with { Kind = RunKind.Replicate }));
        Assert.Equal("bad-option", await Code(study with { Options = fit.Options }));
        Assert.Equal("limit-exceeded", await Code(study with { Replicates = 201 }));
        Assert.Equal(0, Sql.Ask(host.DataFolder, "SELECT count(*) FROM Runs"));
        Assert.Null(await host.Runs.Find("\0", null));
    }

    [Fact]
    public async Task A_job_that_would_need_too_much_memory_is_not_computed()
    {
        await using var host = new HostedRuns(("Limits:MemoryBytes", "1000"));
        try
        {
            Assert.Contains(
                "Limits:MemoryBytes",
                (await host.Ends(await host.Start(RunKind.Fit), RunStatus.Failed)).Error
            );
        }
        catch (InputException refusedAtOnce)
        {
            Assert.Contains("Limits:MemoryBytes", refusedAtOnce.Message);
        }
    }

    [Fact]
    public async Task A_fast_drag_waits_for_its_turns_and_a_flood_is_refused()
    {
        await using var host = new HostedRuns(("Server:ExploresPerSecond", "1"));
        using var leaving = new CancellationTokenSource();
        (await host.Runs.TakeTurn(leaving.Token)).Dispose();
        var turns = Enumerable.Range(0, 1000).Select(_ => host.Runs.TakeTurn(leaving.Token).AsTask()).ToList();

        (await turns[0]).Dispose();
        Assert.False(turns[150].IsCompleted);
        Assert.Equal(429, (await Assert.ThrowsAsync<RefusedException>(() => turns[^1])).Status);
        await leaving.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => turns[150]);
    }

    private static async Task SimulateRefitAndDelete(HostedRuns host, Func<string, long> ask)
    {
        static string Estimates(string json) =>
            string.Join(' ', FitResult.Parse(json).Parameters.Values.Select(estimate => estimate.Value));
        var simulation = await host.Start(RunKind.Simulation, "--seed 11");
        var study = await host.Start(RunKind.PowerStudy, "--seed 10", replicates: 3);
        var (simulated, replicates) = (await host.Ends(simulation), (await host.Ends(study)).ReplicateResults);
        Assert.Equal([10, 11, 12], replicates.Select(json => (int)FitResult.Parse(json).Settings["seed"]));
        Assert.Equal(Estimates(simulated.Result), Estimates(replicates[1]));
        Assert.NotNull(await host.Runs.Evidence(simulation.Id));
        Assert.NotEmpty(await host.Runs.Snapshot(simulation.Id));

        // The refit keeps the simulation's files alive.
        var request = new RunRequest(RunKind.Fit, Drafts.Of(SmallStudy.Model).Texts, simulated.Request.Files);
        var refit = await host.Runs.Start(request, null);
        Assert.Equal(
            403,
            (await Assert.ThrowsAsync<RefusedException>(() => host.Runs.Delete(simulation.Id, refit.OwnerKey))).Status
        );
        await host.Runs.Delete(simulation.Id, simulation.OwnerKey);
        Assert.Null(await host.Runs.Find(simulation.Id, simulation.OwnerKey));
        Assert.Equal(Estimates(simulated.Result), Estimates((await host.Ends(refit)).Result));
        Assert.Contains((await host.Runs.Open(request)).File(Vocabulary.Segments).Sha256, simulated.Result);

        await host.Runs.Delete(refit.Id, refit.OwnerKey);
        await host.Runs.Delete(study.Id, study.OwnerKey);
        Assert.Equal(
            0,
            ask(
                """SELECT (SELECT count(*) FROM "Runs") + (SELECT count(*) FROM "Uploads") + (SELECT count(*) FROM "Evidence")"""
            )
        );
    }
}
