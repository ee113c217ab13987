using IbdWeb.Core.Geography;
using IbdWeb.Core.Numerics;
using IbdWeb.Core.Options;
using IbdWeb.Core.Studies;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace IbdWeb.Core.Inference.Search;

/// <param name="Fit">At the best line.</param>
/// <param name="Uncertainty">Widened for not knowing the line.</param>
/// <param name="Test">Against a uniform habitat.</param>
/// <param name="Support">By offset and angle, the log-likelihood below the best line's, over its overstatement; NaN where a line is not allowed.</param>
/// <param name="Plausible">Lines drawn in proportion to their support.</param>
internal sealed record SearchOutcome(Fit Fit, Uncertainty Uncertainty, ScanTest Test, double[][] Support, List<InterfaceLine> Plausible)
{
    public required Cut Best { get; init; }

    public required double[] Angles { get; init; }

    public required double[] Offsets { get; init; }
}

/// <summary>Finds the interface: a scan of all lines from the uniform fit, then line and parameters improved in turn.</summary>
internal sealed class InterfaceSearch(Study study, Fitter fitter, Work work)
{
    /// <summary>With a larger p-value the line may be chance, and intervals must hold for every line at once.</summary>
    public const double ClearlyFound = 0.01;

    private const int AngleCount = 36;
    private const int OffsetCount = 29;

    private readonly SearchData data = new(study);
    private readonly ModelChoice choice = ModelChoice.Of(study.Settings);

    private double OffsetStep => 2 * data.Radius / (OffsetCount - 1);

    public SearchOutcome Run()
    {
        double[] angles = [.. Enumerable.Range(0, AngleCount).Select(index => (index + 0.5) * Math.PI / AngleCount - Math.PI / 2)];
        double[] offsets = [.. Enumerable.Range(0, OffsetCount).Select(index => index * OffsetStep - data.Radius)];
        var cuts = angles.SelectMany(angle => offsets.Select(offset => new Cut(angle, offset))).Where(cut => data.Radius > 0 && data.Allows(cut)).ToList();
        if (cuts.Count == 0 || data.Segments.Length == 0)
        {
            throw study.Samples.File.Error("too-few-places", $"no line leaves two places and a tenth of the samples on each side. Give the line with {Vocabulary.Interface}.");
        }

        work.Report(0, "Scanning lines");
        var scanSpace = fitter.SpaceOf(HalfPlanes.AboutAxis, choice with { Barrier = choice.Barrier == 0 ? 0 : null });
        var test = new ScanTest(ScoreAll(new LineScorer(data, scanSpace, scanSpace.ToValues(fitter.Start), work), cuts), scanSpace.AllContrasts(), study.Settings.Seed, work);

        work.Report(0.25, "Fitting the most promising lines");
        var (cut, fit) = Peaks(cuts, test.Strengths).Select(peak => (Cut: peak, Fit: FitAt(peak, null))).MaxBy(candidate => candidate.Fit.Optimum.LogLikelihood);
        var scorer = ScorerAt(fit);

        work.Report(0.5, "Comparing lines");
        var forward = Heights(scorer, cuts);
        var backward = choice.Differ == Differences.None ? forward : Heights(scorer, cuts.ConvertAll(other => other.Reversed()));
        var seed = cuts.Zip(forward).Concat(cuts.Select(other => other.Reversed()).Zip(backward)).MaxBy(candidate => candidate.Second).First;
        var heights = cuts.Index().ToDictionary(other => other.Item, other => Math.Max(forward[other.Index], backward[other.Index]));
        var reference = Heights(scorer, [cut])[0] - fit.Optimum.LogLikelihood;
        for (var round = 0; round < 3; round++)
        {
            work.Report(0.7 + round * 0.07, "Refining the line");
            var moved = Climb(scorer, round == 0 ? seed : cut);
            var refit = moved == cut ? fit : FitAt(moved, fit.Optimum.Demography);
            var gain = refit.Optimum.LogLikelihood - fit.Optimum.LogLikelihood;
            if (gain > 0)
            {
                (cut, fit) = (moved, refit);
            }

            if (gain < 2 && (round > 0 || gain > 0))
            {
                break;
            }

            scorer = gain > 0 ? ScorerAt(fit) : scorer;
        }

        work.Report(0.92, "Weighing other lines");
        if (Math.Cos(cut.Angle) < 0)
        {
            // Lines are reported heading north, so that left is west.
            var found = fit.Optimum.Demography;
            (cut, fit) = (cut.Reversed(), FitAt(cut.Reversed(), found with { Dispersal = [.. found.Dispersal.Reverse()], Density = [.. found.Density.Reverse()] }));
            scorer = ScorerAt(fit);
        }

        var uncertainty = Uncertainty.Of(fit, work);
        var (spread, plausible) = Wander(scorer, cut, uncertainty.Overstatement);
        var best = Math.Max(heights.Values.Max(), study.Places.Count > SearchData.MostPlaces ? double.MinValue : reference + fit.Optimum.LogLikelihood);
        var support = Array.ConvertAll(offsets, offset => Array.ConvertAll(angles, angle =>
            (heights.GetValueOrDefault(new Cut(angle, offset), double.NaN) - best) / uncertainty.Overstatement));
        uncertainty = uncertainty with { Robust = uncertainty.Robust + spread, Critical = uncertainty.Critical * (test.PValue > ClearlyFound ? Math.Max(1, test.Widening) : 1) };
        return new SearchOutcome(fit, uncertainty, test, support, plausible) { Best = cut, Angles = angles, Offsets = offsets };
    }

    private Fit FitAt(Cut cut, Sharing.Demography? start) => fitter.Fit(new HalfPlanes(data.LineOf(cut)), choice, work.Quiet(), start);

    private LineScorer ScorerAt(Fit fit) => new(data, fit.Optimum.Space, fit.Optimum.Values, work);

    private LineScore[] ScoreAll(LineScorer scorer, List<Cut> cuts)
    {
        var scores = new LineScore[cuts.Count];
        work.For(cuts.Count, index => scores[index] = scorer.Score(data.LineOf(cuts[index])));
        return scores;
    }

    private double[] Heights(LineScorer scorer, List<Cut> cuts)
    {
        var heights = new double[cuts.Count];
        work.For(cuts.Count, index => heights[index] = scorer.Score(data.LineOf(cuts[index])).Adjusted().LogLikelihood);
        return heights;
    }

    /// <summary>Up to three strong lines that are not each other's neighbours.</summary>
    private List<Cut> Peaks(List<Cut> cuts, double[] strengths)
    {
        List<Cut> peaks = [];
        bool AreNear(Cut a, Cut b) => Math.Cos(a.Angle - b.Angle) > Math.Cos(0.5) && Math.Abs(a.Offset - b.Offset) < 0.4 * data.Radius;
        foreach (var (cut, _) in cuts.Zip(strengths).Where(line => line.Second >= strengths.Max() / 2).OrderByDescending(line => line.Second))
        {
            if (peaks.Count < 3 && !peaks.Exists(peak => AreNear(peak, cut) || AreNear(peak, cut.Reversed())))
            {
                peaks.Add(cut);
            }
        }

        return peaks.Count > 0 ? peaks : [cuts[0]];
    }

    /// <summary>Ever finer grids, since the likelihood has a kink wherever the line crosses a sample.</summary>
    private Cut Climb(LineScorer scorer, Cut from)
    {
        int[] steps = [0, -1, 1, -2, 2];
        for (var scale = 0.6; scale > 0.02; scale /= 2.5)
        {
            var around = steps.SelectMany(turn => steps.Select(shift => new Cut(from.Angle + turn * scale * Math.PI / AngleCount, from.Offset + shift * scale * OffsetStep)))
                .Where(cut => cut == from || data.Allows(cut)).ToList();
            from = around.Zip(Heights(scorer, around)).MaxBy(candidate => candidate.Second).First;
        }

        return from;
    }

    /// <summary>A Metropolis walk over lines. How the estimates move along it is added to their covariance.</summary>
    private (Matrix<double> Spread, List<InterfaceLine> Lines) Wander(LineScorer scorer, Cut cut, double overstatement)
    {
        const int Steps = 300;
        var random = new SeededRandom(SeededRandom.Hash((ulong)study.Settings.Seed, ulong.MaxValue));
        var (origin, height) = scorer.Score(data.LineOf(cut)).Adjusted();
        Matrix<double> spread = new DenseMatrix(origin.Count);
        var (shift, stride) = (origin, 0.5);
        List<InterfaceLine> lines = [];
        for (var step = 0; step < Steps; step++)
        {
            work.Check();
            var trial = new Cut(cut.Angle + stride * random.Normal() * Math.PI / AngleCount, cut.Offset + stride * random.Normal() * OffsetStep);
            var (trialShift, trialHeight) = data.Allows(trial) ? scorer.Score(data.LineOf(trial)).Adjusted() : (shift, double.NegativeInfinity);
            var accepted = (height - trialHeight) / overstatement < random.Exponential();
            (cut, shift, height) = accepted ? (trial, trialShift, trialHeight) : (cut, shift, height);
            stride *= step >= Steps / 4 ? 1 : accepted ? 1.25 : 0.88;
            spread += (shift - origin).OuterProduct(shift - origin) / Steps;
            if (step % 12 == 11)
            {
                lines.Add(data.LineOf(cut));
            }
        }

        return (spread, lines);
    }
}
