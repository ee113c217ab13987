using IbdWeb.Core.Inference;
using IbdWeb.Core.Inference.Search;
using IbdWeb.Core.Numerics;
using IbdWeb.Core.Options;
using MathNet.Numerics.LinearAlgebra.Double;

namespace IbdWeb.Core.Results;

/// <summary>Whether the regions differ, and in what.</summary>
internal static class ModelTests
{
    public static Heterogeneity? Test(Fit fit, Uncertainty uncertainty, ScanTest? scan)
    {
        var (space, values) = (fit.Optimum.Space, fit.Optimum.Values);
        var contrast = 0;
        double? Alone(Quantity quantity)
        {
            // A barrier can only be positive, so its test is one-sided.
            var pValue = uncertainty.PValue(values, space.Contrasts(quantity));
            return pValue is not { } twoSided ? null : scan?.Adjust(twoSided, contrast++) ?? (quantity == Quantity.Barrier && twoSided < 1 ? twoSided / 2 : twoSided);
        }

        var (dispersal, density, barrier) = (Alone(Quantity.Dispersal), Alone(Quantity.Density), Alone(Quantity.Barrier));
        var joint = scan?.PValue ?? (dispersal is null && density is null ? barrier : uncertainty.PValue(values, space.AllContrasts()));
        return joint is { } all ? new Heterogeneity(all, dispersal, density, barrier) : null;
    }

    public static List<ComparedModel> Compare(Fitter fitter, Fit main, Uncertainty mainUncertainty, ScanTest? scan, Work work)
    {
        Differences[] nested = [Differences.None, Differences.Density, Differences.Dispersal, Differences.Both];
        var choice = main.Optimum.Space.Choice;
        var fits = nested.Select((differ, index) =>
        {
            work.Report(index / 4.0, "Comparing models");
            return differ == choice.Differ ? main : fitter.Refit(main.Design, choice with { Differ = differ }, main.Optimum.Demography, work.Quiet(), tolerance: 1e-3);
        }).ToList();

        // The variance of the scores comes from the fullest model, since a model that misfits would inflate its own.
        var (full, uncertainty) = (fits[^1].Optimum, choice.Differ == Differences.Both ? mainUncertainty : Uncertainty.Of(fits[^1], work));
        return [.. nested.Zip(fits, (differ, fit) =>
        {
            List<double[]> dropped =
            [
                .. differ.HasFlag(Differences.Dispersal) ? [] : full.Space.Contrasts(Quantity.Dispersal),
                .. differ.HasFlag(Differences.Density) ? [] : full.Space.Contrasts(Quantity.Density),
            ];
            var parameters = Math.Max(fit.Optimum.Space.Count, uncertainty.EffectiveParameters - EffectiveCount(dropped, uncertainty));
            var pValue = uncertainty.PValue(full.Values, dropped);
            if (scan is not null)
            {
                // A searched line is two more parameters.
                var hasLine = differ != Differences.None || choice.Barrier != 0;
                parameters += hasLine ? 2 * uncertainty.Overstatement : 0;
                pValue = pValue is not { } given ? null
                    : !hasLine ? scan.PValue
                    : differ == Differences.None ? Math.Max(given, scan.PValue)
                    : scan.Adjust(given, choice.Differ == Differences.Both && differ == Differences.Dispersal ? 1 : 0);
            }

            // The penalty is BIC's, since AIC's keeps a needless parameter one time in six.
            var criterion = -2 * fit.Optimum.LogLikelihood + Math.Max(2, Math.Log(uncertainty.Units)) * parameters;
            return new ComparedModel(differ.ToString().ToLowerInvariant(), fit.Optimum.LogLikelihood, criterion, parameters, pValue);
        })];
    }

    /// <summary>The contrasts' part of the trace of V·H⁻¹: the mean of twice the log-likelihood that they gain by chance.</summary>
    private static double EffectiveCount(List<double[]> contrasts, Uncertainty uncertainty)
    {
        if (contrasts.Count == 0)
        {
            return 0;
        }

        var rows = DenseMatrix.OfRowArrays(contrasts);
        var robust = rows * (uncertainty.Sandwich + uncertainty.Jackknife) * rows.Transpose() / 2;
        return Math.Max(contrasts.Count, (SmallMatrix.Inverse(rows * uncertainty.Fisher * rows.Transpose()) * robust).Trace());
    }
}
