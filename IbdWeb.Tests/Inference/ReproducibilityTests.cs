using System.Runtime.Intrinsics.X86;
using IbdWeb.Core;
using IbdWeb.Core.Options;
using IbdWeb.Core.Pipelines;
using IbdWeb.Core.Results;
using IbdWeb.Core.Studies;
using IbdWeb.Tests.Input.Fixtures;
using IbdWeb.Tests.Support;

namespace IbdWeb.Tests.Inference;

/// <summary>The machine changes a result by rounding at most, and its number of threads not even by that.</summary>
public class ReproducibilityTests
{
    private static readonly Dictionary<string, Func<Draft>> Studies = new()
    {
        ["direct"] = () => KnownStudy.Draft("--compare --barrier fit"),
        ["lattice"] = () => KnownStudy.Draft("--engine lattice --differ density --bins 8:20:4"),
        ["table and sampled pairs"] = () =>
            SimulatedStudies
                .Scattered("--interface 0,0,0,1 --genome 100", Study.MostExhaustive + 1, 12)
                .With("--bins 4:20:2"),
    };

    [Theory]
    [Trait("Speed", "Slow")]
    [InlineData("direct")]
    [InlineData("lattice")]
    [InlineData("table and sampled pairs")]
    [Trait("Length", "Long")]
    public void Any_number_of_threads_gives_the_same_bytes(string study)
    {
        var draft = Studies[study]();
        RunOutput On(int threads) =>
            RunPipeline.Run(RunKind.Fit, draft, JobContext.Unwatched with { Threads = threads });

        var (alone, together) = (On(1), On(5));

        Assert.Equal(alone.OwnerResult, together.OwnerResult);
        Assert.Equal(alone.Evidence, together.Evidence);
        Assert.Equal(alone.Snapshot, together.Snapshot);
    }

    [SkippableTheory]
    [InlineData("DOTNET_EnableAVX512", "direct")]
    [InlineData("DOTNET_EnableAVX2", "direct")]
    [InlineData("DOTNET_EnableAVX2", "table and sampled pairs")]
    [Trait("Speed", "Slow")]
    [Trait("Length", "Long")]
    public async Task Narrower_vectors_give_the_same_estimates(string switchedOff, string study)
    {
        var hasFeature = switchedOff == "DOTNET_EnableAVX512" ? Avx512F.IsSupported : Avx2.IsSupported;
        Skip.IfNot(
            hasFeature,
            $"This processor lacks what {switchedOff} switches off, so both runs would be the same."
        );
        var draft = Studies[study]();
        using var folder = new TemporaryFolder();
        List<string> arguments =
        [
            ChildProgram.IbdWebPath,
            "fit",
            "--json",
            .. draft.Texts.Select(option => $"--{option.Key}={option.Value}"),
        ];
        foreach (var (option, file) in draft.AllFiles)
        {
            using var reader = new StreamReader(file.Open());
            arguments.Add($"{option}={folder.Write(file.Name, await reader.ReadToEndAsync())}");
        }

        var printed = await ChildProgram.Run(ChildProgram.Dotnet, arguments, environment: [(switchedOff, "0")]);

        FitResult.Parse(printed).Matches(draft.Fit(), 1e-4);
    }
}
