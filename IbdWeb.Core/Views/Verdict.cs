using IbdWeb.Core.Diagnostics;
using IbdWeb.Core.Model;
using IbdWeb.Core.Options;
using IbdWeb.Core.Results;
using IbdWeb.Core.Views.Surfaces;

namespace IbdWeb.Core.Views;

/// <summary>A result in words, the same on the page, in the report and on the command line.</summary>
/// <param name="Headline">The estimates with their intervals, or why they should not be quoted.</param>
/// <param name="Details">What differs, whether the model fits, and what was allowed for.</param>
/// <param name="Remedy">A refit that is worth trying.</param>
internal sealed record Verdict(string Headline, List<string> Details, SuggestedRemedy? Remedy)
{
    public string Lead => string.Join(' ', Details);

    public static Verdict Of(FitResult result)
    {
        if (result.HasOnlyRegression)
        {
            return CallingWords.Alone(result);
        }

        if (!result.Converged)
        {
            return new Verdict("The fit did not converge, so its numbers should not be used.", [], result.Remedy);
        }

        var finding = Finding.Of(result);
        var (headline, aside) = Opening(result, finding);
        string?[] details =
        [
            aside,
            .. LandscapeWords.Of(result),
            .. MapWords.Details(result),
            .. finding is null ? [] : DifferenceWords.Of(result, finding),
            MapWords.Hindsight(result),
            RangeWords.Strays(result),
            CheckWords.Outcome(result),
            CheckWords.Allowed(result),
            .. FeatureWords.Of(result),
            RangeWords.Ties(result),
            RangeWords.Sensitivity(result),
            CheckWords.NotTried(result),
            CallingWords.SecondOpinion(result),
        ];
        return new Verdict(headline, [.. details.OfType<string>()], RemedyFor(result));
    }

    private static (string Headline, string? Aside) Opening(FitResult result, Finding? finding)
    {
        if (Undetermined(result) is [_, ..] lost)
        {
            return ($"These data cannot determine {Names.List(lost)}.", FeatureWords.LocalDispersal(result));
        }

        if (Finding.DoubtOf(result) == Doubt.LikelyEdge)
        {
            return ("The line that was found is likely the edge of the habitat, and no interface.", null);
        }

        var atFaceValue = $"Taken at face value, {EstimateWords.Of(result)}.";
        if (result.Misfits && RangeWords.LacksPlaces(result))
        {
            return (
                $"The model does not fit these data, and {result.Data.Places} places are too few to tell how sharing falls with distance. The study needs more places.",
                atFaceValue
            );
        }

        if (result.Misfits)
        {
            return RangeWords.OfMisfit(result) is { } range
                ? (range, null)
                : (CheckWords.Objection(result), atFaceValue);
        }

        if (Finding.DoubtOf(result) == Doubt.TooSteep)
        {
            return ("Something changes more sharply here than a map can follow, as at a barrier.", atFaceValue);
        }

        if (RangeWords.OfTies(result) is { } spanned)
        {
            return (spanned, null);
        }

        if (MapWords.Headline(result) is { } map)
        {
            return (map, $"Overall, {EstimateWords.Of(result)}.");
        }

        return result.Interface is { Searched: true } && finding?.Any >= Finding.Level
            ? ("The search found no interface that the data clearly support.", null)
            : ($"{Names.Capitalised(EstimateWords.Of(result))}.", null);
    }

    private static List<string> Undetermined(FitResult result) =>
        [
            .. result
                .Parameters.Where(parameter => !parameter.Value.IsDetermined)
                .Where(parameter => !Names.MayBeAbsent(parameter.Key))
                .Select(parameter => Names.InSentence(result, parameter.Key)),
        ];

    private static SuggestedRemedy? RemedyFor(FitResult result)
    {
        // A warning of an earlier release lists no remedies. One whose list is empty has none that would be accepted.
        var mayEndHabitat = result.Warnings.Any(warning =>
            warning.Code == GeographyWarnings.LikelyEdge && warning.Remedies is not []
        );
        if (Finding.DoubtOf(result) == Doubt.LikelyEdge && mayEndHabitat)
        {
            return new SuggestedRemedy("end the habitat near the samples", Vocabulary.Habitat.Name, "samples");
        }

        return result.Checks is null
            ? new SuggestedRemedy("check the model, and allow for what the data show", Vocabulary.Auto.Name, "true")
            : result.Remedy;
    }
}
