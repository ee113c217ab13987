using IbdWeb.Core.Geography;
using IbdWeb.Core.Inference;
using IbdWeb.Core.Inference.Surfaces;
using IbdWeb.Core.Model;

namespace IbdWeb.Core.Diagnostics;

/// <summary>Where the land is more than a smooth map, or a flat one, can describe.</summary>
internal static class GeographyWarnings
{
    public const string TooSteep = "map-too-steep";

    // Between neighbouring knots. Smooth landscapes in simulations stay under this, and strong barriers go far over it.
    private const double SteepestFactor = 3;

    private const double LargestTurnInDegrees = 10;

    public static IEnumerable<Notice> Of(CalibratedFit calibrated)
    {
        var fit = calibrated.Fit;
        if (
            calibrated.Surface is { Map: not null, Grid: var grid }
            && fit.Demography.Relief is { } relief
            && LargestStep(relief, grid) is > SteepestFactor and var factor
        )
        {
            yield return new Notice(
                TooSteep,
                $"Dispersal changes up to {factor:0}-fold within {grid.Knots.Spacing:G3} {fit.Study.Samples.Projection.Unit}, which is all that this map resolves. "
                    + "A barrier looks like this. The map then puts false peaks of dispersal beside it, and can hide a difference in density. "
                    + "To fit the barrier itself, combine --interface search (or its line) and --barrier fit."
            );
        }

        var map = fit.Study.Samples.Projection;
        if (
            fit.Space.Choice.Has(Blocks.Anisotropy)
            && fit.Study.Places.Sites.Max(site => Math.Abs(map.BearingOfNorth(site.At)))
                is > LargestTurnInDegrees
                    and var turn
        )
        {
            yield return new Notice(
                "bearing-varies",
                $"The direction of dispersal is one direction on a flat map, so its bearing holds at the middle of the samples. Elsewhere among them north is turned by up to {turn:0}°. "
                    + "Do not carry the bearing over to other samples, or fit a smaller area."
            );
        }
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
