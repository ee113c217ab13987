using System.Diagnostics;
using IbdWeb.Core;
using IbdWeb.Core.Diagnostics;
using IbdWeb.Core.Geography;
using IbdWeb.Core.Inference;
using IbdWeb.Core.Model;
using IbdWeb.Core.Numerics;
using IbdWeb.Core.Options;
using IbdWeb.Core.Pipelines;
using IbdWeb.Core.Results;
using IbdWeb.Core.Simulation;
using IbdWeb.Tests.Support;

namespace IbdWeb.Benchmarks.Validation;

/// <summary>A study to simulate many times, and the ways to fit each replicate.</summary>
/// <param name="Name">Its row in the tables. It also sets the seeds, so no two experiments share one.</param>
/// <param name="Replicates">How many times.</param>
/// <param name="Simulate">Flags for the simulator.</param>
/// <param name="Fits">Flags for each fit, beside the simulation's samples, genome and habitat.</param>
internal sealed record Experiment(string Name, int Replicates, string Simulate, params string[] Fits)
{
    public const string TrueHabitat = "--habitat true";

    private static readonly string AuthorsLayout = Scenarios.GridSamples([-10, -6, -2, 2, 6, 10], [-6, -2, 2, 6], 10);

    /// <summary>The sample table, by seed.</summary>
    public Func<ulong, string> Samples { get; init; } = _ => AuthorsLayout;

    public string? Regions { get; init; }

    /// <summary>Polygons that the simulation gets. A fit gets them only if its flags include <see cref="TrueHabitat"/>.</summary>
    public string? Habitat { get; init; }

    /// <summary>Only the simulation gets it.</summary>
    public Landscape? Landscape { get; init; }

    /// <summary>Lines, as GeoJSON.</summary>
    public string? Barriers { get; init; }

    /// <summary>By seed, an ASCII grid for the layer "forest".</summary>
    public Func<ulong, string>? Layer { get; init; }

    /// <summary>See <see cref="SimulationOptions.OldestRelief"/>.</summary>
    public int? OldestRelief { get; init; }

    /// <summary>The calls that the fits get, from the true segments and the seed.</summary>
    public Func<string, ulong, string> Called { get; init; } = (segments, _) => segments;

    /// <summary>The sample table that the fits get, by seed, if it is not the one that was simulated.</summary>
    public Func<ulong, string>? FittedSamples { get; init; }

    /// <summary>By seed, factors on density that only the simulation knows.</summary>
    public Func<ulong, Relief>? Patches { get; init; }

    /// <summary>By seed, the density that the fits should find, if it is not the one that was given.</summary>
    public Func<ulong, double>? TrueDensity { get; init; }

    /// <summary>Only the simulation gets the interface.</summary>
    public bool WithholdsLine { get; init; }

    public static string Flags(Scenario scenario) =>
        $"--dispersal {string.Join(',', scenario.Dispersal)} --density {string.Join(',', scenario.Density)} --growth {scenario.Growth}";

    public Replicate Run(int number)
    {
        var job = JobContext.Unwatched with { Threads = 1 };
        var seed = Name.Aggregate((ulong)number, (hash, letter) => SeededRandom.Hash(hash, letter)) >> 33;
        var draft = Drafts.Of($"--ploidy 1 --seed {seed} {Simulate}").WithText("samples", Samples(seed));
        if (Regions is not null)
        {
            draft.WithText("regions", Regions);
        }

        if (Barriers is not null)
        {
            draft.WithText("barriers", Barriers);
        }

        if (Layer is not null)
        {
            draft.WithText("covariates", Layer(seed), "forest.asc");
        }

        var world = Landscape is null ? draft : draft.Without().WithText("surface", Landscape.Table());
        var plan = SimulatePipeline.Plan(Settings.Resolve(InHabitat(world), Command.Simulate), [], job);
        if (Patches is not null)
        {
            // The demes were laid out for a flat land, and would ignore the patches.
            plan = (plan with { Truth = plan.Truth with { Relief = Patches(seed) } }).Prepared([]);
        }

        var options = plan.Options with { OldestRelief = OldestRelief };
        var simulated = Simulator.Run(plan with { Options = options }, [], job);
        using var table = new StringWriter();
        simulated.WriteCsv(table);
        var segments = Called(table.ToString(), ~seed);
        var truth = TrueDensity is null ? simulated.Truth : simulated.Truth with { Density = [TrueDensity(seed)] };
        var unknown = Blocks.Optional.Where(block => block.CanBeFitted).Select(block => block.Option);
        var blind = draft.Without([.. unknown, .. Vocabulary.All.Where(option => !option.UsedBy.HasFlag(Command.Fit))]);
        blind = WithholdsLine ? blind.Without(Vocabulary.Interface) : blind;
        if (FittedSamples is not null)
        {
            blind = blind.Without(Vocabulary.Samples).WithText("samples", FittedSamples(seed));
        }

        return new Replicate(Name, number, Array.ConvertAll(Fits, flags =>
            {
                var known = flags.Contains(TrueHabitat) ? InHabitat(blind) : blind.Without();
                var (clock, used) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime);
                var analysis = FitPipeline.Run(
                    known.With(flags.Replace(TrueHabitat, "")).WithText("segments", segments),
                    job
                );

                // Each bounds this one thread's time: the clock also counts other programs, and the processor other replicates.
                return Measure(
                    analysis,
                    simulated,
                    truth,
                    Math.Min(clock.Elapsed.TotalSeconds, (Environment.CpuUsage.TotalTime - used).TotalSeconds)
                );
            }));
    }

    private Draft InHabitat(Draft draft) =>
        Habitat is null ? draft : draft.Without().WithText("habitat", Habitat, "habitat.geojson");

    /// <summary>Each point of each fitted history, beside the truth.</summary>
    private static IEnumerable<HistoryCheck> Histories(Estimates estimates, Demography truth) =>
        from estimate in estimates.Parameters
        where estimates.WithHistories.Contains(estimate.Quantity)
        from generation in estimates.Generations
        let then = estimates.Earlier(estimate, generation)
        let value = estimate.Quantity.ValueIn(truth.At(generation), RegionIn(truth, estimate))
        select new HistoryCheck(
            generation,
            then.IsDetermined && then.Low <= value && value <= then.High,
            then.Value / value
        );

    private static int RegionIn(Demography truth, Estimated estimate) =>
        Math.Min(estimate.Readout.Region ?? 0, truth.Dispersal.Length - 1);

    private Outcome Measure(Analysis analysis, SimulatedStudy simulated, Demography truth, double seconds)
    {
        var result = analysis.ToResult();
        var estimates = analysis.Estimates.Parameters.Select(estimate => new Measured(
            estimate.Key,
            analysis.Estimates.ValueIn(truth, estimate, RegionIn(truth, estimate)),
            result.Parameters[estimate.Key],
            estimate.Readout.Value,
            analysis.Uncertainty.Error(estimate.Readout)
        )
        {
            RangeOfTies = result.Ties?.Range.GetValueOrDefault(estimate.Key),
        });
        var onTrueSide = analysis
            .Study.Samples.Rows.Select(row => analysis.Study.Samples.SiteOf(row).At)
            .Average(place => RegionOf(analysis.Habitat, place) == RegionOf(simulated.Habitat, place) ? 1.0 : 0);
        return new Outcome(
            [.. estimates],
            result.Heterogeneity,
            result.Comparison?.MinBy(model => model.Criterion)?.Differ,
            onTrueSide,
            result.Interface?.Line,
            [.. result.Warnings.Select(warning => warning.Code)],
            seconds
        )
        {
            Allowed = [.. result.Allowed ?? []],
            Tied = [.. result.Ties?.Refits.Select(tie => string.Join(", ", tie.Allowed ?? [])) ?? []],
            Dropped = result.Relatives?.DroppedSamples ?? 0,
            Patchiness = analysis.Main.Patchiness?.StandardDeviation,
            Histories = [.. Histories(analysis.Estimates, truth)],
            Reference = result.ReferenceGeneration,
            PValues = analysis.Landscape.ToDictionary(test => test.Estimate.Key, test => test.PValue),
            Map = result.Surface is { } surface && Landscape is not null ? MapScore.Of(surface, Landscape) : null,
        };
    }

    private static int RegionOf(Habitat habitat, Point place) => habitat.RegionAt(habitat.ToFrame(place));
}
