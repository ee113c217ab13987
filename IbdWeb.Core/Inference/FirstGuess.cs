using System.Numerics.Tensors;
using IbdWeb.Core.Model;
using IbdWeb.Core.Studies;

namespace IbdWeb.Core.Inference;

/// <summary>A uniform population to start from, so that the user need give none.</summary>
internal static class FirstGuess
{
    // With this many individuals in σ², sharing is inversely proportional to density.
    private const double Crowded = 1e6;

    // Of the dispersal that the segments' distances suggest, which the spacing of the samples can distort either way.
    private static readonly double[] Multiples = [0.04, 0.12, 0.35, 1, 3];

    /// <summary>The best of a few dispersals, each with the density that gives the number of segments.</summary>
    public static Demography For(Design design, Demography given, JobContext job)
    {
        var suggested =
            TypicalDistance(design.Study)
            * Math.Sqrt(design.Study.Weights.Bins.LowestCm / 100 * given.EffectiveRecombination)
            / given.DispersalHistory.At(design.Study.Weights.TypicalAge);
        return Multiples
            .Select(multiple => WithMatchingDensity(design, given, multiple * suggested, job))
            .MaxBy(guess => design.Tally.LogLikelihood(design.Model.Expected(guess, job)))
            ?? given;
    }

    /// <summary>The root mean square of the segments' distances.</summary>
    private static double TypicalDistance(Study study)
    {
        const int EnoughSegments = 500_000;
        var keys = study.Segments.Keys;
        var stride = 1 + keys.Length / EnoughSegments;
        double squares = 0;
        for (var index = 0; index < keys.Length; index += stride)
        {
            var distance = study.DistanceOf(keys[index]);
            squares += stride * distance * distance;
        }

        if (squares > 0)
        {
            return Math.Sqrt(squares / study.Segments.Sorted.Count);
        }

        var diagonal = study.Places.Extent.Diagonal;
        return diagonal > 0 ? diagonal / 20 : 1;
    }

    private static Demography WithMatchingDensity(Design design, Demography given, double dispersal, JobContext job)
    {
        var (study, exposure) = (design.Study, design.Tally.Exposure);
        var crowded = given with
        {
            Migrants = default,
            Dispersal = [dispersal],
            Density = [Crowded / (dispersal * dispersal)],
        };
        var expected = design
            .Model.Expected(crowded, job)
            .Chunk(exposure.Length)
            .Sum(bin => TensorPrimitives.Dot<double>(bin, exposure));

        // At least a tenth of the segments are taken to be real.
        var falseCalls = study.Weights.FalseCalls.Sum() * study.Pairs;
        double observed = study.Segments.Sorted.Count;
        var excess = (expected - falseCalls) / Math.Max(observed - falseCalls, observed / 10);
        return crowded with
        {
            Migrants = given.Migrants,
            Density = [crowded.Density[0] * Math.Clamp(excess, 1e-7, 1e9)],
        };
    }
}
