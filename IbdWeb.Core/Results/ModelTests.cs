using IbdWeb.Core.Inference;
using IbdWeb.Core.Inference.Search;
using IbdWeb.Core.Options;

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
        Heterogeneity? full = null;
        var models = nested.Select((differ, index) =>
        {
            work.Report(index / 4.0, "Comparing models");
            var fit = differ == choice.Differ ? main : fitter.Refit(main.Design, choice with { Differ = differ }, main.Optimum.Demography, work.Quiet(), tolerance: 1e-3);
            var uncertainty = differ == choice.Differ ? mainUncertainty : Uncertainty.Of(fit, work);
            if (differ == Differences.Both)
            {
                var space = fit.Optimum.Space;
                var joint = uncertainty.PValue(fit.Optimum.Values, [.. space.Contrasts(Quantity.Dispersal), .. space.Contrasts(Quantity.Density)]);
                full = joint is null || Test(fit, uncertainty, differ == choice.Differ ? scan : null) is not { } tests ? null
                    : tests with { PValue = Math.Max(joint.Value, scan?.PValue ?? 0) };
            }

            // A searched line is two more parameters. The penalty is BIC's, since AIC's keeps a needless parameter one time in six.
            var parameters = uncertainty.EffectiveParameters + (scan is not null && (differ != Differences.None || choice.Barrier != 0) ? 2 * uncertainty.Overstatement : 0);
            var criterion = -2 * fit.Optimum.LogLikelihood + Math.Max(2, Math.Log(uncertainty.Units)) * parameters;
            return new ComparedModel(differ.ToString().ToLowerInvariant(), fit.Optimum.LogLikelihood, criterion, parameters, null);
        }).ToList();
        double?[] pValues = [full?.PValue, full?.DispersalPValue, full?.DensityPValue, null];
        return [.. models.Zip(pValues, (model, pValue) => model with { PValue = pValue })];
    }
}
