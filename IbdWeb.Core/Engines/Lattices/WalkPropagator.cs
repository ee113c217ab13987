using System.Numerics;
using System.Runtime.CompilerServices;

namespace IbdWeb.Core.Engines.Lattices;

/// <summary>
/// Advances the walk in continuous time, the limit of many sub-steps, which is smooth in the parameters. A Chebyshev
/// series takes about √t sweeps where sub-steps would take t. Each vector lane carries another sample's lineage.
/// </summary>
internal sealed class WalkPropagator
{
    private readonly int columns;
    private readonly double fastestRate;
    private readonly Stencil[] stencils;

    public WalkPropagator(LatticeWalk walk, Work work)
    {
        columns = walk.Columns;
        fastestRate = Math.Max(walk.FastestRate(work), 1e-300);
        stencils = [.. Enumerable.Range(0, walk.Mass.Length).Where(node => walk.Mass[node] > 0).Select(node =>
        {
            var (east, west, north, south) = walk.Rates(node);
            var twice = 2 / fastestRate;
            return new Stencil(node + columns, 2 - twice * (east + west + north + south), twice * east, twice * west, twice * north, twice * south);
        })];
        StateLength = walk.Mass.Length + 2 * columns;
    }

    /// <summary>A state has an empty row before and after the nodes, so that the sweep needs no edge cases.</summary>
    public int StateLength { get; }

    public int Slot(int node) => node + columns;

    /// <summary>The coefficients 2·exp(−x)·I_k(x), by Miller's downward recurrence.</summary>
    public double[] Series(double duration)
    {
        var x = Math.Max(fastestRate * duration, 1e-9);
        var ratios = new double[(int)(10 * Math.Sqrt(x)) + 30];
        for (var order = ratios.Length - 2; order > 0; order--)
        {
            ratios[order] = 1 / (2 * order / x + ratios[order + 1]);
        }

        List<double> terms = [1, 2 * ratios[1]];
        while (terms.Count < ratios.Length && terms[^1] > 1e-16)
        {
            terms.Add(terms[^1] * ratios[terms.Count]);
        }

        var total = terms.Sum();
        return [.. terms.Select(term => term / total)];
    }

    /// <summary>The state is each node's probability over its mass.</summary>
    public void Advance(Vector<double>[] state, double[] series, Vector<double>[] previous, Vector<double>[] current, Work work)
    {
        state.CopyTo(current, 0);
        Array.Clear(previous);
        foreach (var stencil in stencils)
        {
            state[stencil.Slot] *= series[0];
        }

        for (var order = 1; order < series.Length; order++)
        {
            work.Check();
            Sweep(current, previous, state, order == 1 ? 0.5 : 1, series[order]);
            (previous, current) = (current, previous);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(Vector<double>[] current, Vector<double>[] previous, Vector<double>[] sum, double scale, double coefficient)
    {
        var width = columns;
        foreach (ref readonly var stencil in stencils.AsSpan())
        {
            var slot = stencil.Slot;
            var sideways = current[slot + 1] * stencil.East + current[slot - 1] * stencil.West;
            var upright = current[slot + width] * stencil.North + current[slot - width] * stencil.South;
            var next = (current[slot] * stencil.Stay + sideways + upright) * scale - previous[slot];
            previous[slot] = next;
            sum[slot] += next * coefficient;
        }
    }

    private readonly record struct Stencil(int Slot, double Stay, double East, double West, double North, double South);
}
