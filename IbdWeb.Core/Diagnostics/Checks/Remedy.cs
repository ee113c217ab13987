using IbdWeb.Core.Genetics;

namespace IbdWeb.Core.Diagnostics.Checks;

/// <summary>A change of options that may mend a misfit.</summary>
/// <param name="Action">What it does, to complete "Try to …".</param>
/// <param name="Option">Its name.</param>
/// <param name="Value">Its text.</param>
internal sealed record Remedy(string Action, string Option, string Value)
{
    public string Advice => $"Try to {Action} (--{Option}{(Value == "true" ? "" : $" {Value}")}).";

    /// <summary>Leaves out the lengths that callers miss most. Null if no bin would remain.</summary>
    public static Remedy? LongerSegments(LengthBins bins)
    {
        var longer = Array.FindAll(bins.EdgesCm, edge => edge >= 1.5 * bins.LowestCm);
        if (longer.Length < 2)
        {
            return null;
        }

        var edges = longer.Select(edge => double.IsFinite(edge) ? $"{edge}" : "inf");
        var width = longer[1] - longer[0];
        var isEven =
            longer.Length > 3 && longer.Zip(longer.Skip(1)).All(bin => Math.Abs(bin.Second - bin.First - width) < 1e-9);
        return new Remedy(
            $"use only segments from {longer[0]} cM",
            "bins",
            isEven ? $"{longer[0]}:{longer[^1]}:{Math.Round(width, 9)}" : string.Join(',', edges)
        );
    }
}
