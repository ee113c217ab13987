using System.Text;
using System.Text.Json.Nodes;
using IbdWeb.Core.Geography;
using IbdWeb.Core.Results;

namespace IbdWeb.Core.Views.Surfaces;

/// <summary>A result's map for other programs, with the same columns in both formats. docs/maps.md describes them.</summary>
internal sealed class MapFiles(FitResult result, SurfaceResult surface)
{
    public const string CsvName = "map.csv";
    public const string GeoJsonName = "map.geojson";

    // Anticlockwise and closed, in cells from the middle.
    private static readonly Point[] Square =
    [
        new(-0.5, -0.5),
        new(0.5, -0.5),
        new(0.5, 0.5),
        new(-0.5, 0.5),
        new(-0.5, -0.5),
    ];

    private string Fits => CheckWords.InShort(result);

    /// <summary>Both files, or none if the result has no map.</summary>
    public static (string Name, string Text)[] Of(FitResult result) =>
        result.Surface is { } map && new MapFiles(result, map) is var files
            ? [(CsvName, files.Csv()), (GeoJsonName, files.GeoJson())]
            : [];

    /// <summary>A row for each point. expect and simulate read it back.</summary>
    public string Csv()
    {
        var columns = Columns().ToList();
        var table = new StringBuilder();
        table
            .AppendJoin(
                ',',
                [
                    surface.InDegrees ? "longitude,latitude" : "x,y",
                    .. columns.Select(column => column.Name),
                    "model_fits",
                ]
            )
            .Append('\n');
        for (var point = 0; point < surface.X.Length; point++)
        {
            var values = columns.Select(column => ChartCsv.Number(column.Of(point)));
            table.AppendJoin(',', [$"{surface.X[point]}", $"{surface.Y[point]}", .. values, Fits]).Append('\n');
        }

        return table.ToString();
    }

    /// <summary>A square polygon for each point, so that a GIS can shade them with no interpolation.</summary>
    public string GeoJson()
    {
        var grid = new MapGrid(surface);
        var columns = Columns().ToList();
        JsonObject Feature(int point)
        {
            var properties = new JsonObject(
                columns.Select(column => KeyValuePair.Create(column.Name, (JsonNode?)column.Of(point)))
            )
            {
                ["model_fits"] = Fits,
            };
            return new JsonObject
            {
                ["type"] = "Feature",
                ["geometry"] = new JsonObject
                {
                    ["type"] = "Polygon",
                    ["coordinates"] = new JsonArray(Ring(grid, point)),
                },
                ["properties"] = properties,
            };
        }

        var features = Enumerable.Range(0, grid.Points.Length).Select(point => Feature(point).ToJsonString());
        return $"{{\"type\":\"FeatureCollection\",\"features\":[\n{string.Join(",\n", features)}\n]}}\n";
    }

    private JsonArray Ring(MapGrid grid, int point)
    {
        var (column, row) = grid.CellOf(grid.Points[point]);
        JsonNode Corner(Point offset)
        {
            var (x, y) = grid.Projection.ToUser(grid.PlaceOf(column + offset.X, row + offset.Y));

            // A cell on longitude 180 stays on one side, or it would be drawn right round the Earth.
            var turns = surface.InDegrees ? Math.Round((surface.X[point] - x) / 360) : 0;
            return new JsonArray(Digits.Round(x + 360 * turns, 10), Digits.Round(y, 10));
        }

        return [.. Square.Select(Corner)];
    }

    private IEnumerable<(string Name, Func<int, double?> Of)> Columns()
    {
        var layers = MapLayer.Of(result);
        foreach (var layer in layers)
        {
            yield return (layer.Key, point => layer.Values.Estimate[point]);
            yield return ($"{layer.Key}_low_95", point => layer.Values.Lower?[point]);
            yield return ($"{layer.Key}_high_95", point => layer.Values.Upper?[point]);
            yield return ($"{layer.Key}_support", point => layer.Values.Relief?.Support[point]);
            yield return ($"{layer.Key}_differs", point => layer.Differs(point));
            if (EstimateWords.GenerationOf(result, layer.Key) is { } generation)
            {
                yield return ($"{layer.Key}_generation", _ => generation);
            }
        }

        foreach (var layer in layers)
        {
            if (layer is { Surface.ThenAndNow: { } eras, Ratio: { } ratio, WasMapped: true })
            {
                yield return ($"{layer.Key}_then", point => layer.In(eras.Then)[point]);
                yield return ($"{layer.Key}_now", point => layer.In(eras.Now)[point]);
                yield return ($"{layer.Key}_ratio", point => ratio.Estimate[point]);
                yield return ($"{layer.Key}_ratio_low_95", point => ratio.Lower?[point]);
                yield return ($"{layer.Key}_ratio_high_95", point => ratio.Upper?[point]);
            }
        }
    }
}
