using IbdWeb.Core.Views;
using IbdWeb.Tests.Input.Fixtures;
using IbdWeb.Tests.Support;

namespace IbdWeb.Tests.Diagnostics;

/// <summary>A sound population, and a caller that misses some of its short segments.</summary>
public class MissedSegmentTests
{
    private static readonly Lazy<string> Sound = new(() => Population.Segments(""));

    [Fact]
    public void The_caller_is_pointed_to() =>
        Population.Study(Called(length => length < 6 ? 2.0 / 3 : 1)).Fit().Warns("model-misfit", "--error-model");

    /// <summary>The choice of model may absorb the misfit or leave it. Either way, the result must say so.</summary>
    [Fact]
    [Trait("Speed", "Slow")]
    public void What_is_allowed_for_does_not_hide_the_caller()
    {
        double[] sharesFound = [0.65, 0.7, 0.75, 0.8];
        var calls = Array.ConvertAll(sharesFound, share => Called(length => length < 6 ? share : 1));

        var results = Array.ConvertAll(calls, called => Population.Study(called, "--auto").Fit());

        var absorbed = results.Index().Where(result => result.Item.Allowed.Count > 0 && !result.Item.Misfits).ToList();
        Assert.NotEmpty(absorbed);
        foreach (var (index, result) in absorbed)
        {
            result.Warns("caller-or-history", "misses short segments", "--bins 6:20:0.5");
            Assert.EndsWith(",in doubt\n", EstimateCsv.Of(result));
            Assert.Contains("misses short segments", Methods.Paragraph(result));
            var remedied = Population
                .Study(calls[index], $"--auto --{result.Remedy.Option} {result.Remedy.Value}")
                .Fit();
            Assert.Empty(remedied.Warnings);
            Close.Within(Population.Dispersal, remedied.Parameters["dispersal"].Value, 0.1);
            Close.Within(Population.Density, remedied.Parameters["density"].Value, 0.15);
        }
    }

    private static string Called(Func<double, double> chanceByLength)
    {
        var random = new Core.Numerics.SeededRandom(1);
        bool IsCalled(string row) =>
            !double.TryParse(row.Split(',')[^1], out var length) || random.Uniform() < chanceByLength(length);

        return string.Join('\n', Sound.Value.Split('\n').Where(IsCalled));
    }
}
