using System.Text.Json;
using System.Text.Json.Nodes;
using IbdWeb.Core.Input.Text;
using IbdWeb.Core.Model;
using IbdWeb.Core.Options;
using IbdWeb.Core.Views;

namespace IbdWeb.Core.Pipelines;

/// <summary>Fills what a draft leaves unset from the <c>settings</c> of an earlier result.</summary>
internal static class EarlierSettings
{
    private const int LongestCharacters = 64 << 20;

    private static Notice ErrorsNotSimulated =>
        new(
            "errors-not-simulated",
            $"The earlier fit had an error model, but simulated segments have no calling errors. Fit them with {Vocabulary.ErrorModel} none, or the estimates will seem biased."
        );

    /// <param name="draft">Its own options win.</param>
    /// <param name="command">Commands that fit nothing also take the earlier estimates as their parameters.</param>
    /// <param name="findFile">Opens a file that the settings name, or returns null. A server must never open a path here.</param>
    /// <param name="notices">Gets what the caller should say of the settings.</param>
    public static Draft Apply(
        Draft draft,
        Command command,
        Func<string, InputFile?> findFile,
        List<Notice>? notices = null
    )
    {
        if (!draft.Has(Vocabulary.Settings))
        {
            return draft;
        }

        var file = draft.File(Vocabulary.Settings);
        var text = file is null
            ? draft.Text(Vocabulary.Settings) ?? ""
            : TextSource.ReadAll(file, draft.Limits, LongestCharacters);
        var merged = draft.Without(Vocabulary.Settings);
        try
        {
            var root = JsonNode.Parse(text)?.AsObject() ?? throw new JsonException();
            if (command is Command.Expect or Command.Simulate && root["parameters"] is JsonObject parameters)
            {
                EarlierSamples.Check(draft, root);
                TakeEstimates(merged, root, parameters);
                if (root["surface"] is not null && !merged.Has(Vocabulary.Surface))
                {
                    merged.Add(Vocabulary.Surface, file ?? InputFile.OfText("the earlier result", text));
                }
            }

            var earlier = root["settings"] as JsonObject ?? root;
            var displaced = Displaced(draft, earlier, root["provenance"]?["inputs"] as JsonArray).ToHashSet();
            if (command == Command.Fit)
            {
                displaced.UnionWith(LeftToChoose(draft, earlier, root["allowed"] as JsonArray));
            }

            var hadErrors = $"{earlier[Vocabulary.ErrorModel.Key]}" is not ("" or "none");
            if (command == Command.Simulate && hadErrors && !draft.Has(Vocabulary.ErrorModel))
            {
                notices?.Add(ErrorsNotSimulated);
            }

            foreach (var (key, value) in earlier)
            {
                var option = Vocabulary.Named(key);
                if (
                    value is not null
                    && !merged.Has(option)
                    && !displaced.Contains(option)
                    && option.UsedBy.HasFlag(command)
                    && option != Vocabulary.Settings
                )
                {
                    Take(merged, option, value, findFile);
                }
            }
        }
        catch (Exception wrong) when (wrong is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new InputException(
                "bad-settings",
                $"{Vocabulary.Settings} ({file?.Name ?? "text"}) is not a JSON object. Give the file that fit --json wrote, or its settings part."
            );
        }

        return merged;
    }

    /// <summary>Earlier options that cannot go with those given now, or that were true only of what those replace.</summary>
    private static IEnumerable<Option> Displaced(Draft given, JsonObject earlier, JsonArray? inputs)
    {
        var hadRegions = earlier[Vocabulary.Regions.Key] is not null;
        (bool Applies, Option[] Options)[] rules =
        [
            (HasOtherSegments(given, earlier, inputs), [Vocabulary.Format, Vocabulary.LengthUnit]),
            (
                given.Has(Vocabulary.Regions) && !hadRegions,
                [Vocabulary.Interface, Vocabulary.Barrier, Vocabulary.Engine]
            ),
            (
                given.Has(Vocabulary.Interface) && hadRegions,
                [Vocabulary.Regions, Vocabulary.Engine, Vocabulary.LatticeStep]
            ),
            (new OptionParser(given).Is(Vocabulary.Engine, "exact"), [Vocabulary.LatticeStep]),
            (given.Has(Vocabulary.Habitat), [Vocabulary.Engine]),
            (given.Has(Vocabulary.Interface) || given.Has(Vocabulary.Regions), [Vocabulary.Surface]),
            (given.Has(Vocabulary.Surface), [Vocabulary.Engine]),
            (
                given.Has(Vocabulary.Surface) && earlier[Vocabulary.Surface.Key] is null,
                [
                    Vocabulary.Interface,
                    Vocabulary.Barrier,
                    Vocabulary.Regions,
                    Vocabulary.Differ,
                    Vocabulary.Compare,
                    Vocabulary.LatticeStep,
                ]
            ),
            (given.Has(Vocabulary.LatticeStep), [Vocabulary.Engine]),
            (given.Has(Vocabulary.GeneticMap), [Vocabulary.CmPerMb]),
            (given.Has(Vocabulary.CmPerMb), [Vocabulary.GeneticMap]),
        ];
        return rules.Where(rule => rule.Applies).SelectMany(rule => rule.Options);
    }

    private static List<Option> LeftToChoose(Draft given, JsonObject earlier, JsonArray? allowed)
    {
        var chose = $"{earlier[Vocabulary.Auto.Key]}" == "true";
        var chooses = given.Has(Vocabulary.Auto) ? new OptionParser(given).Flag(Vocabulary.Auto) : chose;
        if (chooses && !chose && earlier[Vocabulary.LatticeStep.Key] is null)
        {
            // The earlier engine was likely no choice of the user's, and would keep an edge from being tried.
            return [Vocabulary.Engine];
        }

        return chooses ? ChosenOptions.In(allowed?.Select(name => $"{name}") ?? []) : [];
    }

    /// <summary>A whole result tells its files by their digests, and its settings alone only by name.</summary>
    private static bool HasOtherSegments(Draft given, JsonObject earlier, JsonArray? inputs)
    {
        var files = given.Files(Vocabulary.Segments);
        return inputs is not null
            ? files.Any(file => !inputs.Any(input => $"{input?["sha256"]}" == file.Sha256))
            : earlier[Vocabulary.Segments.Key] is JsonArray names
                && files.Any(file => !names.Any(name => Path.GetFileName($"{name}") == Path.GetFileName(file.Name)));
    }

    private static void Take(Draft draft, Option option, JsonNode value, Func<string, InputFile?> findFile)
    {
        var parts = value is JsonArray array ? array.Select(part => $"{part}").ToList() : [value.ToString()];
        var namesFiles = option.Kind is OptionKind.File or OptionKind.Files;
        if (!namesFiles)
        {
            var text = string.Join(',', parts);
            _ =
                option.Kind == OptionKind.TextOrFile && !IsWord(option, text) && findFile(text) is { } named
                    ? draft.Add(option, named)
                    : draft.Set(option, text);
            return;
        }

        foreach (var name in parts)
        {
            draft.Add(
                option,
                findFile(name)
                    ?? throw new InputException(
                        "missing-file",
                        $"The settings name the file '{name}' for {option}, and it is not here. Give it with {option}."
                    )
            );
        }
    }

    /// <summary>Text that means itself even if a file has the same name.</summary>
    public static bool IsWord(Option option, string text) =>
        option == Vocabulary.Habitat
            ? HabitatChoice.Parse(text) is not null
            : text is "human" or "none" or "both" or "dispersal" or "density" or "ralph-coop-2013"
                || OptionParser.Split(text) is not null;

    private static void TakeEstimates(Draft draft, JsonObject result, JsonObject parameters)
    {
        foreach (var block in Blocks.All.Where(block => !draft.Has(Vocabulary.Of(block))))
        {
            // Results of release 1.0.0 have no asGiven, and there each estimate is its option's value.
            var estimates = parameters
                .Where(entry => Names.Quantity(entry.Key) == block.Name)
                .Select(entry => entry.Value?["estimate"]);
            draft.Set(
                Vocabulary.Of(block),
                result["asGiven"] is JsonObject spelled ? spelled[block.Key]?.ToString() : string.Join(',', estimates)
            );
        }

        if (result["habitat"]?["margin"] is { } margin && !draft.Has(Vocabulary.Habitat))
        {
            draft.Set(Vocabulary.Habitat, $"samples,{margin}");
        }

        if (
            result["interface"]?["line"] is JsonArray ends
            && !draft.Has(Vocabulary.Interface)
            && !draft.Has(Vocabulary.Regions)
        )
        {
            draft.Set(Vocabulary.Interface, string.Join(',', ends));
        }
    }
}
