using IbdWeb.Core.Results;

namespace IbdWeb.Core.Views;

/// <summary>The table of estimates, for a spreadsheet. An estimate that the data do not determine is left empty.</summary>
internal static class EstimateCsv
{
    public static string Of(FitResult result)
    {
        var fits = CheckWords.InShort(result);
        List<string[]> rows =
        [
            [
                "parameter",
                "region",
                "estimate",
                "low_95",
                "high_95",
                "fisher_low_95",
                "fisher_high_95",
                "unit",
                "generation",
                "model_fits",
            ],
        ];
        foreach (var (key, estimate) in result.Parameters.Concat(result.Derived))
        {
            double?[] numbers =
            [
                estimate.IsDetermined ? estimate.Value : null,
                .. estimate.Interval,
                .. estimate.FisherInterval,
            ];
            rows.Add([
                Names.Quantity(key),
                ChartCsv.Text(Names.RegionName(result, key) ?? ""),
                .. numbers.Select(ChartCsv.Number),
                estimate.Unit,
                ChartCsv.Number(EstimateWords.GenerationOf(result, key)),
                fits,
            ]);
        }

        return string.Concat(rows.Select(row => $"{string.Join(',', row)}\n"));
    }
}
