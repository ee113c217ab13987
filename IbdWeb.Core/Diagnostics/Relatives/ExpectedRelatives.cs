using IbdWeb.Core.Geography;
using IbdWeb.Core.Inference;
using IbdWeb.Core.Model;
using MathNet.Numerics.Distributions;

namespace IbdWeb.Core.Diagnostics.Relatives;

/// <summary>How many close relatives a random sample of the fitted population would hold. It errs on the side of more.</summary>
internal sealed class ExpectedRelatives
{
    // Older ancestors leave too little of a genome to make anyone a close relative.
    private const int Generations = 12;

    // They still leave a background of short segments, which is summed in so many steps of this ratio.
    private const double OlderAgeRatio = 1.4;
    private const int OlderAges = 8;

    // A table's cells stand for pairs on both sides of their own distance.
    private const double DistanceSlack = 0.85;

    // A large table has tens of thousands of distances, so those within this ratio are taken as the least of them.
    private const double DistanceRatio = 1.002;

    // An edge turns lineages back, and in a corner they meet this many times as often as on the open plane.
    private const double CrowdingInCorner = 4;

    // One pair is judged far out in the tail, where a small error in the dispersal counts for much.
    private const double SpareVariance = 1.25;

    private readonly Demography demography;
    private readonly int ploidy;
    private readonly double genomeMorgans;
    private readonly double shortestMorgans;
    private readonly int chromosomes;
    private readonly double[] distances;

    // Where a population changed, a pair's ancestors depend on when it lived. These span the samples' ages.
    private readonly double[] sampleAges;

    // The most that a direction, a relief or an edge raises the variance of a move, and the chance of coalescing.
    private readonly double widening;
    private readonly double crowding;

    // By cell, nearest first, and then by generation: the genomes' worth that it and all farther cells share.
    private readonly double[][] sharedBeyond;

    public ExpectedRelatives(Fit fit)
    {
        demography = fit.Demography;
        widening = demography.Anisotropy.Ratio * Math.Pow(demography.Terrain?.LargestDispersalFactor ?? 1, 2);
        crowding = Math.Exp(-demography.Terrain?.LogDensity.Min() ?? 0);
        crowding *= fit.Design.Habitat.IsBounded ? CrowdingInCorner : 1;
        var oldest = fit.Study.Places.AreDated ? fit.Study.Places.Dates.Max(date => date.Age) : 0;
        sampleAges = [.. new[] { 0, 0.25, 0.5, 1 }.Select(share => share * oldest).Distinct()];
        ploidy = fit.Study.Segments.Ploidy;
        genomeMorgans = fit.Study.Inheritance.ChromosomesCm.Sum() / 100;
        shortestMorgans = fit.Study.Segments.ShortestCm / 100;
        chromosomes = fit.Study.Inheritance.ChromosomesCm.Length;

        var cells = fit
            .Design.Layout.Cells.Zip(fit.Design.Tally.Exposure, (cell, pairs) => (Cell: cell, Pairs: pairs))
            .GroupBy(entry => entry.Cell, entry => entry.Pairs)
            .GroupBy(
                cell => (Distance: RoundedDown(cell.Key.Distance), cell.Key.LocationVariance),
                cell => Math.Max(0, cell.Sum())
            )
            .OrderBy(group => group.Key.Distance)
            .ToArray();
        distances = Array.ConvertAll(cells, group => group.Key.Distance);
        sharedBeyond = new double[cells.Length + 1][];
        sharedBeyond[^1] = new double[Generations];
        for (var index = cells.Length - 1; index >= 0; index--)
        {
            var pairs = cells[index].Sum();
            sharedBeyond[index] = [.. sharedBeyond[index + 1]];
            for (var age = 1; age <= Generations; age++)
            {
                sharedBeyond[index][age - 1] += pairs * Share(distances[index], cells[index].Key.LocationVariance, age);
            }
        }
    }

    /// <summary>The pairs that are at least this far apart, and share at least this much.</summary>
    public double Beyond(double distance, double sharedCm)
    {
        var found = Array.BinarySearch(distances, DistanceSlack * distance);
        return Among(sharedBeyond[found < 0 ? ~found : found], distance, sharedCm);
    }

    /// <summary>The chance that one pair shares at least this much, were the whole habitat like one region.</summary>
    public double ChanceFor(SitePair pair, int region, double sharedCm)
    {
        var shares = Enumerable
            .Range(1, Generations)
            .Select(age =>
                Share(age, region, pair.LocationVariance, variance => Gaussian(pair.Distance, SpareVariance * variance))
            );
        return Among([.. shares], pair.Distance, sharedCm);
    }

    /// <summary>Those of so many pairs at one place that share at least this much.</summary>
    public double AtOnePlace(double pairs, double sharedCm) =>
        Among([.. Enumerable.Range(1, Generations).Select(age => pairs * Share(0, 0, age))], 0, sharedCm);

    /// <summary>The same by the model's own kernel, which does not err on the side of more.</summary>
    public double UsuallyAtOnePlace(double pairs, double sharedCm)
    {
        var shares = Enumerable
            .Range(1, Generations)
            .Select(age => pairs * Share(age, 0, 0, variance => Gaussian(0, variance)));
        return Among([.. shares], 0, sharedCm);
    }

    /// <summary>For pairs that get so many genomes' worth from each generation.</summary>
    private double Among(double[] shared, double distance, double sharedCm)
    {
        var excessMorgans = Math.Max(0, sharedCm / 100 - genomeMorgans * Background(distance));
        return Enumerable
            .Range(1, Generations)
            .Sum(age => shared[age - 1] / ShareOfOneAncestor(age) * ChanceOfLeaving(excessMorgans, age));
    }

    /// <summary>The genomes' worth that any pair shares through many ancestors, which in a small population is much.</summary>
    private double Background(double distance)
    {
        var total = Enumerable.Range(1, Generations).Sum(age => Share(distance, 0, age));
        for (var step = 0; step < OlderAges; step++)
        {
            var from = Generations * Math.Pow(OlderAgeRatio, step);
            var age = (int)Math.Round(from * Math.Sqrt(OlderAgeRatio));
            var breaks = 2 * age * demography.EffectiveRecombination * shortestMorgans;
            var inLongEnoughSegments = (1 + breaks) * Math.Exp(-breaks);
            total += from * (OlderAgeRatio - 1) * Share(distance, 0, age) * inLongEnoughSegments;
        }

        return total;
    }

    /// <summary>Half siblings share half a genome. Each earlier generation quarters that, unless the parents selfed.</summary>
    private double ShareOfOneAncestor(int age) => 0.5 * Math.Pow(4, -(age - 1) * (1 - demography.Selfing));

    /// <summary>For a Poisson number of segments with exponential lengths.</summary>
    private double ChanceOfLeaving(double morgans, int age)
    {
        var breaksPerMorgan = 2 * age * demography.EffectiveRecombination;
        var segments = ShareOfOneAncestor(age) * (breaksPerMorgan * genomeMorgans + chromosomes);
        var mostSegments = (int)(segments + 8 * Math.Sqrt(segments)) + 8;
        return Enumerable
            .Range(1, mostSegments)
            .Sum(count =>
                Poisson.PMF(segments, count)
                * MathNet.Numerics.SpecialFunctions.GammaUpperRegularized(count, breaksPerMorgan * morgans)
            );
    }

    /// <summary>The genomes' worth that one pair gets from one generation, in the region where that is most.</summary>
    private double Share(double distance, double locationVariance, int age) =>
        Enumerable
            .Range(0, demography.Dispersal.Length)
            .Max(region => Share(age, region, locationVariance, variance => LongTailed(distance, variance)));

    private double Share(int age, int region, double locationVariance, Func<double, double> kernelByVariance)
    {
        double Nearby(double sampleAge)
        {
            var ofMoves =
                2 * demography.Clock(sampleAge, age) * widening * Math.Pow(demography.LocalDispersal[region], 2);
            var tail = demography.Tail;
            var kernel = tail.IsPresent
                ? tail.LongMoves(age)
                    .Sum(count =>
                        count.Chance * kernelByVariance(ofMoves * tail.ClockFactor(count.Moves, age) + locationVariance)
                    )
                : kernelByVariance(ofMoves + locationVariance);
            var density = demography.Density[region] * demography.RelativeDensity(sampleAge + age);
            return widening * crowding * kernel / density;
        }

        var nearby = sampleAges.Max(Nearby);
        var (rate, individuals) = demography.Migrants;
        var afar = rate > 0 ? Math.Min(1, 2 * rate * age) / individuals : 0;
        return ploidy * (1 + demography.Inbreeding) * (nearby + afar);
    }

    private static double RoundedDown(double distance) =>
        Math.Pow(DistanceRatio, Math.Floor(Math.Log(distance, DistanceRatio)));

    private static double Gaussian(double distance, double variance) =>
        Math.Exp(-distance * distance / (2 * variance)) / (2 * Math.PI * variance);

    /// <summary>Within a few generations, real dispersal has longer tails than a Gaussian, so an exponential one serves where it is higher.</summary>
    private static double LongTailed(double distance, double variance)
    {
        var squaredScale = variance / 3;
        var exponential = Math.Exp(-distance / Math.Sqrt(squaredScale)) / (2 * Math.PI * squaredScale);
        return Math.Max(Gaussian(distance, variance), exponential);
    }
}
