using IbdWeb.Core;
using IbdWeb.Core.Calling.Choice;
using IbdWeb.Core.Calling.Measuring;
using IbdWeb.Core.Input.Tables;
using IbdWeb.Core.Input.Text;
using IbdWeb.Core.Options;
using IbdWeb.Core.Pipelines;
using IbdWeb.Core.Pipelines.Calls;
using IbdWeb.Tests.Calling.Fixtures;
using IbdWeb.Tests.Support;
using IbdWeb.Tests.Support.Genotypes;

namespace IbdWeb.Tests.Calling;

public class CallerTests
{
    private static readonly MadeGenotypes Made = Families.Genotypes;
    private static readonly Lazy<MadeCalls> Plain = new(() => Families.Call("", Made.Plink()));

    [Fact]
    public void Every_planted_segment_is_called_and_nothing_else()
    {
        var rows = Plain.Value.Rows();

        Assert.Equal(Families.Segments.Length, rows.Count);
        Assert.All(Families.Segments, segment =>
        {
            var row = rows.Single(row =>
                row[2] == segment.Chromosome
                && row.Take(2).Contains(Made.Ids[segment.First])
                && row.Take(2).Contains(Made.Ids[segment.Second])
            );
            Assert.InRange(segment.StartCm - double.Parse(row[3], null), -0.1, 2);
            Assert.InRange(double.Parse(row[4], null) - segment.EndCm, -0.1, 2);
        });
    }

    [Fact]
    [Trait("Length", "Long")]
    [Trait("Speed", "Slow")]
    public void Every_format_and_any_number_of_threads_give_the_same_bytes()
    {
        var reversed = Made.OfSamples(Enumerable.Range(0, Families.Samples).Reverse());
        var onOneThread = CallPipeline.Run(
            Families.Resolve("", Made.Plink()),
            JobContext.Unwatched with
            {
                Threads = 1,
            }
        );
        var fromVcf = Families.Call("--cm-per-mb 1", InputFile.OfText("a.vcf", reversed.Vcf()));
        var fromBcf = Families.Call(
            "--cm-per-mb 1",
            InputFile.OfBytes("a.bcf", Binary.Bgzf(Binary.Bcf(Made)).Joined())
        );

        Assert.Equal(Plain.Value.Report.ToJson(), onOneThread.Report.ToJson());
        Assert.All([onOneThread, fromVcf, fromBcf], calls =>
        {
            Assert.Equal(Plain.Value.Segments, calls.Segments);
            Assert.Equal(Plain.Value.Report.Errors.Response.Calls, calls.Report.Errors.Response.Calls);
        });
    }

    [Fact]
    public void A_gap_and_a_stretch_where_everybody_matches_leave_the_genome()
    {
        // All but four samples are alike on part of the third chromosome, so its markers stay common.
        var flawed = Made.Where(marker => marker is not { Chromosome: "1", Cm: > 15 and < 25 })
            .Changed(
                (marker, sample) =>
                    marker is { Chromosome: "3", Cm: > 30 and < 36 }
                        ? sample < 4
                            ? 2
                            : 0
                        : marker.Doses[sample]
            );

        var calls = Families.Call("", flawed.Plink());

        var parts = calls.Report.Parts().ToList();
        Assert.DoesNotContain(parts, part =>
            part is { Name: "1", StartCm: < 24.9, EndCm: > 15.1 } or { Name: "3", EndCm: > 30.1 }
        );
        Assert.InRange(calls.Report.Summary.MaskedCm.Value, 19.5, 26);
        Assert.InRange(calls.Rows().Count, 30, Families.Segments.Length);
    }

    [Fact]
    public void A_short_scaffold_and_the_users_mask_leave_the_genome()
    {
        var draft = Drafts
            .Of("")
            .WithText("mask", "chromosome,start_cm,end_cm\n2,0,12\n")
            .WithGenotypes(Made.Where(marker => marker is not { Chromosome: "3", Cm: > 5 }).Plink());

        var parts = CallPipeline.Run(Settings.Resolve(draft, Command.Call), JobContext.Unwatched).Report.Parts();

        Assert.Equal(
            [("1", 0.0, 40.0), ("2", 12, 40)],
            parts.Select(part => (part.Name, Math.Round(part.StartCm), Math.Round(part.EndCm)))
        );
    }

    [Fact]
    public void Poor_and_repeated_samples_are_named_and_left_out()
    {
        var random = new Random(1);
        var flawed = Made.Changed(
            (marker, sample) =>
                sample switch
                {
                    0 when random.Next(3) == 0 => MadeGenotypes.Missing,
                    2 when marker is { Chromosome: "2", Cm: > 10 and < 14 } => MadeGenotypes.Missing,
                    4 when random.Next(2) == 0 && marker.Doses[4] != marker.Doses[9] => 1,
                    36 => random.Next(50) == 0 ? MadeGenotypes.Missing : marker.Doses[20],
                    _ => marker.Doses[sample],
                }
        );

        var calls = Families.Call("", flawed.Plink());

        var expected = new Dictionary<string, SampleFault>
        {
            ["s1"] = SampleFault.MuchMissing,
            ["s3"] = SampleFault.MissingStretch,
            ["s5"] = SampleFault.TooHeterozygous,
            ["s37"] = SampleFault.Repeated,
        };
        Assert.Equal(expected, calls.Report.SummaryFor(forOwner: true).LeftOut);
        Assert.Null(calls.Report.SummaryFor(forOwner: false).LeftOut);
        Assert.DoesNotContain(calls.Rows(), row => row[..2].Any(expected.ContainsKey));
        Assert.Contains(calls.Report.Warnings(), notice =>
            notice is { Code: "repeated-samples", Private: "Left out: s37 (the same as s21)." }
        );
    }

    [Fact]
    public void Samples_with_more_missing_genotypes_get_no_longer_calls()
    {
        var random = new Random(1);
        var segments = Enumerable
            .Range(0, 100)
            .SelectMany(pair =>
                Enumerable
                    .Range(0, 6)
                    .Select(part => (2 * pair, 2 * pair + 1, "1", 30.0 * part + pair % 20, 30.0 * part + pair % 20 + 8))
            );
        var made = MadeGenotypes
            .Unrelated(200, 1, 300, 30, seed: 5)
            .Sharing(segments)
            .Changed(
                (marker, sample) =>
                    sample < 100 && random.NextDouble() < 0.3 ? MadeGenotypes.Missing : marker.Doses[sample]
            );

        var lengths = Families
            .Call("", made.Plink())
            .Rows()
            .ToLookup(row => int.Parse(row[0][1..], null) <= 100, row => double.Parse(row[5], null));

        // Left as they are, the two halves' calls would overshoot by 1.1 and by 0.53 cM.
        Close.Within(
            lengths[true].Where(length => length > 8).Average(),
            lengths[false].Where(length => length > 8).Average(),
            0,
            absolute: 0.2
        );
    }

    [Fact]
    public void A_study_larger_than_the_pilot_is_called_whole()
    {
        const int Samples = Pilot.MostSamples + 50;
        var segments = Enumerable
            .Range(0, Samples / 2)
            .Select(pair => (2 * pair, 2 * pair + 1, $"{1 + pair % 2}", pair % 23 + 0.0, pair % 23 + 7.0));

        var rows = Families
            .Call("", MadeGenotypes.Unrelated(Samples, 2, 30, 80, seed: 6).Sharing(segments).Plink())
            .Rows();

        static int PairOf(string id) => (int.Parse(id[1..], null) - 1) / 2;
        Assert.Equal(
            Enumerable.Range(0, Samples / 2),
            rows.Where(row => PairOf(row[0]) == PairOf(row[1])).Select(row => PairOf(row[0])).Order()
        );
        Assert.Equal(Samples / 2, rows.Count);
    }

    [Fact]
    public void Pseudo_haploid_genotypes_are_refused()
    {
        var random = new Random(1);
        var drawn = Made.Changed(
            (marker, sample) => marker.Doses[sample] == 1 ? 2 * random.Next(2) : marker.Doses[sample]
        );

        var refusal = Assert.Throws<InputException>(() => Families.Call("", drawn.Plink()));

        Assert.Equal("pseudo-haploid", refusal.Code);
        Assert.Contains("ancIBD", refusal.Message);
    }

    [SkippableFact]
    public void The_long_calls_of_real_genomes_are_Beagles_and_no_pile_is_left()
    {
        var folder = Paths.OutsideData("luhya");
        string[] chromosomes = ["15", "20"];
        var draft = chromosomes.Aggregate(new Draft(), (grown, name) =>
            grown
                .WithPath("genotypes", $"{folder}/chr{name}.vcf.gz")
                .WithPath("genetic-map", $"{folder}/chr{name}.gmap.gz")
        );
        var settings = Settings.Resolve(draft, Command.Call);
        var map = MapReader.Read(settings.Files.GeneticMaps, settings.Limits, [], JobContext.Unwatched);
        var beagles = chromosomes
            .SelectMany(name =>
                TextSource
                    .ReadAll(InputFile.AtPath($"{folder}/chr{name}.beagle.ibd.gz"), settings.Limits, int.MaxValue)
                    .Split('\n')
            )
            .Select(line => line.Split('\t'))
            .Where(row => row.Length > 6)
            .ToLookup(
                row => string.Join(' ', new[] { row[0], row[2], row[4] }.Order()),
                row =>
                    row[5..7].Select(position => map.Chromosomes[row[4]].ToCm(double.Parse(position, null))).ToArray()
            );

        var calls = CallPipeline.Run(settings, JobContext.Unwatched);

        bool IsMostlyCovered(string[] row) =>
            Enumerable
                .Range(0, 100)
                .Select(step => double.Parse(row[3], null) + (step + 0.5) / 100 * double.Parse(row[5], null))
                .Count(cm => beagles[string.Join(' ', row[..3].Order())].Any(ends => ends[0] <= cm && cm <= ends[1]))
            > 50;
        var longCalls = calls.Rows().FindAll(row => double.Parse(row[5], null) > 8);
        Assert.InRange(longCalls.Count, 100, 1000);
        Assert.InRange((double)longCalls.Count(IsMostlyCovered) / longCalls.Count, 0.9, 1);
        var asOthersCalls = InspectPipeline.Run(
            new Draft().Add(Vocabulary.Segments, calls.SegmentsFile),
            JobContext.Unwatched
        );
        Assert.DoesNotContain(asOthersCalls.Warnings, warning => warning.Code == "sharing-pile-up");
    }
}
