using System.Runtime.CompilerServices;
using IbdWeb.Core.Numerics;
using IbdWeb.Core.Studies;

namespace IbdWeb.Core.Input.Segments;

/// <summary>Finds the samples that parsed rows name, and hands their segments to the collector.</summary>
internal sealed class CallIntake(SegmentFile file, SegmentCollector collector, bool isHaploid)
{
    private readonly Roster roster = collector.Roster;
    private readonly ReadingTally tally = collector.Tally;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(CallBatch batch)
    {
        // Read once, since the parser is writing to the other batch, which lies beside this one in memory.
        var rows = batch.Rows;
        var ids = batch.Ids;
        for (var index = 0; index < rows.Length; index++)
        {
            if (index + Prefetch.Ahead < rows.Length)
            {
                roster.Anticipate(ids[rows[index + Prefetch.Ahead].FirstId]);
                roster.Anticipate(ids[rows[index + Prefetch.Ahead].SecondId]);
            }

            ref var row = ref rows[index];
            var first = roster.Find(ids[row.FirstId], file, row.Line);
            var second = roster.Find(ids[row.SecondId], file, row.Line);
            Take(ref row, first, second);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Take(ref ParsedRow row, Roster.Member first, Roster.Member second)
    {
        if (row.IsShared is { } isShared)
        {
            collector.List(first.Row, second.Row, isShared);
        }

        if (row is { Content: RowContent.Unmeasurable, Call.Chromosome: { } foreign })
        {
            foreign.Segments++;
        }

        if (row.Content != RowContent.Segment)
        {
            return;
        }

        var call = row.Call with { First = first.Row, Second = second.Row };
        var firstCopy = first.Haplotype + row.Haplotypes.First;
        var secondCopy = second.Haplotype + row.Haplotypes.Second;
        call.Copies = (byte)(first.Row < second.Row ? firstCopy * 16 + secondCopy : secondCopy * 16 + firstCopy);
        var start = double.IsNaN(call.StartBp) ? call.StartCm : call.StartBp;
        var kindOfRow = ((call.Chromosome?.Index ?? 0) << 10) + (call.Copies << 1) + (call.IsIbd2 ? 1 : 0);
        call.Identity = SegmentKey.Mix(SegmentKey.Mix((uint)kindOfRow, start), call.LengthCm);

        tally.HasPositions &= !double.IsNaN(start);
        tally.RowsAreUnique &=
            (isHaploid || call.Copies > 0) && !roster.IsPooled(first.Row) && !roster.IsPooled(second.Row);
        tally.Ibd2Rows += call.IsIbd2 ? 1 : 0;
        collector.Add(call);
        if (call.IsIbd2 && file.Format.SegmentsInIbd2Row == 2)
        {
            collector.Add(call with { Identity = ~call.Identity });
        }

        if (row.Markers is { } markers)
        {
            CountMarkers(call, markers);
        }
    }

    private void CountMarkers(in Call call, double markers)
    {
        var isCounted =
            call.LengthCm > SegmentChecks.AncIbdShortestCm
            && !call.IsIbd2
            && call.Chromosome?.IsForeign != true
            && call.Chromosome?.IsMasked(call) != true;
        if (isCounted)
        {
            tally.WithMarkers++;
            tally.ShortOfMarkers += markers <= SegmentChecks.AncIbdMarkersPerCm * call.LengthCm ? 1 : 0;
        }
    }
}
