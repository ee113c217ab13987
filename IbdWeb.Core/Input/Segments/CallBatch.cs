using System.Runtime.InteropServices;

namespace IbdWeb.Core.Input.Segments;

/// <summary>Rows that are parsed, and whose ids are still text.</summary>
internal sealed class CallBatch
{
    // Some milliseconds of work, beside which handing it to another thread costs little.
    private const int MostRows = 8192;
    private const int MostCharacters = 1 << 20;

    private readonly List<ParsedRow> rows = [];
    private readonly List<char> ids = [];

    public bool IsFull => rows.Count >= MostRows || ids.Count >= MostCharacters;

    public Span<ParsedRow> Rows => CollectionsMarshal.AsSpan(rows);

    public ReadOnlySpan<char> Ids => CollectionsMarshal.AsSpan(ids);

    /// <summary>Starts a row that holds no segment, for the caller to fill in.</summary>
    public ref ParsedRow Add(long line, Roster.Name first, Roster.Name second)
    {
        rows.Add(new ParsedRow(line, Keep(first), Keep(second)));
        return ref Rows[^1];
    }

    public void Clear()
    {
        rows.Clear();
        ids.Clear();
    }

    private Range Keep(Roster.Name name)
    {
        var start = ids.Count;
        name.AppendKey(ids);
        return start..ids.Count;
    }
}

/// <param name="Line">In its file.</param>
/// <param name="FirstId">Among its batch's <see cref="CallBatch.Ids"/>.</param>
/// <param name="SecondId">Likewise.</param>
internal record struct ParsedRow(long Line, Range FirstId, Range SecondId)
{
    /// <summary>All but what follows from the ids.</summary>
    public Call Call;

    public RowContent Content { get; set; }

    /// <summary>Whether the stretch is shared. Null unless the caller also lists those that are not.</summary>
    public bool? IsShared { get; set; }

    /// <summary>1 or 2 if a column gives the haplotype, else 0.</summary>
    public (int First, int Second) Haplotypes { get; set; }

    /// <summary>Null if the row does not count them.</summary>
    public double? Markers { get; set; }
}

internal enum RowContent : byte
{
    Nothing,
    Segment,

    /// <summary>In base pairs, on a chromosome that neither the map nor the genome has.</summary>
    Unmeasurable,
}
