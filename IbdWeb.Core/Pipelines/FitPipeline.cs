using IbdWeb.Core.Diagnostics;
using IbdWeb.Core.Diagnostics.Checks;
using IbdWeb.Core.Diagnostics.Relatives;
using IbdWeb.Core.Genetics;
using IbdWeb.Core.Inference;
using IbdWeb.Core.Inference.Search;
using IbdWeb.Core.Input;
using IbdWeb.Core.Model;
using IbdWeb.Core.Options;
using IbdWeb.Core.Results;
using IbdWeb.Core.Studies;

namespace IbdWeb.Core.Pipelines;

/// <summary>From segments to an analysis.</summary>
internal static class FitPipeline
{
    /// <summary>For a draft that gives the segments themselves.</summary>
    public static Analysis Run(Draft draft, JobContext job, Shortcuts shortcuts = Shortcuts.All) =>
        Run(draft, Settings.Resolve(draft, Command.Fit), [], job, shortcuts, beforeRefits: null);

    /// <param name="notices">Those that are known so far.</param>
    /// <param name="beforeRefits">Gets the analysis as it stands before the refits of --sensitivity, if those are asked for.</param>
    public static Analysis Run(
        Draft draft,
        Settings settings,
        List<Notice> notices,
        JobContext job,
        Shortcuts shortcuts,
        Action<Analysis>? beforeRefits
    )
    {
        // A pair's false calls depend on its short segments, which no chimera has. So their rate is fitted.
        settings = settings.Called is null
            ? settings
            : settings with
            {
                Model = settings.Model.Fitting(Blocks.FalseCalls),
            };
        var fitting = settings.Sensitivity ? job.Part(0, 0.7) : job;
        var analysis = Analyse(draft, settings, [.. notices], shortcuts, fitting);
        if (
            settings.Called is not null
            && !draft.Has(Vocabulary.Bins)
            && CallQuality.IsTooPoor(analysis.Main)
            && Misfit.LongerSegments(analysis.Data) is not null
        )
        {
            // More of the shortest calls are false than the chimeras showed, so the bins start higher.
            var longer = new LengthBins(Misfit.LongerEdges(analysis.Data.Bins));
            analysis = Analyse(draft, settings with { Bins = longer }, notices, shortcuts, fitting.Quiet());
        }

        if (!settings.Sensitivity)
        {
            return analysis;
        }

        beforeRefits?.Invoke(analysis);
        return analysis with { Sensitivity = new Refits(analysis.Main, job.Part(0.7, 1)).Run(analysis.Rivals) };
    }

    private static Analysis Analyse(
        Draft draft,
        Settings settings,
        List<Notice> notices,
        Shortcuts shortcuts,
        JobContext job
    )
    {
        var (data, habitat, kinship) = StudyReader.ReadUnrelated(settings, notices, job.Part(0, 0.15), shortcuts);
        var remedies = new RemedyFilter(draft, Command.Fit, data);
        var model = LandscapeModel.ToFit(settings, habitat, data, notices, job.Part(0.15, 0.15));
        using var hashing = new EarlyHashing([.. draft.AllFiles.Select(input => input.File)], job);
        var hypothesis = new Hypothesis(habitat, model, settings.Sought);
        var isOnlyStart = hypothesis.Sought.Count > 0 || habitat.HasInterface || habitat.NeedsLattice;
        var fitter = new Fitter(data, settings.FitOptions, isOnlyStart, job.Part(0.15, 0.25))
        {
            IsForSparseSearch = hypothesis.Seeks<SoughtLine>() && InterfaceSearch.IsSparse(data),
        };

        var fitting = job.Part(0.25, 0.9);
        var selection =
            settings.Auto || settings.FitsErrors
                ? new ModelSelection(
                    fitter,
                    hypothesis,
                    new Candidates(data, hypothesis, settings.Auto, settings.FitsErrors, remedies.Allows),
                    fitting
                ).Run()
                : null;
        var chosen = selection?.Chosen ?? CheckedFit.Of(fitter, hypothesis, fitting);
        var calibrated = chosen.Calibrated;
        var ties = Ties.Of(chosen, selection?.Rivals ?? [], job.Quiet());
        var (ofRelatives, flagged) = data is Study ? RelativeChecks.Of(calibrated.Fit, settings.Unrelated) : ([], []);
        var tests = new ModelTests(
            fitter,
            calibrated.Fit,
            calibrated.Uncertainty,
            calibrated.Search?.Test,
            job.Part(0.9, 1)
        );
        Notice?[] ofFit =
        [
            selection?.Doubt,
            Misfit.Of(chosen, wasChosen: settings.Auto, remedies.Allows, job),
            Ties.Warn(chosen, ties),
            CallQuality.Warn(chosen),
            LandscapeTests.Warn(chosen),
            .. new FitWarnings(calibrated, chosen.Estimates).All(
                growthWasAdded: selection?.Allowed.Contains(Blocks.Growth.Name) == true,
                ofRelatives
            ),
            .. GeographyWarnings.Of(calibrated, wasDrawnOnData: settings.ChosenFromData && habitat.RegionCount > 1),
        ];
        var recipe = SettingsRecord.Recipe(draft, settings, calibrated);
        return new Analysis(chosen, recipe, remedies.Applied(ofFit.OfType<Notice>().Concat(notices)))
        {
            Allowed = settings.Auto ? selection?.Allowed : null,
            Untried = selection?.Untried ?? [],
            Rivals = selection?.Rivals ?? [],
            Ties = ties,
            Kinship =
                flagged.Count == 0
                    ? kinship
                    : new Kinship([.. (kinship?.Flagged ?? []).Union(flagged)], kinship?.Dropped ?? []),
            Comparison = settings.Compare && calibrated.Fit.Design.Habitat.RegionCount > 1 ? tests.Compare() : null,
            Differences = tests.Test(),
            Landscape = LandscapeTests.Of(fitter, chosen, job.Quiet()),
            Called = settings.Called,
            Regression =
                settings.Called is { } report && data is Study study
                    ? KinshipRegression.Of(report, study.Samples, settings.Inbreeding)
                    : null,
        };
    }
}
