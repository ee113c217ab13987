using IbdWeb.Core.Geography;
using IbdWeb.Core.Inference.Pairs;
using IbdWeb.Core.Numerics;
using IbdWeb.Core.Studies;

namespace IbdWeb.Tests.Inference;

public class InterleavedTablesTests
{
    [Theory]
    [InlineData(0.05, double.MaxValue)]
    [InlineData(0.3, 0.001)]
    [InlineData(0.002, double.MaxValue)]
    public void An_axis_uses_the_nodes_around_a_value_and_reproduces_a_cubic(double fineness, double finest)
    {
        static double Cubic(double x) => 2 - x + 0.3 * x * x - 0.01 * x * x * x;
        var axis = new TableAxis(reach: 50, scale: 2, fineness, finest);
        var random = new SeededRandom(1);
        var values = Enumerable.Range(0, 2000).Select(_ => 52 * Math.Pow(random.Uniform(), 3)).Concat(axis.Nodes);
        foreach (var value in values)
        {
            var first = axis.Locate(value, out var weights);

            Assert.Equal(
                Math.Clamp(Array.FindLastIndex(axis.Nodes, node => node <= value) - 1, 0, axis.Count - 4),
                first
            );
            var interpolated = Enumerable.Range(0, 4).Sum(node => weights[node] * Cubic(axis.Nodes[first + node]));
            Assert.Equal(Cubic(value), interpolated, 1e-6);
        }
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(4, 0)]
    [InlineData(5, 3)]
    [InlineData(9, 0)]
    [InlineData(14, 2)]
    public void Interleaved_tables_give_what_each_gives_alone(int count, int layers)
    {
        var random = new SeededRandom(2);
        var layout = new DistanceTable([new Site(new Point(0, 0)), new Site(new Point(3, 1))], 10, true, false);
        var stencil = new Stencil();
        layout.Spread(0, 1, stencil);
        var cells = layout.Cells.Length;
        stencil.Layers.AddRange(Enumerable.Range(0, layers).Select(layer => (layer * cells, random.Normal())));
        var tables = Enumerable
            .Range(0, count)
            .Select(_ => Enumerable.Range(0, 4 * cells).Select(_ => random.Normal()).ToArray())
            .ToArray();
        var sums = new double[count];

        new InterleavedTables(tables, layout).AddTo(sums, stencil, start: cells);

        Assert.All(tables, (table, index) => Assert.Equal(stencil.Interpolate(table.AsSpan(cells)), sums[index], 1e-5));
    }
}
