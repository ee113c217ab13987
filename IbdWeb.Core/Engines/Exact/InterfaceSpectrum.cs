using System.Numerics;
using System.Runtime.CompilerServices;
using IbdWeb.Core.Model;
using IbdWeb.Core.Numerics;

namespace IbdWeb.Core.Engines.Exact;

/// <summary>One thread's workspace for summing the interface's part of the overlaps over wave numbers.</summary>
internal sealed class InterfaceSpectrum(DepthPairs layout)
{
    private const int Width = WaveBlock.Width;

    // Blocks are summed in batches, which bounds memory when there are thousands of wave numbers.
    private const int Batch = 16;

    private readonly AlignedLanes byDepth = new(layout.Depths.Length * Width);
    private readonly AlignedLanes contracted = new(3 * Width);
    private readonly Vector<double>[] spectra = new Vector<double>[layout.Groups.Length * Batch * 2];
    private readonly Vector<double>[] cosines = new Vector<double>[layout.Gaps.Length * Batch];
    private readonly bool[] depthInReach = new bool[layout.Depths.Length];
    private readonly bool[] gapInReach = new bool[layout.Gaps.Length];
    private readonly List<int> groupsInReach = [];
    private WaveBlock? ownBlock;

    /// <summary>Adds to the overlaps of every member whose path is short enough for the transform to be of use.</summary>
    public void AddTo(
        Span<double> left,
        Span<double> right,
        Movement movement,
        double time,
        ReadOnlySpan<double> paths,
        WaveGrid waves,
        JobContext job
    )
    {
        var reach = 4 * ClosedForms.HandoverEnd * time;
        FindReach(paths, reach);
        var scale = 1 / Math.Sqrt(time);
        for (var start = 0; start < waves.All.Length && groupsInReach.Count > 0; start += Batch)
        {
            job.ThrowIfCancelled();
            var count = Math.Min(Batch, waves.All.Length - start);
            for (var slot = 0; slot < count; slot++)
            {
                var own = waves.All[start + slot];
                var block = waves.Shared?[start + slot] ?? (ownBlock ??= new WaveBlock());
                if (waves.Shared is null)
                {
                    block.Prepare(own.Numbers, movement, movement.BarrierResistance * scale);
                }

                FillSpectra(block, scale, slot);
                FillCosines(own, scale, slot);
            }

            SumWaves(left, right, count, paths, reach, 1 / time);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindReach(ReadOnlySpan<double> paths, double reach)
    {
        groupsInReach.Clear();
        Array.Clear(depthInReach);
        Array.Clear(gapInReach);
        for (var index = 0; index < layout.Groups.Length; index++)
        {
            var group = layout.Groups[index];
            for (var member = group.From; member < group.To && paths[member] < reach; member++)
            {
                gapInReach[layout.GapOf[member]] = true;
            }

            if (paths[group.From] < reach)
            {
                groupsInReach.Add(index);
                depthInReach[group.First] = depthInReach[group.Second] = true;
            }
        }

        for (var depth = 0; depth < depthInReach.Length; depth++)
        {
            if (depthInReach[depth] && layout.Parts[depth] is var (first, second))
            {
                depthInReach[first] = depthInReach[second] = true;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillLineages(WaveBlock block, double scale)
    {
        Span<Vector<double>> At(int depth) => byDepth.Span.Slice(depth * Width, Width);

        for (var depth = 0; depth < depthInReach.Length; depth++)
        {
            if (depthInReach[depth] && layout.Parts[depth] is null)
            {
                block.Lineage(layout.Sides[depth], layout.Depths[depth] * scale, At(depth));
            }
        }

        for (var depth = 0; depth < depthInReach.Length; depth++)
        {
            if (depthInReach[depth] && layout.Parts[depth] is var (first, second))
            {
                WaveBlock.LineageAtSum(At(first), At(second), At(depth));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillSpectra(WaveBlock block, double scale, int slot)
    {
        FillLineages(block, scale);
        var lineages = byDepth.Span;
        int contractedFirst = -1,
            contractedSide = -1;
        Span<Vector<double>> constant = contracted.Span[..(2 * Width)],
            perDepth = contracted.Span[(2 * Width)..];
        foreach (var index in groupsInReach)
        {
            var (first, second, _, _) = layout.Groups[index];
            var secondSide = layout.Sides[second];
            if (first != contractedFirst || secondSide != contractedSide)
            {
                (contractedFirst, contractedSide) = (first, secondSide);
                for (var region = 0; region < 2; region++)
                {
                    block.Contract(
                        layout.Sides[first],
                        secondSide,
                        region,
                        layout.Depths[first] * scale,
                        lineages.Slice(first * Width, Width),
                        constant[(region * Width)..],
                        perDepth
                    );
                }
            }

            var at = 2 * index * Batch + slot;
            (spectra[at], spectra[at + Batch], var rise) = LaneDots.Three(
                constant,
                constant[Width..],
                perDepth,
                lineages[(second * Width)..]
            );
            spectra[at + secondSide * Batch] += rise * (layout.Depths[second] * scale);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillCosines(in Waves waves, double scale, int slot)
    {
        for (var gap = 0; gap < gapInReach.Length; gap++)
        {
            if (gapInReach[gap])
            {
                cosines[gap * Batch + slot] = waves.Across(layout.Gaps[gap] * scale);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumWaves(
        Span<double> left,
        Span<double> right,
        int count,
        ReadOnlySpan<double> paths,
        double reach,
        double weight
    )
    {
        foreach (var index in groupsInReach)
        {
            var (_, _, from, to) = layout.Groups[index];
            ReadOnlySpan<Vector<double>> onLeft = spectra.AsSpan(2 * index * Batch, count),
                onRight = spectra.AsSpan((2 * index + 1) * Batch, count);
            for (var member = from; member < to && paths[member] < reach; member++)
            {
                var waves = cosines.AsSpan(layout.GapOf[member] * Batch, count);
                Vector<double> leftSum = default,
                    rightSum = default;
                for (var slot = 0; slot < count; slot++)
                {
                    leftSum = Vector.MultiplyAddEstimate(onLeft[slot], waves[slot], leftSum);
                    rightSum = Vector.MultiplyAddEstimate(onRight[slot], waves[slot], rightSum);
                }

                left[member] += weight * Vector.Sum(leftSum);
                right[member] += weight * Vector.Sum(rightSum);
            }
        }
    }

    public readonly record struct WaveGrid(Waves[] All, List<WaveBlock>? Shared);
}
