using IbdWeb.Core.Options;
using IbdWeb.Core.Studies;

namespace IbdWeb.Core.Input.Segments;

/// <summary>The pairs that the caller compared. One that it did not would otherwise count as sharing nothing.</summary>
/// <param name="Panels">The rule that most pairs follow.</param>
/// <param name="Unlisted">Pairs that the rule holds, and the file does not.</param>
internal sealed record Exposure(Panels Panels, List<ulong> Unlisted)
{
    public const string Code = "pairs-never-compared";

    // Beyond this share, missing pairs may be ones that the user dropped for sharing nothing.
    private const double MostUnlistedShare = 0.02;

    public static Exposure Everyone => new(Panels.None, []);

    public static Exposure Of(
        SegmentCollector collector,
        SampleTable samples,
        List<ulong> removedPairs,
        Settings settings,
        List<Notice> notices
    )
    {
        var rows = samples.Rows.Count;
        var listed = collector.ListedPairs;
        var listsUnshared = listed.Count > 0 && samples.Individuals == rows;
        var links = listsUnshared ? [.. listed.Keys.Order()] : Links(collector, removedPairs);
        var panels = new PanelSearch(links, PlaceOfRow(samples)).Find();
        var unlisted = panels.Pairs(rows) - links.Count;
        var isNearlyWhole = listsUnshared && unlisted <= MostUnlistedShare * links.Count;

        // Only a file with pairs that share nothing is known not to have been cut down to those that share.
        var hasSilentPair = listsUnshared && listed.ContainsValue(false);
        var isProved = isNearlyWhole && (hasSilentPair || unlisted == 0);
        unlisted = hasSilentPair ? unlisted : 0;
        if (panels.Compared == ComparedPairs.All && unlisted == 0)
        {
            if (settings.UncomparedPairs == "omit")
            {
                notices.Add(
                    new Notice(
                        "option-ignored",
                        Vocabulary.UncomparedPairs,
                        $"{Vocabulary.UncomparedPairs} omit left out nothing: no pairs look as if they were never compared."
                    )
                );
            }

            return Everyone;
        }

        var omits = settings.UncomparedPairs is null ? isProved : settings.UncomparedPairs == "omit";
        notices.Add(Describe(panels, unlisted, samples, omits));
        if (!omits)
        {
            return Everyone;
        }

        settings.Limits.CheckMemory(
            24.0 * unlisted,
            "Leave the samples that were not called out of the sample table",
            Vocabulary.Samples
        );
        return new Exposure(
            panels,
            unlisted == 0 ? [] : [.. PairsOf(panels, rows).Where(pair => !listed.ContainsKey(pair))]
        );
    }

    /// <summary>The pairs that are known to share anything.</summary>
    private static List<ulong> Links(SegmentCollector collector, List<ulong> removedPairs)
    {
        List<ulong> links = new(collector.Keys.Count);
        foreach (var key in collector.Keys)
        {
            if (links.Count == 0 || links[^1] != SegmentKey.Pair(key))
            {
                links.Add(SegmentKey.Pair(key));
            }
        }

        // Both lists are in order, so one walk along them finds the pairs that have no segment in a bin.
        var (withSegments, next) = (links.Count, 0);
        foreach (var pair in collector.SharedOutsideBins.Keys.Union(removedPairs).Order())
        {
            while (next < withSegments && links[next] < pair)
            {
                next++;
            }

            if (next == withSegments || links[next] != pair)
            {
                links.Add(pair);
            }
        }

        return links;
    }

    private static int[] PlaceOfRow(SampleTable samples)
    {
        var places = samples
            .Rows.Select(row => row.Given)
            .Distinct()
            .Index()
            .ToDictionary(place => place.Item, place => place.Index);
        return [.. samples.Rows.Select(row => places[row.Given])];
    }

    private static IEnumerable<ulong> PairsOf(Panels panels, int rows)
    {
        for (var first = 0; first < rows; first++)
        {
            for (var second = first + 1; second < rows; second++)
            {
                if (panels.Holds(first, second))
                {
                    yield return SegmentKey.Of(first, second, 0);
                }
            }
        }
    }

    private static Notice Describe(Panels panels, long unlisted, SampleTable samples, bool omits)
    {
        var rows = samples.Rows.Count;
        var focal = samples.Rows.Where((_, row) => panels.IsFocal?[row] == true).Select(row => row.Id).ToList();
        var pattern = panels.Compared switch
        {
            ComparedPairs.AcrossPanels =>
                $"Every pair in the file joins one of {focal.Count:N0} samples to one of the other {rows - focal.Count:N0}",
            ComparedPairs.WithFocalPanel => $"Every pair in the file has one of the same {focal.Count:N0} samples",
            _ => "This caller writes rows for every pair that it compares, and some pairs have none",
        };
        var all = Panels.None.Pairs(rows);
        var missing = all - panels.Pairs(rows) + unlisted;
        var outcome = omits
            ? $"They were left out. To count them as sharing nothing, give {Vocabulary.UncomparedPairs} keep."
            : $"They were counted as sharing nothing, which inflates density. To leave them out, give {Vocabulary.UncomparedPairs} omit.";
        return new Notice(
            Code,
            Vocabulary.UncomparedPairs,
            $"{pattern}, so {missing:N0} of the {all:N0} pairs seem never to have been compared. {outcome}",
            focal.Count == 0 ? null : $"Those samples are {Notice.List(focal)}."
        ).Offering(new Remedy(Vocabulary.UncomparedPairs, omits ? "keep" : "omit"));
    }
}
