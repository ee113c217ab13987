using System.Numerics;
using System.Runtime.CompilerServices;
using IbdWeb.Core.Geography;

namespace IbdWeb.Core.Engines.Exact;

/// <summary>
/// Overlaps for two half-planes with no grid: Fourier along the interface, Laplace in time. Distances are divided by √t,
/// so that without a barrier every time shares one set of wave numbers and forms.
/// </summary>
internal sealed class HalfPlaneEngine(SitePair[] pairs) : IOverlapEngine
{
    /// <summary>The cost grows with the ratio of the two dispersals.</summary>
    public const double LargestDispersalRatio = 200;

    // Between these Gaussian exponents the transform, which cancels to noise, hands over to its asymptote.
    private const double HandoverStart = 22;
    private const double HandoverEnd = 27;

    private const int MostSharedBlocks = 256;

    private readonly DepthPairs layout = new(pairs);
    private readonly List<WaveBlock> sharedBlocks = [];
    private readonly double[] paths = new double[pairs.Length];

    public void Compute(Movement movement, double[] times, double[] overlaps, Work work)
    {
        var waveStep = 2 * Math.PI / (22.5 * movement.Dispersal.Max());
        var blocks = (int)Math.Ceiling(5.8 / movement.Dispersal.Min() / waveStep / Vector<double>.Count);
        var share = movement.Barrier == 0 && blocks <= MostSharedBlocks;
        while (share && sharedBlocks.Count < blocks)
        {
            sharedBlocks.Add(new WaveBlock());
        }

        work.For(share ? blocks : 0, block => sharedBlocks[block].Prepare(InterfaceSpectrum.WaveNumbers(block, waveStep), movement, 0));
        MeasurePaths(movement);
        work.For(times.Length, () => new InterfaceSpectrum(layout, paths), (time, spectrum) =>
        {
            var output = overlaps.AsSpan(time * 2 * pairs.Length, 2 * pairs.Length);
            output.Clear();
            spectrum.AddTo(output, movement, times[time], 4 * HandoverEnd * times[time], new(waveStep, blocks, share ? sharedBlocks : null), work);
            foreach (var group in layout.Groups)
            {
                AddClosedForms(group, movement, times[time], output);
            }
        });
    }

    private void MeasurePaths(Movement movement)
    {
        foreach (var (first, second, from, to) in layout.Groups)
        {
            for (var member = from; member < to; member++)
            {
                paths[member] = QuickestPath.Squared(
                    movement.Dispersal, layout.Sides[first], layout.Depths[first], layout.Sides[second], layout.Depths[second],
                    layout.Gaps[layout.GapOf[member]]);
            }
        }
    }

    /// <summary>Adds the path that never meets the interface, and replaces the far tail by its asymptote.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddClosedForms(DepthPairs.Group group, Movement movement, double time, Span<double> output)
    {
        int side = layout.Sides[group.First], farSide = 1 - side;
        var sameSide = layout.Sides[group.Second] == side;
        double firstDepth = layout.Depths[group.First], secondDepth = layout.Depths[group.Second];
        double own = movement.Dispersal[side], far = movement.Dispersal[farSide];
        var meetsBeyond = GaussianTail.Above((firstDepth / own + (sameSide ? secondDepth / own : -secondDepth / far)) / Math.Sqrt(2 * time));
        var shortcut = sameSide ? Math.Max(0, 1 - own * own / (far * far)) / 2 : 1;
        double spread = 4 * own * own * time, across = (firstDepth - secondDepth) * (firstDepth - secondDepth);
        for (var member = group.From; member < group.To; member++)
        {
            var gap = layout.Gaps[layout.GapOf[member]];
            var direct = sameSide ? GaussianTail.Decay((across + gap * gap) / spread) / (Math.PI * spread) : 0;
            ref var here = ref output[side * pairs.Length + layout.PairOf[member]];
            ref var beyond = ref output[farSide * pairs.Length + layout.PairOf[member]];
            var exponent = paths[member] / (4 * time);
            if (exponent > HandoverStart)
            {
                var progress = Math.Min(1, (exponent - HandoverStart) / (HandoverEnd - HandoverStart));
                var weight = progress * progress * (3 - 2 * progress);
                var hindrance = 1 + movement.Barrier * Math.Sqrt(exponent / (time * own * far)) / 2;
                var tail = shortcut == 0 ? 0 : shortcut * GaussianTail.Decay(exponent) / (4 * Math.PI * own * far * time * hindrance);
                here += weight * ((sameSide ? tail : tail * (1 - meetsBeyond)) - here);
                beyond += weight * ((sameSide ? direct : tail) * meetsBeyond - beyond);
            }

            here = Math.Max(0, here + direct * (1 - meetsBeyond));
            beyond = Math.Max(0, beyond);
        }
    }
}
