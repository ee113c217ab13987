using IbdWeb.Core;
using IbdWeb.Core.Input;
using IbdWeb.Core.Options;
using IbdWeb.Core.Pipelines;
using IbdWeb.Core.Simulation;
using IbdWeb.Tests.Engines;
using IbdWeb.Tests.Support;
using MathNet.Numerics.Statistics;

namespace IbdWeb.Tests.Simulation;

public class SimulatorTests
{
    private const string Villages = "id,x,y,count,date_bp\nwest,-1,0,15,0\neast,1,0,15,100\n";

    public static TheoryData<string> Processes => ["slfv", "stepping-stone"];

    [Theory]
    [InlineData("", "slfv")]
    [InlineData("--selfing 0.2", "stepping-stone")]
    [InlineData("--generation-time 25", "stepping-stone")]
    [InlineData("--habitat samples,2", "stepping-stone")]
    public void With_no_process_named_the_one_that_applies_is_taken(string flags, string process) =>
        Assert.Equal(Simulate.Run(Study($"{flags} --process {process}")).Csv(), Simulate.Run(Study(flags)).Csv());

    [Theory]
    [MemberData(nameof(Processes))]
    [InlineData("stepping-stone --selfing 0.5 --migration 0.05,1e5 --generation-time 30 --anisotropy 3,20")]
    public void The_seed_alone_decides_the_bytes(string process)
    {
        string Csv(int seed, int threads) =>
            SimulatePipeline
                .Run(
                    Simulate.SettingsOf(Study($"--process {process} --seed {seed}")),
                    JobContext.Unwatched with
                    {
                        Threads = threads,
                    }
                )
                .Csv();

        Assert.Equal(Csv(seed: 7, threads: 1), Csv(seed: 7, threads: 5));
        Assert.NotEqual(Csv(seed: 7, threads: 1), Csv(seed: 8, threads: 1));
    }

    [Theory]
    [MemberData(nameof(Processes))]
    [InlineData("stepping-stone --selfing 0.7")]
    public void Segments_lie_on_their_chromosomes_and_never_overlap_in_a_haploid_pair(string process)
    {
        var draft = Study(
                $"--process {process} --ploidy 1 --min-length 2 --density 5,10",
                Scenarios.GridSamples([-1, 1], [0], 15)
            )
            .Without(Vocabulary.Genome)
            .WithText("genome", "chromosome,length_cm\n7,60\nB,25\n9,1.5\n");

        var rows = Simulate
            .Run(draft)
            .Csv()
            .Split('\n')[1..^1]
            .Select(line => line.Split(','))
            .Select(row =>
                (
                    Pair: (row[0], row[1], Chromosome: row[2]),
                    Start: double.Parse(row[3], null),
                    End: double.Parse(row[4], null),
                    Length: double.Parse(row[5], null)
                )
            )
            .ToList();

        Assert.Equal(
            [("7", 0, 60), ("B", 0, 25)],
            rows.GroupBy(row => row.Pair.Chromosome)
                .OrderBy(on => on.Key)
                .Select(on => (on.Key, on.Min(row => row.Start), on.Max(row => row.End)))
        );
        Assert.InRange(rows.Min(row => row.Length), 2, 2.05);
        Assert.All(rows, row => Assert.Equal(row.End - row.Start, row.Length, 1e-9));
        Assert.All(rows.OrderBy(row => row.Start).GroupBy(row => row.Pair), pair =>
            Assert.All(pair.Zip(pair.Skip(1)), next => Assert.True(next.First.End <= next.Second.Start))
        );
    }

    [Theory]
    [MemberData(nameof(Processes))]
    public void Chromosomes_share_one_pedigree(string process)
    {
        var study = Simulate.Run(
            Drafts
                .Of($"--process {process} --genome 1000,1000 --ploidy 1 --dispersal 1 --density 30 --min-length 15")
                .WithText("samples", "id,x,y,count\nhere,0,0,60\n")
        );

        var pairs = study.Segments.GroupBy(segment => (segment.First, segment.Second)).ToList();
        IEnumerable<double> Shared(bool onFirst) =>
            pairs.Select(pair =>
                pair.Where(segment => segment.EndCm <= 1000 == onFirst).Sum(segment => segment.LengthCm)
            );
        Assert.InRange(Correlation.Pearson(Shared(onFirst: true), Shared(onFirst: false)), 0.6, 1);
    }

    [Theory]
    [MemberData(nameof(Processes))]
    public void Pooled_rows_with_awkward_names_on_the_globe_are_read_back(string process)
    {
        var draft = Drafts
            .Of($"--process {process} --genome human --dispersal 50 --density 0.02")
            .WithText(
                "samples",
                "id,latitude,longitude,count\n\"Bosnia, north\",45,17,8\n\"Say \"\"ah\"\"\",46,18.5,8\nŽilina,47.5,17,8\nFar,45,22,8\n"
            );

        var result = FitPipeline.Run(draft.WithSimulatedSegments(), JobContext.Unwatched).ToResult();

        Assert.Equal(Simulate.Run(draft).Count, result.Data.SegmentsRead);
        Close.Within(50, result.Parameters["dispersal"].Value, 0.25, what: "Dispersal in km");
    }

    [Fact]
    public void Each_individual_with_an_uncertain_place_is_drawn_on_land_with_both_its_genomes()
    {
        var draft = Drafts
            .Of("--process stepping-stone --genome 100 --dispersal 1 --density 1e4")
            .WithText("samples", "id,x,y,count,location_sd\ncoast,0,0,5000,2\n")
            .WithText("regions", Shapes.Regions(Shapes.Rectangle(0, -50, 50, 50)));

        var places = SimulatePipeline
            .Plan(Simulate.SettingsOf(draft), [], JobContext.Unwatched)
            .DrawGenomePlaces(JobContext.Unwatched);

        Assert.All(places.Chunk(2), genomes => Assert.True(genomes[0] == genomes[1] && genomes[0].X > -0.01));
        Close.Within(
            4,
            places.Average(place => place.Y * place.Y),
            4 * Math.Sqrt(2.0 / 5000),
            what: "Variance along the coast"
        );
    }

    [Theory]
    [MemberData(nameof(Processes))]
    [InlineData("stepping-stone --selfing 0.5")]
    public void Cancelling_does_not_wait_for_the_end_of_a_generation(string process)
    {
        using var source = new CancellationTokenSource();
        var job = new JobContext(null, source.Token);
        var ancestry = Simulator
            .Parts(SimulatePipeline.Plan(Simulate.SettingsOf(Study($"--process {process}")), [], job), [], job)[0]
            .Start(new SegmentLog(2, 4, () => { }, job));
        ancestry.GoBackOneGeneration();

        source.Cancel();

        Assert.Throws<OperationCanceledException>(ancestry.GoBackOneGeneration);
    }

    [Theory]
    [InlineData("--density 0.5,80", "impact-above-one", "on the left")]
    [InlineData("--process slfv --growth 1", "needs-stepping-stone", "--growth")]
    [InlineData("--process slfv --barrier 1", "needs-stepping-stone", "--barrier")]
    [InlineData("--process slfv --interface-rule forward", "needs-stepping-stone", "--interface-rule")]
    [InlineData("--process slfv --density-history 5:1,9:2", "needs-stepping-stone", "--density-history")]
    [InlineData("--process slfv --dispersal-history 5:1,9:2", "needs-stepping-stone", "--dispersal-history")]
    [InlineData("--process slfv --migration 0.01,1e6", "needs-stepping-stone", "--migration")]
    [InlineData("--process slfv --anisotropy 2,0", "needs-stepping-stone", "--anisotropy")]
    [InlineData("--process slfv --selfing 0.1", "needs-stepping-stone", "--selfing")]
    [InlineData("--process slfv --habitat samples,2", "needs-stepping-stone", "--habitat")]
    [InlineData("--process slfv --generation-time 25", "needs-stepping-stone", "--generation-time")]
    [InlineData("--genome 1.2,1.8", "genome-too-short", "centimorgans")]
    [InlineData("--dispersal 1,2,3", "bad-option", "left, right")]
    [InlineData("--process stepping-stone --deme-spacing 0.1", "demes-too-small", "--deme-spacing")]
    [InlineData("--process stepping-stone --deme-spacing 0.01 --density 1e6", "demes-too-close", "--deme-spacing")]
    [InlineData(
        "--process stepping-stone --dispersal 1e-6 --density 1e14 --interface 0,0,1,1",
        "limit-exceeded",
        "--deme-spacing"
    )]
    public void What_cannot_be_simulated_is_refused_with_the_reason(string flags, string code, string mention)
    {
        var refusal = Assert.Throws<InputException>(() => SimulatePipeline.Check(Simulate.SettingsOf(Study(flags))));

        Assert.Equal(code, refusal.Code);
        Assert.Contains(mention, refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_study_too_large_for_the_memory_limit_is_refused()
    {
        var draft = new Draft { Limits = new InputLimits { MemoryBytes = 1 << 30 } }
            .With("--genome human --dispersal 1 --density 100")
            .WithText("samples", "id,x,y,count\ncity,0,0,100000\n");

        Assert.Equal(
            "limit-exceeded",
            Assert.Throws<InputException>(() => SimulatePipeline.Check(Simulate.SettingsOf(draft))).Code
        );
    }

    [Theory]
    [InlineData("--deme-spacing 1", "option-ignored")]
    [InlineData("--process stepping-stone --deme-spacing 3", "coarse-demes")]
    [InlineData("--process stepping-stone --deme-spacing 3", "samples-moved")]
    [InlineData("--process stepping-stone --deme-spacing 1 --growth 1", "demes-stop-shrinking")]
    [InlineData("--migration 0.01,500", "wider-population-small")]
    [InlineData("--migration 0.05,5000 --habitat samples,3 --density-history 5:1,20:0.2", "wider-population-changes")]
    public void What_distorts_a_simulation_is_said(string flags, string code) =>
        Assert.Contains(code, Simulate.Run(Study(flags)).Notices.Select(notice => notice.Code));

    private static Draft Study(string flags, string samples = Villages) =>
        Drafts.Of($"{Simulate.BothDiffer} --genome 100,80,60 {flags}").WithText("samples", samples);
}
