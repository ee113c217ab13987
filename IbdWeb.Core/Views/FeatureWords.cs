using IbdWeb.Core.Diagnostics.Relatives;
using IbdWeb.Core.Model;
using IbdWeb.Core.Results;

namespace IbdWeb.Core.Views;

/// <summary>What a fit found of a fat tail, the caller, patchy places and families, a sentence for each.</summary>
internal static class FeatureWords
{
    // A tail that leaves the majority's dispersal within this share of the whole is of no weight.
    private const double SlightTail = 0.01;

    public static IEnumerable<string?> Of(FitResult result) =>
        [Tail(result), Caller(result), Patches(result), Families(result)];

    /// <summary>For a result whose tail leaves the dispersal of all parents open. Null unless the majority's is known.</summary>
    public static string? LocalDispersal(FitResult result) =>
        result.Derived.GetValueOrDefault(Quantity.LocalDispersal.Key) is { IsDetermined: true } local
            ? $"Without the fat tail, dispersal is {Digits.Of(local)} {local.Unit} a generation (95% interval {Digits.Range(local, local.Interval)})."
            : null;

    /// <summary>Each kind of error that was fitted, as a phrase that completes "The caller …".</summary>
    public static List<string> CallerErrors(FitResult result)
    {
        (string Key, Func<double, string> Phrase)[] kinds =
        [
            ("callerBreaks", rate => $"breaks a segment once in {Digits.Plain(1 / rate, 2)} cM"),
            ("callerOvershoot", overshoot => $"makes calls {Digits.Plain(overshoot, 2)} cM too long"),
            ("callerMissed", share =>
                $"misses {(share > 0.99 ? "nearly all" : Percent(share))} of the shortest segments"
            ),
            ("callerFalse", share => $"invents {Percent(share)} of its shortest calls"),
        ];
        return
        [
            .. kinds
                .Where(kind => result.Parameters.GetValueOrDefault(kind.Key)?.Value > 0)
                .Select(kind => kind.Phrase(result.Parameters[kind.Key].Value)),
        ];
    }

    private static string Percent(double share) => $"{Digits.Plain(100 * share, 2)}%";

    private static string? Tail(FitResult result)
    {
        if (!result.Parameters.TryGetValue(TailBlock.Share.Key, out var share))
        {
            return null;
        }

        var ratio = result.Parameters[TailBlock.Ratio.Key];
        var tail = new FatTail(share.Value, ratio.Value);
        if (tail.LocalFactor > 1 - SlightTail)
        {
            return "No fat tail of any weight was found.";
        }

        if (!share.IsDetermined)
        {
            return "The data cannot determine the fat tail. A very different one may fit as well, so the intervals may be too narrow.";
        }

        var reach = ratio.IsDetermined ? $"{Digits.Plain(tail.Ratio, 2)} times as far as" : "farther than";
        var local = result.Derived.GetValueOrDefault(Quantity.LocalDispersal.Key) is { IsDetermined: true } known
            ? $", whose dispersal is {Digits.Of(known)} {known.Unit} ({Digits.Range(known, known.Interval)})"
            : "";
        return $"About {Percent(tail.Share)} of parents come from {reach} the rest{local}.";
    }

    private static string? Caller(FitResult result)
    {
        if (Names.Setting(result, Vocabulary.ErrorModel) != "fit")
        {
            return null;
        }

        if (CallerErrors(result) is [_, ..] errors)
        {
            return $"The caller seems to be one that {Names.List(errors)}.";
        }

        return result.Misfits
            ? "None of the caller's errors that can be fitted explains the misfit."
            : "No error of the caller was detected.";
    }

    private static string? Patches(FitResult result) =>
        result.Derived.GetValueOrDefault(Quantity.Patchiness.Key) switch
        {
            null => null,
            { Interval: [0, _] } =>
                "Places were the units of the intervals, though they are not shown to differ beyond chance.",
            var patchiness =>
                $"A typical place shares {Percent(Math.Exp(patchiness.Value) - 1)} more or less than fitted, which the intervals allow for.",
        };

    private static string? Families(FitResult result)
    {
        if (!Names.IsOn(result, Vocabulary.Unrelated))
        {
            return null;
        }

        return (result.Relatives?.DroppedSamples ?? 0) switch
        {
            0 when result.HasWarning(Unrelated.NotJudged) => null,
            0 => "No sample had to be left out as a clone or a close relative.",
            1 => "One sample was left out as a clone or a close relative.",
            var dropped => $"{dropped:N0} samples were left out as clones or close relatives.",
        };
    }
}
