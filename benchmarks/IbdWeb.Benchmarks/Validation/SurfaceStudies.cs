using IbdWeb.Core.Diagnostics;

namespace IbdWeb.Benchmarks.Validation;

/// <summary>Smooth maps of landscapes that are known.</summary>
internal static class SurfaceStudies
{
    public static void Run(Laboratory laboratory, Report report)
    {
        var all = laboratory.Run(
            "surfaces",
            [
                On(Landscape.Hills, 10),
                On(Landscape.Valley, 10),
                On(Landscape.Flat, 40),
                On(Landscape.Valley, 10) with
                {
                    Name = "Valley for 10 generations",
                    OldestRelief = 10,
                },
            ]
        );
        var maps = Array.ConvertAll(all, series =>
            series.Outcomes().Select(outcome => outcome.Map).OfType<MapScore>().ToArray()
        );
        var (hills, valley, flat, young) = (maps[0], maps[1], maps[2], maps[3]);
        report.Table(
            "Maps",
            "Landscape | Test rejects | σ: correlation, error, covered | Density: correlation, error, covered | `model-misfit` | `map-too-steep`",
            all[..3]
                .Zip(maps, (series, scores) =>
                    $"{series.Name} | {Rejected(scores):0%} | {Summary(scores.Select(map => map.Dispersal))} | {Summary(scores.Select(map => map.Density))} | {series.Outcomes().Share(outcome => outcome.Misfits):0%} | {series.Outcomes().Share(outcome => outcome.Warnings.Contains(GeographyWarnings.TooSteep)):0%}"
                )
        );
        report.Table(
            "The valley's depth, as a factor",
            "Landscape | Test rejects | Density | σ by short segments | σ by long ones | Deeper by long ones",
            all.Zip(maps)
                .Where(study => study.First.Name.StartsWith("Valley", StringComparison.Ordinal))
                .Select(study =>
                {
                    double Factor(Func<MapScore, double> depth) => Math.Exp(study.Second.Average(depth));

                    return $"{study.First.Name} | {Rejected(study.Second):0%} | {Factor(map => map.Density.Depth):0.00} | {Factor(map => map.DepthThen):0.00} | {Factor(map => map.DepthNow):0.00} | {Deeper(study.Second):0%}";
                })
        );
        report.Target("hills: correlation of dispersal", hills.Average(map => map.Dispersal.Correlation), 0.93, 1);
        report.Target("hills: correlation of density", hills.Average(map => map.Density.Correlation), 0.93, 1);
        report.Target("hills: error of dispersal", hills.Average(map => map.Dispersal.Error), 0, 0.1);
        report.Target("hills: error of density", hills.Average(map => map.Density.Error), 0, 0.13);
        report.Target("valley: correlation of dispersal", valley.Average(map => map.Dispersal.Correlation), 0.9, 1);
        report.Target("valley: depth of density", valley.Average(map => map.Density.Depth), -0.05, 0.05);
        report.Target(
            "flat: larger error",
            flat.Average(map => Math.Max(map.Dispersal.Error, map.Density.Error)),
            0,
            0.04
        );
        report.Target("flat: rejections", Rejected(flat), 0, 0.1);
        report.Target("rejections of hills and valley", Rejected([.. hills, .. valley]), 1, 1);
        foreach (var (series, scores) in all[..3].Zip(maps))
        {
            report.Target(
                $"{series.Name}: area covered",
                scores.Average(map => map.Dispersal.Covered + map.Density.Covered) / 2,
                0.85,
                1
            );
        }

        report.Target(
            "young valley: deeper by long segments, on average",
            young.Average(map => map.DepthThen - map.DepthNow),
            0.05,
            1
        );
    }

    private static Experiment On(Landscape landscape, int replicates) =>
        new(
            landscape.Name,
            replicates,
            "--process stepping-stone --deme-spacing 1 --genome 3000",
            $"{Experiment.TrueHabitat} --surface both"
        )
        {
            Samples = seed => Landscape.Samples(seed, places: 100, each: 6),
            Habitat = Landscape.Island,
            Landscape = landscape,
        };

    private static double Rejected(MapScore[] maps) => maps.Share(map => map.PValue < 0.05);

    /// <summary>By 5% or more, so that rounding does not count.</summary>
    private static double Deeper(MapScore[] maps) => maps.Share(map => map.DepthNow < map.DepthThen - 0.05);

    private static string Summary(IEnumerable<FieldScore> fields) =>
        $"{fields.Average(field => field.Correlation):0.00}, {fields.Average(field => field.Error):0.000}, {fields.Average(field => field.Covered):0%}";
}
