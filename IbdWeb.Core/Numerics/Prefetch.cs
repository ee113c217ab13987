using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace IbdWeb.Core.Numerics;

/// <summary>
/// Asks the processor to fetch what will soon be read. A large study's arrays outgrow its cache, and ten reads that are
/// announced take about as long as one that is not.
/// </summary>
internal static class Prefetch
{
    /// <summary>So many steps of a loop over pairs take about as long as a read from memory.</summary>
    public const int Ahead = 8;

    /// <summary>It is only a hint, so it does no harm if the collector moves the object meanwhile.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Of<T>(ref T item)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(Unsafe.AsPointer(ref item));
        }
    }
}
