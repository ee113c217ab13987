using System.Numerics;
using System.Runtime.CompilerServices;

namespace IbdWeb.Core.Engines.Exact;

/// <summary>One thread's workspace for summing the interface's part of the overlaps over wave numbers.</summary>
internal sealed class InterfaceSpectrum(DepthPairs layout, double[] paths)
{
    private const int Width = WaveBlock.Width;

    // Blocks are summed in batches, which bounds memory when there are thousands of wave numbers.
    private const int Batch = 16;

    private readonly Vector<double>[] lineages = new Vector<double>[layout.Depths.Length * Width];
    private readonly Vector<double>[] contracted = new Vector<double>[4 * Width];
    private readonly Vector<double>[] spectra = new Vector<double>[layout.Groups.Length * Batch * 2];
    private readonly Vector<double>[] cosines = new Vector<double>[layout.Gaps.Length * Batch];
    private readonly bool[] depthInReach = new bool[layout.Depths.Length];
    private readonly bool[] gapInReach = new bool[layout.Gaps.Length];
    private readonly List<int> groupsInReach = [];
    private WaveBlock? ownBlock;

    /// <summary>Midpoints, so that the trapezoid rule over the whole line needs no special first term.</summary>
    public static Vector<double> WaveNumbers(int block, double step) =>
        (Vector<double>.Indices + new Vector<double>(block * Vector<double>.Count + 0.5)) * step;

    /// <summary>Adds to every pair whose squared path is below <paramref name="reach"/>.</summary>
    public void AddTo(Span<double> output, Movement movement, double time, double reach, WaveGrid waves, Work work)
    {
        FindReach(reach);
        var scale = 1 / Math.Sqrt(time);
        for (var start = 0; start < waves.Blocks && groupsInReach.Count > 0; start += Batch)
        {
            work.Check();
            var count = Math.Min(Batch, waves.Blocks - start);
            for (var slot = 0; slot < count; slot++)
            {
                var waveNumbers = WaveNumbers(start + slot, waves.Step);
                var block = waves.Shared?[start + slot] ?? (ownBlock ??= new WaveBlock());
                if (waves.Shared is null)
                {
                    block.Prepare(waveNumbers, movement, movement.BarrierResistance * scale);
                }

                FillSpectra(block, scale, slot);
                FillCosines(waveNumbers * scale, slot);
            }

            SumWaves(output, count, reach, waves.Step / (Math.PI * time));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindReach(double reach)
    {
        groupsInReach.Clear();
        Array.Clear(depthInReach);
        Array.Clear(gapInReach);
        for (var index = 0; index < layout.Groups.Length; index++)
        {
            var group = layout.Groups[index];
            var any = false;
            for (var member = group.From; member < group.To; member++)
            {
                if (paths[member] < reach)
                {
                    any = gapInReach[layout.GapOf[member]] = true;
                }
            }

            if (any)
            {
                groupsInReach.Add(index);
                depthInReach[group.First] = depthInReach[group.Second] = true;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillSpectra(WaveBlock block, double scale, int slot)
    {
        for (var depth = 0; depth < depthInReach.Length; depth++)
        {
            if (depthInReach[depth])
            {
                block.Lineage(layout.Sides[depth], layout.Depths[depth] * scale, lineages.AsSpan(depth * Width, Width));
            }
        }

        int contractedFirst = -1, contractedSide = -1;
        Span<Vector<double>> constant = contracted.AsSpan(0, 2 * Width), perDepth = contracted.AsSpan(2 * Width);
        foreach (var index in groupsInReach)
        {
            var (first, second, _, _) = layout.Groups[index];
            var secondSide = layout.Sides[second];
            if (first != contractedFirst || secondSide != contractedSide)
            {
                (contractedFirst, contractedSide) = (first, secondSide);
                for (var region = 0; region < 2; region++)
                {
                    block.Contract(layout.Sides[first], secondSide, region, layout.Depths[first] * scale,
                        lineages.AsSpan(first * Width, Width), constant[(region * Width)..], perDepth[(region * Width)..]);
                }
            }

            ReadOnlySpan<Vector<double>> lineage = lineages.AsSpan(second * Width, Width);
            var at = (index * Batch + slot) * 2;
            spectra[at] = WaveBlock.LaneDot(constant, lineage);
            spectra[at + 1] = WaveBlock.LaneDot(constant[Width..], lineage);
            spectra[at + secondSide] += WaveBlock.LaneDot(perDepth[(secondSide * Width)..], lineage) * (layout.Depths[second] * scale);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillCosines(Vector<double> waveNumbers, int slot)
    {
        for (var gap = 0; gap < gapInReach.Length; gap++)
        {
            if (gapInReach[gap])
            {
                cosines[gap * Batch + slot] = Vector.Cos(waveNumbers * layout.Gaps[gap]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumWaves(Span<double> output, int count, double reach, double weight)
    {
        foreach (var index in groupsInReach)
        {
            var spectrum = spectra.AsSpan(index * Batch * 2, count * 2);
            for (var member = layout.Groups[index].From; member < layout.Groups[index].To; member++)
            {
                if (paths[member] >= reach)
                {
                    continue;
                }

                var waves = cosines.AsSpan(layout.GapOf[member] * Batch, count);
                Vector<double> left = default, right = default;
                for (var slot = 0; slot < waves.Length; slot++)
                {
                    left = Vector.MultiplyAddEstimate(spectrum[2 * slot], waves[slot], left);
                    right = Vector.MultiplyAddEstimate(spectrum[2 * slot + 1], waves[slot], right);
                }

                output[layout.PairOf[member]] += weight * Vector.Sum(left);
                output[paths.Length + layout.PairOf[member]] += weight * Vector.Sum(right);
            }
        }
    }

    public readonly record struct WaveGrid(double Step, int Blocks, List<WaveBlock>? Shared);
}
