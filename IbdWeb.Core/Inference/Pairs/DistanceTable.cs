using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using IbdWeb.Core.Geography;
using IbdWeb.Core.Model;
using IbdWeb.Core.Numerics;

namespace IbdWeb.Core.Inference.Pairs;

/// <summary>For a uniform plane, where only distance, perhaps direction, and the uncertainty of the places matter. It suits any dispersal.</summary>
internal sealed class DistanceTable : IPairLayout
{
    private const int Directions = 32;

    // One more direction before and two after, since direction goes round.
    private static readonly TableAxis Around = TableAxis.Even(Directions + 3);
    private static readonly Vector256<double> OnlyFirst = Vector256.Create(1.0, 0, 0, 0);

    private readonly Site[] sites;
    private readonly TableAxis distances;
    private readonly TableAxis? uncertainties;
    private readonly int directions;

    /// <param name="sites">By place.</param>
    /// <param name="reach">The largest distance.</param>
    /// <param name="hasDirections">Whether sharing may depend on them.</param>
    /// <param name="isDated">Then the table comes many times over, and so must be smaller.</param>
    public DistanceTable(Site[] sites, double reach, bool hasDirections = false, bool isDated = false)
    {
        this.sites = sites;
        reach = reach > 0 ? reach : 1;
        directions = hasDirections ? Directions : 1;
        var isCompact = hasDirections || isDated;
        distances = isCompact ? new TableAxis(reach, 1e-3 * reach, 0.1) : new TableAxis(reach, 1e-6 * reach, 0.05);
        var mostUncertain = Math.Sqrt(2) * sites.Max(site => site.Sd);
        if (mostUncertain > 0)
        {
            uncertainties = isCompact
                ? new TableAxis(mostUncertain, 0.1 * mostUncertain, 0.2)
                : new TableAxis(mostUncertain, 0.01 * mostUncertain, 0.12);
        }

        List<SitePair> cells = [];
        foreach (var sd in uncertainties?.Nodes ?? [0])
        {
            for (var direction = 0; direction < directions; direction++)
            {
                var (sin, cos) = double.SinCosPi((double)direction / directions);
                cells.AddRange(
                    distances.Nodes.Select(distance => new SitePair(
                        new Site(default, sd),
                        new Site(new Point(distance * cos, distance * sin))
                    ))
                );
            }
        }

        Cells = [.. cells];
    }

    public SitePair[] Cells { get; }

    public double LogarithmError => (uncertainties ?? distances).LogarithmError;

    public bool IsTable => true;

    public void Anticipate(int place) => Prefetch.Of(ref sites[place]);

    public LayoutNeeds Serves => directions > 1 ? LayoutNeeds.All : ~LayoutNeeds.Directions;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spread(int firstPlace, int secondPlace, Stencil stencil)
    {
        var pair = new SitePair(sites[firstPlace], sites[secondPlace]);
        var start = distances.Locate(pair.Distance, out var along);
        var (byUncertainty, byDirection) = (OnlyFirst, OnlyFirst);
        var firstUncertainty = uncertainties?.Locate(Math.Sqrt(pair.LocationVariance), out byUncertainty) ?? 0;
        var firstDirection = 0;
        if (directions > 1)
        {
            var halfTurns = double.Atan2Pi(pair.Second.At.Y - pair.First.At.Y, pair.Second.At.X - pair.First.At.X);
            firstDirection =
                Around.Locate(1 + directions * (halfTurns - Math.Floor(halfTurns)), out byDirection) - 1 + directions;
        }

        stencil.Along = along;
        stencil.Runs = 0;
        for (var uncertainty = 0; uncertainty < (uncertainties is null ? 1 : 4); uncertainty++)
        {
            for (var direction = 0; direction < Math.Min(4, directions); direction++)
            {
                var row = (firstUncertainty + uncertainty) * directions + (firstDirection + direction) % directions;
                stencil.Starts[stencil.Runs] = row * distances.Count + start;
                stencil.RunWeights[stencil.Runs++] = byUncertainty[uncertainty] * byDirection[direction];
            }
        }
    }
}
