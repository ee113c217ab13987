using IbdWeb.Core.Engines;
using IbdWeb.Core.Model;
using IbdWeb.Core.Studies;

namespace IbdWeb.Core.Inference;

/// <summary>How to fit a study, whatever its habitat.</summary>
internal sealed record FitOptions(
    ModelChoice Model,
    Assumptions Assumptions,
    EngineChoice Engine,
    InputLimits Limits,
    long Seed
);

/// <summary>One model at its maximum.</summary>
internal sealed record Fit(Design Design, Likelihood Likelihood, Optimum Optimum)
{
    public Study Study => Design.Study;

    public ParameterSpace Space => Likelihood.Space;

    /// <summary>The estimates, on the fitting scale.</summary>
    public double[] Values => Optimum.Values;

    public Demography Demography { get; } = Likelihood.Space.ToDemography(Optimum.Values);

    /// <summary>With no penalty.</summary>
    public double LogLikelihood => Optimum.Objective + Likelihood.Penalty(Values);

    /// <summary>Expected sharing and its slopes at the estimates.</summary>
    public Linearisation Sharing => Likelihood.Sharing;

    public static Fit Of(
        Design design,
        ParameterSpace space,
        Demography start,
        JobContext job,
        double tolerance = FisherScoring.TightTolerance
    )
    {
        var likelihood = new Likelihood(design.Model, design.Tally, space);
        return new Fit(design, likelihood, FisherScoring.Maximise(likelihood, space.ToValues(start), job, tolerance));
    }

    /// <summary>Where to start a fit of another model. With no growth, density is that of the ancestors and not today's.</summary>
    public Demography StartFor(ModelChoice other) =>
        Space.Choice.Fits(Blocks.Growth) && !other.Fits(Blocks.Growth)
            ? Demography.At(2 * Space.Context.Study.TypicalAge)
            : Demography;
}
