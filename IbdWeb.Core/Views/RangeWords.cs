using IbdWeb.Core.Diagnostics;
using IbdWeb.Core.Model;
using IbdWeb.Core.Results;

namespace IbdWeb.Core.Views;

/// <summary>How far the estimates move between refits, and between models that fit alike.</summary>
internal static class RangeWords
{
    /// <summary>The headline where the model does not fit. Null unless there are refits to give a range.</summary>
    public static string? OfMisfit(FitResult result) =>
        result is { Misfits: true, Sensitivity: { Refits.Count: > 0 } refits } && !LacksPlaces(result)
            ? $"The model does not fit these data, so only a rough range can be given: {Ranges(result, refits)}."
            : null;

    /// <summary>With so few places, not even a rough range means much.</summary>
    public static bool LacksPlaces(FitResult result) => result.Data.Places is > 0 and < FitWarnings.FewPlaces;

    /// <summary>The headline where models that fit alike disagree. Null otherwise.</summary>
    public static string? OfTies(FitResult result) =>
        result.Ties is { } ties && result.HasWarning(Diagnostics.Ties.Code)
            ? $"More than one explanation fits these data. Between them, {Ranges(result, ties)}."
            : null;

    public static string? Ties(FitResult result)
    {
        if (result.Ties is not { } ties)
        {
            return null;
        }

        var others = string.Join(", or with ", ties.Refits.Select(tie => tie.Change));
        var outcome = result.HasWarning(Diagnostics.Ties.Code) ? "" : ", and its estimates lie within these intervals";
        return $"A model with {others} in its place fits about as well{outcome}.";
    }

    public static string? Sensitivity(FitResult result)
    {
        if (result.Sensitivity is not { Refits.Count: > 0 } all || (result.Misfits && LacksPlaces(result)))
        {
            return null;
        }

        var open = all.Refits.Count(refit => refit.Parameters.Values.Any(estimate => !estimate.IsDetermined));
        var refits = all.Refits.Count == 1 ? "one refit" : $"{all.Refits.Count} refits";
        var leftOpen =
            open == 0
                ? ""
                : $" It leaves out the estimates that {(open == 1 ? "one refit" : $"{open} refits")} could not determine.";
        if (OfMisfit(result) is null)
        {
            return $"Over {refits} on parts of the data or under other models, {Ranges(result, all)}.{leftOpen}";
        }

        var widest = all.Range.Values.Select(range => Math.Log(range[1] / range[0])).DefaultIfEmpty(0).Max();
        var mayLieOutside =
            result.Checks?.Any(check => check is { Fails: true, Matters: true } && check.Moves > widest) == true;
        var caution = mayLieOutside ? " The checks suggest that a better model could lie outside it." : "";
        return $"That range spans {refits} on parts of the data or under other models, and is no confidence interval.{leftOpen}{caution}";
    }

    /// <summary>The lengths, distances or places that cause a misfit.</summary>
    public static string? Strays(FitResult result) =>
        result.MisfitsMost is [_, ..] strays
            ? $"The model misses most on the {Names.List([.. strays.Select(stray => $"{stray.What} ({stray.Observed:N0} for {(stray.Expected < 0.01 ? "almost none" : Digits.Plain(stray.Expected))} expected)")])}."
            : null;

    private static string Ranges(FitResult result, RefitsSummary refits)
    {
        var dispersal = Range(result, refits, Quantity.Dispersal, " a generation");
        if (result.HasWarning(CallQuality.Code))
        {
            return $"dispersal is {dispersal}; {EstimateWords.NoDensity}";
        }

        var density = Range(result, refits, Quantity.Density, "");
        return EstimateWords.When(result) is not { } when ? $"dispersal is {dispersal}; density is {density}"
            : EstimateWords.DatesDispersal(result) ? $"dispersal {when} was {dispersal}; density was {density}"
            : $"dispersal is {dispersal}; density {when} was {density}";
    }

    private static string Range(FitResult result, RefitsSummary refits, Quantity quantity, string per)
    {
        List<string> phrases = [];
        foreach (var (key, range) in refits.Range.Where(entry => Names.Quantity(entry.Key) == quantity.Key))
        {
            var spanning = result.Parameters[key] with { Interval = [range[0], range[1]] };
            var unit = phrases.Count == 0 ? $" {spanning.Unit}{per}" : "";
            var where = Names.Region(key) is { } region ? $" {Sides.Where(result, region)}" : "";
            phrases.Add($"{Digits.Range(spanning, spanning.Interval)}{unit}{where}");
        }

        return phrases.Count == 0 ? "not determined" : Names.List(phrases);
    }
}
