using IbdWeb.Core.Geography;
using IbdWeb.Core.Model;
using IbdWeb.Core.Results;

namespace IbdWeb.Core.Views;

/// <summary>Every refit's dispersal and density on one axis, as multiples of the main estimates.</summary>
internal static class ForestChart
{
    // The estimates of one refit take this much of the space between two rows.
    private const double RowHeight = 0.5;

    // The axis reaches no farther than this factor, so that one wide interval does not squeeze the rest.
    private const double WidestFactor = 30;

    /// <summary>Null if there are no refits.</summary>
    public static Chart? Of(FitResult result)
    {
        if (result.Sensitivity is not { Refits: [var first, ..] refits })
        {
            return null;
        }

        // Rows count from the bottom.
        List<RefitResult> rows = [.. refits.Reverse(), new("the main fit", result.Parameters)];
        var keys = first.Parameters.Keys.Where(key => result.Parameters[key].IsDetermined).ToList();
        List<Series> series =
        [
            new("No change", Mark.Dashed, Tone.Faint, [1, 1], [-0.5, rows.Count - 0.5]) { InLegend = false },
        ];
        foreach (var (index, key) in keys.Index())
        {
            var main = result.Parameters[key].Value;
            var offset = RowHeight * (0.5 - (index + 0.5) / keys.Count);
            var known = rows.Select((row, number) => (Estimate: row.Parameters[key], Y: number + offset))
                .Where(row => row.Estimate.IsDetermined)
                .ToList();
            var tone = ToneOf(result, key);
            var intervals = known.Select(row =>
                row.Estimate.Interval.OfType<double>().Select(bound => new Point(bound / main, row.Y))
            );
            var mark = Names.Quantity(key) == Quantity.Dispersal.Key ? Mark.Line : Mark.Dashed;
            series.Add(Series.Through(Names.Label(result, key), mark, tone, intervals));
            series.Add(
                new Series(
                    $"{Names.Label(result, key)}, estimate",
                    Mark.Points,
                    tone,
                    [.. known.Select(row => row.Estimate.Value / main)],
                    [.. known.Select(row => row.Y)]
                )
                {
                    InLegend = false,
                }
            );
        }

        var factors = series.SelectMany(one => one.X).Where(double.IsFinite).ToList();
        return new Chart(
            "sensitivity",
            "How far the estimates move",
            "Each refit with its 95% interval, over the main estimate. On a part of the data, the model's other parameters are held. An interval that misses the upright line shows a part of the data that disagrees.",
            new Axis("Times the main fit", IsLog: true)
            {
                Range =
                [
                    Math.Max(factors.Min(), 1 / WidestFactor) / 1.02,
                    Math.Min(factors.Max(), WidestFactor) * 1.02,
                ],
            },
            new Axis("")
            {
                Labels = [.. rows.Select(row => Names.Capitalised(row.Change))],
                Range = [-0.6, rows.Count - 0.4],
            },
            series
        );
    }

    private static Tone ToneOf(FitResult result, string key)
    {
        if (Names.Region(key) is not null)
        {
            return Names.ToneOf(result, key);
        }

        return key == Quantity.Dispersal.Key ? Tone.Short : Tone.Medium;
    }
}
