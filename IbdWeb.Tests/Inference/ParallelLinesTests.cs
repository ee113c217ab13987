using System.Runtime.Intrinsics;
using IbdWeb.Core.Genetics;
using IbdWeb.Core.Geography;
using IbdWeb.Core.Inference.Pairs;
using IbdWeb.Core.Inference.Search;
using IbdWeb.Core.Model;
using IbdWeb.Core.Numerics;

namespace IbdWeb.Tests.Inference;

public class ParallelLinesTests
{
    [Theory]
    [InlineData(new[] { 0.5 })]
    [InlineData(new[] { -9, -6, -5.9, -1, 0, 0.2, 4, 9 })]
    [InlineData(new[] { 3.0, -7, 8, 0, -2 })]
    public void Each_line_gets_what_the_table_gives_for_it_alone(double[] offsets)
    {
        var random = new SeededRandom(1);
        var weights = new SegmentWeights(new Inheritance([1000], 1, new LengthBins([4, 20])));
        var table = new InterfaceTable([], new Box(-30, 0, 30, 30), new Demography([0.4, 0.9], [1, 1]), weights, 0.17);
        var values = Array.ConvertAll(table.Cells, _ => random.Normal());
        var vectors = Array.ConvertAll(values, value => Vector256.Create((float)value));
        var points = Enumerable
            .Range(0, 30)
            .Select(_ => new Point(16 * random.Uniform() - 8, 16 * random.Uniform() - 8))
            .ToArray();
        var lines = Array.ConvertAll(offsets, offset => new InterfaceLine(
            new Point(offset, 0),
            new Point(offset + 1, 2)
        ));
        var together = new ParallelLines(table, points, lines);
        var byLine = new Vector256<float>[lines.Length];
        var stencil = new Stencil();

        foreach (var (first, second) in points.Index().SelectMany(one => points.Index().Select(other => (one, other))))
        {
            together.Aim(first.Index, second.Index);
            together.Interpolate(vectors, byLine);

            foreach (var (line, quick) in lines.Zip(byLine))
            {
                table.Spread(line.ToFrame(first.Item), line.ToFrame(second.Item), stencil);
                Assert.Equal(stencil.Interpolate(values), quick[3], 1e-5);
            }
        }
    }
}
