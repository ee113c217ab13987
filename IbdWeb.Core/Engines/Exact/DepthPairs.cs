using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IbdWeb.Core.Geography;

namespace IbdWeb.Core.Engines.Exact;

/// <summary>Pairs of sites, regrouped by what they have in common: depths, pairs of depths, and gaps along the interface.</summary>
internal sealed class DepthPairs
{
    /// <param name="pairs">In the frame of the interface.</param>
    /// <param name="keepsOrder">If not, the first of a pair is the one on the left, or else the one nearer the interface.</param>
    public DepthPairs(SitePair[] pairs, bool keepsOrder = false)
    {
        Dictionary<double, int> positions = [],
            gaps = [];
        var keys = new (int First, int Second, int Gap, int Pair)[pairs.Length];
        for (var pair = 0; pair < pairs.Length; pair++)
        {
            var (a, b) = (pairs[pair].First.At, pairs[pair].Second.At);
            var swap = !keepsOrder && ComesFirst(b.X, a.X);
            keys[pair] = (
                IndexOf(positions, swap ? b.X : a.X),
                IndexOf(positions, swap ? a.X : b.X),
                IndexOf(gaps, Math.Abs(a.Y - b.Y)),
                pair
            );
        }

        Positions = [.. positions.Keys];
        Sides = [.. positions.Keys.Select(HalfPlanes.SideOf)];
        Depths = [.. positions.Keys.Select(Math.Abs)];
        Gaps = [.. gaps.Keys];
        keys =
        [
            .. keys.OrderBy(key => (((long)key.First * 2 + Sides[key.Second]) << 32) + key.Second)
                .ThenBy(key => Gaps[key.Gap]),
        ];
        PairOf = [.. keys.Select(key => key.Pair)];
        GapOf = [.. keys.Select(key => key.Gap)];

        List<Group> groups = [];
        for (int from = 0, to = 1; to <= keys.Length; to++)
        {
            if (to == keys.Length || keys[to].First != keys[from].First || keys[to].Second != keys[from].Second)
            {
                groups.Add(new Group(keys[from].First, keys[from].Second, from, to));
                from = to;
            }
        }

        Groups = [.. groups];
        Parts = FindParts();
    }

    public double[] Positions { get; }

    public int[] Sides { get; }

    public double[] Depths { get; }

    public double[] Gaps { get; }

    /// <summary>For a depth that is the sum of two others on its side, as in a table, those two. They have no parts themselves.</summary>
    public (int First, int Second)?[] Parts { get; }

    /// <summary>Sorted by first depth, then by the side of the second.</summary>
    public Group[] Groups { get; }

    /// <summary>For each member of a group, its index in the original list.</summary>
    public int[] PairOf { get; }

    public int[] GapOf { get; }

    /// <summary>How many it takes to hold a number for each member.</summary>
    public int Vectors => (PairOf.Length + Vector<double>.Count - 1) / Vector<double>.Count;

    /// <summary>Whether a point at x is the first of a pair, in the usual order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool ComesFirst(double x, double otherX)
    {
        var onOneSide = x < 0 == otherX < 0;
        return (onOneSide & Math.Abs(x) < Math.Abs(otherX)) | (!onOneSide & x < 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PutInOrder(ReadOnlySpan<double> byMember, Span<double> byPair)
    {
        var pairOf = PairOf;
        for (var member = 0; member < pairOf.Length; member++)
        {
            byPair[pairOf[member]] = byMember[member];
        }
    }

    public Vector<double>[] ByMember(Func<Group, int, double> value)
    {
        var vectors = new Vector<double>[Vectors];
        var values = MemoryMarshal.Cast<Vector<double>, double>(vectors.AsSpan());
        foreach (var group in Groups)
        {
            for (var member = group.From; member < group.To; member++)
            {
                values[member] = value(group, member);
            }
        }

        return vectors;
    }

    private (int First, int Second)?[] FindParts()
    {
        const double Rounding = 1e-15;
        var parts = new (int, int)?[Depths.Length];
        var isPart = new bool[Depths.Length];
        int[] ascending = [.. Enumerable.Range(0, Positions.Length).OrderBy(depth => Positions[depth])];
        var sorted = Array.ConvertAll(ascending, depth => Positions[depth]);
        foreach (var (first, second, _, _) in Groups)
        {
            var (difference, slack) = (Positions[second] - Positions[first], Rounding * Depths[second]);
            var found = Array.BinarySearch(sorted, difference - slack);
            var rest = ascending[Math.Min(found < 0 ? ~found : found, ascending.Length - 1)];
            var addsUp =
                Math.Abs(Positions[rest] - difference) <= slack
                && Sides[first] == Sides[second]
                && Sides[rest] == Sides[second];
            var areFree = !isPart[second] && parts[second] is null && parts[first] is null && parts[rest] is null;
            if (addsUp && areFree && first != second && rest != second)
            {
                parts[second] = (first, rest);
                isPart[first] = isPart[rest] = true;
            }
        }

        return parts;
    }

    private static int IndexOf(Dictionary<double, int> known, double value)
    {
        known.TryAdd(value, known.Count);
        return known[value];
    }

    /// <summary>The members from <paramref name="From"/> up to <paramref name="To"/> share two depths, and their gaps rise.</summary>
    public readonly record struct Group(int First, int Second, int From, int To);
}
