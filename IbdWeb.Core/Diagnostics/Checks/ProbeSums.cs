using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IbdWeb.Core.Geography;
using IbdWeb.Core.Inference;
using IbdWeb.Core.Numerics;
using IbdWeb.Core.Studies;

namespace IbdWeb.Core.Diagnostics.Checks;

/// <summary>
/// Every probe's slopes, summed over the pairs of each of some rows: over their segments, over what they expect, and as
/// products for the information. A large study looks out from only some of its places.
/// </summary>
internal sealed class ProbeSums
{
    // Pairs of places to visit: at least this many, and this share of what a pass of the fit visits.
    private const int LeastVisits = 40_000;
    private const double VisitedShare = 0.04;
    private const int LeastPlaces = 100;
    private const int MostPlaces = 2000;

    private const int Parts = 4;

    // Where only some places are looked out from, terms that expect fewer segments than this are sampled too. That adds
    // at most this share to Poisson's variance, and the rows' own spread includes it.
    private const double SmallTerm = 0.2;

    private readonly Fit fit;
    private readonly ClassModel model;
    private readonly Probe[] probes;
    private readonly (int First, int Second)[] products;
    private readonly int[] focusOfPlace;
    private readonly double[]?[] observedOfRow;

    /// <param name="fit">Whose pairs and segments are summed.</param>
    /// <param name="model">Its expectations.</param>
    /// <param name="probes">Their slopes are numbered one after another.</param>
    /// <param name="products">The pairs of slopes whose products are wanted.</param>
    /// <param name="job">For cancelling.</param>
    public ProbeSums(
        Fit fit,
        ClassModel model,
        IReadOnlyList<Probe> probes,
        (int First, int Second)[] products,
        JobContext job
    )
    {
        this.fit = fit;
        this.model = model;
        this.probes = [.. probes];
        this.products = products;
        Width = probes.Sum(probe => probe.Count);
        var places = fit.Study.Places;
        var focal = ChoosePlaces(fit.Study, fit.Design.Options.Seed);
        Share = focal.Sum(place => places.Individuals[place]) / places.Individuals.Sum();
        focusOfPlace = [.. Enumerable.Repeat(-1, places.Count)];
        foreach (var (focus, place) in focal.Index())
        {
            focusOfPlace[place] = focus;
        }

        var removed = RemovedPartners();
        var perIndividual = new (double[] Expected, double[] Products)[focal.Length];
        job.For(
            focal.Length,
            () => new Workspace(),
            (focus, space) => perIndividual[focus] = Expect(focal[focus], removed[focal[focus]], space)
        );
        observedOfRow = Array.ConvertAll(places.OfRow, place => focusOfPlace[place] < 0 ? null : new double[Width]);

        // Where every row is looked out from, parts would work out each segment's slopes twice.
        var parts = Share < 1 ? Parts : 1;
        job.For(parts, part => AddSegments(part, parts, job));
        foreach (var (row, observed) in observedOfRow.Index())
        {
            if (observed is not null)
            {
                var (expected, productsOfPlace) = perIndividual[focusOfPlace[places.OfRow[row]]];
                Rows.Add(new Row(places.CountOfRow[row], observed, expected, productsOfPlace));
            }
        }
    }

    /// <summary>Of slopes.</summary>
    public int Width { get; }

    /// <summary>Of the individuals, that the rows hold.</summary>
    public double Share { get; }

    public List<Row> Rows { get; } = [];

    private static int[] ChoosePlaces(Study study, long seed)
    {
        var count = study.Places.Count;
        List<Partner> partners = [];
        study.Tree.FindPartners(count / 2, partners);
        var share = Math.Clamp(VisitedShare * count, LeastPlaces, MostPlaces);
        var wanted = Math.Max(share, (double)LeastVisits / (1 + partners.Count));
        var all = Enumerable.Range(0, count);
        return study.IsByDistance
            ? [.. all]
            : [.. all.OrderBy(place => SeededRandom.Hash((ulong)seed, (ulong)place)).Take((int)wanted).Order()];
    }

    /// <summary>By place, the pairs that were left out, as partners that take away from its mean individual.</summary>
    private ILookup<int, (int Place, double Individuals)> RemovedPartners()
    {
        var places = fit.Study.Places;
        return fit
            .Study.Segments.RemovedPairs.Select(key =>
                (First: places.OfRow[SegmentKey.First(key)], Second: places.OfRow[SegmentKey.Second(key)])
            )
            .SelectMany(pair => new[] { pair, (First: pair.Second, Second: pair.First) })
            .Where(pair => focusOfPlace[pair.First] >= 0)
            .CountBy(pair => pair)
            .ToLookup(
                pairs => pairs.Key.First,
                pairs => (pairs.Key.Second, -pairs.Value / places.Individuals[pairs.Key.First])
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double[] Expected, double[] Products) Expect(
        int place,
        IEnumerable<(int Place, double Individuals)> removed,
        Workspace space
    )
    {
        ChooseTerms(place, PartnersOf(place, removed, space.Partners), space);
        var terms = space.Terms.Count;

        // Each slope's values lie together, then those times the expected segments, so that each sum is one dot product.
        CollectionsMarshal.SetCount(space.Columns, 2 * Width * terms);
        var columns = CollectionsMarshal.AsSpan(space.Columns);
        var slopes = new double[Width];
        for (var term = 0; term < terms; term++)
        {
            var (other, lengthClass) = space.Terms[term];
            if (term == 0 || other != space.Pair.SecondPlace)
            {
                Aim(space.Pair, place, other);
            }

            WriteSlopes(space.Pair, lengthClass, slopes);
            for (var slope = 0; slope < slopes.Length; slope++)
            {
                columns[slope * terms + term] = slopes[slope];
            }
        }

        for (var slope = 0; slope < Width && terms > 0; slope++)
        {
            TensorPrimitives.Multiply<double>(
                columns.Slice(slope * terms, terms),
                CollectionsMarshal.AsSpan(space.Segments),
                columns.Slice((Width + slope) * terms, terms)
            );
        }

        var expected = new double[Width];
        for (var slope = 0; slope < Width; slope++)
        {
            expected[slope] = TensorPrimitives.Sum<double>(columns.Slice((Width + slope) * terms, terms));
        }

        var sums = new double[products.Length];
        for (var product = 0; product < products.Length && terms > 0; product++)
        {
            var (first, second) = products[product];
            sums[product] = TensorPrimitives.Dot<double>(
                columns.Slice(first * terms, terms),
                columns.Slice((Width + second) * terms, terms)
            );
        }

        return (expected, sums);
    }

    /// <summary>The partners and classes to sum over, with the segments that each stands for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChooseTerms(int place, List<(int Place, double Individuals)> partners, Workspace space)
    {
        var (classes, cells) = (model.Classes.Count, model.Cells);
        var thinning = new Thinning(Share < 1 ? SmallTerm / fit.Study.Places.Individuals[place] : 0, classes, place);
        var stencil = space.Pair.Stencil;
        space.Terms.Clear();
        space.Segments.Clear();
        foreach (var (other, individuals) in partners)
        {
            fit.Design.Layout.Spread(place, other, stencil);
            for (var lengthClass = 0; lengthClass < classes; lengthClass++)
            {
                var expected =
                    individuals * Math.Exp(stencil.Interpolate(model.LogExpected.AsSpan(lengthClass * cells)));
                var segments = thinning.Keep(expected, lengthClass);
                if (segments != 0)
                {
                    space.Terms.Add((other, lengthClass));
                    space.Segments.Add(segments);
                }
            }
        }
    }

    /// <summary>The individuals that one at this place is paired with, by their place.</summary>
    private List<(int Place, double Individuals)> PartnersOf(
        int place,
        IEnumerable<(int Place, double Individuals)> removed,
        List<Partner> found
    )
    {
        var study = fit.Study;
        study.Tree.FindPartners(place, found);
        var partners = found.ConvertAll(partner =>
            (partner.Place, partner.Weight * study.Places.Individuals[partner.Place])
        );
        if (study.HasPairsWithin(place))
        {
            partners.Add((place, study.Places.Individuals[place] - 1));
        }

        partners.AddRange(removed);
        return partners;
    }

    /// <summary>To every so many rows, which is a power of two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSegments(int part, int parts, JobContext job)
    {
        double[]? SumsOf(int row) => (row & (parts - 1)) == part ? observedOfRow[row] : null;

        var placeOf = fit.Study.Places.OfRow;
        var pair = new ProbedPair();
        var slopes = new double[Width];
        var last = (-1, -1, -1);
        foreach (var key in fit.Study.Segments.Keys)
        {
            var (first, second) = (SegmentKey.First(key), SegmentKey.Second(key));
            if (SumsOf(first) is null && SumsOf(second) is null)
            {
                continue;
            }

            job.ThrowIfCancelled();
            var lengthClass = model.Classes.Of(SegmentKey.Bin(key));
            if (last != (placeOf[first], placeOf[second], lengthClass))
            {
                last = (placeOf[first], placeOf[second], lengthClass);
                Aim(pair, placeOf[first], placeOf[second]);
                WriteSlopes(pair, lengthClass, slopes);
            }

            foreach (var row in (ReadOnlySpan<int>)[first, second])
            {
                if (SumsOf(row) is { } observed)
                {
                    TensorPrimitives.Add<double>(observed, slopes, observed);
                }
            }
        }
    }

    private void Aim(ProbedPair pair, int first, int second)
    {
        var (from, to) = (fit.Study.Places.Sites[first].At, fit.Study.Places.Sites[second].At);
        pair.FirstPlace = first;
        pair.SecondPlace = second;
        pair.Offset = new Point(to.X - from.X, to.Y - from.Y);
        pair.Distance = from.DistanceTo(to);
        fit.Design.Layout.Spread(first, second, pair.Stencil);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteSlopes(ProbedPair pair, int lengthClass, Span<double> slopes)
    {
        pair.Class = lengthClass;
        pair.ClassStart = lengthClass * model.Cells;
        foreach (var probe in probes)
        {
            probe.Write(pair, slopes[..probe.Count]);
            slopes = slopes[probe.Count..];
        }
    }

    /// <summary>A row of the sample table. What it expects is for each of its individuals.</summary>
    public sealed record Row(double Individuals, double[] Observed, double[] Expected, double[] Products);

    private sealed class Workspace
    {
        public ProbedPair Pair { get; } = new();

        public List<Partner> Partners { get; } = [];

        public List<(int Place, int Class)> Terms { get; } = [];

        public List<double> Segments { get; } = [];

        public List<double> Columns { get; } = [];
    }
}
