using IbdWeb.Core.Diagnostics.Checks;
using IbdWeb.Core.Engines;
using IbdWeb.Core.Inference;
using IbdWeb.Core.Model;
using IbdWeb.Core.Numerics;

namespace IbdWeb.Core.Diagnostics;

/// <param name="Chosen">The fit of the model that the data support.</param>
/// <param name="Allowed">The options that it has beyond those that were asked for.</param>
/// <param name="Doubt">Null unless the caller may be the true cause.</param>
internal sealed record Selection(CheckedFit Chosen, List<string> Allowed, CallerDoubt? Doubt);

/// <summary>Adds the departures that the data support to a model, one at a time.</summary>
internal sealed class ModelSelection(Fitter fitter, Hypothesis asked, JobContext job)
{
    // Once the model is known to be wrong, any one check this small is reason to look further.
    private const double SuspiciousPValue = 0.01;

    // A criterion this close, in units of the overstatement, is a tie, which the simpler departure wins.
    private const double Tie = 2;

    // Trials only need their log-likelihoods, which this leaves within a twentieth.
    private const double TrialTolerance = 0.1;

    private const double SearchLevel = 0.05;

    // Simplest first. Null stands for an edge just beyond the samples.
    private static readonly OptionalBlock?[] Departures =
    [
        Blocks.Growth,
        null,
        Blocks.Anisotropy,
        Blocks.Migration,
        Blocks.DispersalHistory,
        Blocks.DensityHistory,
    ];

    public Selection Run()
    {
        var (final, basis) =
            asked.Maps != Differences.None ? RunWithMap()
            : asked.FindsLine ? RunWithSearch()
            : RunAsAsked();
        var added = Departures
            .OfType<OptionalBlock>()
            .Where(block => basis.Hypothesis.Model.Fits(block) && !asked.Model.Fits(block));

        // A misfit that remains already says not to trust the estimates.
        var doubt = final.Checks.Misfits.Any() ? null : CallerDoubt.Of(fitter, basis.Calibrated, added, job.Quiet());
        return new Selection(final, Allowed(final.Hypothesis), doubt);
    }

    private static bool Has(Hypothesis hypothesis, OptionalBlock? departure) =>
        departure is null ? hypothesis.FindsEdge || hypothesis.Habitat.IsBounded : hypothesis.Model.Has(departure);

    private static bool Answers(CheckedFit fit) =>
        fit
            .Estimates.Parameters.Where(estimate =>
                estimate.Quantity == Quantity.Dispersal || estimate.Quantity == Quantity.Density
            )
            .All(estimate => estimate.IsDetermined);

    private static Hypothesis Removing(Hypothesis hypothesis, OptionalBlock? departure) =>
        departure is null
            ? hypothesis with
            {
                FindsEdge = false,
            }
            : hypothesis with
            {
                Model = hypothesis.Model with { Fitted = hypothesis.Model.Fitted.Remove(departure) },
            };

    private static double Criterion(Fit fit, bool foundEdge, Uncertainty judge)
    {
        var parameters =
            fit.Space.Count
            - (fit.Space.Penalty * SmallMatrix.Inverse(fit.Optimum.Information)).Trace()
            + (foundEdge ? 1 : 0);
        return judge.Criterion(fit.LogLikelihood, parameters * judge.Overstatement);
    }

    /// <summary>The options that a hypothesis has beyond those that were asked for.</summary>
    private List<string> Allowed(Hypothesis chosen) =>
        [
            .. Departures
                .Where(departure => Has(chosen, departure) && !Has(asked, departure))
                .Select(departure => departure?.Name ?? Probe.Habitat),
        ];

    private Outcome RunAsAsked()
    {
        var chosen = Choose(asked, job);
        return new Outcome(chosen, chosen);
    }

    private Outcome RunWithSearch()
    {
        // Departures can pass for an interface, so they are chosen first, and the search then has them on both hypotheses.
        var uniform = Choose(asked with { Model = asked.Model.Uniform, FindsLine = false }, job.Part(0, 0.3));
        var found = CheckedFit.Of(fitter, WithDeparturesOf(uniform.Hypothesis), job.Part(0.3, 0.65));
        if (
            found.Calibrated.Search?.Test.PValue >= SearchLevel
            || found.Calibrated.Fit.Design.Habitat.Line is not { } line
        )
        {
            return new Outcome(found, uniform);
        }

        // An interface can pass for departures too, so with one found they are chosen afresh beside it.
        var divided = Choose(
            asked with
            {
                Habitat = asked.Habitat.DividedBy(line),
                FindsLine = false,
            },
            job.Part(0.65, 0.8)
        );
        return new Outcome(Renewed(found, WithDeparturesOf(divided.Hypothesis), job.Part(0.8, 1)), divided);
    }

    /// <summary>Departures and relief can pass for each other, so they are chosen in turn, as beside a searched line.</summary>
    private Outcome RunWithMap()
    {
        var flat = Choose(asked with { Maps = Differences.None }, job.Part(0, 0.25));
        var mapped = CheckedFit.Of(fitter, WithDeparturesOf(flat.Hypothesis), job.Part(0.25, 0.6));
        if (mapped.Calibrated.Surface?.Map is not { } map)
        {
            return new Outcome(mapped, flat);
        }

        // A relief can mimic an edge exactly, so an edge that the flat model needed stays.
        var held = asked.Model with { Given = asked.Model.Given with { Relief = map.Fit.Demography.Relief } };
        var chosen = Choose(
            new Hypothesis(map.Fit.Design.Habitat, held, FindsEdge: false, FindsLine: false),
            job.Part(0.6, 0.7)
        );
        var beside = WithDeparturesOf(chosen.Hypothesis) with
        {
            FindsEdge = chosen.Hypothesis.FindsEdge || flat.Hypothesis.FindsEdge,
        };
        return new Outcome(Renewed(mapped, beside, job.Part(0.7, 1)), chosen);
    }

    /// <summary>The earlier fit, unless the departures have changed.</summary>
    private CheckedFit Renewed(CheckedFit earlier, Hypothesis hypothesis, JobContext part) =>
        Allowed(hypothesis).SequenceEqual(Allowed(earlier.Hypothesis))
            ? earlier
            : CheckedFit.Of(fitter, hypothesis, part);

    private Hypothesis WithDeparturesOf(Hypothesis chosen)
    {
        var fitted = chosen.Model.Fitted.Union(asked.Model.Fitted);
        return asked with { Model = asked.Model with { Fitted = fitted }, FindsEdge = chosen.FindsEdge };
    }

    private CheckedFit Choose(Hypothesis start, JobContext part)
    {
        var current = CheckedFit.Of(fitter, start, part.Part(0, 0.2));
        var isSuspect = current.Checks.Misfits.Any();
        for (var round = 0; isSuspect; round++)
        {
            // Each round takes half of the progress that is left, since their number is not known.
            var thisRound = part.Part(1 - 0.8 / Math.Pow(2, round), 1 - 0.4 / Math.Pow(2, round));
            if (BestAddition(current.Calibrated, thisRound.Part(0, 0.8)) is not var (hypothesis, near))
            {
                break;
            }

            // A departure that absorbs the misfit by giving up dispersal or density answers nothing, and would hide that misfit.
            var richer = CheckedFit.Of(fitter, hypothesis, thisRound.Part(0.8, 1), near);
            if (Answers(current) && !Answers(richer))
            {
                break;
            }

            current = richer;
            isSuspect = current.Checks.Tests.Any(test => test.PValue < SuspiciousPValue && test.Matters);
        }

        return Pruned(start, current);
    }

    /// <summary>A departure that was added early may have stood in for one that came later.</summary>
    private CheckedFit Pruned(Hypothesis start, CheckedFit chosen)
    {
        var added = Array.FindAll(Departures, departure => Has(chosen.Hypothesis, departure) && !Has(start, departure));
        foreach (var departure in added.Length > 1 ? added : [])
        {
            var (current, without) = (chosen.Calibrated, Removing(chosen.Hypothesis, departure));
            var toBeat = Criterion(current.Fit, current.Hypothesis.FindsEdge, current.Uncertainty);
            if (
                Try(current, without) is { Optimum.Converged: true } trial
                && Criterion(trial, without.FindsEdge, current.Uncertainty) < toBeat
            )
            {
                chosen = CheckedFit.Of(fitter, without, job.Quiet(), trial.Demography);
            }
        }

        return chosen;
    }

    /// <summary>Null if none improves the criterion.</summary>
    private (Hypothesis Hypothesis, Demography Near)? BestAddition(CalibratedFit current, JobContext part)
    {
        (Hypothesis, Demography)? best = null;
        var judge = current.Uncertainty;
        var toBeat = Criterion(current.Fit, current.Hypothesis.FindsEdge, judge);
        var candidates = Array.FindAll(Departures, departure => CanAdd(current.Hypothesis, departure));

        // Growth that leaves a misfit is likely the wrong shape, and today's density hangs on that shape. So a free history
        // takes its place before anything patches it, unless it fits no better. It is not charged for its parameters: the
        // power law is the bolder claim.
        if (
            candidates.Contains(Blocks.DensityHistory)
            && current.Hypothesis.Model.Fits(Blocks.Growth)
            && !asked.Model.Fits(Blocks.Growth)
        )
        {
            var freed = Adding(current.Hypothesis, Blocks.DensityHistory);
            if (
                Try(current, freed) is { Optimum.Converged: true } history
                && history.LogLikelihood - current.Fit.LogLikelihood > Tie * judge.Overstatement
            )
            {
                return (freed, history.Demography);
            }

            candidates = Array.FindAll(candidates, departure => departure != Blocks.DensityHistory);
        }

        foreach (var (index, departure) in candidates.Index())
        {
            part.Report((double)index / candidates.Length, "Trying other models");
            var hypothesis = Adding(current.Hypothesis, departure);
            if (
                Try(current, hypothesis) is { Optimum.Converged: true } trial
                && Criterion(trial, hypothesis.FindsEdge, judge) is var criterion
                && criterion < toBeat
            )
            {
                best = (hypothesis, trial.Demography);
                toBeat = criterion - Tie * judge.Overstatement;
            }
        }

        return best;
    }

    private bool CanAdd(Hypothesis hypothesis, OptionalBlock? departure)
    {
        var needsMap = departure is null || departure == Blocks.Anisotropy;
        var isInHistory = departure == Blocks.Growth && hypothesis.Model.Fits(Blocks.DensityHistory);
        var lacksLattice = departure is null && fitter.Options.Engine.Kind == EngineKind.Exact;

        // Lengths tell the ancestors' ages. With one class of them, a change through time would only stand in for something else.
        var lacksLengths =
            (departure == Blocks.Growth || departure is HistoryBlock) && fitter.Study.Weights.Bins.Count == 1;
        return !Has(hypothesis, departure)
            && !isInHistory
            && !lacksLengths
            && !lacksLattice
            && !(needsMap && fitter.Study.IsByDistance);
    }

    private Hypothesis Adding(Hypothesis hypothesis, OptionalBlock? departure)
    {
        if (departure is null)
        {
            return hypothesis with { FindsEdge = true };
        }

        // A free history includes any growth, and so takes the place of one that was only added here.
        var fitted = hypothesis.Model.Fitted.Add(departure);
        if (departure == Blocks.DensityHistory && !asked.Model.Fits(Blocks.Growth))
        {
            fitted = fitted.Remove(Blocks.Growth);
        }

        return hypothesis with
        {
            Model = hypothesis.Model with { Fitted = fitted },
        };
    }

    /// <summary>Null if the trial needs more memory than a job may have.</summary>
    private Fit? Try(CalibratedFit current, Hypothesis hypothesis)
    {
        var (design, quiet) = (current.Fit.Design, job.Quiet());
        var start = current.Fit.StartFor(hypothesis.Model);
        try
        {
            if (current.Hypothesis.FindsEdge && !hypothesis.FindsEdge)
            {
                return fitter.Fit(hypothesis.Habitat, hypothesis.Model, quiet, start);
            }

            if (hypothesis.FindsEdge && !current.Hypothesis.FindsEdge)
            {
                var outline = OutlineSearch.Choose(fitter, hypothesis.Habitat, hypothesis.Model, quiet, start);
                return fitter.Fit(outline.Habitat, hypothesis.Model, quiet, outline.Around[1]);
            }

            return design.Serves.HasFlag(hypothesis.Model.Needs)
                ? fitter.Refit(design, hypothesis.Model, start, quiet, TrialTolerance)
                : fitter.Fit(design.Habitat, hypothesis.Model, quiet, start);
        }
        catch (InputException tooLarge) when (tooLarge.Code is "limit-exceeded" or "lattice-too-large")
        {
            return null;
        }
    }

    /// <param name="Final">With any line or map that was asked for.</param>
    /// <param name="Basis">The fit on which its departures were chosen.</param>
    private sealed record Outcome(CheckedFit Final, CheckedFit Basis);
}
