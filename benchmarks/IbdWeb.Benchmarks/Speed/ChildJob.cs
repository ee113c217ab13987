using System.Diagnostics;
using System.Text.Json;
using IbdWeb.Core;
using IbdWeb.Core.Options;
using IbdWeb.Core.Pipelines;
using IbdWeb.Core.Results;
using IbdWeb.Tests.Support;

namespace IbdWeb.Benchmarks.Speed;

/// <param name="Timing">Of the whole process.</param>
/// <param name="PeakBytes">Resident memory.</param>
/// <param name="PageBytes">Of the result and charts that the result page loads.</param>
/// <param name="Stages">Seconds, by the stages that progress reports name.</param>
internal sealed record JobCost(Timing Timing, long PeakBytes, int PageBytes, OrderedDictionary<string, double> Stages);

/// <summary>Runs what the server runs for a fit, charts included, in a process of its own so that its memory can be told.</summary>
internal static class ChildJob
{
    public const string Flag = "--job";

    /// <summary>A folder with this file has a file or a folder for each other option, under its name. One without is a <see cref="FormulaStudy"/>.</summary>
    public const string FlagsFile = "flags.txt";

    public static JobCost Measure(string folder)
    {
        var clock = Stopwatch.StartNew();
        var cost = JsonSerializer.Deserialize<JobCost>(
            Output(typeof(ChildJob).Assembly.Location, ["speed", Flag, folder])
        ) ?? throw new JsonException("The job wrote null.");
        return cost with { Timing = cost.Timing with { Seconds = clock.Elapsed.TotalSeconds } };
    }

    public static int Serve(string folder)
    {
        OrderedDictionary<string, double> stages = [];
        var (clock, current) = (Stopwatch.StartNew(), (string?)null);
        void Enter(double _, string stage)
        {
            if (current is not null)
            {
                stages[current] = stages.GetValueOrDefault(current) + clock.Elapsed.TotalSeconds;
            }

            current = stage;
            clock.Restart();
        }

        var output = RunPipeline.Run(RunKind.Fit, DraftOf(folder), JobContext.Unwatched with { Listener = Enter });
        Enter(1, "");
        if (!FitResult.Parse(output.OwnerResult).IsTrustworthy)
        {
            throw new InvalidOperationException($"The time of a failed fit means nothing: {output.OwnerResult}");
        }

        using var self = Process.GetCurrentProcess();
        var timing = new Timing(stages.Values.Sum(), Environment.CpuUsage.TotalTime.TotalSeconds);
        Console.WriteLine(
            JsonSerializer.Serialize(
                new JobCost(
                    timing,
                    self.PeakWorkingSet64,
                    output.SharedResult.Length + (output.Evidence?.Length ?? 0),
                    stages
                )
            )
        );
        return 0;
    }

    /// <param name="program">An executable, or an assembly for dotnet to run.</param>
    /// <param name="arguments">For it.</param>
    public static string Output(string program, IEnumerable<string> arguments) =>
        Run(program, arguments, watch: _ => { });

    /// <summary>A process's counters go with it, so they are read every few milliseconds until it ends.</summary>
    public static (Timing Timing, long PeakBytes, string Output) Watch(string program, IEnumerable<string> arguments)
    {
        var clock = Stopwatch.StartNew();
        var (processor, peakBytes) = (TimeSpan.Zero, 0L);
        var output = Run(program, arguments, child =>
        {
            while (!child.WaitForExit(20))
            {
                try
                {
                    child.Refresh();
                    (processor, peakBytes) = (child.TotalProcessorTime, Math.Max(peakBytes, child.PeakWorkingSet64));
                }
                catch (Exception ended)
                    when (ended is InvalidOperationException or System.ComponentModel.Win32Exception)
                {
                    return;
                }
            }
        });
        return (new Timing(clock.Elapsed.TotalSeconds, processor.TotalSeconds), peakBytes, output);
    }

    private static string Run(string program, IEnumerable<string> arguments, Action<Process> watch)
    {
        var host = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        var start = program.EndsWith(".dll", StringComparison.Ordinal)
            ? new ProcessStartInfo(host, arguments.Prepend(program))
            : new ProcessStartInfo(program, arguments);
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        using var child = Process.Start(start) ?? throw new InvalidOperationException($"{program} did not start.");
        var (messages, output) = (child.StandardError.ReadToEndAsync(), child.StandardOutput.ReadToEndAsync());
        watch(child);
        child.WaitForExit();
        return child.ExitCode == 0
            ? output.Result
            : throw new InvalidOperationException($"{program} exited with {child.ExitCode}: {messages.Result}");
    }

    public static Draft DraftOf(string folder)
    {
        var flags = Path.Combine(folder, FlagsFile);
        if (!File.Exists(flags))
        {
            return FormulaStudy.DraftOf(folder);
        }

        var draft = Drafts.Of(File.ReadAllText(flags));
        foreach (var (option, path) in FilesIn(folder))
        {
            draft.WithPath(option, path);
        }

        return draft;
    }

    /// <summary>What <c>ibdweb fit</c> takes for the same study, or for its files under other flags.</summary>
    public static string[] Arguments(string folder, string? flags = null) =>
        [
            .. (flags ?? File.ReadAllText(Path.Combine(folder, FlagsFile))).Split(' '),
            .. FilesIn(folder).SelectMany(file => new[] { $"--{file.Option}", file.Path }),
        ];

    private static IEnumerable<(string Option, string Path)> FilesIn(string folder) =>
        Directory
            .GetFiles(folder, "*", SearchOption.AllDirectories)
            .Where(path => Path.GetFileName(path) != FlagsFile)
            .Order()
            .Select(path => (Path.GetRelativePath(folder, path).Split('.', Path.DirectorySeparatorChar)[0], path));
}
