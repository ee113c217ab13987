using System.Globalization;
using IbdWeb.Core.Results;

namespace IbdWeb.Server.Commands;

/// <summary>A result for a person to read. Scripts should use the JSON.</summary>
internal static class FitSummary
{
    public static string Of(FitResult result) => string.Join('\n', Paragraphs(result));

    private static IEnumerable<string> Paragraphs(FitResult result)
    {
        var data = result.Data;
        yield return $"{data.Samples:N0} samples at {data.Places:N0} places; {data.Pairs:N0} pairs; {data.SegmentsUsed:N0} of {data.SegmentsRead:N0} segments used.\n"
            + (result.Interface is { } line ? $"Interface{(line.Searched ? " found" : "")}: {string.Join(',', line.Line.Select(end => $"{end:G6}"))}\n" : "")
            + $"Log-likelihood: {result.LogLikelihood:G8}\n";

        yield return TextTable.Of([["Parameter", "Estimate", "95% interval", "Unit"], .. result.Parameters.Concat(result.Derived).Select(entry => Row(entry.Key, entry.Value))]);

        if (result.Heterogeneity is { } test)
        {
            (string Name, double? PValue)[] parts = [("dispersal", test.DispersalPValue), ("density", test.DensityPValue), ("barrier", test.BarrierPValue)];
            yield return $"Against a uniform habitat: p = {test.PValue:G2}{string.Concat(parts.Where(part => part.PValue is not null).Select(part => $"; {part.Name} p = {part.PValue:G2}"))}\n";
        }

        if (result.Comparison is { } models)
        {
            yield return TextTable.Of([
                ["Differ", "Log-likelihood", "Criterion (lower is better)", "p against both"],
                .. models.Select(model => new[] { model.Differ, $"{model.LogLikelihood:F1}", $"{model.Criterion:F1}", $"{model.PValue:G2}" })]);
        }

        if (!result.IsTrustworthy)
        {
            yield return $"Do not rely on these numbers: {(result.Converged ? "the data cannot determine them all" : "the fit did not converge")}.\n";
        }
    }

    private static string[] Row(string key, Estimate estimate)
    {
        // Down to the second digit of the interval's width.
        var scale = estimate.Interval[1] - estimate.Interval[0] is > 0 and var width ? width : Math.Abs(estimate.Value);
        string Number(double? value)
        {
            if (value is not { } number)
            {
                return "open";
            }

            var decimals = number == 0 ? 0 : 1 - (int)Math.Floor(Math.Log10(Math.Min(scale, Math.Abs(number))));
            return number.ToString(decimals > 8 || Math.Abs(number) >= 1e9 ? "G4" : $"F{Math.Max(decimals, 0)}", CultureInfo.InvariantCulture);
        }

        var interval = estimate.Interval is [null, null] ? "not determined" : $"{Number(estimate.Interval[0])} to {Number(estimate.Interval[1])}";
        return [key, Number(estimate.Value), interval, estimate.Unit];
    }
}
