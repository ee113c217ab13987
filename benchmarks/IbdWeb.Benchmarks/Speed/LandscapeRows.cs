using BitMiracle.LibTiff.Classic;
using IbdWeb.Benchmarks.Validation;
using IbdWeb.Core;
using IbdWeb.Core.Options;
using IbdWeb.Core.Pipelines;
using IbdWeb.Tests.Engines;
using IbdWeb.Tests.Support;

namespace IbdWeb.Benchmarks.Speed;

/// <summary>Barriers and layers on the island of the validation, with 600 genomes at 100 places.</summary>
internal static class LandscapeRows
{
    private const string Genetics = "--ploidy 1 --genome 3000";
    private const string Even = "--dispersal 0.7 --density 80 --deme-spacing 1";

    private static readonly string[] GridNames = ["forest", "rain", "soil"];

    public static void Barriers(Bench bench)
    {
        var folder = bench.Folder("barriers");
        File.WriteAllText(
            Path.Combine(folder, "barriers.geojson"),
            Shapes.Lines(
                ("river", LandscapeStudies.River),
                ("road", [new(-19, 3.3), new(19, -4.1)]),
                ("ridge", [new(9.2, 13), new(11.6, 1)])
            )
        );
        Measure(bench, "Three barriers", folder, "--barrier-widths river=10,road=3,ridge=0", mostSeconds: 5);
    }

    public static void Layers(Bench bench)
    {
        foreach (var side in new[] { 200, 10_000 })
        {
            var folder = bench.Folder($"layers-{side}");
            var layers = Directory.CreateDirectory(Path.Combine(folder, "covariates")).FullName;
            WriteWaves(Path.Combine(layers, "height.tif"), side);
            foreach (var (seed, name) in GridNames.Index())
            {
                File.WriteAllText(Path.Combine(layers, $"{name}.asc"), LandscapeStudies.SmoothLayer((ulong)seed));
            }

            Measure(
                bench,
                $"Four layers, one a GeoTIFF of {side * side:N0} cells",
                folder,
                "--dispersal-effects forest=-0.3 --density-effects height=0.0003",
                mostSeconds: 15
            );
        }
    }

    private static void Measure(Bench bench, string work, string folder, string truth, double mostSeconds)
    {
        File.WriteAllText(Path.Combine(folder, "samples.csv"), Landscape.Samples(1, places: 100, each: 6));
        File.WriteAllText(Path.Combine(folder, "habitat.geojson"), Landscape.Island);
        File.WriteAllText(Path.Combine(folder, ChildJob.FlagsFile), Genetics);
        var simulated = SimulatePipeline.Run(
            Settings.Resolve(Drafts.With(ChildJob.DraftOf(folder), $"{Even} {truth}"), Command.Simulate),
            JobContext.Unwatched
        );
        using (var segments = File.CreateText(Path.Combine(folder, "segments.csv")))
        {
            simulated.WriteCsv(segments);
        }

        var command = Timing.Median(3, () =>
            ChildJob.Watch(bench.Program, ["fit", .. ChildJob.Arguments(folder)]).Timing
        );
        bench.Time($"{work}, as a command", command, mostSeconds);
        bench.Job($"{work}, as a job with its charts", folder, mostSeconds, mostMegabytes: 1000);
    }

    /// <summary>Hills of about a thousand units, in a square of 50 about the island. It is compressed in strips, as GDAL writes it.</summary>
    private static void WriteWaves(string path, int side)
    {
        const TiffTag PixelScale = (TiffTag)33550,
            TiePoint = (TiffTag)33922;
        var cell = 50.0 / side;
        using var tiff = Tiff.Open(path, "w");
        tiff.MergeFieldInfo(
            [
                .. new[] { PixelScale, TiePoint }.Select(tag => new TiffFieldInfo(
                    tag,
                    -1,
                    -1,
                    TiffType.DOUBLE,
                    FieldBit.Custom,
                    true,
                    true,
                    $"{tag}"
                )),
            ],
            2
        );
        tiff.SetField(TiffTag.IMAGEWIDTH, side);
        tiff.SetField(TiffTag.IMAGELENGTH, side);
        tiff.SetField(TiffTag.BITSPERSAMPLE, 16);
        tiff.SetField(TiffTag.ROWSPERSTRIP, 1);
        tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
        tiff.SetField(TiffTag.PHOTOMETRIC, Photometric.MINISBLACK);
        tiff.SetField(TiffTag.COMPRESSION, Compression.ADOBE_DEFLATE);
        tiff.SetField(TiffTag.PREDICTOR, Predictor.HORIZONTAL);
        tiff.SetField(PixelScale, 3, new[] { cell, cell, 0 });
        tiff.SetField(TiePoint, 6, new[] { 0, 0, 0, -25.0, 25, 0 });
        for (var row = 0; row < side; row++)
        {
            var heights = Enumerable
                .Range(0, side)
                .Select(column => (ushort)(3000 + 2000 * Math.Sin(column * cell / 4) * Math.Cos(row * cell / 3)))
                .ToArray();
            tiff.WriteScanline(System.Runtime.InteropServices.MemoryMarshal.AsBytes<ushort>(heights).ToArray(), row);
        }
    }
}
