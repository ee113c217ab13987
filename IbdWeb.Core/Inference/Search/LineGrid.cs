using IbdWeb.Core.Geography;
using IbdWeb.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace IbdWeb.Core.Inference.Search;

/// <summary>The lines that a search scans, and its moves between them.</summary>
internal sealed class LineGrid
{
    private const int AngleCount = 36;
    private const int OffsetCount = 29;
    private const double AngleStep = Math.PI / AngleCount;

    // Peaks are apart by this angle, or by this share of the samples' radius.
    private const int MostPeaks = 3;
    private const double PeakAngle = 0.5;
    private const double PeakOffset = 0.4;

    // In steps of the grid.
    private static readonly double[] ClimbingScales = [0.6, 0.24, 0.096, 0.0384];
    private static readonly int[] Neighbours = [0, -1, 1, -2, 2];

    private readonly SearchData data;
    private readonly JobContext job;
    private readonly double offsetStep;

    public LineGrid(SearchData data, JobContext job)
    {
        this.data = data;
        this.job = job;
        offsetStep = 2 * data.Radius / (OffsetCount - 1);
        Angles = [.. Enumerable.Range(0, AngleCount).Select(index => (index + 0.5) * AngleStep - Math.PI / 2)];
        Offsets = [.. Enumerable.Range(0, OffsetCount).Select(index => index * offsetStep - data.Radius)];
        Cuts =
        [
            .. Angles
                .SelectMany(angle => Offsets.Select(offset => new Cut(angle, offset)))
                .Where(cut => data.Radius > 0 && data.Allows(cut)),
        ];
    }

    public double[] Angles { get; }

    public double[] Offsets { get; }

    /// <summary>The allowed lines.</summary>
    public List<Cut> Cuts { get; }

    public LineScore[] Score(LineScorer scorer, List<Cut> cuts) => Score(scorer, cuts, score => score);

    public double[] LogLikelihoods(LineScorer scorer, List<Cut> cuts) =>
        Score(scorer, cuts, score => score.Adjusted().LogLikelihood);

    /// <summary>A value for each allowed line, by offset and angle, with NaN for the others.</summary>
    public double[][] Tabulate(double[] byCut)
    {
        var values = Cuts.Zip(byCut).ToDictionary();
        return Array.ConvertAll(Offsets, offset =>
            Array.ConvertAll(Angles, angle => values.GetValueOrDefault(new Cut(angle, offset), double.NaN))
        );
    }

    /// <summary>A few lines that are at least half as strong as the strongest, and not each other's neighbours.</summary>
    public List<Cut> Peaks(double[] strengths)
    {
        bool AreNear(Cut a, Cut b) =>
            Math.Cos(a.Angle - b.Angle) > Math.Cos(PeakAngle)
            && Math.Abs(a.Offset - b.Offset) < PeakOffset * data.Radius;

        var least = strengths.Max() / 2;
        List<Cut> peaks = [];
        foreach (
            var (cut, _) in Cuts.Zip(strengths)
                .Where(line => line.Second >= least)
                .OrderByDescending(line => line.Second)
        )
        {
            if (peaks.Count < MostPeaks && !peaks.Exists(peak => AreNear(peak, cut) || AreNear(peak, cut.Reversed())))
            {
                peaks.Add(cut);
            }
        }

        return peaks.Count > 0 ? peaks : [Cuts[0]];
    }

    /// <summary>Ever finer grids, since the likelihood has a kink wherever the line crosses a sample.</summary>
    public Cut Climb(LineScorer scorer, Cut from)
    {
        foreach (var scale in ClimbingScales)
        {
            var around = Neighbours
                .SelectMany(turn => Neighbours.Select(shift => Moved(from, turn * scale, shift * scale)))
                .Where(cut => cut == from || data.Allows(cut))
                .ToList();
            from = around.Zip(LogLikelihoods(scorer, around)).MaxBy(candidate => candidate.Second).First;
        }

        return from;
    }

    /// <summary>A Metropolis walk over lines. Returns the covariance of the estimates along it, and some of its lines.</summary>
    public (Matrix<double> Spread, List<InterfaceLine> Lines) Wander(LineScorer scorer, Cut cut, double overstatement)
    {
        const int Steps = 300;
        const int StepsPerLine = 12;

        // During the first steps the stride adapts until about a third of the moves are accepted.
        const int AdaptingSteps = Steps / 4;
        const double Lengthen = 1.25;
        const double Shorten = 0.88;

        var random = new SeededRandom(SeededRandom.Hash((ulong)data.Options.Seed, ulong.MaxValue));
        var current = scorer.Score([data.LineOf(cut)], job)[0].Adjusted();
        var origin = current.Shift;
        Matrix<double> spread = new DenseMatrix(origin.Count);
        var stride = 0.5;
        List<InterfaceLine> lines = [];
        for (var step = 1; step <= Steps; step++)
        {
            job.ThrowIfCancelled();
            var proposed = Moved(cut, stride * random.Normal(), stride * random.Normal());
            var trial = data.Allows(proposed)
                ? scorer.Score([data.LineOf(proposed)], job)[0].Adjusted()
                : (current.Shift, LogLikelihood: double.NegativeInfinity);
            var accepted = (current.LogLikelihood - trial.LogLikelihood) / overstatement < random.Exponential();
            if (accepted)
            {
                cut = proposed;
                current = trial;
            }

            if (step <= AdaptingSteps)
            {
                stride *= accepted ? Lengthen : Shorten;
            }

            spread += (current.Shift - origin).OuterProduct(current.Shift - origin) / Steps;
            if (step % StepsPerLine == 0)
            {
                lines.Add(data.LineOf(cut));
            }
        }

        return (spread, lines);
    }

    private T[] Score<T>(LineScorer scorer, List<Cut> cuts, Func<LineScore, T> keep)
    {
        var parallel = cuts.Index().GroupBy(cut => cut.Item.Angle).Select(group => group.ToList()).ToList();
        var kept = new T[cuts.Count];
        job.For(parallel.Count, angle =>
        {
            var scores = scorer.Score(parallel[angle].ConvertAll(cut => data.LineOf(cut.Item)), job);
            foreach (var (cut, score) in parallel[angle].Zip(scores))
            {
                kept[cut.Index] = keep(score);
            }
        });
        return kept;
    }

    private Cut Moved(Cut cut, double turns, double shifts) =>
        new(cut.Angle + turns * AngleStep, cut.Offset + shifts * offsetStep);
}
