using IbdWeb.Benchmarks.Validation;
using IbdWeb.Core;
using IbdWeb.Tests.Support;

namespace IbdWeb.Benchmarks.Speed;

/// <summary>Whole commands beside those of release 1.1.0. The two take turns, so that the state of the machine cancels out.</summary>
internal static class EarlierRows
{
    private const string Header = "Work | Now | Earlier | Times as fast | Target | Met";

    public static void Small(Bench bench)
    {
        var (_, samples, segments) = PaperSizedRows.StudyFiles(bench);
        string[] paper = [.. PaperSizedRows.Layout.Split(' '), "--samples", samples, "--segments", segments];
        Compare(bench, "The paper's fit, with the checks", paper, turns: 15, leastRatio: 1);
        Compare(bench, "`--auto` on that study", [.. paper, "--auto"], turns: 15, leastRatio: 1 / 1.5);

        var scattered = bench.Folder("scattered");
        var study = SimulatedStudies.Scattered("--interface 1,0,5,7", 400, 20);
        foreach (var option in new[] { Vocabulary.Samples, Vocabulary.Segments })
        {
            using var content = study.Files(option)[0].Open();
            using var copy = File.Create(Path.Combine(scattered, $"{option.Name}.csv"));
            content.CopyTo(copy);
        }

        Compare(
            bench,
            "Searching among 400 scattered samples",
            ChildJob.Arguments(scattered, "--ploidy 1 --genome 2500 --interface search"),
            turns: 3,
            leastRatio: 1.7
        );
        var hills = SurfaceRows.Write(bench, "hills", Landscape.Samples(1, places: 100, each: 6), 3000);
        Compare(bench, "A map from 600 genomes", ChildJob.Arguments(hills), turns: 3, leastRatio: 1.5);
    }

    public static void Large(Bench bench)
    {
        var dated = HardCaseRows.Copy(bench, "auto-dates-edge", "");
        Compare(
            bench,
            "`--auto` with dates",
            ChildJob.Arguments(dated, "--auto --generation-time 29"),
            turns: 1,
            leastRatio: 8
        );
        var large = new FormulaStudy(200_000).WriteTo(bench.Folder("large"), 20_000_000);
        Compare(
            bench,
            "200,000 individuals, 20 million segments",
            ChildJob.Arguments(large, FormulaStudy.Flags),
            turns: 1,
            leastRatio: 1.5
        );
    }

    private static void Compare(Bench bench, string work, string[] arguments, int turns, double leastRatio)
    {
        if (bench.Earlier is not { } earlier)
        {
            bench.Skip(work, "needs --earlier");
            return;
        }

        (double Seconds, long Bytes) Run(string program)
        {
            var (timing, peakBytes, _) = ChildJob.Watch(program, ["fit", "--json", .. arguments]);
            return (timing.Seconds, peakBytes);
        }

        static string Text((double Seconds, long Bytes) cost) =>
            $"{Timing.Text(cost.Seconds)}, {cost.Bytes / 1e6:N0} MB";

        var runs = Enumerable.Range(0, turns).Select(_ => (Now: Run(bench.Program), Then: Run(earlier))).ToList();
        var now = runs.Select(run => run.Now).Order().ElementAt(turns / 2);
        var then = runs.Select(run => run.Then).Order().ElementAt(turns / 2);
        var ratio = then.Seconds / now.Seconds;
        bench.Row(
            Header,
            $"{work} | {Text(now)} | {Text(then)} | {ratio:0.00} | {leastRatio:0.00} | {bench.Verdict(ratio >= leastRatio)}"
        );
    }
}
