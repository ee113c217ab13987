using IbdWeb.Core.Diagnostics;
using IbdWeb.Core.Genetics;
using IbdWeb.Core.Geography;

namespace IbdWeb.Core.Views;

/// <summary>Observed against expected sharing, drawn for pairs within each region and pairs across regions.</summary>
/// <param name="habitat">Names the regions.</param>
/// <param name="agreement">The counts.</param>
/// <param name="bins">Of length.</param>
/// <param name="overstatement">How many times Poisson's the variance of a large count is, since segments share ancestors.</param>
internal sealed class AgreementCharts(Habitat habitat, Agreement agreement, LengthBins bins, double overstatement)
{
    /// <param name="expected">Per pair, as [bin × cells + cell].</param>
    public List<Chart> ByLength(double[] expected) => agreement.Groups.ConvertAll(group => ByLength(group, expected));

    /// <param name="expected">Per pair, as [bin × cells + cell].</param>
    /// <param name="grain">Distances are shown no finer than this.</param>
    /// <param name="unit">Of distance.</param>
    public List<Chart> ByDistance(double[] expected, double grain, string unit) =>
        agreement.Groups.ConvertAll(group => ByDistance(group, expected, grain, unit));

    /// <summary>Nothing is drawn for a count of zero, which a log axis cannot show.</summary>
    private static double PerPair(double segments, DistanceClass members) =>
        segments > 0 ? segments / members.Pairs : double.NaN;

    private (string Id, string Name, Tone Tone) Label(PairGroup group)
    {
        if (habitat.RegionCount == 1)
        {
            return ("all", "All pairs", Tone.Across);
        }

        if (group.Region is not { } region)
        {
            return ("across", habitat.HasInterface ? "Across the interface" : "Between regions", Tone.Across);
        }

        var name = habitat.RegionNames[region];
        return habitat.HasInterface
            ? (name, $"Both on the {name}", (Tone)region)
            : ($"{region + 1}", $"Both in {name}", (Tone)region);
    }

    private Chart ByLength(PairGroup group, double[] expected)
    {
        double[] edges = [.. bins.EdgesCm];
        var isOpen = double.IsInfinity(edges[^1]);
        if (isOpen)
        {
            // An open last bin is drawn as wide as the one before it.
            edges[^1] = 2 * edges[^2] - (edges.Length > 2 ? edges[^3] : 0);
        }

        double[] middles = [.. edges.Zip(edges.Skip(1), (from, to) => (from + to) / 2)];
        double[] widths = [.. edges.Zip(edges.Skip(1), (from, to) => to - from)];
        var sums = Enumerable
            .Range(0, bins.Count)
            .Select(bin => agreement.Sum(group.Cells, bin, bin + 1, expected))
            .ToList();
        double[] means = [.. sums.Select(sum => sum.Expected)];
        var (id, name, tone) = Label(group);
        var lastBar = isOpen ? " The last bar holds all longer segments." : "";
        return new Chart(
            $"lengths-{id}",
            name,
            $"If the model fits, most bars end within the thin lines, which are the 95% Poisson range.{lastBar}",
            new Axis("Segment length (cM)"),
            new Axis("Segments (count)"),
            [
                new("Observed", Mark.Bars, tone, middles, [.. sums.Select(sum => sum.Observed)]) { Widths = widths },
                new("Expected", Mark.Points, Tone.Ink, middles, means)
                {
                    Low = Array.ConvertAll(means, mean => Agreement.PoissonQuantile(mean, 0.025)),
                    High = Array.ConvertAll(means, mean => Agreement.PoissonQuantile(mean, 0.975)),
                },
            ]
        );
    }

    private Chart ByDistance(PairGroup group, double[] expected, double grain, string unit)
    {
        int[] cuts =
        [
            .. new[] { 0, bins.IndexOf(1.5 * bins.LowestCm), bins.IndexOf(2.5 * bins.LowestCm), bins.Count }.Distinct(),
        ];
        var classes = agreement.ByDistance(group, grain);
        double[] distances = [.. classes.Select(members => grain * Math.Round(members.MeanDistance / grain))];
        List<Series> series = [];
        foreach (var (index, (from, to)) in cuts.Zip(cuts.Skip(1)).Index())
        {
            var sums = classes.ConvertAll(members => agreement.Sum(members.Cells, from, to, expected));
            double[] observed = [.. sums.Select(sum => sum.Observed).Zip(classes, PerPair)];
            double[] fitted = [.. sums.Select(sum => sum.Expected).Zip(classes, PerPair)];
            var lengths = bins.Describe(from, to);
            var ranges = sums.ConvertAll(sum => Agreement.RangeOfMean(sum.Observed, overstatement));
            series.Add(
                new Series(lengths.Replace(" to ", "–"), Mark.Points, Tone.Short + index, distances, observed)
                {
                    Low = [.. ranges.Select(range => range.Low).Zip(classes, PerPair)],
                    High = [.. ranges.Select(range => range.High).Zip(classes, PerPair)],
                }
            );

            // A line through one class would not be drawn, so it becomes a dash.
            var model = new Series($"{lengths}, model", Mark.Line, Tone.Short + index, distances, fitted)
            {
                InLegend = false,
            };
            series.Add(
                distances is [var only]
                    ? model with
                    {
                        X = [only - grain / 2, only + grain / 2],
                        Y = [fitted[0], fitted[0]],
                    }
                    : model
            );
        }

        var seen = series
            .Where(one => one.Mark == Mark.Points)
            .SelectMany(one => one.Y)
            .Where(double.IsFinite)
            .DefaultIfEmpty(1e-3)
            .ToList();
        var highest = series.SelectMany(one => one.High ?? one.Y).Where(double.IsFinite).Concat(seen).Max();
        var allowing = overstatement > 1.001 ? "allow for correlated segments" : "are Poisson's";
        var (id, name, _) = Label(group);
        return new Chart(
            $"distance-{id}",
            name,
            $"Dots are observed and lines are the model. The 95% bars {allowing}; a dot is missing where nothing was shared.",
            new Axis($"Distance ({unit})"),
            new Axis("Segments per pair", IsLog: true) { Range = [seen.Min() / 3, highest * 1.3] },
            series
        );
    }
}
