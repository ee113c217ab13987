using IbdWeb.Core.Geography;
using IbdWeb.Core.Numerics;

namespace IbdWeb.Core.Simulation.SteppingStone;

/// <summary>
/// Those from whom migrants descend: the demes, and a panmictic pool that makes up their number. If the demes hold more than
/// that number, there is no pool, and only the demes nearest to the samples count.
/// </summary>
internal sealed class WiderPopulation
{
    /// <summary>In place of a deme.</summary>
    public const int Pool = -1;

    // A number that is meant as the whole habitat's may be a little less than its demes hold.
    private const double HarmlessExcess = 1.02;

    private readonly double parents;
    private readonly int[] outwards;
    private readonly double[] distances;
    private readonly double[] parentsUpTo;

    public WiderPopulation(SimulationPlan plan, DemeGrid grid)
    {
        // The option gives an effective number, which selfing makes smaller than the count of heads.
        parents = plan.Truth.Migrants.Individuals * (1 + plan.Truth.Inbreeding) * plan.Ploidy / 2;
        var sampled = Box.Around(plan.Samples.Rows.Select(plan.PlaceOf));
        var middle = new Point((sampled.MinX + sampled.MaxX) / 2, (sampled.MinY + sampled.MaxY) / 2);
        outwards =
        [
            .. Enumerable
                .Range(0, grid.Count)
                .Where(deme => grid.Parents(deme) > 0)
                .OrderBy(deme => DistanceFrom(sampled, grid.PlaceOf(deme)))
                .ThenBy(deme => middle.DistanceTo(grid.PlaceOf(deme))),
        ];
        distances = Array.ConvertAll(outwards, deme => DistanceFrom(sampled, grid.PlaceOf(deme)));
        double total = 0;
        parentsUpTo = Array.ConvertAll(outwards, deme => total += grid.Parents(deme));
    }

    /// <summary>The diploid individuals in the pool, when the demes have this relative size.</summary>
    public double InPool(double relativeSize) => Math.Max(0, parents - parentsUpTo[^1] * relativeSize);

    /// <summary>The deme of a random member, or <see cref="Pool"/>.</summary>
    public int Anywhere(double relativeSize, ref SeededRandom random)
    {
        var rank = random.Uniform() * parents / relativeSize;
        return rank < parentsUpTo[^1] ? DemeOf(rank) : Pool;
    }

    /// <summary>The deme of a random member who is not in the pool.</summary>
    public int InDemes(double relativeSize, ref SeededRandom random) =>
        DemeOf(random.Uniform() * Math.Min(parents / relativeSize, parentsUpTo[^1]));

    /// <summary>Whether it leaves out some who live within a distance of the samples.</summary>
    public bool IsFewerThanThoseWithin(double distance, double relativeSize)
    {
        var last = Math.Max(0, Array.FindLastIndex(distances, found => found <= distance));
        return parents * HarmlessExcess < parentsUpTo[last] * relativeSize;
    }

    /// <summary>
    /// How many times as often as in the whole number two of its members coalesce, if the demes that some of them are in
    /// shrink from one relative size to another and nobody migrates meanwhile.
    /// </summary>
    public double Crowding(double relativeSize, double earlierSize)
    {
        var inDemes = Math.Min(1, parentsUpTo[^1] * relativeSize / parents);
        var left = earlierSize / relativeSize;
        return left >= 1 ? 1 : inDemes / left + (1 - inDemes) * (1 - inDemes) / (1 - inDemes * left);
    }

    private static double DistanceFrom(Box box, Point place) =>
        place.DistanceTo(new Point(Math.Clamp(place.X, box.MinX, box.MaxX), Math.Clamp(place.Y, box.MinY, box.MaxY)));

    private int DemeOf(double rank)
    {
        var found = Array.BinarySearch(parentsUpTo, rank);
        return outwards[found >= 0 ? found : ~found];
    }
}
