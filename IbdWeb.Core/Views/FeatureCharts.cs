using IbdWeb.Core.Genetics;
using IbdWeb.Core.Model;
using IbdWeb.Core.Options;
using IbdWeb.Core.Results;

namespace IbdWeb.Core.Views;

/// <summary>What a fat tail and a caller's errors look like. They need only the result.</summary>
internal static class FeatureCharts
{
    private const int Points = 80;

    /// <summary>Null without a fat tail, or if the data do not determine it.</summary>
    public static Chart? ParentDistances(FitResult result)
    {
        // The curves end where this share of parents is left.
        const double Rarest = 1e-4;
        if (OptionParser.Split(result.AsGiven?.GetValueOrDefault(Blocks.Tail.Key) ?? "") is not [var share, var ratio])
        {
            return null;
        }

        string[] keys = [TailBlock.Share.Key, TailBlock.Ratio.Key];
        if (keys.Any(key => result.Parameters.GetValueOrDefault(key) is { IsDetermined: false }))
        {
            return null;
        }

        var tail = new FatTail(share, ratio);
        var dispersals = result.Parameters.Where(entry => Names.Quantity(entry.Key) == Quantity.Dispersal.Key).ToList();
        var nearest = dispersals.Min(entry => entry.Value.Value) * tail.LocalFactor / 4;
        var farthest =
            dispersals.Max(entry => entry.Value.Value) * Math.Max(1, tail.FarFactor) * Math.Sqrt(-2 * Math.Log(Rarest));
        double[] distances =
        [
            .. Enumerable
                .Range(0, Points + 1)
                .Select(step => nearest * Math.Pow(farthest / nearest, (double)step / Points)),
        ];

        // The distance of a Gaussian move has Rayleigh's distribution.
        static double Beyond(double distance, double dispersal) =>
            Math.Exp(-distance * distance / (2 * dispersal * dispersal));
        double[] Curve(Func<double, double> shareBeyond) =>
            Array.ConvertAll(distances, distance =>
                shareBeyond(distance) is >= Rarest / 10 and var value ? value : double.NaN
            );

        List<Series> series = [];
        foreach (var (key, (dispersal, _, _, _)) in dispersals)
        {
            var (name, tone) = (Names.RegionName(result, key) ?? "Fitted", Names.ToneOf(result, key));
            var fitted = Curve(distance =>
                (1 - share) * Beyond(distance, dispersal * tail.LocalFactor)
                + share * Beyond(distance, dispersal * tail.FarFactor)
            );
            series.Add(new Series(name, Mark.Line, tone, distances, fitted));
            series.Add(
                new Series(
                    $"{name}, with the same dispersal and no tail",
                    Mark.Dashed,
                    tone,
                    distances,
                    Curve(distance => Beyond(distance, dispersal))
                )
            );
        }

        return new Chart(
            "parent-distances",
            "How far parents come",
            "The share of parents who come from beyond each distance. A fat tail has more near parents and more distant ones than a Gaussian spread does.",
            new Axis($"Distance from parent to offspring ({Names.DistanceUnit(result)})", IsLog: true),
            new Axis("Share of parents from farther", IsLog: true) { Range = [Rarest, 1.2] },
            series
        );
    }

    /// <summary>Null unless the caller's errors were fitted, or given as numbers.</summary>
    public static Chart? Caller(FitResult result)
    {
        // The lengths shown, as a multiple of the shortest.
        const double Longest = 4;
        // The errors of calls from genotypes are measured, and have a chart of their own.
        if (
            result.Calling is not null
            || CallerFaults.Parse(result.AsGiven?.GetValueOrDefault(Vocabulary.ErrorModel.Key) ?? "") is not { } faults
        )
        {
            return null;
        }

        double[] lengths =
        [
            .. Enumerable
                .Range(0, Points + 1)
                .Select(step => faults.ShortestCm * double.Lerp(1, Longest, (double)step / Points)),
        ];
        List<Series> series = [];
        void Draw(bool isPresent, string name, Tone tone, Func<double, double> percent)
        {
            if (isPresent)
            {
                series.Add(
                    new Series(
                        name,
                        Mark.Line,
                        tone,
                        lengths,
                        Array.ConvertAll(lengths, length => 100 * percent(length))
                    )
                );
            }
        }

        Draw(faults.Breaks > 0, "Segments that are broken", Tone.Short, length =>
            1 - Math.Exp(-faults.Breaks * length)
        );
        Draw(faults.OvershootCm > 0, "Part of a call that is overshoot", Tone.Medium, length =>
            faults.OvershootCm / length
        );
        Draw(faults.MissedShare > 0, "Segments that are missed", Tone.Long, length => 1 - faults.Detected(length));
        var falseShare = result.Parameters.GetValueOrDefault("callerFalse")?.Value ?? 0;
        Draw(falseShare > 0, "False calls, beside all of the shortest", Tone.Fourth, length =>
            falseShare * faults.FalseOver(length) / faults.FalsePerPair
        );
        return new Chart(
            "caller",
            "What the caller is thought to do",
            "The errors that the fit allows for, by length. They are inferred from the calls themselves, and not measured.",
            new Axis("Length (cM)"),
            new Axis("Share (%)") { Range = [0, 1.1 * series.SelectMany(curve => curve.Y).Append(1).Max()] },
            series
        );
    }
}
