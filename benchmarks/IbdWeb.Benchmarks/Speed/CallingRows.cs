using System.IO.Compression;
using System.Text.Json.Nodes;
using IbdWeb.Core;
using IbdWeb.Core.Calling.Choice;
using IbdWeb.Core.Calling.Scanning;
using IbdWeb.Core.Input.Genotypes;
using IbdWeb.Core.Options;
using IbdWeb.Core.Pipelines.Calls;
using IbdWeb.Tests.Support.Genotypes;

namespace IbdWeb.Benchmarks.Speed;

/// <summary>From a .bed to calibrated calls, as a whole command.</summary>
internal static class CallingRows
{
    private const string Header =
        "Individuals × markers | Calls | Measured | Processor time | Pairs × markers a second | Target | Met";
    private const double LeastSpeedUp = 4;

    public static void Small(Bench bench) => Call(bench, 300, 170_000, mostSeconds: 3, mostMegabytes: null);

    public static void Middle(Bench bench) =>
        Call(bench, 2_000, 600_000, mostSeconds: 20, mostMegabytes: 1500, withIbis: true);

    public static void Large(Bench bench) => Call(bench, 20_000, 600_000, mostSeconds: 900, mostMegabytes: 6000);

    /// <summary>The screen alone, against a loop that has only the two logical operations that a clash needs.</summary>
    public static void Kernel(Bench bench)
    {
        const int Samples = 2_000,
            Markers = 27_000;
        var settings = Settings.Resolve(
            Given(new MosaicGenotypes(Samples, Markers).WriteTo(bench.Folder("kernel"))),
            Command.Call
        );
        var job = JobContext.Unwatched with { Threads = 1 };
        var prepared = PreparedGenotypes.Of(GenotypeReader.Read(settings, [], job), settings, [], job);
        var planes = new BitPlanes(prepared.Table.Mapped[0], prepared.Samples.Kept, 1, job);
        var scoring = Tuning.FromBackground([planes], 1).WithErrorsOf([planes], job).Scoring;
        var work = Samples * (Samples - 1.0) / 2 * planes.Positions.Length;
        var scan = work / Timing.Warm(3, () => new PairScan(planes, scoring, 0).Run(job)).Seconds;
        var limit = ProcessorLimit.ClashesPerSecond();
        var share = limit is null ? "only measured with AVX-512 |" : $"{limit:0.0e0} | {scan / limit:0%}";
        bench.Row(
            "On one core | Pairs × markers a second | The processor's limit | Share",
            $"The scan of all pairs | {scan:0.0e0} | {share}"
        );
    }

    public static void ReadVcf(Bench bench)
    {
        const int Samples = 2_000,
            Markers = 30_000;
        var folder = bench.Folder("vcf");
        var text = MadeGenotypes.FromPlink(new MosaicGenotypes(Samples, Markers).WriteTo(folder)).Vcf();
        var path = Path.Combine(folder, "study.vcf.gz");
        using (var writer = new StreamWriter(new GZipStream(File.Create(path), CompressionLevel.Optimal)))
        {
            writer.Write(text);
        }

        var settings = Settings.Resolve(Given(path), Command.Call);
        var timing = Timing.Warm(3, () => GenotypeReader.Read(settings, [], JobContext.Unwatched));
        bench.Row(
            "Reading | Genotypes a second | Text a second",
            $"A gzipped VCF of {Samples:N0} individuals, on one core | {Samples * (Markers / 1e6) / timing.Seconds:0} million | {text.Length / 1e6 / timing.Seconds:0} MB"
        );
    }

    private static Draft Given(string path) =>
        new Draft().WithGenotypes(GenotypeSigns.Paths(path).Select(file => InputFile.AtPath(file)));

    private static void Call(
        Bench bench,
        int samples,
        int markers,
        double mostSeconds,
        double? mostMegabytes,
        bool withIbis = false
    )
    {
        var folder = bench.Folder($"call-{samples}");
        var stem = new MosaicGenotypes(samples, markers).WriteTo(folder);
        var (timing, peakBytes, output) = ChildJob.Watch(
            bench.Program,
            ["call", "--genotypes", stem, "--output", Path.Combine(folder, "calls"), "--json"]
        );
        var calls = (long?)JsonNode.Parse(output)?["calling"]?["calls"];
        var isMet = timing.Seconds <= mostSeconds && !(peakBytes / 1e6 > mostMegabytes);
        bench.Row(
            Header,
            $"{samples:N0} × {markers:N0} | {calls:N0} | {Timing.Text(timing.Seconds)}, {peakBytes / 1e6:N0} MB | {Timing.Text(timing.ProcessorSeconds)} | "
                + $"{samples * (samples - 1.0) / 2 * markers / timing.Seconds:0.0e0} | {Timing.Text(mostSeconds)}{mostMegabytes:', '#,0' MB'} | {bench.Verdict(isMet)}"
        );
        if (withIbis)
        {
            AgainstIbis(bench, stem, timing);
        }

        Directory.Delete(folder, recursive: true);
    }

    private static void AgainstIbis(Bench bench, string stem, Timing ours)
    {
        const string Work = "IBIS on 2,000 × 600,000, with its defaults and on all cores";
        if (bench.Ibis is not { } ibis)
        {
            bench.Skip(Work, "--ibis was not given");
            return;
        }

        var (theirs, _, _) = ChildJob.Watch(
            ibis,
            ["-bfile", stem, "-t", $"{Environment.ProcessorCount}", "-f", $"{stem}-ibis"]
        );
        var speedUp = theirs.Seconds / ours.Seconds;
        bench.Target(
            Work,
            $"{Timing.Text(theirs.Seconds)}: {speedUp:0.0} times as long",
            theirs,
            $"{LeastSpeedUp} times",
            speedUp >= LeastSpeedUp
        );
    }
}
