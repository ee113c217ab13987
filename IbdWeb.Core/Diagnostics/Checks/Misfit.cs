using IbdWeb.Core.Genetics;
using IbdWeb.Core.Inference;
using IbdWeb.Core.Model;
using IbdWeb.Core.Numerics;

namespace IbdWeb.Core.Diagnostics.Checks;

/// <summary>Failed checks in a biologist's words: what was seen, how far the estimates might move, and what to try.</summary>
internal sealed record Misfit(Notice Notice, Remedy? Remedy)
{
    public const string Code = "model-misfit";

    // A second discrepancy is named if it has this share of the first one's deviance.
    private const double NoteworthyShare = 0.2;

    // One step of Newton's method cannot tell a larger move.
    private const double LargestFactor = 10;

    /// <summary>Null if the model fits, as far as the checks can tell.</summary>
    /// <param name="checks">Of the fit.</param>
    /// <param name="hypothesis">That was fitted.</param>
    /// <param name="bins">Of the fit.</param>
    /// <param name="wasChosen">The departures that the data support have been allowed for already.</param>
    public static Misfit? Of(ModelChecks checks, Hypothesis hypothesis, LengthBins bins, bool wasChosen)
    {
        var failed = checks.Misfits.OrderBy(check => check.PValue).ToList();
        if (failed.Count == 0)
        {
            return null;
        }

        var opening = wasChosen
            ? "The model does not fit, even with what the data support allowed for."
            : "The model does not fit these data.";
        var remedy = RemedyFor(failed, hypothesis, bins, wasChosen);
        var advice = remedy?.Advice
            ?? "Look for misplaced samples, families and a wrong genome or caller, or fit a smaller area.";
        if (failed.Exists(check => check.Departure == Probe.ShortSegments))
        {
            advice += " If the caller misses or invents short segments, give its --error-model.";
        }

        return new Misfit(
            new Notice(Code, $"{opening} {Seen(checks.Discrepancies)} {Consequence(failed)} {advice}"),
            remedy
        );
    }

    private static string Seen(IEnumerable<Discrepancy> discrepancies)
    {
        var worst = discrepancies
            .OrderByDescending(counts => counts.Deviance)
            .DistinctBy(counts => counts.Kind)
            .Take(2)
            .ToList();
        var sentences = worst
            .Where(counts => counts.Deviance >= NoteworthyShare * worst[0].Deviance)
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

        return $"Allowing for that might change dispersal {Move(Quantity.Dispersal)} and density {Move(Quantity.Density)}, which the intervals do not include.";
    }

    private static Remedy? RemedyFor(List<ModelCheck> failed, Hypothesis hypothesis, LengthBins bins, bool wasChosen)
    {
        var isUndivided = hypothesis.Habitat.RegionCount == 1 && !hypothesis.FindsLine;

        // Most departures leave a pattern by place too, so it points to an interface only if it stands far above the rest.
        var byPlace = failed.Find(check => check.Departure == Probe.ByPlace);
        var standsOut = failed.TrueForAll(check => check == byPlace || byPlace?.PValue < Math.Pow(check.PValue, 3));
        if (isUndivided && byPlace is not null && (standsOut || wasChosen))
        {
            return new Remedy("search for an interface", "interface", "search");
        }

        if (!wasChosen)
        {
            return new Remedy("allow for an edge, a history, migrants or a direction, as the data ask", "auto", "true");
        }

        var hangsOnLength = failed.Exists(check => check.Departure is Probe.ShortSegments or Probe.ByLength);
        return hangsOnLength ? Remedy.LongerSegments(bins) : null;
    }
}
