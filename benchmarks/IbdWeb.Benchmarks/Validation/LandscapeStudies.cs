using IbdWeb.Core.Geography;
using IbdWeb.Core.Numerics;
using IbdWeb.Tests.Engines;

namespace IbdWeb.Benchmarks.Validation;

/// <summary>Barriers of any shape, a strait and layers, on the island of the maps' validation.</summary>
internal static class LandscapeStudies
{
    private const string Process = "--process stepping-stone --deme-spacing 1 --genome 3000";
    private const double Level = 0.05;

    // The strait leans across the lattice.
    private const double StraitWidth = 2,
        StraitSlope = 0.25;

    private static readonly string Even = $"--dispersal {Landscape.UsualDispersal} --density {Landscape.UsualDensity}";

    public static Point[] River { get; } =
    [.. Enumerable.Range(-52, 105).Select(step => step / 4.0).Select(y => new Point(0.3 + 4 * Math.Sin(y / 4), y))];

    public static void Run(Laboratory laboratory, Report report)
    {
        var river = Shapes.Lines(("river", River));
        var all = laboratory.Run(
            "landscapes",
            [
                On("Winding river", 20, $"{Even} --barrier-widths 10") with
                {
                    Barriers = river,
                },
                On("Strait", 20, $"{Even} --crossings 3 --barrier-widths 10") with
                {
                    Habitat = Shapes.Regions(Shore(-1), Shore(1)),
                    Samples = seed =>
                        Landscape.Samples(seed, places: 100, each: 6, at =>
                            Math.Abs(at.X - StraitSlope * at.Y) > StraitWidth / 2
                        ),
                },
                // These two also count false claims, and 20 replicates cannot tell 5% of those from 15%.
                On("Layer that changes dispersal", 60, $"{Even} --dispersal-effects -0.3") with
                {
                    Layer = SmoothLayer,
                },
                On("Layer that changes density", 60, $"{Even} --density-effects 0.4") with
                {
                    Layer = SmoothLayer,
                },
                On("Layer that changes both", 20, $"{Even} --dispersal-effects -0.3 --density-effects 0.4") with
                {
                    Layer = SmoothLayer,
                },
                On("Unrelated layer on the hills", 40, "") with
                {
                    Layer = SmoothLayer,
                    Landscape = Landscape.Hills,
                },
                On("River that is no barrier", 40, $"{Even} --barrier-widths 0") with
                {
                    Barriers = river,
                },
            ]
        );
        report.Table(
            "Barriers and layers",
            "Study | Parameter | Truth | Bias | Covered | Claimed | Does not fit",
            from series in all
            from replicates in Tested(series)
            let outcomes = series.Outcomes()
            select $"{series.Name} | {replicates[0].Key} | {replicates[0].Truth} | {replicates.BiasText()} | {replicates.Covered():0%} | {Claimed(series, replicates[0].Key):0%} | {outcomes.Share(outcome => outcome.Misfits):0%}"
        );
        foreach (var series in all)
        {
            Tested(series).ForEach(replicates => Judge(report, series, replicates));
        }

        report.Target(
            "the unrelated layer is credited with either effect",
            all[5].Outcomes().Share(outcome => outcome.PValues.Values.Min() < Level),
            0,
            0.1
        );
        foreach (var series in all[..5])
        {
            var levels = series.Outcomes().ByParameter().Where(replicates => !replicates[0].Key.Contains('.')).ToList();
            report.Target(
                $"{series.Name}: larger bias of dispersal and density",
                levels.Max(replicates => Math.Abs(replicates.Bias())),
                0,
                0.1
            );
            report.Target($"{series.Name}: their coverage", levels.Average(Calibration.Covered), 0.85, 1);
        }
    }

    /// <summary>An ASCII grid of random waves, 16 to 48 demes long, with a standard deviation of about one.</summary>
    public static string SmoothLayer(ulong seed)
    {
        const int Waves = 12,
            Columns = 61,
            Rows = 49;
        var random = new SeededRandom(~seed);
        var waves = Enumerable
            .Range(0, Waves)
            .Select(_ =>
                (
                    Number: Math.Tau / (16 + 32 * random.Uniform()),
                    Bearing: Math.Tau * random.Uniform(),
                    Phase: Math.Tau * random.Uniform()
                )
            )
            .ToList();
        double At(int x, int y) =>
            Math.Sqrt(2.0 / Waves)
            * waves.Sum(wave =>
                Math.Cos(wave.Number * (x * Math.Cos(wave.Bearing) + y * Math.Sin(wave.Bearing)) + wave.Phase)
            );

        var rows = Enumerable
            .Range(0, Rows)
            .Select(row =>
                string.Join(
                    ' ',
                    Enumerable.Range(0, Columns).Select(column => $"{At(column - Columns / 2, Rows / 2 - row):F4}")
                )
            );
        return string.Join(
            '\n',
            rows.Prepend($"ncols {Columns}\nnrows {Rows}\nxllcenter {-Columns / 2}\nyllcenter {-Rows / 2}\ncellsize 1")
        );
    }

    private static Experiment On(string name, int replicates, string flags) =>
        new(name, replicates, $"{Process} {flags}", Experiment.TrueHabitat)
        {
            Samples = seed => Landscape.Samples(seed, places: 100, each: 6),
            Habitat = Landscape.Island,
        };

    /// <summary>The part of the island to the west (-1) or the east (1) of the strait.</summary>
    private static Point[] Shore(int side) =>
        [
            new(side * 18.5, -12.5),
            new(side * StraitWidth / 2 - 12.5 * StraitSlope, -12.5),
            new(side * StraitWidth / 2 + 12.5 * StraitSlope, 12.5),
            new(side * 18.5, 12.5),
        ];

    private static List<Measured[]> Tested(Series series) =>
        [
            .. series
                .Outcomes()
                .ByParameter()
                .Where(replicates => series.Outcomes()[0].PValues.ContainsKey(replicates[0].Key)),
        ];

    private static double Claimed(Series series, string key) =>
        series.Outcomes().Share(outcome => outcome.PValues[key] < Level);

    private static void Judge(Report report, Series series, Measured[] replicates)
    {
        var what = $"{series.Name}, {replicates[0].Key}";
        var isPresent = replicates[0].Truth != 0;
        report.Target($"{what}: claimed", Claimed(series, replicates[0].Key), isPresent ? 0.9 : 0, isPresent ? 1 : 0.1);
        report.Target($"{what}: covered", replicates.Covered(), 0.85, 1);
        if (isPresent)
        {
            report.Target($"{what}: bias", replicates.Bias(), -0.1, 0.1);
        }
    }
}
