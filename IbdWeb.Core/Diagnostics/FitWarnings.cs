using IbdWeb.Core.Diagnostics.Checks;
using IbdWeb.Core.Diagnostics.Relatives;
using IbdWeb.Core.Geography;
using IbdWeb.Core.Inference;
using IbdWeb.Core.Inference.Search;
using IbdWeb.Core.Model;
using IbdWeb.Core.Numerics;
using IbdWeb.Core.Studies;
using MathNet.Numerics.LinearAlgebra.Double;

namespace IbdWeb.Core.Diagnostics;

/// <summary>Reasons to doubt a finished fit.</summary>
internal sealed class FitWarnings(Fit fit, Uncertainty uncertainty, Estimates estimates)
{
    public const string Undetermined = "undetermined";

    private const int FewUnits = 30;
    private const int FewPlaces = 6;

    private static Notice OfCountsByDistance =>
        new(
            "fisher-intervals",
            "Counts by distance do not say which segments share an individual, so these intervals are Fisher's. In simulations those covered the truth about three times in four. Give the segments themselves for calibrated ones."
        );

    private Study Study => fit.Design.Study;

    public static Notice ChosenFromData { get; } =
        new(
            "chosen-from-data",
            "The line or regions were drawn on a map of the same segments that now test them. So the p-values are too small, and the differences too large. Take them as a description, and test them on new samples."
        );

    public IEnumerable<Notice> All(SearchOutcome? search, Misfit? misfit, bool growthWasAdded) =>
        [
            .. misfit is null ? [] : new[] { misfit.Notice },
            .. OfEstimates(),
            .. growthWasAdded && estimates.ReferenceGeneration is null ? [OfAddedGrowth()] : Array.Empty<Notice>(),
            .. Study.IsByDistance ? [OfCountsByDistance] : RelativeChecks.Of(fit).Concat(OfSamples()),
            .. OfScale(),
            .. OfApproximations(),
            .. search is null ? [] : OfSearch(search),
        ];

    /// <summary>Those who ask for growth know what its density means. Those for whom it was chosen may not.</summary>
    /// <remarks>Beside a fitted history, density is of the reference generation and so is not extrapolated.</remarks>
    private Notice OfAddedGrowth()
    {
        var ages = InformedAges.Quartiles(fit, .., JobContext.Unwatched);
        var density = estimates.Of(Quantity.Density, 0);
        var then = estimates.Earlier(density, ages[1]);
        var where = estimates.DifferByRegion ? $" as {density.Key}" : "";
        return new Notice(
            "density-extrapolated",
            $"Density is that of one generation ago, found by carrying a power law on from ancestors who mostly lived {ages[0]:0} to {ages[2]:0} generations ago. "
                + $"If the change had another shape, it can be wrong many times over. It is safer to quote {Rounding.ToDigits(then.Value, 2):#,0.######} {Study.Samples.Projection.DensityUnit}{where} for {ages[1]:0} generations ago, or to use --density-history fit."
        );
    }

    private IEnumerable<Notice> OfEstimates()
    {
        if (!fit.Optimum.Converged)
        {
            yield return new Notice(
                "not-converged",
                "The fit did not converge, so do not use its numbers. Try fewer free parameters, and read the other warnings."
            );
        }

        var lost = estimates
            .Parameters.Where(estimate => !estimate.IsDetermined && estimate.Quantity.Qualifies is null)
            .Select(estimate => estimate.Key)
            .ToList();
        if (lost.Count > 0)
        {
            yield return new Notice(
                Undetermined,
                $"These data cannot determine {string.Join(", ", lost)}: the interval is open and the estimate means nothing. "
                    + "Add samples at more distances, or fit fewer parameters with --differ."
            );
        }

        if (uncertainty.Units < FewUnits)
        {
            yield return new Notice(
                "few-units",
                $"The intervals and tests rest on only {uncertainty.Units} independent rows of the sample table, so they are rough. Give each individual its own row if you can."
            );
        }

        if (Study.Segments.Sorted.Count < 10 * fit.Space.Count)
        {
            yield return new Notice(
                "few-segments",
                $"Only {Study.Segments.Sorted.Count} segments were used for {fit.Space.Count} parameters, so the intervals are rough. Add samples, or fit fewer parameters."
            );
        }
    }

    /// <summary>Rows that make up over half of an estimate's variance, and more than Fisher's whole.</summary>
    private IEnumerable<int> InfluentialRows(Estimated estimate)
    {
        var combination = new DenseVector(estimate.Readout.Gradient);
        var bar = Math.Max(
            combination * uncertainty.Jackknife * combination / 2,
            combination * uncertainty.Fisher * combination
        );
        return uncertainty
            .Influences(combination)
            .Index()
            .Where(row => row.Item * row.Item > bar)
            .Select(row => row.Index);
    }

    private IEnumerable<Notice> OfSamples()
    {
        var scores = uncertainty.Scores;
        var rows = Enumerable.Range(0, scores.Rows).ToList();
        var moved = estimates
            .Parameters.Where(estimate => estimate.IsDetermined)
            .SelectMany(estimate => InfluentialRows(estimate).Select(row => (Row: row, estimate.Key)))
            .ToList();
        if (moved.Count > 0)
        {
            yield return new Notice(
                "influential-samples",
                $"One sample alone moves {string.Join(", ", moved.Select(move => move.Key).Distinct())} by more than the standard error from all the others. "
                    + "Check its place and its calls, and refit without it (--exclude).",
                $"See {Notice.List(moved.Select(move => Study.Samples.Rows[move.Row].Id).Distinct())}."
            );
        }

        // Counts are overdispersed, so the bar is far beyond what Poisson's would need.
        var silent = rows.FindAll(row => scores.Observed(row) == 0 && scores.Expected(row) > 12 + Math.Log(rows.Count));
        var absent = Study.Samples.Rows.Count - Study.Segments.Individuals;
        var absentByChance = rows.Sum(row => 1 / Math.Pow(1 + scores.Expected(row) / 2, 2));
        if (silent.Count > 0 || absent > 5 + 2 * absentByChance)
        {
            yield return new Notice(
                "samples-without-segments",
                $"{Math.Max(silent.Count, absent):N0} samples have no segment, more than chance explains. If they were not part of the calling, they inflate density: leave them out with --exclude.",
                $"See {Notice.List(rows.Where(row => scores.Observed(row) == 0).OrderByDescending(scores.Expected).Select(row => Study.Samples.Rows[row].Id))}."
            );
        }

        var (tally, expected) = (fit.Design.Tally, fit.Sharing.Expected);
        var implausible = Enumerable
            .Range(0, expected.Length)
            .Where(index => expected[index] * Study.Pairs < 1e-6)
            .Sum(index => tally.Observed[index]);
        if (implausible > 0.5)
        {
            yield return new Notice(
                "implausible-segments",
                $"About {implausible:N0} segments join samples so far apart that the model all but rules them out, and they pull dispersal up. "
                    + "Look for a wrong place or a migrant, and try --max-distance or --error-model."
            );
        }
    }

    private IEnumerable<Notice> OfScale()
    {
        var (demography, habitat, places) = (fit.Demography, fit.Design.Habitat, Study.Places);

        // The shortest segments come from about this many generations ago, when a growing population was smaller.
        var changed =
            demography.Growth > 0 || demography.DensityHistory.HasKnots || demography.DispersalHistory.HasKnots;
        var age = changed ? Math.Max(1, 100 / Study.Segments.Bins.LowestCm) : 1;
        var size = Enumerable.Range(0, habitat.RegionCount).Min(demography.At(age).NeighbourhoodSize);
        if (size < 20)
        {
            yield return new Notice(
                "small-neighbourhood",
                $"Wright's neighbourhood size {(age > 1 ? $"{age:0} generations ago was" : "is")} only {size:0.#}. "
                    + "Below about 20, lineages coalesce too soon for the model, and the estimates are biased. Check the bias by simulating with these estimates."
            );
        }

        if (places.Locations < FewPlaces)
        {
            yield return new Notice(
                "few-places",
                $"With only {places.Locations} places, the fall of sharing with distance rests on very few distances, and one place's own history can decide it. "
                    + "The intervals do not allow for that. Add samples from more places."
            );
        }

        // Samples scattered at random always have a few close neighbours; what matters is whether the signal rests on them.
        var (cells, observed) = (fit.Design.Layout.Cells, fit.Design.Tally.Observed);
        var dispersals = demography.At(Study.Weights.TypicalAge).Dispersal;
        double Dispersal(Geography.Site site) =>
            dispersals[
                habitat.HasInterface
                    ? HalfPlanes.SideOf(site.At.X)
                    : Array.IndexOf(demography.Dispersal, demography.Dispersal.Min())
            ];
        var isClose = Array.ConvertAll(cells, cell =>
            cell.Distance < Math.Min(Dispersal(cell.First), Dispersal(cell.Second)) && cell.LocationVariance == 0
        );
        var share =
            Enumerable
                .Range(0, observed.Length)
                .Where(index => isClose[index % cells.Length])
                .Sum(index => observed[index]) / Study.Segments.Sorted.Count;
        if (share > 0.15 || places.Extent.Diagonal < demography.Dispersal.Max())
        {
            yield return new Notice(
                "places-closer-than-dispersal",
                $"Places lie closer together than one generation's dispersal ({Math.Clamp(share, 0, 1):0%} of the segments join such places). "
                    + "At that scale sharing depends on local details that the model ignores. Sample more widely, or leave those pairs out with --min-distance."
            );
        }
    }

    private IEnumerable<Notice> OfApproximations()
    {
        if (fit.Demography.Selfing > SelfingBlock.RoughAbove)
        {
            yield return new Notice(
                "high-selfing",
                $"Above {SelfingBlock.RoughAbove:0%} selfing the formula is rough: in simulations at that rate, dispersal came out about a sixth too large. Check the bias by simulating with these estimates."
            );
        }

        var unit = Study.Samples.Projection.Unit;
        if (
            fit.Design.Lattice is { } lattice
            && lattice.Step > 1.3 * fit.Demography.DispersalRangeOver(Study.Weights.TypicalAge).Slowest
        )
        {
            yield return new Notice(
                "coarse-lattice",
                $"The lattice step ({lattice.Step:G3} {unit}) is larger than the smallest dispersal, which can bias estimates by several percent. Give a smaller --lattice-step."
            );
        }

        if (fit.Design.Gathered is { } groups && groups.Radius > Design.DecayLength(Study, fit.Demography))
        {
            yield return new Notice(
                "places-gathered",
                $"For the lattice engine the {Study.Places.Locations:N0} places were gathered into groups about {2 * groups.Radius:G2} {unit} across, which is wider than sharing reaches. "
                    + "Distances between samples are kept, but not how far each is from a coast or a border. That costs precision, which the intervals include."
            );
        }
    }

    /// <summary>Whether, in an open habitat, the side with the smaller neighbourhoods is a thin strip that holds few of the samples.</summary>
    private bool RunsAlongRim()
    {
        const double LargestShare = 0.35;
        const double MeanDepthInDecayLengths = 1.2;
        var (habitat, demography) = (fit.Design.Habitat, fit.Demography);
        var side = demography.NeighbourhoodSize(0) < demography.NeighbourhoodSize(1) ? 0 : 1;
        var individuals = Study.Places.IndividualsByRegion(habitat);
        var depths = Study
            .Places.InFrameOf(habitat)
            .Where(site => HalfPlanes.SideOf(site.At.X) == side)
            .Select(site => Math.Abs(site.At.X));
        var decayLength = Design.DecayLength(Study, demography with { Dispersal = [demography.Dispersal[side]] });
        return !habitat.IsBounded
            && individuals[side] < LargestShare * individuals.Sum()
            && depths.DefaultIfEmpty(0).Average() < MeanDepthInDecayLengths * decayLength;
    }

    private IEnumerable<Notice> OfSearch(SearchOutcome search)
    {
        if (search.Test.PValue > 0.05)
        {
            yield return new Notice(
                "interface-not-supported",
                "A uniform habitat would often give a line as good as the one found, so do not interpret its position or the difference across it. The intervals were widened to allow for that."
            );
        }

        if (search.Test.PValue <= 0.05 && RunsAlongRim())
        {
            yield return new Notice(
                "interface-likely-edge",
                "The line that was found cuts off the rim of the samples, where they share more. That is how the edge of a habitat looks, so it is likely a coast or the end of the range and no interface. Give --habitat, or use --auto."
            );
        }

        if (Study.Places.Locations is >= FewPlaces and < FewUnits)
        {
            yield return new Notice(
                "few-places",
                $"With only {Study.Places.Locations} places, many lines divide the samples alike and one odd place can decide the result. Treat the line as a suggestion, to test on other data."
            );
        }

        if (search.RowsSearched < Study.Samples.Rows.Count)
        {
            yield return new Notice(
                "search-on-subsample",
                $"The line was sought and tested on {search.RowsSearched:N0} samples drawn at random; the estimates use all. Another --seed draws others."
            );
        }
    }
}
