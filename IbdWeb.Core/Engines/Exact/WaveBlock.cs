using System.Numerics;
using System.Runtime.CompilerServices;
using IbdWeb.Core.Model;
using IbdWeb.Core.Numerics;

namespace IbdWeb.Core.Engines.Exact;

/// <summary>
/// What the interface does to one vector of wave numbers, at time 1. A lineage at depth d is the vector e = exp(−q·d) over
/// the contour, and the interface's part of an overlap is a bilinear form in the two lineages' vectors; docs/engines.md derives it.
/// </summary>
internal sealed class WaveBlock
{
    /// <summary>Real and imaginary parts of each contour point, interleaved.</summary>
    public const int Width = 2 * Points;

    private const int Points = TalbotContour.Points;

    private readonly ComplexLanes[][] decay = [new ComplexLanes[Points], new ComplexLanes[Points]];
    private readonly ComplexLanes[][] halfDirect = [new ComplexLanes[Points], new ComplexLanes[Points]];
    private readonly ComplexLanes[][] diagonal = [new ComplexLanes[Points], new ComplexLanes[Points]];

    // Indexed by source side × 2 + region.
    private readonly ComplexLanes[][] scattered = [.. Enumerable.Range(0, 4).Select(_ => new ComplexLanes[Points])];

    private readonly AlignedLanes forms = new(6 * Width * Width);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare(Vector<double> waveNumbers, Movement movement, double resistance)
    {
        for (var side = 0; side < 2; side++)
        {
            var variance = movement.Dispersal[side] * movement.Dispersal[side];
            for (var j = 0; j < Points; j++)
            {
                var shift = ComplexLanes.All(2 * TalbotContour.Nodes[j] / variance);
                decay[side][j] = new ComplexLanes(shift.Re + waveNumbers * waveNumbers, shift.Im).SqrtAboveAxis();
                halfDirect[side][j] =
                    ComplexLanes.All(TalbotContour.Weights[j] / (2 * variance)) * decay[side][j].Reciprocal();
            }
        }

        for (var side = 0; side < 2; side++)
        {
            PrepareSide(side, movement, resistance);
        }

        for (var region = 0; region < 2; region++)
        {
            PrepareForm(0, 0, region);
            PrepareForm(0, 1, region);
            PrepareForm(1, 1, region);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Lineage(int side, double depth, Span<Vector<double>> lineage)
    {
        var rates = decay[side];
        for (var j = 0; j < Points; j++)
        {
            var size = LaneMath.Exp(Vector.Max(rates[j].Re * -depth, new Vector<double>(-200)));
            var (sin, cos) = LaneMath.SinCos(rates[j].Im * -depth);
            (lineage[2 * j], lineage[2 * j + 1]) = (size * cos, size * sin);
        }
    }

    /// <summary>A lineage at the sum of two depths is the product of those at each, which is much quicker than its exponential.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void LineageAtSum(
        ReadOnlySpan<Vector<double>> first,
        ReadOnlySpan<Vector<double>> second,
        Span<Vector<double>> lineage
    )
    {
        // Products of smaller numbers would be subnormal, and slow.
        var negligible = new Vector<double>(1e-100);
        for (var at = 0; at < Width; at += 2)
        {
            var product = new ComplexLanes(first[at], first[at + 1]) * new ComplexLanes(second[at], second[at + 1]);
            var counts = Vector.GreaterThan(Vector.Abs(product.Re) + Vector.Abs(product.Im), negligible);
            lineage[at] = Vector.ConditionalSelect(counts, product.Re, default);
            lineage[at + 1] = Vector.ConditionalSelect(counts, product.Im, default);
        }
    }

    /// <summary>
    /// Applies the form to the first lineage, so that the overlap with any second one at depth d is
    /// (<paramref name="constant"/> + d·<paramref name="perDepth"/>) · e. Only the second lineage's own region has a part per depth.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Contract(
        int firstSide,
        int secondSide,
        int region,
        double firstDepth,
        ReadOnlySpan<Vector<double>> first,
        Span<Vector<double>> constant,
        Span<Vector<double>> perDepth
    )
    {
        var form = Form(firstSide, secondSide, region);
        for (var row = 0; row < Width; row += 3)
        {
            (constant[row], constant[row + 1], constant[row + 2]) = LaneDots.Three(
                form[(row * Width)..],
                form[((row + 1) * Width)..],
                form[((row + 2) * Width)..],
                first
            );
        }

        ComplexLanes[] direct = halfDirect[region],
            ofFirst = scattered[firstSide * 2 + region],
            ofSecond = scattered[secondSide * 2 + region];
        for (var l = 0; l < Points && (firstSide == region || secondSide == region); l++)
        {
            var met = new ComplexLanes(first[2 * l], first[2 * l + 1]) * direct[l];
            if (firstSide == region)
            {
                var own = met * ofSecond[l] * firstDepth;
                (constant[2 * l], constant[2 * l + 1]) = (constant[2 * l] + own.Re, constant[2 * l + 1] - own.Im);
            }

            if (secondSide == region)
            {
                var other = met * ofFirst[l];
                (perDepth[2 * l], perDepth[2 * l + 1]) = (other.Re, -other.Im);
            }
        }
    }

    // The first side is never right of the second.
    private Span<Vector<double>> Form(int firstSide, int secondSide, int region) =>
        forms.Span.Slice(((firstSide + secondSide) * 2 + region) * Width * Width, Width * Width);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PrepareSide(int side, Movement movement, double resistance)
    {
        var far = 1 - side;
        ComplexLanes[] q = decay[side],
            direct = halfDirect[side];
        for (var j = 0; j < Points; j++)
        {
            var admittance = q[j] * movement.Conductivity(side);
            var farImpedance = (decay[far][j] * movement.Conductivity(far)).Reciprocal();
            var beyond = (farImpedance + ComplexLanes.All(resistance)).Reciprocal();
            var total = (admittance + beyond).Reciprocal();
            scattered[side * 2 + side][j] = direct[j] * (admittance - beyond) * total * 2;
            scattered[side * 2 + far][j] =
                ComplexLanes.All(TalbotContour.Weights[j] * movement.Mass[far]) * beyond * total * farImpedance;

            ComplexLanes sum = default;
            for (var l = 0; l < Points; l++)
            {
                var withSame = (q[l] + q[j]).Reciprocal() + (l == j ? default : (q[l] - q[j]).Reciprocal());
                var withConjugate = (q[l].Conjugate + q[j]).Reciprocal() + (q[l].Conjugate - q[j]).Reciprocal();
                sum += direct[l] * withSame + direct[l].Conjugate * withConjugate;
            }

            diagonal[side][j] = sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PrepareForm(int firstSide, int secondSide, int region)
    {
        ComplexLanes[] q = decay[region],
            direct = halfDirect[region];
        ComplexLanes[] first = scattered[firstSide * 2 + region],
            second = scattered[secondSide * 2 + region];
        var form = Form(firstSide, secondSide, region);
        for (var j = 0; j < Points; j++)
        {
            for (var l = 0; l < Points; l++)
            {
                // The overlap is Re Σ (same·e1·e2 + conjugate·e1·ē2).
                var same = first[j] * second[l] * (q[j] + q[l]).Reciprocal() * 0.5;
                var conjugate = first[j] * second[l].Conjugate * (q[j] + q[l].Conjugate).Reciprocal() * 0.5;
                var gap = j == l ? default : (q[j] - q[l]).Reciprocal();
                var conjugateGap = (q[j] - q[l].Conjugate).Reciprocal();
                if (secondSide == region)
                {
                    same += first[j] * (j == l ? diagonal[region][j] : direct[l] * gap);
                    conjugate += first[j] * direct[l].Conjugate * conjugateGap;
                }

                if (firstSide == region)
                {
                    same += second[l] * (j == l ? diagonal[region][l] : direct[j] * gap * -1);
                    conjugate -= second[l].Conjugate * direct[j] * conjugateGap;
                }

                form[2 * l * Width + 2 * j] = same.Re + conjugate.Re;
                form[2 * l * Width + 2 * j + 1] = -(same.Im + conjugate.Im);
                form[(2 * l + 1) * Width + 2 * j] = conjugate.Im - same.Im;
                form[(2 * l + 1) * Width + 2 * j + 1] = conjugate.Re - same.Re;
            }
        }
    }
}
