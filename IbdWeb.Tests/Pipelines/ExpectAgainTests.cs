using System.Numerics.Tensors;
using IbdWeb.Core;
using IbdWeb.Core.Options;
using IbdWeb.Core.Pipelines;
using IbdWeb.Tests.Input.Fixtures;
using IbdWeb.Tests.Support;

namespace IbdWeb.Tests.Pipelines;

/// <summary>A result says enough for <c>expect</c> to build its model again, by a path that shares no layout of pairs with the fit.</summary>
[Trait("Speed", "Slow")]
public class ExpectAgainTests
{
    [Theory]
    [InlineData("")]
    [InlineData("--interface 0,0,0,1 --barrier fit --interface-rule forward")]
    [InlineData("--interface search")]
    [InlineData("--growth fit --migration fit --min-distance 0")]
    [InlineData("--density-history fit --patchy")]
    [InlineData("--dispersal-history fit --correction none")]
    [InlineData("--anisotropy fit --selfing 0.4 --bins 5,8,12,inf")]
    [InlineData("--dispersal-tail fit --max-distance 15")]
    [InlineData("--error-model ralph-coop-2013 --mask 1:20-50")]
    [InlineData("--error-model fit")]
    [InlineData("--auto")]
    [InlineData("--unrelated --exclude i0_0")]
    [InlineData("--habitat samples")]
    [InlineData("--regions region-gap-closed/gap.json")]
    [InlineData("--interface 0,0,0,1 --generation-time 29", "auto-compare")]
    [InlineData("--growth fit --generation-time 29", "auto-dates-edge")]
    [InlineData("--surface both --selfing 0.4 --anisotropy 1.8,40")]
    [Trait("Length", "Long")]
    public void Expect_gives_the_total_that_the_fit_expected(string flags, string study = "map-expect")
    {
        var draft = Drafts.Of(flags.Contains('/') ? "" : flags);
        foreach (
            var (option, name) in new[]
            {
                ("segments", "segments.csv.gz"),
                ("samples", "samples.csv"),
                ("genome", "genome.csv"),
            }
        )
        {
            draft.WithPath(option, BaseStudy.PathOf($"{study}/{name}"));
        }

        var analysis = FitPipeline.Run(
            flags.Contains('/') ? draft.WithPath("regions", BaseStudy.PathOf(flags.Split(' ')[1])) : draft,
            JobContext.Unwatched
        );
        Close.Within(TotalOf(analysis.Fit), ExpectedFrom(analysis.ToResult().ToJson(), new Draft()), 0.005);
    }

    internal static double TotalOf(Core.Inference.Fit fit) =>
        TensorPrimitives.Dot<double>(fit.Sharing.Totals()[^1], fit.Design.Tally.Exposure);

    internal static double ExpectedFrom(string result, Draft more)
    {
        var draft = EarlierSettings.Apply(more.WithText("settings", result), Command.Expect, name =>
            File.Exists(name) ? InputFile.AtPath(name) : null
        );
        return ExpectPipeline.Run(draft, [], JobContext.Unwatched).Sum(row => row.Segments);
    }
}
