using System.IO.Compression;
using IbdWeb.Client.Results;
using IbdWeb.Core;
using IbdWeb.Core.Input.Genotypes;
using IbdWeb.Core.Options;
using IbdWeb.Core.Pipelines;
using IbdWeb.Core.Pipelines.Calls;
using IbdWeb.Core.Results;
using IbdWeb.Core.Results.Stored;
using IbdWeb.Core.Views;
using IbdWeb.Tests.Commands;
using IbdWeb.Tests.Support;
using IbdWeb.Tests.Support.Genotypes;

namespace IbdWeb.Tests.Calling;

/// <summary>From genotypes to a result. The tutorial's study was simulated by msprime, with dispersal 0.6 and density 40.</summary>
public class GenotypeFitTests
{
    private static readonly string Folder = Paths.InCheckout("wwwroot/tutorial/genotypes");
    private static readonly string[] Table = File.ReadAllLines($"{Folder}/places.csv");
    private static readonly Lazy<(Analysis Analysis, MadeCalls Calls)> Tutorial = new(() =>
    {
        MadeCalls calls = null;
        var draft = OnIsland("--cm-per-mb 1", Table).WithPath("genotypes", $"{Folder}/study.vcf.gz");
        return (StudyPipeline.Run(draft, JobContext.Unwatched, made => calls = made).Analysis, calls);
    });

    [Fact]
    public void The_tutorials_genotypes_give_the_truth_and_a_second_opinion()
    {
        var result = Tutorial.Value.Analysis.ToResult();

        Assert.Empty(result.Warnings);
        Assert.InRange(
            0.6,
            result.Parameters["dispersal"].Interval[0].Value,
            result.Parameters["dispersal"].Interval[1].Value
        );
        Assert.InRange(
            40,
            result.Parameters["density"].Interval[0].Value,
            result.Parameters["density"].Interval[1].Value
        );
        Close.Within(4 * Math.PI * 0.36 * 40, result.Regression.NeighbourhoodSize.Estimate.Value, 0.3);
        Assert.Contains("planting segments", Methods.Paragraph(result));
        Assert.DoesNotContain("--segments", Methods.CommandLine(result));
        Assert.Equal(
            ["calls-by-length", "kinship", "markers"],
            Sections.Of(result, evidence: null).SelectMany(section => section.Charts).Select(chart => chart.Id).Order()
        );
    }

    [Fact]
    public void Explore_has_the_measured_errors_and_starts_at_the_top()
    {
        var analysis = Tutorial.Value.Analysis;
        var explorer = new FitExplorer(Snapshots.Read(Snapshots.Write(FitExplorer.Keep(analysis))));
        var fitted = analysis.Fit.Demography;

        Assert.All([0.97, 1.03], factor =>
            Assert.InRange(
                explorer.Try(fitted with { Density = [factor * fitted.Density[0]] }, JobContext.Unwatched).Change,
                -10,
                -0.01
            )
        );
    }

    [Fact]
    public void Expect_with_the_calibration_gives_the_total_that_the_fit_expected()
    {
        var (analysis, calls) = Tutorial.Value;
        var files = OnIsland("", Table)
            .Add(Vocabulary.CallCalibration, InputFile.OfBytes(CalibrationFile.Name, calls.Report.ToJson()));

        Close.Within(
            Pipelines.ExpectAgainTests.TotalOf(analysis.Fit),
            Pipelines.ExpectAgainTests.ExpectedFrom(analysis.ToResult().ToJson(), files),
            0.005
        );
    }

    [Fact]
    public void What_is_doubtful_about_the_calibration_widens_the_intervals()
    {
        var (analysis, calls) = Tutorial.Value;
        var response = calls.Report.Errors.Response;
        var fewer = response with
        {
            Calls = Array.ConvertAll(response.Calls, row => Array.ConvertAll(row, value => 0.9 * value)),
        };
        var doubtful = calls with
        {
            Report = calls.Report with
            {
                Errors = calls.Report.Errors with { Doubts = [.. calls.Report.Errors.Doubts, fewer] },
            },
        };

        var widened = Fit(OnIsland("", Table), doubtful).Analysis.Uncertainty;

        // A tenth fewer calls are a tenth more individuals.
        Close.Within(0.1, Math.Sqrt(widened.Robust[1, 1] - analysis.Uncertainty.Robust[1, 1]), 0.1);
    }

    [Theory]
    [InlineData("doubled")]
    [InlineData("no ids")]
    public void The_calls_with_their_calibration_give_the_same_result_however_the_table_names_the_samples(string naming)
    {
        var rows = Table[1..].Select(row => row.Split(','));
        string[] table =
            naming == "no ids"
                ? [.. rows.Select(row => $"{row[1]} {row[2]}")]
                : [Table[0], .. rows.Select(row => $"{row[0]}_{row[0]},{row[1]},{row[2]}")];

        var again = Fit(OnIsland("", table), Tutorial.Value.Calls).Result(true);

        Assert.Equal(
            Tutorial.Value.Analysis.ToResult().Parameters.Select(entry => entry.Value.Interval),
            again.Parameters.Select(entry => entry.Value.Interval)
        );
    }

    [Fact]
    public void Rows_without_genotypes_and_genotypes_without_rows_are_in_no_pair()
    {
        var result = Fit(
                Drafts
                    .Of("--bins 2:20:2")
                    .WithText("samples", string.Join('\n', [.. Table[..^6], "ungenotyped,0.5,0.5"])),
                Tutorial.Value.Calls
            )
            .Result(false);

        // Three samples share each place.
        Assert.Equal((114, 114 * 111 / 2), (result.Data.Samples, result.Data.Pairs));
        Assert.Superset(
            new HashSet<string> { "rows-without-genotypes", "genotypes-without-row", "bins-below-calls" },
            result.Warnings.Select(warning => warning.Code).ToHashSet()
        );
        Assert.DoesNotContain("ungenotyped", result.ToJson());
    }

    [Theory]
    [InlineData("--ploidy 1", "not-haploid")]
    [InlineData("--bins 1,2,3", "bins-below-calls")]
    [InlineData("--error-model fit", "bad-option")]
    public void Options_that_contradict_the_calls_are_refused(string flags, string code) =>
        Assert.Equal(code, Assert.Throws<InputException>(() => Fit(OnIsland(flags, Table), Tutorial.Value.Calls)).Code);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Sparse_markers_and_loci_with_no_genome_give_the_regression_alone(bool areLoci)
    {
        var lines = Unpacked($"{Folder}/study.vcf.gz").Split('\n');
        var kept = lines[2..^1]
            .Where((_, index) => index % 25 == 0)
            .Select((line, index) => areLoci ? $"locus{index}{line[1..]}" : line);
        var draft = Drafts
            .Of(areLoci ? "" : "--cm-per-mb 1")
            .WithText("samples", string.Join('\n', Table))
            .WithText("genotypes", string.Join('\n', [.. lines[..2], .. kept]));

        var result = FitResult.Parse(StudyPipeline.Run(draft, JobContext.Unwatched).Result(false).ToJson());

        Assert.Equal("markers-too-sparse", Assert.Single(result.Warnings).Code);
        Assert.False(result.IsTrustworthy);
        Assert.Empty(result.Parameters);
        Close.Within(181, result.Regression.NeighbourhoodSize.Estimate.Value, 0.35);
        Assert.Contains("neighbourhood size of", Verdict.Of(result).Headline);
        Assert.Equal(areLoci, result.Calling.MoreMarkersNeeded is null);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    [Trait("Length", "Long")]
    public void Inbred_lines_need_their_selfing_rate_and_give_density_in_individuals()
    {
        var (draft, trueSegments) = SelfingLines.Study(seed: 1, chromosomes: 5);
        Assert.Equal(
            "homozygous-samples",
            Assert.Throws<InputException>(() => StudyPipeline.Run(draft, JobContext.Unwatched)).Code
        );

        var result = StudyPipeline
            .Run(draft.With($"--selfing {SelfingLines.Selfing}"), JobContext.Unwatched)
            .Result(true);

        // Counting them as outbred diploids, or as haploids, would be off by a factor of four or two.
        var genomes = FitPipeline.Run(trueSegments, JobContext.Unwatched).Fit.Demography.Density[0];
        Close.Within(genomes / 2, result.Parameters["density"].Value, 0.25);
    }

    [Fact]
    [Trait("Speed", "Slow")]
    [Trait("Length", "Long")]
    public async Task The_command_calls_into_a_folder_from_which_a_fit_gives_the_same_result()
    {
        using var shell = new CommandLine();

        // The working folder has other segments of the same name, which must not be taken for the folder's.
        shell.Folder.Write("segments.csv.gz", "id1,id2,length_cm\ns0,s1,9\n");
        await shell.Run($"call --genotypes {Folder}/study.vcf.gz --cm-per-mb 1 --output calls");
        var (json, _) = await shell.Run(
            $"fit --settings calls/settings.json --samples {Folder}/places.csv --habitat {Folder}/island.geojson --json"
        );

        Assert.Equal(
            Tutorial.Value.Analysis.ToResult().Parameters["density"].Interval,
            FitResult.Parse(json).Parameters["density"].Interval
        );
    }

    private static string Unpacked(string path)
    {
        using var reader = new StreamReader(new GZipStream(File.OpenRead(path), CompressionMode.Decompress));
        return reader.ReadToEnd();
    }

    private static Draft OnIsland(string flags, string[] table) =>
        Drafts.Of(flags).WithText("samples", string.Join('\n', table)).WithPath("habitat", $"{Folder}/island.geojson");

    private static StudyOutcome Fit(Draft draft, MadeCalls calls) =>
        StudyPipeline.Run(
            draft
                .Add(Vocabulary.Segments, calls.SegmentsFile)
                .Add(Vocabulary.CallCalibration, InputFile.OfBytes(CalibrationFile.Name, calls.Report.ToJson())),
            JobContext.Unwatched
        );
}
