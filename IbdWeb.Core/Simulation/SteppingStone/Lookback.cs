namespace IbdWeb.Core.Simulation.SteppingStone;

/// <summary>How far back, and how far away, the ancestors who give the segments lived.</summary>
internal sealed class Lookback(SimulationPlan plan)
{
    // A date is hardly ever off by more standard deviations than this.
    private const double MostDateErrors = 4;

    /// <summary>Under 1% of the segments come from ancestors who lived longer than this before the samples.</summary>
    public double Depth
    {
        get
        {
            // Segments fall off as exp(−2Lt), which a small population in the past can make up for.
            var history = plan.Truth.DensityHistory;
            var scales = 2.5 + 1.5 * Math.Max(0, plan.Truth.Growth) + Math.Log(history.Most / history.Least) / 2;
            return Math.Max(1, scales / (plan.MinLengthMorgans * plan.Truth.EffectiveRecombination));
        }
    }

    /// <summary>The generations at which density can be at its least: it is a power of time between them.</summary>
    public IEnumerable<double> TurningPoints
    {
        get
        {
            var oldest = Depth + plan.Samples.Rows.Max(row => row.Age + MostDateErrors * row.AgeSd);
            return [1, oldest, .. plan.Truth.DensityHistory.Generations.Where(knot => knot > 1 && knot < oldest)];
        }
    }

    /// <summary>The most generations at the given dispersal that a lineage's spread over <see cref="Depth"/> is worth.</summary>
    public double Clock => ClockOver(Depth);

    /// <summary>Two standard deviations of a lineage's spread, by the usual age of the shortest segments.</summary>
    public double UsualReach => 2 * plan.Truth.Dispersal.Max() * Math.Sqrt(ClockOver(UsualDepth));

    /// <summary>The factor on density at that age.</summary>
    public double UsualRelativeDensity => RelativeDensityAt(UsualDepth);

    /// <summary>The factor on density when the first of those segments' lineages have migrated.</summary>
    public double RecentRelativeDensity => RelativeDensityAt(Math.Max(1, UsualDepth / 4));

    private double UsualDepth => Math.Max(1, 1 / (plan.MinLengthMorgans * plan.Truth.EffectiveRecombination));

    private double RelativeDensityAt(double depth) =>
        plan.Truth.RelativeDensity(depth + plan.Samples.Rows.Average(row => row.Age));

    private double ClockOver(double depth) => plan.Samples.Rows.Max(row => plan.Truth.Clock(row.Age, depth));
}
