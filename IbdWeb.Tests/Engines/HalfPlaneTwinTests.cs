using System.Numerics;
using IbdWeb.Core;
using IbdWeb.Core.Engines;
using IbdWeb.Core.Engines.Exact;
using IbdWeb.Core.Geography;
using IbdWeb.Core.Model;
using IbdWeb.Tests.Support;
using MathNet.Numerics.Integration;

namespace IbdWeb.Tests.Engines;

/// <summary>The exact engine against its formulas taken literally, with another contour and every integral by quadrature.</summary>
public class HalfPlaneTwinTests
{
    private static readonly SitePair[] Pairs =
    [
        SitePair.Across(-1.5, -0.4, 1),
        SitePair.Across(-0.7, 2, 0.5),
        SitePair.Across(0, 1.2, 3),
        SitePair.Across(0.8, 0.8),
    ];

    [Theory]
    [InlineData(1, 0, 2)]
    [InlineData(1, 0, 40)]
    [InlineData(4, 0, 10)]
    [InlineData(0.5, 3, 10)]
    public void Overlaps_match_the_plain_twin(double rightMass, double barrier, double time)
    {
        var movement = new Movement([0.4, 0.8], [1, rightMass], barrier);
        var overlaps = new double[2 * Pairs.Length];

        new HalfPlaneEngine(Pairs).Compute(movement, [time], overlaps, JobContext.Unwatched);

        Assert.All(overlaps.Index(), overlap =>
            Close.Within(
                Overlap(movement, Pairs[overlap.Index % Pairs.Length], overlap.Index / Pairs.Length, time),
                overlap.Item,
                1e-5,
                1e-10
            )
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void Depths_that_are_sums_of_others_give_what_they_give_alone(double barrier)
    {
        double[] nearer = [0, 0.3, 1.1, 7];
        double[] differences = [0, 0.2, 0.9, 2.5, 12];
        SitePair[] table =
        [
            .. from side in new[] { -1, 1 }
            from depth in nearer
            from difference in differences
            select SitePair.Across(side * Math.Max(depth, 1e-100), side * Math.Max(depth + difference, 1e-100), 0.7),
        ];
        double[] OverlapsOf(params SitePair[] pairs)
        {
            var overlaps = new double[2 * pairs.Length];
            new HalfPlaneEngine(pairs).Compute(
                new Movement([0.4, 0.8], [1, 2], barrier),
                [10],
                overlaps,
                JobContext.Unwatched
            );
            return overlaps;
        }

        var together = OverlapsOf(table);

        Assert.Equal(2 * 3 * 4, new DepthPairs(table).Parts.Count(parts => parts is not null));
        Assert.All(table, (pair, index) =>
        {
            var alone = OverlapsOf(pair);
            Close.Within(alone[0], together[index], 1e-9, 1e-13);
            Close.Within(alone[1], together[table.Length + index], 1e-9, 1e-13);
        });
    }

    /// <summary>Along the interface, an overlap is a mixture of Gaussians with variances between the two sides'.</summary>
    [Theory]
    [InlineData(2)]
    [InlineData(13)]
    [InlineData(70)]
    [InlineData(625)]
    public void The_waves_give_back_any_Gaussian_between_the_sides(double ratio)
    {
        var waves = Waves.For(new Movement([0.3, 0.3 * ratio], [1, 1], 0));

        Assert.InRange(waves.Length * Vector<double>.Count, 1, 700);
        foreach (var dispersal in MathNet.Numerics.Generate.LogSpaced(30, Math.Log10(0.3), Math.Log10(0.3 * ratio)))
        {
            var peak = 1 / (dispersal * Math.Sqrt(4 * Math.PI));
            var gaps = MathNet.Numerics.Generate.LogSpaced(40, -2, Math.Log10(11 * 0.3 * ratio)).Append(0);
            Assert.All(gaps, gap =>
            {
                var sum = waves.Sum(block =>
                    Vector.Dot(block.Across(gap), Vector.Exp(block.Numbers * block.Numbers * -(dispersal * dispersal)))
                );
                Assert.Equal(Math.Exp(-gap * gap / (4 * dispersal * dispersal)), sum / peak, 1e-12);
            });
        }
    }

    [Fact]
    public void With_equal_sides_the_sum_is_Gaussian_far_into_the_tail()
    {
        SitePair[] pairs =
        [
            .. Pairs,
            SitePair.Across(-6, 5, 4),
            SitePair.Across(-30, 25, 10),
            SitePair.Across(20, 21, 40),
        ];
        var overlaps = new double[2 * pairs.Length];

        new HalfPlaneEngine(pairs).Compute(new Movement([0.5, 0.5], [1, 1], 0), [12], overlaps, JobContext.Unwatched);

        Assert.All(pairs.Index(), pair =>
            Close.Within(
                Math.Exp(-Math.Pow(pair.Item.Distance, 2) / 12) / (12 * Math.PI),
                overlaps[pair.Index] + overlaps[pairs.Length + pair.Index],
                1e-6
            )
        );
    }

    private static double Overlap(Movement movement, SitePair pair, int region, double time)
    {
        double Product(double wave, double depth) =>
            Math.Cos(wave * (pair.First.At.Y - pair.Second.At.Y))
            * Invert(s => Transformed(movement, pair.First.At.X, region, depth, wave, s), time)
            * Invert(s => Transformed(movement, pair.Second.At.X, region, depth, wave, s), time);
        return GaussLegendreRule.Integrate(
                Product,
                0,
                5 / (0.4 * Math.Sqrt(time)),
                0,
                2 + 6 * movement.Dispersal[region] * Math.Sqrt(time),
                48
            ) / Math.PI;
    }

    private static Complex Transformed(
        Movement movement,
        double start,
        int region,
        double depth,
        double wave,
        Complex s
    )
    {
        var (own, from) = (HalfPlanes.SideOf(start), Math.Abs(start));
        Complex Decay(int side) => Complex.Sqrt(wave * wave + 2 * s / Math.Pow(movement.Dispersal[side], 2));
        double Conductivity(int side) => movement.Mass[side] * Math.Pow(movement.Dispersal[side], 2) / 2;
        Complex near = Conductivity(own) * Decay(own),
            far = Conductivity(1 - own) * Decay(1 - own);
        var beyond = 1 / (1 / far + movement.Barrier / Math.Sqrt(Conductivity(0) * Conductivity(1)));
        return movement.Mass[region]
            * (
                region == own
                    ? (
                        Complex.Exp(-Decay(own) * Math.Abs(depth - from))
                        + (near - beyond) / (near + beyond) * Complex.Exp(-Decay(own) * (depth + from))
                    ) / (2 * near)
                    : beyond / ((near + beyond) * far) * Complex.Exp(-Decay(own) * from - Decay(region) * depth)
            );
    }

    /// <summary>The trapezoid rule on the parabola s = μ(1 + iu)².</summary>
    private static double Invert(Func<Complex, Complex> transform, double time)
    {
        const int Points = 14;
        var (scale, step) = (Math.PI * Points / (12 * time), 3.0 / Points);
        return Enumerable
            .Range(0, Points)
            .Sum(index =>
            {
                var root = new Complex(1, (index + 0.5) * step);
                return (Complex.Exp(scale * root * root * time) * transform(scale * root * root) * root).Real
                    * 2
                    * scale
                    * step
                    / Math.PI;
            });
    }
}
