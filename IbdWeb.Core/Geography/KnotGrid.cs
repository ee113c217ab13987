namespace IbdWeb.Core.Geography;

/// <summary>Where a point lies in a grid of knots.</summary>
/// <param name="Square">The knot at the lower left corner of its square.</param>
/// <param name="Across">From that corner to the right, from 0 to 1.</param>
/// <param name="Up">From that corner upwards.</param>
internal readonly record struct GridPlace(int Square, double Across, double Up)
{
    public const int Corners = 4;

    /// <summary>Corners are numbered by rows, from the lower left.</summary>
    public double WeightOf(int corner) => (corner % 2 == 0 ? 1 - Across : Across) * (corner < 2 ? 1 - Up : Up);
}

/// <summary>A square grid with a value at each knot, row by row. Values are bilinear between knots, and constant outwards from the rim.</summary>
internal sealed record KnotGrid(Point Origin, double Spacing, int Columns, int Rows)
{
    public int Count => Columns * Rows;

    /// <summary>Knots are at multiples of the spacing, so that they tell nothing of the box's exact edges.</summary>
    public static KnotGrid Covering(Box box, double spacing)
    {
        const double Rounding = 1e-6;
        var left = Math.Floor(box.MinX / spacing + Rounding);
        var bottom = Math.Floor(box.MinY / spacing + Rounding);
        var columns = Math.Ceiling(box.MaxX / spacing - Rounding) - left + 1;
        var rows = Math.Ceiling(box.MaxY / spacing - Rounding) - bottom + 1;
        return new KnotGrid(
            new Point(left * spacing, bottom * spacing),
            spacing,
            (int)Math.Max(2, columns),
            (int)Math.Max(2, rows)
        );
    }

    public Point Position(int knot) =>
        new(Origin.X + Spacing * (knot % Columns), Origin.Y + Spacing * (knot / Columns));

    public int KnotAt(int square, int corner) => square + corner % 2 + corner / 2 * Columns;

    /// <summary>Each pair of neighbours in a row or a column.</summary>
    public IEnumerable<(int First, int Second)> Edges()
    {
        var inRows = Enumerable
            .Range(0, Count)
            .Where(knot => (knot + 1) % Columns != 0)
            .Select(knot => (knot, knot + 1));
        var inColumns = Enumerable.Range(0, Count - Columns).Select(knot => (knot, knot + Columns));
        return inRows.Concat(inColumns);
    }

    /// <summary>The same area, with each square cut into so many along each side.</summary>
    public KnotGrid Refined(int times) =>
        new(Origin, Spacing / times, (Columns - 1) * times + 1, (Rows - 1) * times + 1);

    public GridPlace Locate(Point point)
    {
        var across = Math.Clamp((point.X - Origin.X) / Spacing, 0, Columns - 1);
        var up = Math.Clamp((point.Y - Origin.Y) / Spacing, 0, Rows - 1);
        var column = Math.Min((int)across, Columns - 2);
        var row = Math.Min((int)up, Rows - 2);
        return new GridPlace(row * Columns + column, across - column, up - row);
    }

    /// <summary>The four knots around a point, with their weights.</summary>
    public (int Knot, double Weight)[] Around(Point point)
    {
        var place = Locate(point);
        return
        [
            .. Enumerable
                .Range(0, GridPlace.Corners)
                .Select(corner => (KnotAt(place.Square, corner), place.WeightOf(corner))),
        ];
    }

    /// <summary>All of them if several are as near, so that a mirrored point has the mirrored answer.</summary>
    public IEnumerable<int> Nearest(Point point)
    {
        const double Rounding = 1e-9;
        var corners = Around(point);
        var most = corners.Max(corner => corner.Weight);
        return corners.Where(corner => corner.Weight > most - Rounding).Select(corner => corner.Knot);
    }

    public double Interpolate(ReadOnlySpan<double> values, Point point)
    {
        var place = Locate(point);
        double sum = 0;
        for (var corner = 0; corner < GridPlace.Corners; corner++)
        {
            sum += place.WeightOf(corner) * values[KnotAt(place.Square, corner)];
        }

        return sum;
    }
}
