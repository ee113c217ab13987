using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IbdWeb.Core.Studies;
using MathNet.Numerics;

namespace IbdWeb.Core.Input.Segments;

/// <summary>Looks for a panel of rows that is in every linked pair, which chance does not bring about.</summary>
/// <param name="links">Pairs of rows, each once, as <see cref="SegmentKey"/>s.</param>
/// <param name="placeOfRow">Numbered from zero.</param>
internal sealed class PanelSearch(List<ulong> links, int[] placeOfRow)
{
    // No link where so many are expected has a chance of e^-20, and links come in clumps, which the factor allows for.
    private const double LeastMissingLinks = 20,
        Clumping = 2;

    // With fewer links expected within the panel, their absence does not show that it was not compared with itself.
    private const double LeastMissingWithinPanel = 5;

    private readonly int[] ownRow = [.. Enumerable.Range(0, placeOfRow.Length)];

    /// <summary>Whole places come first, since they also settle the rows that share nothing.</summary>
    public Panels Find()
    {
        var ofRows = Candidate(ownRow);
        var ofPlaces = placeOfRow.SequenceEqual(ownRow) ? null : Candidate(placeOfRow);
        if (ofRows is null || ofPlaces is null)
        {
            return (ofPlaces ?? ofRows)?.Panels ?? Panels.None;
        }

        // The places of a few chosen samples are a panel too, but one in which most pairs were never compared.
        var rows = ownRow.Length;
        var gain = links.Count * Math.Log((double)ofPlaces.Panels.Pairs(rows) / ofRows.Panels.Pairs(rows));
        var cost = LeastMissingLinks + Clumping * (ofRows.LogChoices - ofPlaces.LogChoices);
        return gain > cost ? ofRows.Panels : ofPlaces.Panels;
    }

    private static double PairsAmong(double rows) => rows * (rows - 1) / 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int One, int Other) Ends(ulong link, int[] groupOfRow) =>
        (groupOfRow[SegmentKey.First(link)], groupOfRow[SegmentKey.Second(link)]);

    private Found? Candidate(int[] groupOfRow) =>
        Judge(TwoSides(groupOfRow), groupOfRow) ?? Judge(Cover(groupOfRow), groupOfRow);

    /// <summary>The smaller of two sides that every link joins, or null. Union-find over each group and its opposite.</summary>
    private bool[]? TwoSides(int[] groupOfRow)
    {
        var groups = groupOfRow.Max() + 1;
        int[] parent = [.. Enumerable.Range(0, 2 * groups)];
        int Root(int node)
        {
            while (parent[node] != node)
            {
                parent[node] = parent[parent[node]];
                node = parent[node];
            }

            return node;
        }

        foreach (var link in CollectionsMarshal.AsSpan(links))
        {
            var (one, other) = Ends(link, groupOfRow);
            parent[Root(one)] = Root(other + groups);
            parent[Root(other)] = Root(one + groups);
            if (Root(one) == Root(one + groups))
            {
                return null;
            }
        }

        var rootOfRow = Array.ConvertAll(groupOfRow, Root);
        var rowsAt = rootOfRow.CountBy(root => root).ToDictionary();
        bool IsOnSmallerSide(int group)
        {
            var (own, opposite) = (Root(group), Root(group + groups));
            return (rowsAt[own], own).CompareTo((rowsAt.GetValueOrDefault(opposite), opposite)) < 0;
        }

        return Array.ConvertAll(groupOfRow, IsOnSmallerSide);
    }

    /// <summary>Groups that between them are in every link: of each link's two ends, the one with more links.</summary>
    private bool[] Cover(int[] groupOfRow)
    {
        var degree = new int[groupOfRow.Max() + 1];
        foreach (var link in CollectionsMarshal.AsSpan(links))
        {
            var (one, other) = Ends(link, groupOfRow);
            degree[one]++;
            degree[other]++;
        }

        var covers = new bool[degree.Length];
        foreach (var link in CollectionsMarshal.AsSpan(links))
        {
            var (one, other) = Ends(link, groupOfRow);
            covers[degree[one] >= degree[other] ? one : other] = true;
        }

        return Array.ConvertAll(groupOfRow, group => covers[group]);
    }

    private Found? Judge(bool[]? isFocal, int[] groupOfRow)
    {
        if (isFocal is null)
        {
            return null;
        }

        var isLinked = new bool[isFocal.Length];
        long across = 0,
            within = 0;
        foreach (var link in CollectionsMarshal.AsSpan(links))
        {
            var (one, other) = (SegmentKey.First(link), SegmentKey.Second(link));
            isLinked[one] = isLinked[other] = true;
            across += isFocal[one] != isFocal[other] ? 1 : 0;
            within += isFocal[one] && isFocal[other] ? 1 : 0;
        }

        // Rows that share nothing may not have been called at all, so they are no evidence.
        var focal = Array.FindAll(ownRow, row => isFocal[row]);
        var others = Array.FindAll(ownRow, row => !isFocal[row] && isLinked[row]);
        var linkRate = across / Math.Max(1.0, (double)focal.Length * others.Length);
        var missingWithin = within == 0 ? linkRate * PairsApart(focal) : 0;
        var lacksWithin = missingWithin >= LeastMissingWithinPanel;
        var missing = linkRate * PairsApart(others) + (lacksWithin ? missingWithin : 0);

        // The panel was chosen to fit, from this many ways of choosing one.
        var focalGroups = focal.DistinctBy(row => groupOfRow[row]).Count();
        var logChoices = SpecialFunctions.BinomialLn(groupOfRow.Max() + 1, focalGroups);
        if (missing < LeastMissingLinks + Clumping * logChoices)
        {
            return null;
        }

        var compared = lacksWithin ? ComparedPairs.AcrossPanels : ComparedPairs.WithFocalPanel;
        return new Found(new Panels(compared, isFocal), logChoices);
    }

    /// <summary>Pairs at one place are often dropped on purpose, and a fit does not use them.</summary>
    private double PairsApart(int[] rows) =>
        PairsAmong(rows.Length) - rows.CountBy(row => placeOfRow[row]).Sum(place => PairsAmong(place.Value));

    /// <param name="Panels">That every link fits.</param>
    /// <param name="LogChoices">The logarithm of the number of panels of its size.</param>
    private sealed record Found(Panels Panels, double LogChoices);
}
