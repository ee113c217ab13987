using System.Numerics;
using System.Runtime.CompilerServices;

namespace IbdWeb.Core.Simulation.Slfv;

/// <summary>Keeps millions of short-lived lists of fragments in one array, out of the garbage collector's sight.</summary>
internal sealed class FragmentPool
{
    // Free blocks, by the power of two of their size.
    private readonly Stack<int>[] free = [.. Enumerable.Range(0, 32).Select(_ => new Stack<int>())];
    private Fragment[] store = new Fragment[1024];
    private int used;

    public ReadOnlySpan<Fragment> this[Block block] => store.AsSpan(block.From, block.Count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Block Keep(ReadOnlySpan<Fragment> fragments)
    {
        var power = PowerFor(fragments.Length);
        if (!free[power].TryPop(out var from))
        {
            (from, used) = (used, checked(used + (1 << power)));
            if (used > store.Length)
            {
                Array.Resize(ref store, (int)Math.Min(2L * used, Array.MaxLength));
            }
        }

        fragments.CopyTo(store.AsSpan(from));
        return new Block(from, fragments.Length);
    }

    public void Release(Block block) => free[PowerFor(block.Count)].Push(block.From);

    private static int PowerFor(int count) => 32 - BitOperations.LeadingZeroCount((uint)count - 1);

    public readonly record struct Block(int From, int Count);
}
