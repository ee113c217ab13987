using IbdWeb.Core.Geography;
using IbdWeb.Core.Inference;
using IbdWeb.Core.Inference.Surfaces;
using IbdWeb.Core.Model;
using IbdWeb.Core.Numerics;

namespace IbdWeb.Core.Diagnostics;

/// <summary>Where the land is more than a smooth map, or a flat one, can describe.</summary>
internal static class GeographyWarnings
{
    public const string TooSteep = "map-too-steep";

    // Between neighbouring knots. Smooth landscapes in simulations stay under this, and strong barriers go far over it.
    private const double SteepestFactor = 3;

    private const double LargestTurnInDegrees = 10;

    public static IEnumerable<Notice> Of(CalibratedFit calibrated) =>
        new[] { OfSteepness(calibrated.Fit, calibrated.Surface), OfBearing(calibrated.Fit) }.OfType<Notice>();

    private static Notice? OfSteepness(Fit fit, SurfaceOutcome? surface)
    {
        if (surface is null || fit.Demography.Relief is not { } relief)
        {
            return null;
        }

        var factor = LargestStep(relief, surface.Grid);
        var resolution =
            $"{Rounding.ToDigits(surface.Grid.Knots.Spacing, 3):#,0.######} {fit.Study.Samples.Projection.Unit}";
        return factor <= SteepestFactor
            ? null
            : new Notice(
                TooSteep,
                $"Dispersal changes up to {factor:0}-fold within {resolution}, which is all that this map resolves. "
                    + "A barrier looks like this. The map then puts false peaks of dispersal beside it, and can hide a difference in density. "
                    + "To fit the barrier itself, combine --interface search (or its line) and --barrier fit."
            );
    }

    private static Notice? OfBearing(Fit fit)
    {
        if (!fit.Space.Choice.Has(Blocks.Anisotropy))
        {
            return null;
        }

        var map = fit.Study.Samples.Projection;
        var turn = fit.Study.Places.Sites.Max(site => Math.Abs(map.BearingOfNorth(site.At)));
        return turn <= LargestTurnInDegrees
            ? null
            : new Notice(
                "bearing-varies",
                "The direction of dispersal is one direction on a flat map, so its bearing holds at the middle of the samples. "
                    + $"Elsewhere among them north is turned by up to {turn:0}°. Do not carry the bearing over to other samples, or fit a smaller area."
            );
    }

    /// <summary>The largest ratio of dispersals at neighbouring knots, among those that the map shows.</summary>
    private static double LargestStep(Relief relief, SurfaceGrid grid)
    {
        var steps =
            from edge in grid.Knots.Edges()
            where grid.MeanWeights[edge.First] > 0 && grid.MeanWeights[edge.Second] > 0
            select Math.Abs(relief.LogDispersal[edge.First] - relief.LogDispersal[edge.Second]);
        return Math.Exp(steps.DefaultIfEmpty(0).Max());
    }
}
