using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using IbdWeb.Core.Numerics;

namespace IbdWeb.Core.Input.Segments;

/// <summary>
/// The ids met so far. Looking them up is the dearest part of reading a row, since it misses the processor's cache; a short id
/// is kept inside its slot, which costs one miss where a dictionary of strings costs three.
/// </summary>
internal sealed class IdCache
{
    private readonly Dictionary<string, Roster.Member>.AlternateLookup<ReadOnlySpan<char>> longIds = new Dictionary<
        string,
        Roster.Member
    >().GetAlternateLookup<ReadOnlySpan<char>>();

    // Differs between processes, so that no file can be made to collide. Nothing depends on the order of the slots.
    private readonly ulong salt = (ulong)Random.Shared.NextInt64();

    private Slot[] slots = new Slot[256];
    private int count;

    /// <summary>Makes an imminent <see cref="TryGet"/> quicker.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Anticipate(ReadOnlySpan<char> id)
    {
        TryPack(id, out var head, out var tail);
        var home = (int)SeededRandom.Hash(head ^ salt, tail);
        Prefetch.Of(ref slots[home & (slots.Length - 1)]);
        Prefetch.Of(ref slots[(home + 2) & (slots.Length - 1)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryGet(ReadOnlySpan<char> id, out Roster.Member member)
    {
        if (!TryPack(id, out var head, out var tail))
        {
            return longIds.TryGetValue(id, out member);
        }

        ref var slot = ref Find(head, tail);
        member = slot.Member;
        return slot.Tail != 0;
    }

    public void Add(ReadOnlySpan<char> id, Roster.Member member)
    {
        if (!TryPack(id, out var head, out var tail))
        {
            longIds[id] = member;
            return;
        }

        Find(head, tail) = new Slot(head, tail, member);
        if (++count > 0.6 * slots.Length)
        {
            var full = slots;
            slots = new Slot[2 * full.Length];
            foreach (var slot in full.Where(slot => slot.Tail != 0))
            {
                Find(slot.Head, slot.Tail) = slot;
            }
        }
    }

    /// <summary>Up to 16 ASCII characters: the first eight, and the last eight with the length in their spare high bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryPack(ReadOnlySpan<char> id, out ulong head, out ulong tail)
    {
        const int Half = 8;

        // Multiplying by this copies bit k of a small number to bit 8k + 7.
        const ulong Spreader = 0x0000_0008_1020_4080;
        const ulong HighBits = 0x8080_8080_8080_8080;

        var length = ((ulong)(id.Length + 1) * Spreader) & HighBits;
        if (id.Length is >= Half and <= 2 * Half)
        {
            var chars = MemoryMarshal.Cast<char, ushort>(id);
            var (first, last) = (Vector128.Create(chars), Vector128.Create(chars[^Half..]));
            var bytes = Vector128.Narrow(first, last).AsUInt64();
            (head, tail) = (bytes[0], bytes[1] | length);
            return Vector128.LessThanAll(first | last, Vector128.Create((ushort)128));
        }

        ulong packed = 0,
            allBits = 0;
        foreach (var character in id.Length < Half ? id : [])
        {
            allBits |= character;
            packed = (packed << 8) | character;
        }

        (head, tail) = (packed, length);
        return id.Length < Half && allBits < 128;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Slot Find(ulong head, ulong tail)
    {
        for (var index = (int)SeededRandom.Hash(head ^ salt, tail); ; index++)
        {
            ref var slot = ref slots[index & (slots.Length - 1)];
            if (slot.Tail == 0 || (slot.Head == head && slot.Tail == tail))
            {
                return ref slot;
            }
        }
    }

    private readonly record struct Slot(ulong Head, ulong Tail, Roster.Member Member);
}
