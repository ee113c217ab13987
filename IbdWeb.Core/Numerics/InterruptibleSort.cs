namespace IbdWeb.Core.Numerics;

internal static class InterruptibleSort
{
    private const int Uninterrupted = 1 << 19;

    /// <summary>Splits a long list about pivots until the runtime's sort takes only a moment, so that a job can be cancelled.</summary>
    public static void Sort<TItem>(Span<ulong> keys, Span<TItem> items, Work work, int depth = 0)
    {
        work.Check();
        if (keys.Length <= Uninterrupted || depth > 40)
        {
            keys.Sort(items);
            return;
        }

        var pivot = keys[(int)(SeededRandom.Hash((ulong)depth, (ulong)keys.Length) % (ulong)(keys.Length - 1))];
        int low = -1, high = keys.Length;
        while (true)
        {
            while (keys[++low] < pivot)
            {
            }

            while (keys[--high] > pivot)
            {
            }

            if (low >= high)
            {
                break;
            }

            (keys[low], keys[high]) = (keys[high], keys[low]);
            (items[low], items[high]) = (items[high], items[low]);
        }

        Sort(keys[..(high + 1)], items[..(high + 1)], work, depth + 1);
        Sort(keys[(high + 1)..], items[(high + 1)..], work, depth + 1);
    }
}
