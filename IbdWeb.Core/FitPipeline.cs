using IbdWeb.Core.Inference;
using IbdWeb.Core.Inference.Search;
using IbdWeb.Core.Options;
using IbdWeb.Core.Results;
using IbdWeb.Core.Studies;

namespace IbdWeb.Core;

/// <summary>The one path from settings to an analysis, for the page, the API, the command line and the library alike.</summary>
internal static class FitPipeline
{
    public static Analysed Run(Draft draft, Work work, bool direct = false) => Run(draft, work, direct ? Shortcuts.None : Shortcuts.All);

    public static Analysed Run(Draft draft, Work work, Shortcuts shortcuts)
    {
        var settings = Settings.Resolve(draft, Command.Fit);
        List<Notice> notices = [];
        var (study, habitat) = Study.Read(settings, notices, work.Part(0, 0.2), shortcuts);
        var fitter = new Fitter(study, work.Part(0.2, 0.3));
        var search = settings.SearchInterface ? new InterfaceSearch(study, fitter, work.Part(0.3, 0.85)).Run() : null;
        var fit = search?.Fit ?? fitter.Fit(habitat, ModelChoice.Of(settings), work.Part(0.3, 0.85));

        work.Report(0.85, "Calibrating the intervals");
        var uncertainty = search?.Uncertainty ?? Uncertainty.Of(fit, work);
        var tests = new ModelTests(fitter, fit, uncertainty, search?.Test, work.Part(0.9, 1));
        var comparison = settings.Compare && fit.Design.Habitat.RegionCount > 1 ? tests.Compare() : null;
        var analysed = new Analysed(fit, uncertainty, search, tests.Test(), comparison, notices);
        notices.InsertRange(0, new FitChecks(fit, uncertainty, analysed.Estimates).All(search));
        return analysed;
    }
}
