using System.Text.Json.Nodes;
using IbdWeb.Core.Inference;
using IbdWeb.Core.Model;
using IbdWeb.Core.Options;
using IbdWeb.Core.Results;
using static IbdWeb.Core.Options.Vocabulary;
using Settings = IbdWeb.Core.Options.Settings;

namespace IbdWeb.Core.Pipelines;

/// <summary>The <c>settings</c> of a result: every option of the fit, with what the files and defaults decided.</summary>
internal static class SettingsRecord
{
    /// <summary>Stands for a file's name where a link holder reads.</summary>
    public static string Placeholder(Option option) => $"<{option.Name}>";

    public static RunRecipe Recipe(Draft draft, Settings settings, CalibratedFit fit) =>
        new(
            forOwner => Of(draft, settings, fit, forOwner),
            [.. draft.AllFiles.Select(input => (input.Option.Name, input.File))],
            settings.Line,
            settings.GenerationYears
        )
        {
            GivenMargin = settings.Habitat?.Margin,
        };

    /// <summary>A single number is recorded as a number.</summary>
    private static JsonNode? Recorded(OptionalBlock block, ModelChoice model)
    {
        var text = model.Fits(block) ? "fit" : block.Spell(model.Given);
        if (text.Length == 0)
        {
            return null;
        }

        return OptionParser.Split(text) is [var number] ? number : text;
    }

    private static JsonObject Of(Draft draft, Settings settings, CalibratedFit fit, bool forOwner)
    {
        var (design, segments) = (fit.Fit.Design, fit.Fit.Study.Segments);

        // Beside --auto, an exact engine keeps an edge from being tried, so it is recorded only if it was asked for.
        var exact = settings.Auto && !draft.Has(Engine) ? null : "exact";
        var decided = new Dictionary<Option, JsonNode?>
        {
            [Ploidy] = segments.Ploidy,
            [Bins] = draft.Text(Bins)
                ?? (
                    segments.Bins == Settings.UsualBins
                        ? Settings.DefaultBins
                        : OptionParser.Join(segments.Bins.EdgesCm)
                ),
            [Differ] = settings.Model.Differ.ToString().ToLowerInvariant(),

            [Correction] = settings.Assumptions.FirstCoalescence ? "first-coalescence" : "none",
            [ErrorModel] = draft.Text(ErrorModel)?.ToLowerInvariant() ?? "none",
            [MinDistance] = settings.MinDistance,
            [MaxDistance] = settings.MaxDistance,
            [Engine] = design.Lattice is null && fit.Surface is null ? exact : "lattice",

            // A map is sought on a coarser lattice than a flat fit ends on.
            [LatticeStep] = fit.Surface is null ? design.Lattice?.Step : settings.Engine.LatticeStep,
            [Vocabulary.InterfaceRule] = settings.Assumptions.Rule.ToString().ToLowerInvariant(),
            [Compare] = settings.Compare,
            [Auto] = settings.Auto,
            [ChosenFromData] = settings.ChosenFromData,
            [Vocabulary.Habitat] = fit.Hypothesis.FindsEdge ? "samples" : draft.Text(Vocabulary.Habitat),
            [Format] = segments.Format,
            [LengthUnit] = segments.InMorgans ? "morgan" : "cm",
            [CmPerMb] = settings.CmPerMb,
            [MaxPairCm] = settings.MaxPairCm,
            [Seed] = settings.Seed,
        };

        foreach (var block in Blocks.Optional)
        {
            decided[Vocabulary.Of(block)] = Recorded(block, fit.Hypothesis.Model);
        }

        var record = new JsonObject();
        foreach (var option in All.Where(option => option.UsedBy.HasFlag(Command.Fit) && option != Vocabulary.Settings))
        {
            var names = draft
                .Files(option)
                .Select(file => (JsonNode?)(forOwner ? file.Name : Placeholder(option)))
                .ToArray();
            record[option.Key] =
                names.Length > 0 ? (option.Kind == OptionKind.Files ? new JsonArray(names) : names[0])
                : decided.TryGetValue(option, out var value) ? value
                : option.IsPrivate && !forOwner && draft.Has(option) ? Placeholder(option)
                : draft.Text(option);
        }

        return record;
    }
}
