using System.Numerics.Tensors;
using IbdWeb.Core.Geography;
using IbdWeb.Core.Input.Segments;
using IbdWeb.Core.Options;
using IbdWeb.Core.Sharing;
using IbdWeb.Core.Studies;

namespace IbdWeb.Core.Inference;

internal sealed record Fit(Design Design, Optimum Optimum);

/// <summary>Fits models to one study, starting from a uniform fit that needs no guess from the user.</summary>
internal sealed class Fitter
{
    private const double RegionalRange = 25;

    private readonly Study study;

    public Fitter(Study study, Work work)
    {
        this.study = study;
        var design = Design.Exact(study, new UniformPlane(), [], work);
        var guess = Guess(design, work);
        var space = new ParameterSpace(design.Habitat, new ModelChoice(Differences.None, study.Settings.Growth, 0), guess, 1e3);
        Uniform = new Fit(design, FisherScoring.Maximise(new Likelihood(design.Model, design.Tally, space), space.ToValues(guess), work));

        // A uniform fit that ran off to no decay, or to no dispersal, is a poor start for a model that may do better.
        var drift = Uniform.Optimum.Demography.Dispersal[0] / guess.Dispersal[0];
        Start = drift is > 1 / RegionalRange and < RegionalRange ? Uniform.Optimum.Demography : guess;
    }

    public Fit Uniform { get; }

    public Demography Start { get; }

    public ParameterSpace SpaceOf(Habitat habitat, ModelChoice choice) => new(habitat, choice, Start, RegionalRange);

    public Fit Fit(Habitat habitat, ModelChoice choice, Work work, Demography? start = null)
    {
        var onLattice = EngineChoice.NeedsLattice(study.Settings, habitat, study.Places.Sites);
        if (habitat is UniformPlane && !onLattice)
        {
            return Uniform;
        }

        start ??= Start.Repeated(habitat.RegionCount);
        if (onLattice)
        {
            var rough = Refit(Design.OnLattice(study, habitat, start.Dispersal, isRough: true, work), choice, start, work.Part(0, 0.2), tolerance: 1).Optimum.Demography;
            return Refit(Design.OnLattice(study, habitat, Tamed(rough.Dispersal), isRough: false, work), choice, rough, work.Part(0.2, 1), tolerance: 1e-4);
        }

        var design = Design.Exact(study, habitat, start.Dispersal, work);
        if (design.Layout is not Pairs.InterfaceTable)
        {
            return Refit(design, choice, start, work);
        }

        // A table's spacing must suit each side's dispersal, which only a first fit can tell.
        var first = Refit(design, choice, start, work.Part(0, 0.5), tolerance: 0.002 * study.Segments.Sorted.Count).Optimum.Demography;
        var suits = first.Dispersal.Zip(start.Dispersal).All(pair => pair.First > pair.Second / 1.2);
        return Refit(suits ? design : Design.Exact(study, habitat, Tamed(first.Dispersal), work), choice, first, work.Part(0.5, 1), tolerance: 1e-4);
    }

    public Fit Refit(Design design, ModelChoice choice, Demography start, Work work, double tolerance = 1e-6)
    {
        var space = SpaceOf(design.Habitat, choice);
        return new Fit(design, FisherScoring.Maximise(new Likelihood(design.Model, design.Tally, space), space.ToValues(start), work, tolerance));
    }

    // A dispersal that the data leave open must not make the grid huge.
    private double[] Tamed(double[] dispersal) => Array.ConvertAll(dispersal, value => Math.Clamp(value, Start.Dispersal[0] / 6, Start.Dispersal[0] * 6));

    /// <summary>The best of a few dispersals about the one that the segments' distances suggest, each with the density that gives their number.</summary>
    private Demography Guess(Design design, Work work)
    {
        double squares = 0;
        foreach (var key in study.Segments.Keys)
        {
            squares += Math.Pow(study.Places.DistanceOfRows(SegmentKey.First(key), SegmentKey.Second(key)), 2);
        }

        var observed = study.Segments.Sorted.Count;
        var distance = squares > 0 ? Math.Sqrt(squares / observed) : study.Places.Extent.Diagonal is > 0 and var diagonal ? diagonal / 20 : 1;
        var falseCalls = study.Weights.FalseCalls.Sum() * study.Pairs;
        double[] multiples = [0.04, 0.12, 0.35, 1, 3];
        return multiples.Select(multiple =>
        {
            var dispersal = multiple * distance * Math.Sqrt(study.Weights.Bins.LowestCm / 100);
            var dense = new Demography([dispersal], [1e6 / (dispersal * dispersal)], study.Settings.Growth ?? 0);
            var total = design.Model.Expected(dense, work).Chunk(design.Tally.Exposure.Length).Sum(bin => TensorPrimitives.Dot<double>(bin, design.Tally.Exposure));
            var factor = (total - falseCalls) / Math.Max(observed - falseCalls, observed / 10.0);
            var scaled = dense with { Density = [dense.Density[0] * Math.Clamp(factor, 1e-7, 1e9)] };
            var expected = design.Model.Expected(scaled, work);
            return (Guess: scaled, Height: design.Tally.LogLikelihood(expected, Array.ConvertAll(expected, Math.Log)));
        }).MaxBy(candidate => candidate.Height).Guess;
    }
}
