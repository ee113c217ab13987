using IbdWeb.Core;
using IbdWeb.Core.Numerics;
using IbdWeb.Core.Pipelines;
using IbdWeb.Tests.Input.Fixtures;

namespace IbdWeb.Tests.Diagnostics;

public class RelativeTests
{
    private static readonly string Samples = string.Join(
        '\n',
        Enumerable
            .Range(0, 150)
            .Select(id => $"s{id},{SeededRandom.Hash(1, (ulong)id) % 15},{SeededRandom.Hash(2, (ulong)id) % 11}")
            .Concat(["west,0,5", "east,14,5", "brother,7,5", "sister,7,5"])
            .Prepend("id,x,y")
    );

    private static readonly Lazy<string> Segments = new(() => Population.Segments("", Samples));

    [Fact]
    public void Relatives_that_a_random_sample_holds_are_no_warning()
    {
        var analysis = FitPipeline.Run(Population.Study(Segments.Value, samples: Samples), JobContext.Unwatched);

        Assert.Contains(analysis.Study.Segments.Relatives, pair =>
            analysis.Study.Uses(pair.Pair) && pair.SharedCm > 400
        );
        Assert.DoesNotContain("close-relatives", analysis.ToResult().Codes());
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("--density 6", "")]
    [InlineData("--density 10 --dispersal 1", "--habitat samples,0.5")]
    [InlineData("", "--generation-time 25 --density-history 10:1,30:0.2")]
    [Trait("Length", "Long")]
    public void Much_sharing_in_a_small_population_is_no_warning_and_hides_no_siblings(string truth, string known)
    {
        var rows = Samples.Split('\n').Skip(1).Select((row, index) => $"{row},{(index < 150 ? index % 4 * 300 : 0)}");
        var dated = string.Join('\n', rows.Prepend("id,x,y,date_bp"));
        var segments = Population.Segments($"{truth} {known}", dated);

        var sound = Population.Study(segments, known, dated).Fit();
        var withSiblings = Population.Study(segments + Siblings("west", "east"), known, dated).Fit();

        Assert.DoesNotContain("close-relatives", sound.Codes());
        withSiblings.Warns("close-relatives", "west", "east");
    }

    [Fact]
    public void Siblings_twenty_dispersals_apart_are_named() =>
        WithSiblings("west", "east").Warns("close-relatives", "1 pair shares", "west", "east");

    [Fact]
    public void Siblings_that_the_fit_does_not_use_are_not() =>
        Assert.DoesNotContain("close-relatives", WithSiblings("brother", "sister").Codes());

    private static string Siblings(string first, string second) =>
        string.Concat(Enumerable.Range(1, 12).Select(chromosome => $"{first},{second},{chromosome},10,130,120\n"));

    private static Core.Results.FitResult WithSiblings(string first, string second) =>
        Population.Study(Segments.Value + Siblings(first, second), samples: Samples).Fit();
}
