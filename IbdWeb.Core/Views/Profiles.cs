using IbdWeb.Core.Inference;
using IbdWeb.Core.Numerics;
using IbdWeb.Core.Results;
using MathNet.Numerics.LinearAlgebra.Double;

namespace IbdWeb.Core.Views;

/// <summary>How the likelihood falls as one parameter leaves its estimate while the others adjust.</summary>
internal sealed class Profiles(Analysed analysed, Work work)
{
    private const int MostSteps = 4;

    private readonly Likelihood likelihood = new(analysed.Fit.Design.Model, analysed.Fit.Design.Tally, analysed.Fit.Optimum.Space);

    private Optimum Optimum => analysed.Fit.Optimum;

    private Uncertainty Uncertainty => analysed.Uncertainty;

    private bool IsCostly => analysed.Fit.Design.Lattice is not null || analysed.Fit.Design.Layout.Cells.Length > 3000;

    public List<Chart> Charts(FitResult result) => [.. Optimum.Space.Parameters.Index()
        .Where(parameter => Optimum.Converged && analysed.Estimates.IsDetermined(parameter.Index)).GroupBy(parameter => Names.Quantity(parameter.Item.Key)).Select(group =>
        {
            List<Series> curves = [.. group.Select(parameter => Curve(parameter.Index, Names.ToneOf(result, parameter.Item.Key)))];
            var (values, cutOff) = (curves.SelectMany(curve => curve.X).ToList(), -Uncertainty.Critical * Uncertainty.Critical / 2);
            curves.Add(Series.Level("95% cut-off", cutOff, values.Min(), values.Max()));
            var unit = result.Parameters[group.First().Item.Key].Unit.Replace("individuals ", "");
            return new Chart($"profile-{group.Key}", Names.Title(group.Key), "A curve that crosses the cut-off near the ends of its interval confirms that interval.",
                new Axis($"{Names.Title(group.Key)} ({unit})", IsLog: group.Key is "dispersal" or "density"), new Axis("Calibrated log-likelihood") { Range = [2 * cutOff, -0.15 * cutOff] }, curves);
        })];

    private Series Curve(int index, Tone tone)
    {
        var (parameter, error) = (Optimum.Space.Parameters[index], Uncertainty.Error(index));

        // Scaled so that its curvature at the top is that of the calibrated interval.
        var scale = Uncertainty.Fisher[index, index] / (error * error);
        double[] halfWidths = IsCostly ? [-1.25, -0.6, 0, 0.6, 1.25] : [-1.35, -0.9, -0.45, 0, 0.45, 0.9, 1.35];
        double[] values = [.. halfWidths.Select(share => Math.Clamp(Optimum.Values[index] + share * Uncertainty.Critical * error, parameter.Lowest, parameter.Highest)).Distinct()];
        return new Series(Names.Region(parameter.Key) ?? "everywhere", Mark.Line, tone,
            Array.ConvertAll(values, value => Optimum.Space.Natural(index, value)), Array.ConvertAll(values, value => scale * Drop(index, value)));
    }

    private double Drop(int index, double value)
    {
        var shift = value - Optimum.Values[index];
        if (shift == 0)
        {
            return 0;
        }

        // Where the likelihood is quadratic, the others' best adjustment is linear and needs no search.
        var point = Optimum.Space.Clamped(new DenseVector(Optimum.Values) + Uncertainty.Fisher.Column(index) * (shift / Uncertainty.Fisher[index, index]));
        var height = likelihood.At(point, work);
        var quadratic = shift * shift / Uncertainty.Fisher[index, index] / 2;
        for (var step = 0; step < (IsCostly ? 1 : MostSteps) && double.IsFinite(height) && Math.Abs(Optimum.LogLikelihood - height - quadratic) > 0.15 * quadratic; step++)
        {
            var (score, information) = likelihood.Derivatives(work);
            information.ClearRow(index);
            information.ClearColumn(index);
            (information[index, index], score[index]) = (1, 0);
            point = Optimum.Space.Clamped(new DenseVector(point) + SmallMatrix.Inverse(information + 1e-10 * DenseMatrix.CreateIdentity(score.Count)) * score);
            var gain = point.All(double.IsFinite) ? likelihood.At(point, work) - height : 0;
            height += Math.Max(0, gain);
            if (gain < 0.03 * quadratic)
            {
                break;
            }
        }

        return height - Optimum.LogLikelihood;
    }
}
