using IbdWeb.Core.Geography;
using IbdWeb.Core.Model;
using IbdWeb.Core.Results;

namespace IbdWeb.Core.Views;

/// <summary>Estimates with their intervals: one run's by region, or several runs' side by side.</summary>
internal static class EstimateCharts
{
    private const double Beside = 0.12;

    // Where the values and their bounds span this factor, a linear axis would squeeze the small ones.
    private const double WidestLinear = 5;

    public static List<Chart> Of(FitResult result, bool withFisher = false) =>
        [
            .. result
                .Parameters.Keys.GroupBy(Names.Quantity)
                .Where(keys => keys.Any(key => result.Parameters[key].IsDetermined))
                .Select(keys => OfQuantity(result, keys.Key, [.. keys], withFisher)),
        ];

    /// <summary>One chart for each quantity and unit, since runs in km and in map units cannot share an axis.</summary>
    public static List<Chart> SideBySide(IReadOnlyList<FitResult> results, string[] labels) =>
        [
            .. results
                .SelectMany(
                    (result, run) =>
                        result.Parameters.Select(parameter =>
                            (
                                Run: run,
                                parameter.Key,
                                Region: Names.RegionName(result, parameter.Key) ?? "everywhere",
                                Estimate: parameter.Value,
                                Tone: Names.ToneOf(result, parameter.Key)
                            )
                        )
                )
                .GroupBy(entry => (Quantity: Names.Quantity(entry.Key), entry.Estimate.Unit))
                .Select(
                    (group, chart) =>
                    {
                        var byKey = group.GroupBy(entry => entry.Region).ToList();
                        var series = byKey.Select(
                            (entries, index) =>
                                Intervals(
                                    entries.Key,
                                    entries.First().Tone,
                                    [
                                        .. entries.Select(entry =>
                                            entry.Run
                                            + Math.Min(Beside, 0.7 / byKey.Count) * (index - (byKey.Count - 1) / 2.0)
                                        ),
                                    ],
                                    [.. entries.Select(entry => entry.Estimate)]
                                )
                        );
                        return new Chart(
                            $"compared-{chart + 1}-{group.Key.Quantity}",
                            Names.Title(group.Key.Quantity),
                            "Each run's estimates with their 95% intervals.",
                            Categories("Run", labels),
                            ValueAxis(group.Key.Quantity, [.. group.Select(entry => entry.Estimate)]),
                            [.. series]
                        );
                    }
                ),
        ];

    public static List<Chart> OfReplicates(IReadOnlyList<FitResult> results) =>
        [
            .. results[0]
                .Parameters.GroupBy(parameter => Names.Quantity(parameter.Key))
                .Select(group =>
                {
                    var series = group.SelectMany(
                        (member, index) =>
                        {
                            var (tone, name) = (
                                Names.ToneOf(results[0], member.Key),
                                Names.Region(member.Key) ?? "estimate"
                            );
                            var estimates = Intervals(
                                name,
                                tone,
                                [
                                    .. results.Select(
                                        (_, replicate) => replicate + 1 + 0.5 * ((index + 0.5) / group.Count() - 0.5)
                                    ),
                                ],
                                [.. results.Select(result => PowerSummary.BesideTruth(result, member.Key))]
                            );
                            return results[0].Truth?.TryGetValue(member.Key, out var truth) == true
                                ? new[]
                                {
                                    estimates,
                                    Series.Level($"{name}, true", truth, 0.5, results.Count + 0.5) with
                                    {
                                        Tone = tone,
                                        InLegend = false,
                                        X =
                                        [
                                            .. results.SelectMany((_, before) => new[] { before + 0.5, before + 1.5 }),
                                        ],
                                        Y =
                                        [
                                            .. results.SelectMany(result =>
                                                Enumerable.Repeat(result.Truth![member.Key], 2)
                                            ),
                                        ],
                                    },
                                }
                                : [estimates];
                        }
                    );
                    return new Chart(
                        $"replicates-{group.Key}",
                        Names.Title(group.Key),
                        "Each replicate's estimate and 95% interval; about 19 in 20 should cross the dashed true value.",
                        new Axis("Replicate (number)"),
                        ValueAxis(
                            group.Key,
                            [.. results.SelectMany(result => group.Select(member => result.Parameters[member.Key]))]
                        ),
                        [.. series]
                    );
                }),
        ];

    private static Chart OfQuantity(FitResult result, string quantity, List<string> keys, bool withFisher)
    {
        var estimates = keys.ConvertAll(key => result.Parameters[key]);
        List<Series> series = [];
        foreach (var (index, key) in keys.Index())
        {
            var own = Intervals(Names.Label(result, key), Names.ToneOf(result, key), [index], [estimates[index]]);
            series.Add(own with { InLegend = false });
        }

        if (withFisher)
        {
            double[] beside = [.. keys.Select((_, index) => index + Beside)];
            var byFisher = estimates.ConvertAll(estimate => estimate with { Interval = estimate.FisherInterval });
            series.Add(Intervals("Fisher's interval", Tone.Faint, beside, byFisher));
        }

        if (result.Truth is { } truth)
        {
            var dashes = keys.Index()
                .Where(key => truth.ContainsKey(key.Item))
                .Select(key => new Point(key.Index, Angles.Near(key.Item, truth[key.Item], estimates[key.Index].Value)))
                .Select(middle => new Point[] { new(middle.X - 0.3, middle.Y), new(middle.X + 0.3, middle.Y) });
            series.Add(Series.Through("True value", Mark.Dashed, Tone.Ink, dashes));
        }

        string Label(string key) =>
            (Names.RegionName(result, key) ?? "everywhere")
            + (result.Parameters[key].IsDetermined ? "" : " (not determined)");

        var caption =
            DataWords.AreByDistance(result) ? "Estimates with Fisher's 95% intervals, which are too narrow."
            : withFisher
                ? "Estimates with calibrated 95% intervals. Fisher's, in grey, ignore that segments share ancestors."
            : "Estimates with calibrated 95% intervals.";
        return new Chart(
            $"estimates-{quantity}",
            Names.Title(quantity),
            caption,
            Categories("Region", [.. keys.Select(Label)]),
            ValueAxis(quantity, estimates),
            series
        );
    }

    private static Axis Categories(string title, string[] labels) =>
        new(title) { Labels = labels, Range = [-0.6, labels.Length - 0.4] };

    private static Axis ValueAxis(string quantity, List<Estimate> estimates)
    {
        var bounds = estimates.SelectMany(estimate => estimate.Interval).OfType<double>().DefaultIfEmpty(1).ToList();
        var isWide = Blocks.QuantityNamed(quantity).IsLogarithmic && bounds.Max() > WidestLinear * bounds.Min();
        return new Axis(Names.AxisTitle(Blocks.QuantityNamed(quantity), estimates[0].Unit), isWide)
        {
            Ticks = Angles.Ticks(quantity, bounds.Min(), bounds.Max()),
        };
    }

    // An estimate with an open interval means nothing, so it is not drawn.
    private static Series Intervals(string name, Tone tone, double[] positions, List<Estimate> estimates) =>
        new(
            name,
            Mark.Points,
            tone,
            positions,
            [.. estimates.Select(estimate => estimate.IsDetermined ? estimate.Value : double.NaN)]
        )
        {
            Low = [.. estimates.Select(estimate => estimate.Interval[0] ?? double.NaN)],
            High = [.. estimates.Select(estimate => estimate.Interval[1] ?? double.NaN)],
        };
}
