using System.CommandLine;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace IbdWeb.Benchmarks.Speed;

/// <summary>Prints the tables of docs/speed.md. Exits with 1 if a target is missed.</summary>
internal static class SpeedCommand
{
    private static readonly OrderedDictionary<string, Action<Bench>> Rows = new()
    {
        ["fit"] = PaperSizedRows.Fit,
        ["baseline"] = PaperSizedRows.AgainstBaseline,
        ["process"] = PaperSizedRows.WholeProcess,
        ["popres"] = PaperSizedRows.Popres,
        ["transect"] = PaperSizedRows.DrawTransect,
        ["simulate"] = PaperSizedRows.Simulate,
        ["search"] = PaperSizedRows.Search,
        ["lattice"] = HabitatRows.Small,
        ["lattice-2000"] = HabitatRows.Large,
        ["departures"] = DepartureRows.Fit,
        ["checks"] = DepartureRows.Check,
        ["refits"] = DepartureRows.Refit,
        ["map"] = SurfaceRows.Small,
        ["map-large"] = SurfaceRows.Large,
        ["barriers"] = LandscapeRows.Barriers,
        ["layers"] = LandscapeRows.Layers,
        ["hard-cases"] = HardCaseRows.All,
        ["earlier"] = EarlierRows.Small,
        ["earlier-large"] = EarlierRows.Large,
        ["read"] = LargeRows.Read,
        ["2000"] = bench => LargeRows.Fit(bench, 2_000, mostSeconds: 5, mostMegabytes: 500),
        ["20000"] = bench => LargeRows.Fit(bench, 20_000, mostSeconds: 45, mostMegabytes: 1500),
        ["200000"] = bench => LargeRows.Fit(bench, 200_000, mostSeconds: 35, mostMegabytes: 6000),
        ["1000000"] = bench => LargeRows.Fit(bench, 1_000_000, mostSeconds: 300, mostMegabytes: 8000),
        ["call-300"] = CallingRows.Small,
        ["call-2000"] = CallingRows.Middle,
        ["call-20000"] = CallingRows.Large,
        ["call-kernel"] = CallingRows.Kernel,
        ["read-vcf"] = CallingRows.ReadVcf,
        ["hopeless"] = HopelessRows.All,
        ["accuracy"] = AccuracyRows.All,
        ["gathering"] = AccuracyRows.Gathered,
    };

    public static Task<int> Run(string[] arguments)
    {
        var rows = new Argument<string[]>("rows") { Description = "Which to run. Default: all." }.AcceptOnlyFromAmong([
            .. Rows.Keys,
        ]);
        var published = new Option<string>("--published")
        {
            Description =
                "The ibdweb of an unpacked archive, for the rows that time whole commands. Default: this build's.",
            HelpName = "file",
        };
        var ibis = new Option<string>("--ibis")
        {
            Description = "An IBIS that was built elsewhere, to time beside the caller.",
            HelpName = "file",
        };
        var earlier = new Option<string>("--earlier")
        {
            Description = "The ibdweb of release 1.1.0, to time in turns with this one.",
            HelpName = "file",
        };
        var keep = new Option<string>("--keep")
        {
            Description = "Keep the generated studies here, as for profiling.",
            HelpName = "folder",
        };
        var job = new Option<string>(ChildJob.Flag) { Hidden = true };
        var command = new RootCommand("Measures speed and memory, and what the approximations behind them cost.")
        {
            rows,
            published,
            ibis,
            earlier,
            keep,
            job,
        };
        command.SetAction(parsed =>
            parsed.GetValue(job) is { } folder
                ? ChildJob.Serve(folder)
                : Measure(
                    parsed.GetValue(rows) is [_, ..] chosen ? chosen : [.. Rows.Keys],
                    new Bench(parsed.GetValue(published), parsed.GetValue(keep))
                    {
                        Ibis = parsed.GetValue(ibis),
                        Earlier = parsed.GetValue(earlier),
                    }
                )
        );
        return command.Parse(arguments).InvokeAsync();
    }

    private static int Measure(string[] names, Bench given)
    {
        using var bench = given;
        foreach (var name in names)
        {
            Console.Error.WriteLine($"Measuring {name}");
            Rows[name](bench);
        }

        var vectorBits = Vector512.IsHardwareAccelerated ? 512 : 64 * Vector<double>.Count;
        Console.WriteLine(
            $"{Environment.ProcessorCount} cores, {RuntimeInformation.ProcessArchitecture} with {vectorBits}-bit vectors, {RuntimeInformation.FrameworkDescription}."
        );
        bench.Print(Console.Out);
        return Math.Min(1, bench.Missed);
    }
}
