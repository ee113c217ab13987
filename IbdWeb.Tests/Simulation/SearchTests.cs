using IbdWeb.Core;
using IbdWeb.Core.Geography;
using IbdWeb.Core.Inference;
using IbdWeb.Core.Inference.Search;
using IbdWeb.Core.Numerics;
using IbdWeb.Core.Options;
using IbdWeb.Core.Pipelines;
using IbdWeb.Core.Simulation;
using IbdWeb.Core.Studies;
using IbdWeb.Tests.Support;
using MathNet.Numerics.LinearAlgebra.Double;

namespace IbdWeb.Tests.Simulation;

public class SearchTests
{
    private const string Tilted = "--interface 1,0,5,7 --dispersal 0.4,0.8 --density 40,80";

    private static readonly string Grid = Scenarios.GridSamples([-6, -3, 0, 3, 6], [-4.5, -1.5, 1.5, 4.5], 6);

    [Fact]
    [Trait("Length", "Long")]
    [Trait("Speed", "Slow")]
    public void A_tilted_line_is_found_alike_on_any_number_of_threads()
    {
        var draft = Simulated(Tilted, Grid).With("--interface search");

        var analysis = FitPipeline.Run(draft, JobContext.Unwatched with { Threads = 3 });

        var truth = InterfaceLine.Of([1, 0, 5, 7]);
        var clearOfTheLine = analysis.Study.Places.Sites.Where(site => Math.Abs(truth.ToFrame(site.At).X) > 1);
        Assert.All(clearOfTheLine, site =>
            Assert.Equal(truth.ToFrame(site.At).X < 0, analysis.Habitat.ToFrame(site.At).X < 0)
        );
        Assert.InRange(analysis.Search.Test.PValue, 0, 0.01);
        Assert.InRange(analysis.Search.Support.SelectMany(row => row).Where(double.IsFinite).Max(), -5, 0);
        Assert.Equal(
            analysis.ToResult().ToJson(),
            FitPipeline.Run(draft, JobContext.Unwatched with { Threads = 1 }).ToResult().ToJson()
        );
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void The_best_line_in_a_uniform_habitat_is_judged_more_harshly_than_a_given_one()
    {
        var draft = Simulated("--dispersal 0.5 --density 80", Grid);

        var searched = FitPipeline.Run(draft.With("--interface search"), JobContext.Unwatched).ToResult();
        var given = FitPipeline
            .Run(draft.With($"--interface {string.Join(',', searched.Interface.Line)}"), JobContext.Unwatched)
            .ToResult();

        Assert.InRange(searched.Heterogeneity.PValue, Math.Max(0.01, given.Heterogeneity.PValue), 1);
        Assert.All(searched.Parameters.Values.Zip(given.Parameters.Values), pair =>
            Assert.True(pair.First.Interval[1] > pair.Second.Interval[1] * 1.01)
        );
    }

    // At a true 5%, four or more of eight would reject once in 2,700 times.
    [Fact]
    [Trait("Speed", "Slow")]
    [Trait("Length", "Long")]
    public void A_few_dozen_segments_from_a_uniform_habitat_rarely_show_a_line()
    {
        var pValues = Enumerable
            .Range(1, 8)
            .Select(seed =>
                FitPipeline
                    .Run(
                        Simulated($"--dispersal 0.8 --density 8000 --seed {seed}", Grid).With("--interface search"),
                        JobContext.Unwatched
                    )
                    .Search.Test.PValue
            )
            .ToList();

        Assert.InRange(pValues.Count(pValue => pValue < 0.05), 0, 3);
    }

    // With 500 places the pairs are sampled, which may add half as much noise as the segments have themselves.
    [Theory]
    [InlineData(60, 0.1)]
    [InlineData(500, 2)]
    public void A_lines_quick_score_matches_the_full_likelihoods(int places, double errors)
    {
        var random = new SeededRandom(1);
        var samples =
            "id,x,y\n"
            + string.Concat(
                Enumerable
                    .Range(0, places)
                    .Select(index => $"s{index},{16 * random.Uniform() - 8},{16 * random.Uniform() - 8}\n")
            );
        var settings = Settings.Resolve(Simulated($"{Tilted} --genome {30_000 / places}", samples), Command.Fit);
        var (observations, habitat) = StudyReader.Read(settings, [], JobContext.Unwatched);
        var study = (Study)observations;
        var optimum = new Fitter(study, settings.FitOptions, isOnlyStart: true, JobContext.Unwatched).Fit(
            habitat,
            settings.Model,
            JobContext.Unwatched
        );
        var data = new SearchData(study, settings.FitOptions, JobContext.Unwatched);

        var quick = new LineScorer(data, optimum.Space, optimum.Values, JobContext.Unwatched).Score(
            [habitat.Line.Value],
            JobContext.Unwatched
        )[0];

        Assert.Equal(places > 400, data.PlacePairs.Any(pair => pair.Weight > 1));
        Close.Within(
            optimum.LogLikelihood,
            quick.LogLikelihood + study.LikelihoodConstant,
            0,
            errors * Math.Sqrt(study.Segments.Sorted.Count),
            "The log-likelihood"
        );
        Close.Within(
            study.Segments.Sorted.Count,
            quick.Expected.Segments,
            0,
            errors * Math.Sqrt(study.Segments.Sorted.Count),
            "The expected segments"
        );
        Assert.All(Enumerable.Range(0, 4), index =>
            Close.Within(
                0,
                quick.Score[index],
                0,
                errors * Math.Sqrt(optimum.Optimum.Information[index, index]),
                "The score at the maximum"
            )
        );
    }

    /// <summary>Pairs that are all alike, with the slopes of density and of growth, whose Poisson likelihood is known exactly.</summary>
    [Theory]
    [InlineData(100, 5000)]
    [InlineData(100, 300)]
    [InlineData(100, 104)]
    public void A_line_that_expects_too_many_segments_gains_no_more_than_it_can(double observed, double expected)
    {
        var slopes = new DenseVector([-1, 3.7]);
        double LogLikelihood(double mean) => observed * Math.Log(mean) - mean;
        var line = new LineScore(
            LogLikelihood(expected),
            slopes * (observed - expected),
            slopes.OuterProduct(slopes) * observed,
            []
        )
        {
            Expected = (expected, slopes * expected),
        };

        var (step, reached) = line.Adjusted();

        Assert.Equal(LogLikelihood(expected * Math.Exp(step * slopes)) - step * step / 2, reached, 1e-6);
        Assert.InRange(reached, line.LogLikelihood, LogLikelihood(observed));
    }

    [Fact]
    public void Three_places_are_too_few_to_search()
    {
        var draft = Simulated(Tilted, Scenarios.GridSamples([-2, 0, 3], [0], 10)).With("--interface search");

        Assert.Equal(
            "too-few-places",
            Assert.Throws<InputException>(() => FitPipeline.Run(draft, JobContext.Unwatched)).Code
        );
    }

    [SkippableFact]
    [Trait("Speed", "Slow")]
    public void Fourteen_countries_get_a_line_and_a_caution()
    {
        var draft = Drafts
            .Of("--error-model ralph-coop-2013 --growth 1")
            .WithPath("genome", Paths.OutsideData("popres-east/genome.csv"))
            .WithPath("samples", Paths.OutsideData("popres-east/samples.csv"))
            .WithPath("segments", Paths.OutsideData("popres-east/segments.csv"));

        var searched = FitPipeline.Run(draft.With("--interface search"), JobContext.Unwatched).ToResult();

        Assert.True(
            searched.LogLikelihood
                > FitPipeline
                    .Run(draft.With("--interface 14,46.7,26,46.7"), JobContext.Unwatched)
                    .ToResult()
                    .LogLikelihood
        );
        Assert.Superset(
            new HashSet<string> { "few-places", "few-units" },
            searched.Warnings.Select(warning => warning.Code).ToHashSet()
        );
    }

    private static Draft Simulated(string flags, string samples) =>
        Drafts.Of($"--genome 2500 --ploidy 1 {flags}").WithText("samples", samples).WithSimulatedSegments();
}
