using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace IbdWeb.Core.Engines.Lattices;

/// <summary>
/// A value at each slot of a lattice for each of eight lineages. Without AVX-512 the runtime splits each vector into
/// narrower ones. The memory is aligned, because a vector that straddles two cache lines loads at half the speed.
/// </summary>
internal sealed class Bundle
{
    public const int Lanes = 8;

    private readonly double[] store;
    private readonly int offset;

    public Bundle(int slots)
    {
        store = GC.AllocateArray<double>((slots + 1) * Lanes, pinned: true);
        offset = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(store, 0) / sizeof(double) & (Lanes - 1));
    }

    /// <summary>As [slot × lanes + lane].</summary>
    public Span<double> Values => store.AsSpan(offset, store.Length - Lanes);

    public Span<Vector512<double>> Vectors => MemoryMarshal.Cast<double, Vector512<double>>(Values);
}
