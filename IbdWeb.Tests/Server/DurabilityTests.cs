using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using IbdWeb.Tests.Support;

namespace IbdWeb.Tests.Server;

[Trait("Speed", "Slow")]
public class DurabilityTests
{
    [Fact]
    [Trait("Length", "Long")]
    public async Task A_run_that_keeps_killing_the_process_fails_after_three_tries_and_takes_no_other_with_it()
    {
        using var server = await RunningServer.Start();
        var (killer, innocent) = (
            await server.Submit(SmallStudy.Form(SmallStudy.Endless)),
            await server.Submit(SmallStudy.Form(SmallStudy.Endless))
        );
        await server.Running(innocent);
        foreach (var attempt in new[] { 1, 2, 3 })
        {
            Assert.True(await server.Process.Says($"Run {killer.Id[..6]} started, try {attempt}"));
            await server.Restart();
        }

        var report = await server.Finished(killer);
        Assert.Equal(("failed", "crashed"), (report.Status(), (string)report["errorCode"]));
        Assert.True(await server.Process.Says($"Run {innocent.Id[..6]} started, try 2"));

        // An orderly stop costs no try.
        if (!OperatingSystem.IsWindows())
        {
            await server.Process.Signal("TERM");
            Assert.Equal(0, (await server.Process.Ended()).ExitCode);
            Assert.Equal(1, server.Ask($"SELECT Tries FROM Runs WHERE Id = '{innocent.Id}' AND Status = 0"));
        }
    }

    [Fact]
    public async Task Half_an_upload_leaves_nothing_whether_the_client_or_the_server_dies()
    {
        using var server = await RunningServer.Start();
        async Task<TcpClient> SendHalf()
        {
            var client = new TcpClient("127.0.0.1", new Uri(server.Url).Port);
            static string Part(string name) =>
                $"--b\r\nContent-Disposition: form-data; name={name}; filename=a.csv\r\n\r\n{new string('a', 200_000)}\r\n";
            await client
                .GetStream()
                .WriteAsync(
                    Encoding.ASCII.GetBytes(
                        $"POST /api/runs HTTP/1.1\r\nHost: localhost\r\nContent-Type: multipart/form-data; boundary=b\r\nContent-Length: 900000\r\n\r\n{Part("samples")}{Part("segments")}"
                    )
                );
            await Eventually.True(() => server.StoredFiles().Length == 2);
            return client;
        }

        (await SendHalf()).Dispose();
        await Eventually.True(() => server.StoredFiles() is []);

        using var second = await SendHalf();
        await server.Restart();
        Assert.Empty(server.StoredFiles());
        Assert.Equal(0, server.Ask("SELECT (SELECT count(*) FROM Runs) + (SELECT count(*) FROM Uploads)"));
    }

    [SkippableFact]
    [Trait("Length", "Long")]
    public async Task A_full_disk_is_a_clear_error_and_harms_no_earlier_run()
    {
        using var disk = new TemporaryFolder();
        Skip.IfNot(OperatingSystem.IsLinux(), "Needs a small file system.");
        using var mount = await new ChildProgram("mount", ["-t", "tmpfs", "-o", "size=8m", "tmpfs", disk.Root]).Ended();
        Skip.IfNot(mount.ExitCode == 0, $"Needs the right to mount a small file system. {mount.Errors}");
        try
        {
            using var server = await new RunningServer { DataFolder = disk["data"] }.Restart();
            var earlier = await server.Submit();
            var result = (await server.Succeeded(earlier)).ToJsonString();
            Assert.Contains(
                "disk is full",
                await server.Post(SmallStudy.Form(segments: new string('a', 9 << 20))).IsProblem(507)
            );

            // Something else takes the last byte, while a run is going.
            var going = await server.Submit(SmallStudy.Form(SmallStudy.Endless));
            await server.Running(going);
            Assert.Throws<IOException>(() => Fill(disk["filler"]));
            await server.Post(SmallStudy.Form()).IsProblem(507);
            await server
                .Client.PostAsync(
                    "/uploads?option=samples&name=a",
                    new ByteArrayContent(RandomNumberGenerator.GetBytes(100_000))
                )
                .IsProblem(507);
            Assert.Equal(result, (await server.Succeeded(earlier)).ToJsonString());

            // Deleting is what the refusal advises, so it must work.
            (await server.Delete(going.Id, going.OwnerKey)).EnsureSuccessStatusCode();
            File.Delete(disk["filler"]);
            await server.Succeeded(await server.Submit());
            Assert.Equal(result, (await server.Succeeded(earlier)).ToJsonString());
            Assert.Equal(
                (4, 1),
                (
                    server.StoredFiles().Length,
                    server.Ask("SELECT count(*) FROM pragma_integrity_check WHERE integrity_check = 'ok'")
                )
            );
        }
        finally
        {
            await ChildProgram.Run("umount", ["--lazy", disk.Root]);
        }
    }

    [SkippableFact]
    [Trait("Length", "Long")]
    public async Task Runs_wait_out_a_restart_of_PostgreSQL()
    {
        await using var postgres = await Postgres.Create();
        using var server = await RunningServer.Start(postgres.Setting);
        var earlier = await server.Submit(
            SmallStudy.Form(segments: SmallStudy.Segments.Replace("\n", new string('\n', 2000)))
        );
        var result = await server.Succeeded(earlier);
        Assert.InRange(postgres.Ask("""SELECT count(*) FROM "Chunks" """), 3, 100);

        await postgres.Stop();
        await server.Client.GetAsync("/health").IsProblem(503);
        await server.Post(SmallStudy.Form()).IsProblem(503);
        await postgres.Start();

        await Eventually.Get(() => server.Client.GetAsync("/health"), answer => answer.IsSuccessStatusCode);
        Assert.Equal(
            result["parameters"].ToJsonString(),
            (await server.Succeeded(await server.Submit()))["parameters"].ToJsonString()
        );
    }

    private static void Fill(string path)
    {
        using var file = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        for (var page = 0; page < 4096; page++)
        {
            file.Write(new byte[4096]);
        }
    }
}
