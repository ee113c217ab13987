using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace IbdWeb.Benchmarks.Speed;

/// <summary>How fast one core could find opposite homozygotes, if the data were all in registers and nothing had to be scored.</summary>
internal static class ProcessorLimit
{
    private const long Rounds = 200_000_000;
    private const int Chains = 12;
    private const int OperationsPerClash = 2;

    /// <summary>Pairs × markers a second. Null without AVX-512, where the chains would not fit in the registers.</summary>
    public static double? ClashesPerSecond()
    {
        if (!Vector512.IsHardwareAccelerated)
        {
            return null;
        }

        var mask = Vector512.Create(Environment.TickCount);
        var flips = Vector512.Create(Environment.ProcessId);
        var timing = Timing.Warm(3, () => RunChains(mask, flips));
        return Rounds * Chains / OperationsPerClash * 512 / timing.Seconds;
    }

    /// <summary>
    /// So many independent chains keep every vector unit busy, and each step is one operation. The result is returned, or the
    /// compiler would drop the loop. Nothing is called here, or it would keep the chains in memory.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static Vector512<int> RunChains(Vector512<int> mask, Vector512<int> flips)
    {
        var (a, b, c, d) = (mask << 1, mask << 2, mask << 3, mask << 4);
        var (e, f, g, h) = (mask << 5, mask << 6, mask << 7, mask << 8);
        var (i, j, k, l) = (mask << 9, mask << 10, mask << 11, mask << 12);
        for (long round = 0; round < Rounds; round++)
        {
            (a, b, c, d) = ((a & mask) ^ flips, (b & mask) ^ flips, (c & mask) ^ flips, (d & mask) ^ flips);
            (e, f, g, h) = ((e & mask) ^ flips, (f & mask) ^ flips, (g & mask) ^ flips, (h & mask) ^ flips);
            (i, j, k, l) = ((i & mask) ^ flips, (j & mask) ^ flips, (k & mask) ^ flips, (l & mask) ^ flips);
        }

        return a + b + c + d + e + f + g + h + i + j + k + l;
    }
}
