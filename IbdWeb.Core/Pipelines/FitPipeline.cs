using IbdWeb.Core.Diagnostics;
using IbdWeb.Core.Diagnostics.Checks;
using IbdWeb.Core.Inference;
using IbdWeb.Core.Inference.Search;
using IbdWeb.Core.Input.Samples;
using IbdWeb.Core.Model;
using IbdWeb.Core.Options;
using IbdWeb.Core.Results;
using IbdWeb.Core.Studies;

namespace IbdWeb.Core.Pipelines;

/// <summary>The one path from options to an analysis, for the page, the API, the command line and the library alike.</summary>
internal static class FitPipeline
{
    public static Analysis Run(Draft draft, JobContext job, Shortcuts shortcuts = Shortcuts.All)
    {
        var settings = Settings.Resolve(draft, Command.Fit);
        List<Notice> notices = [];
        var (study, habitat) = StudyReader.Read(settings, notices, job.Part(0, 0.15), shortcuts);

        // Migrants and false calls give segments at any distance.
        if (!settings.Model.Has(Blocks.Migration) && study.Weights.FalseCalls.Sum() == 0 && !study.IsByDistance)
        {
            Isolation.RefuseMisplaced(study);
        }

        var findsEdge = settings.Habitat is { Source: HabitatSource.Samples, Margin: null };
        var hypothesis = new Hypothesis(habitat, settings.Model, findsEdge, settings.SearchInterface)
        {
            Maps = settings.Maps,
        };
        var isOnlyStart = findsEdge || settings.SearchInterface || habitat.HasInterface || habitat.IsBounded;
        var fitter = new Fitter(study, settings.FitOptions, isOnlyStart, job.Part(0.15, 0.25))
        {
            IsForSparseSearch = settings.SearchInterface && InterfaceSearch.IsSparse(study),
        };
        var fitting = job.Part(0.25, 0.9);
        var selection = settings.Auto ? new ModelSelection(fitter, hypothesis, fitting).Run() : null;
        var chosen = selection?.Chosen ?? CheckedFit.Of(fitter, hypothesis, fitting);

        var (calibrated, estimates, checks) = chosen;
        var (fit, uncertainty, search) = (calibrated.Fit, calibrated.Uncertainty, calibrated.Search);
        var tests = new ModelTests(fitter, fit, uncertainty, search?.Test, job.Part(0.9, 1));
        var misfit = Misfit.Of(checks, chosen.Hypothesis, study.Weights.Bins, settings.Auto);
        if (settings.ChosenFromData && habitat.RegionCount > 1)
        {
            notices.Insert(0, FitWarnings.ChosenFromData);
        }

        var growthWasAdded = selection?.Allowed.Contains(Blocks.Growth.Name) == true;
        notices.InsertRange(0, GeographyWarnings.Of(calibrated));
        notices.InsertRange(0, new FitWarnings(fit, uncertainty, estimates).All(search, misfit, growthWasAdded));
        if (selection?.Doubt is { } doubt)
        {
            notices.Insert(0, doubt.Notice);
        }

        return new Analysis(calibrated, estimates, SettingsRecord.Recipe(draft, settings, calibrated), notices)
        {
            Checks = checks,
            Remedy = misfit?.Remedy ?? selection?.Doubt?.Remedy,
            Allowed = selection?.Allowed,
            Comparison = settings.Compare && fit.Design.Habitat.RegionCount > 1 ? tests.Compare() : null,
            Differences = tests.Test(),
        };
    }
}
