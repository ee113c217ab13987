using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace IbdWeb.Core.Studies;

/// <summary>
/// A way through all segments, from west to east. Rows get seats in the order of their places, and each segment is met at the
/// seat of its first row. Those who share are mostly neighbours, so what a pass reads and writes by seat stays in the processor's cache.
/// </summary>
internal sealed class SegmentTour
{
    private readonly SegmentSet segments;
    private readonly int[] seatOfRow;
    private readonly (int From, int To)[] keysAt;

    public SegmentTour(SegmentSet segments, Places places)
    {
        this.segments = segments;
        var rows = Enumerable.Range(0, places.OfRow.Length).OrderBy(row => places.OfRow[row]);
        Seats = [.. rows.Select(row => new Seat(row, places.OfRow[row], places.CountOfRow[row]))];
        seatOfRow = new int[Seats.Length];
        foreach (var (index, seat) in Seats.Index())
        {
            seatOfRow[seat.Row] = index;
        }

        keysAt = new (int, int)[Seats.Length];
        var keys = segments.Keys;
        var end = 0;
        for (var row = 0; row < Seats.Length; row++)
        {
            var start = end;
            while (end < keys.Length && SegmentKey.First(keys[end]) == row)
            {
                end++;
            }

            keysAt[seatOfRow[row]] = (start, end);
        }
    }

    public Seat[] Seats { get; }

    /// <summary>Sorted, so that each pair's are together.</summary>
    public ReadOnlySpan<ulong> KeysAt(int seat) => segments.Keys[keysAt[seat].From..keysAt[seat].To];

    /// <summary>Those keys' second rows, by seat and place. In a loop of their own, the reads from memory overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<(int Seat, int Place, double Individuals)> OthersAt(int seat, List<(int, int, double)> room)
    {
        var keys = KeysAt(seat);
        CollectionsMarshal.SetCount(room, keys.Length);
        var others = CollectionsMarshal.AsSpan(room);
        for (var index = 0; index < keys.Length; index++)
        {
            var other = seatOfRow[SegmentKey.Second(keys[index])];
            others[index] = (other, Seats[other].Place, Seats[other].Individuals);
        }

        return others;
    }

    /// <summary>One of so many nearly equal stretches of seats.</summary>
    public IEnumerable<int> Part(int part, int parts)
    {
        int StartOf(long index) => (int)(Seats.Length * index / parts);

        return Enumerable.Range(StartOf(part), StartOf(part + 1) - StartOf(part));
    }

    public readonly record struct Seat(int Row, int Place, double Individuals);
}
