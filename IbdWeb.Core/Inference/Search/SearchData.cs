using IbdWeb.Core.Geography;
using IbdWeb.Core.Input.Segments;
using IbdWeb.Core.Numerics;
using IbdWeb.Core.Studies;

namespace IbdWeb.Core.Inference.Search;

/// <summary>A line by the direction of its right-hand normal and its distance from the samples' centre.</summary>
internal readonly record struct Cut(double Angle, double Offset)
{
    public Cut Reversed() => new(Angle + Math.PI, -Offset);
}

/// <summary>The study as flat lists for scoring thousands of lines, and the lines that are allowed.</summary>
internal sealed class SearchData
{
    /// <summary>Every line visits every pair, so a larger study is searched on this many places drawn at random.</summary>
    public const int MostPlaces = 1000;

    private const double LeastShare = 0.1;
    private const int LeastPlaces = 2;

    private readonly Point centre;

    public SearchData(Study study)
    {
        Study = study;
        var places = study.Places;
        var kept = Enumerable.Range(0, places.Count).OrderBy(place => SeededRandom.Hash((ulong)study.Settings.Seed, (ulong)place)).Take(MostPlaces).Order().ToList();
        var keptIndex = kept.Index().ToDictionary(place => place.Item, place => place.Index);
        Points = [.. kept.Select(place => places.Sites[place].At)];
        Individuals = [.. kept.Select(place => (float)places.Individuals[place])];
        PlacePairs = [.. Enumerable.Range(0, kept.Count).SelectMany(first => Enumerable.Range(first, kept.Count - first)
            .Where(second => study.Window.Holds(places.Distance(kept[first], kept[second]))).Select(second => (first, second)))];

        var rows = Enumerable.Range(0, places.OfRow.Length).Where(row => keptIndex.ContainsKey(places.OfRow[row]))
            .OrderBy(row => places.OfRow[row]).ThenBy(row => study.Samples.Rows[row].Id, StringComparer.Ordinal).ToList();
        var rowIndex = rows.Index().ToDictionary(row => row.Item, row => row.Index);
        Rows = [.. rows.Select(row => (keptIndex[places.OfRow[row]], (float)places.CountOfRow[row]))];
        IEnumerable<(int, int, int)> Among(List<ulong> keys, Func<ulong, int> bin) => keys
            .Where(key => rowIndex.ContainsKey(SegmentKey.First(key)) && rowIndex.ContainsKey(SegmentKey.Second(key)))
            .Select(key => (rowIndex[SegmentKey.First(key)], rowIndex[SegmentKey.Second(key)], bin(key)));
        Segments = [.. Among(study.Segments.Sorted, SegmentKey.Bin), .. Among(study.Segments.RemovedPairs, _ => -1)];

        centre = new Point(Points.Average(point => point.X), Points.Average(point => point.Y));
        Radius = Points.Select(centre.DistanceTo).Order().ElementAt((int)(0.9 * (Points.Length - 1)));
    }

    public Study Study { get; }

    public Point[] Points { get; }

    public float[] Individuals { get; }

    public (int First, int Second)[] PlacePairs { get; }

    public (int Place, float Count)[] Rows { get; }

    /// <summary>Between rows. A bin of -1 marks a pair that was left out.</summary>
    public (int First, int Second, int Bin)[] Segments { get; }

    public double Radius { get; }

    public InterfaceLine LineOf(Cut cut)
    {
        var (sin, cos) = Math.SinCos(cut.Angle);
        Point At(double along) => new(centre.X + cut.Offset * cos - along * sin, centre.Y + cut.Offset * sin + along * cos);
        return new InterfaceLine(At(-Radius), At(Radius));
    }

    /// <summary>Each side needs a tenth of the individuals, and two places.</summary>
    public bool Allows(Cut cut)
    {
        var line = LineOf(cut);
        var left = Enumerable.Range(0, Points.Length).Where(place => line.ToFrame(Points[place]).X < 0).ToList();
        var share = left.Sum(place => Individuals[place]) / Individuals.Sum();
        return Math.Min(left.Count, Points.Length - left.Count) >= LeastPlaces && share >= LeastShare && share <= 1 - LeastShare;
    }
}
