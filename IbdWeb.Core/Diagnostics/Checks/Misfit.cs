using IbdWeb.Core.Engines;
using IbdWeb.Core.Genetics;
using IbdWeb.Core.Inference;
using IbdWeb.Core.Inference.Search;
using IbdWeb.Core.Model;
using IbdWeb.Core.Numerics;
using IbdWeb.Core.Studies;

namespace IbdWeb.Core.Diagnostics.Checks;

/// <summary>Failed checks in a biologist's words: what was seen, how far the estimates might move, and what to try.</summary>
internal static class Misfit
{
    public const string Code = "model-misfit";

    // A second discrepancy is named if it has this share of the first one's deviance.
    private const double NoteworthyShare = 0.2;

    // One step of Newton's method cannot tell a larger move.
    private const double LargestFactor = 10;

    /// <summary>Null if the model fits, as far as the checks can tell.</summary>
    /// <param name="wasChosen">The departures that the data support have been allowed for already.</param>
    /// <param name="goesWithOptions">Whether a remedy would be accepted beside the other options.</param>
    public static Notice? Of(CheckedFit fit, bool wasChosen, Func<Remedy, bool> goesWithOptions, JobContext job)
    {
        var failed = fit.Checks.Misfits.OrderBy(check => check.PValue).ToList();
        if (failed.Count == 0)
        {
            return null;
        }

        var opening = wasChosen
            ? "The model does not fit, and no extension that was tried makes it fit."
            : "The model does not fit these data.";
        var remedy = Remedies(failed, fit, wasChosen, job).FirstOrDefault(goesWithOptions);
        var advice = remedy?.Advice
            ?? "Look for misplaced samples, families and a wrong genome or caller, or fit a smaller area.";
        var hasMeasuredErrors = fit.Calibrated.Fit.Data.Inheritance.Errors is MeasuredErrors;
        if (!hasMeasuredErrors && failed.Exists(check => check.Departure == Probe.ShortSegments))
        {
            advice += $" If the caller misses or invents short segments, give or fit its {Vocabulary.ErrorModel}.";
        }

        var text = $"{opening} {Seen(fit.Checks.Discrepancies)} {Consequence(failed)} {advice}";
        return new Notice(Code, remedy?.Option ?? Vocabulary.Segments, text).Offering(remedy);
    }

    public static double[] LongerEdges(LengthBins bins) =>
        Array.FindAll(bins.EdgesCm, edge => edge >= 1.5 * bins.LowestCm);

    /// <summary>Leaves out the lengths that callers miss most. Null if that would leave no segment, or cannot be done.</summary>
    public static Remedy? LongerSegments(Observations data)
    {
        var longer = LongerEdges(data.Bins);
        var lastBinDropped = data.Bins.Count - longer.Length;
        if (
            longer.Length < 2
            || !data.HasSegmentsBeyond(lastBinDropped)
            || data.Source.Format == FormatNames.MapsMatrix
        )
        {
            return null;
        }

        return new Remedy(Vocabulary.Bins, new LengthBins(longer).Spell())
        {
            Action = $"use only segments from {longer[0]} cM",
        };
    }

    /// <summary>The one or two kinds of segment whose counts are farthest from the fit.</summary>
    public static IEnumerable<Discrepancy> Worst(IEnumerable<Discrepancy> discrepancies)
    {
        var worst = discrepancies
            .OrderByDescending(counts => counts.Deviance)
            .DistinctBy(counts => counts.Kind)
            .Take(2)
            .ToList();
        return worst.Where(counts => counts.Deviance >= NoteworthyShare * worst[0].Deviance);
    }

    private static string Seen(IEnumerable<Discrepancy> discrepancies)
    {
        var sentences = Worst(discrepancies)
            .Select(counts =>
                $"There are {counts.Observed:N0} {counts.Name}, where it expects {Rounding.ToDigits(counts.Expected, counts.Expected < 10 ? 1 : 3):#,0.####}."
            );
        return string.Join(' ', sentences);
    }

    private static string Consequence(List<ModelCheck> failed)
    {
        string Move(Quantity quantity) =>
            Math.Exp(failed.Max(check => check.Moves[quantity])) switch
            {
                > LargestFactor => "over tenfold",
                > 2 and var factor => $"{factor:0}-fold",
                var factor => $"by {Math.Max(0.01, factor - 1):0%}",
            };

        var moves =
            $"Allowing for that might change dispersal {Move(Quantity.Dispersal)} and density {Move(Quantity.Density)}, which the intervals do not include.";

        // An average can stay where it is although it is true of no part of the map.
        return failed.Exists(check => check.Departure == Probe.ByPlace)
            ? $"{moves} Those are averages over the map, and parts of it may differ by much more."
            : moves;
    }

    /// <summary>What could work on these data, the most promising first.</summary>
    private static IEnumerable<Remedy> Remedies(List<ModelCheck> failed, CheckedFit fit, bool wasChosen, JobContext job)
    {
        // Most departures leave a pattern by place too, so it points to an interface only if it stands far above the rest.
        var byPlace = failed.Find(check => check.Departure == Probe.ByPlace);
        var standsOut = failed.TrueForAll(check => check == byPlace || byPlace?.PValue < Math.Pow(check.PValue, 3));
        var design = fit.Calibrated.Fit.Design;
        if (byPlace is not null && (standsOut || wasChosen) && CouldFindLine(design, job))
        {
            yield return new Remedy(Vocabulary.Interface, "search") { Action = "search for an interface" };
        }

        if (!wasChosen)
        {
            yield return new Remedy(Vocabulary.Auto, "true") { Action = "allow for what the data show" };
        }

        if (
            failed.Exists(check => check.Departure is Probe.ShortSegments or Probe.ByLength)
            && LongerSegments(design.Data) is { } longer
        )
        {
            yield return longer;
        }
    }

    private static bool CouldFindLine(Design design, JobContext job)
    {
        var lacksLattice = design.Options.Engine.Kind == EngineKind.Exact && design.Data.Sites.Any(site => site.Sd > 0);
        return design.Habitat.RegionCount == 1
            && !lacksLattice
            && design.Study.Places.Locations >= FitWarnings.FewPlaces
            && InterfaceSearch.HasLinesToTry(design.Study, design.Options, job.Quiet());
    }
}
