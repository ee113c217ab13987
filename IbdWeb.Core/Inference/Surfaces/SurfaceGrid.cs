using IbdWeb.Core.Engines.Lattices;
using IbdWeb.Core.Geography;
using IbdWeb.Core.Model;
using IbdWeb.Core.Studies;

namespace IbdWeb.Core.Inference.Surfaces;

/// <summary>The knots of a study's map, whose resolution follows the samples and the dispersal.</summary>
/// <param name="Knots">In the projected plane.</param>
/// <param name="Area">That the map shows: the samples' outline with a margin, on land.</param>
/// <param name="MeanWeights">By knot. A field's sum with these is its mean over that area.</param>
internal sealed record SurfaceGrid(KnotGrid Knots, Point[] Area, double[] MeanWeights)
{
    // The work grows with the cube of this.
    private const int MostKnots = 300;

    // Segments blur the map over about a decay length, and nothing is known of the land between distant places.
    private const double SpacingInDecayLengths = 0.85;
    private const double SpacingInGaps = 0.5;
    private const double FewestSpacingsAcross = 8;

    private const double MarginInSpacings = 0.75;
    private const int PointsPerSpacing = 3;

    /// <summary>Between neighbouring points of the area.</summary>
    public double Step => Knots.Spacing / PointsPerSpacing;

    public static SurfaceGrid For(Study study, Habitat habitat, Demography flat)
    {
        var extent = study.Places.Extent;
        var wanted = Math.Max(
            SpacingInDecayLengths * Design.DecayLength(study, flat),
            SpacingInGaps * study.Places.UsualGap()
        );
        var spacing = LatticePlan.RoundDown(Math.Min(1.15 * wanted, extent.Diagonal / FewestSpacingsAcross));
        KnotGrid Covering() =>
            KnotGrid.Covering(extent.Padded(MarginInSpacings * spacing).Within(habitat.Bounds), spacing);

        while (Covering().Count > MostKnots)
        {
            spacing = LatticePlan.RoundDown(1.35 * spacing);
        }

        var knots = Covering();
        var area = AreaOf(study.Places.Sites, habitat, knots);
        var weights = new double[knots.Count];
        foreach (var (knot, weight) in area.SelectMany(knots.Around))
        {
            weights[knot] += weight / area.Length;
        }

        return new SurfaceGrid(knots, area, weights);
    }

    /// <summary>The outline is that of the knots nearest to samples, so that it tells no sample's place.</summary>
    public static Point[] AreaOf(IEnumerable<Site> sites, Habitat habitat, KnotGrid knots)
    {
        var nearest = sites.SelectMany(site => knots.Nearest(site.At)).Distinct();
        var outline = new UniformPlane().Around(
            nearest.Select(knot => new Site(knots.Position(knot), 0)),
            knots.Spacing * (MarginInSpacings + 0.01)
        );
        var fine = knots.Refined(PointsPerSpacing);
        Point[] sampled =
        [
            .. Enumerable.Range(0, fine.Count).Select(fine.Position).Where(point => outline.RegionAt(point) >= 0),
        ];
        var onLand = Array.FindAll(sampled, point => habitat.RegionAt(point) >= 0);
        return onLand.Length > 0 ? onLand : sampled;
    }
}
