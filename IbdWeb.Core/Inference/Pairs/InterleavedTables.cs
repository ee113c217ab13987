using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace IbdWeb.Core.Inference.Pairs;

/// <summary>
/// Several tables over the same cells, read at once. Interpolating them is bound by the processor's cache, so where they are
/// interpolated their values lie side by side, in single precision.
/// </summary>
internal sealed class InterleavedTables
{
    // Subnormal floats would slow every sum that they enter.
    private const double Negligible = 1e-30;

    // Three vectors are summed at once, which is all of a run for up to six tables.
    private const int Group = 24;

    private readonly double[][] tables;
    private readonly float[] interleaved;

    // Even, so that a run of four cells fills whole vectors.
    private readonly int width;

    public InterleavedTables(double[][] tables, IPairLayout layout)
    {
        this.tables = tables;
        width = tables.Length + tables.Length % 2;
        var length = layout.IsTable && tables.Length > 0 ? (long)tables[0].Length * width : 0;
        interleaved = new float[length <= Array.MaxLength ? length : 0];
        for (var table = 0; table < tables.Length && interleaved.Length > 0; table++)
        {
            var source = tables[table];
            for (var cell = 0; cell < source.Length; cell++)
            {
                interleaved[cell * width + table] = Math.Abs(source[cell]) < Negligible ? 0 : (float)source[cell];
            }
        }
    }

    /// <summary>Adds each table's value for a pair to its sum. The stencil's cells are counted from <paramref name="start"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(Span<double> sums, Stencil stencil, int start = 0)
    {
        if (interleaved.Length == 0 || stencil.Runs == 0)
        {
            for (var table = 0; table < tables.Length; table++)
            {
                sums[table] += stencil.Interpolate(tables[table].AsSpan(start));
            }

            return;
        }

        if (stencil.Layers.Count == 0)
        {
            AddLayer(sums, stencil, start, 1);
        }

        foreach (var (offset, weight) in stencil.Layers)
        {
            AddLayer(sums, stencil, start + offset, weight);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddLayer(Span<double> sums, Stencil stencil, int start, double weight)
    {
        Span<float> run = stackalloc float[4 * width + Group];
        for (var lane = 0; lane < 4 * width; lane += Group)
        {
            SumRuns(interleaved.AsSpan(start * width + lane), stencil, Math.Min(Group, 4 * width - lane), run[lane..]);
        }

        var along = stencil.Along * weight;
        for (var table = 0; table < tables.Length; table++)
        {
            sums[table] +=
                along[0] * run[table]
                + along[1] * run[width + table]
                + along[2] * run[2 * width + table]
                + along[3] * run[3 * width + table];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SumRuns(ReadOnlySpan<float> values, Stencil stencil, int count, Span<float> sums)
    {
        const int Lanes = Group / 3;
        var starts = stencil.Starts.AsSpan(0, stencil.Runs);
        var weights = stencil.RunWeights.AsSpan(0, starts.Length);
        Vector256<float> first = default,
            second = default,
            third = default;
        for (var index = 0; index < starts.Length; index++)
        {
            var run = values.Slice(starts[index] * width, count);
            var weight = Vector256.Create((float)weights[index]);
            first = Vector256.MultiplyAddEstimate(Vector256.Create(run), weight, first);
            if (run.Length >= 2 * Lanes)
            {
                second = Vector256.MultiplyAddEstimate(Vector256.Create(run[Lanes..]), weight, second);
            }

            if (run.Length >= 3 * Lanes)
            {
                third = Vector256.MultiplyAddEstimate(Vector256.Create(run[(2 * Lanes)..]), weight, third);
            }
        }

        first.CopyTo(sums);
        second.CopyTo(sums[Lanes..]);
        third.CopyTo(sums[(2 * Lanes)..]);
    }
}
