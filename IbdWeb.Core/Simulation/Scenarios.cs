using System.Text;

namespace IbdWeb.Core.Simulation;

/// <summary>Left and right values. Density counts genomes, so simulate with ploidy 1.</summary>
internal sealed record Scenario(string Name, double[] Dispersal, double[] Density, double Growth);

internal static class Scenarios
{
    /// <summary>The four scenarios of the paper's Table 1.</summary>
    public static IReadOnlyList<Scenario> Table1 { get; } =
    [
        new("No difference", [0.5, 0.5], [80, 80], 0),
        new("Density differs", [0.5, 0.5], [40, 80], 0),
        new("Dispersal differs", [0.4, 0.8], [80, 80], 0),
        new("Both differ", [0.4, 0.8], [40, 80], 0),
    ];

    /// <summary>A sample table with <paramref name="perPlace"/> individuals at every crossing of the grid.</summary>
    public static string GridSamples(double[] xs, double[] ys, int perPlace)
    {
        var table = new StringBuilder("id,x,y\n");
        var places = xs.SelectMany(x => ys.SelectMany(y => Enumerable.Repeat((X: x, Y: y), perPlace)));
        foreach (var (index, (x, y)) in places.Index())
        {
            table.Append(FormattableString.Invariant($"s{index + 1},{x},{y}\n"));
        }

        return table.ToString();
    }
}
