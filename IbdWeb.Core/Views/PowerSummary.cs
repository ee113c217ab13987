using IbdWeb.Core.Model;
using IbdWeb.Core.Options;
using IbdWeb.Core.Results;
using IbdWeb.Core.Views.Surfaces;
using MathNet.Numerics.Distributions;

namespace IbdWeb.Core.Views;

/// <summary>A share of the replicates, with its exact (Clopper-Pearson) 95% interval.</summary>
internal sealed record Share(int Count, int Of)
{
    public double Low => Count == 0 ? 0 : Beta.InvCDF(Count, Of - Count + 1, 0.025);

    public double High => Count == Of ? 1 : Beta.InvCDF(Count + 1, Of - Count, 0.975);
}

/// <param name="Key">As in the result.</param>
/// <param name="Truth">What was simulated, on average over the replicates' reference generations.</param>
/// <param name="Mean">Of the estimates that the data determined; null if none.</param>
/// <param name="Covered">Of those, the intervals that hold the truth.</param>
internal sealed record Recovery(string Key, double Truth, double? Mean, Share Covered)
{
    /// <summary>Null where a share of the truth means nothing.</summary>
    public double? Bias => Truth == 0 || Angles.PeriodOf(Key) is not null ? null : Mean / Truth - 1;
}

/// <summary>What replicates of one simulated study say of its design.</summary>
internal static class PowerSummary
{
    /// <summary>Replicates whose verdict claims a difference. One that failed, or whose fit is in doubt, claims none.</summary>
    public static Share? Detected(IReadOnlyList<FitResult> results, int replicates) =>
        results.Any(result => Finding.Of(result) is not null || result.Surface is not null)
            ? new Share(results.Count(ClaimsDifference), replicates)
            : null;

    /// <summary>How many replicates could claim nothing, whatever their tests gave.</summary>
    public static int InDoubt(IReadOnlyList<FitResult> results) =>
        results.Count(result => Finding.DoubtOf(result) != Doubt.None);

    /// <summary>From what was simulated, since a parameter that the fit holds equal has no truth of its own.</summary>
    public static bool HasTrueDifference(FitResult result)
    {
        bool Differs(Option option) => OptionParser.Split($"{result.Simulation?[option.Key]}")?.Distinct().Count() > 1;

        return result.TruthHasRelief == true
            || result.Truth?.GetValueOrDefault("barrier") > 0
            || Differs(Vocabulary.Dispersal)
            || Differs(Vocabulary.Density);
    }

    /// <summary>Each kind of warning once, in the words of its first replicate, and the commonest first. Without them, a bias would look like the design's.</summary>
    public static List<Warning> Warnings(IReadOnlyList<FitResult> results) =>
        [
            .. results
                .SelectMany(result => result.Warnings.DistinctBy(warning => warning.Code))
                .GroupBy(warning => warning.Code, warning => warning.Message)
                .OrderByDescending(messages => messages.Count())
                .Select(messages => new Warning(
                    messages.Key,
                    $"In {messages.Count()} of {results.Count} replicates. {messages.First()}"
                )),
        ];

    public static List<Recovery> Recoveries(IReadOnlyList<FitResult> results) =>
        [.. (results[0].Truth ?? []).Select(truth => RecoveryOf(truth.Key, results))];

    /// <summary>A replicate's estimate. An angle is turned to lie nearest to its truth, so that 179° is beside 1°.</summary>
    public static Estimate BesideTruth(FitResult result, string key)
    {
        var estimate = result.Parameters[key];
        if (
            Angles.PeriodOf(key) is not { } period
            || result.Truth is null
            || !result.Truth.TryGetValue(key, out var truth)
        )
        {
            return estimate;
        }

        var turn = period * Math.Round((truth - estimate.Value) / period);
        return estimate with
        {
            Value = estimate.Value + turn,
            Interval = Array.ConvertAll(estimate.Interval, bound => bound + turn),
            FisherInterval = Array.ConvertAll(estimate.FisherInterval, bound => bound + turn),
        };
    }

    private static bool ClaimsDifference(FitResult result) =>
        Finding.Of(result) is { } finding
            ? finding.Shows(finding.Any)
            : Finding.DoubtOf(result) == Doubt.None && MapLayer.AnyRelief(result);

    // With a fitted history each replicate has its own reference generation, and so its own truth.
    private static Recovery RecoveryOf(string key, IReadOnlyList<FitResult> results)
    {
        var all = results.Select(result => (Truth: result.Truth![key], Estimate: BesideTruth(result, key))).ToList();
        var closed = all.FindAll(one => one.Estimate.IsDetermined);
        var covered = closed.Count(one =>
            one.Estimate.Interval[0] <= one.Truth && one.Truth <= one.Estimate.Interval[1]
        );
        return new Recovery(
            key,
            (closed.Count > 0 ? closed : all).Average(one => one.Truth),
            closed.Average(one => (double?)one.Estimate.Value),
            new Share(covered, closed.Count)
        );
    }
}
