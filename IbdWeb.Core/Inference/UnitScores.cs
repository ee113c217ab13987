using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using IbdWeb.Core.Inference.Pairs;
using IbdWeb.Core.Numerics;
using IbdWeb.Core.Studies;

namespace IbdWeb.Core.Inference;

/// <summary>Each row's part of the score, which the robust variances are built from.</summary>
internal sealed class UnitScores
{
    private readonly Design design;
    private readonly Linearisation sharing;
    private readonly InterleavedTables totals;
    private readonly int count;

    // Per row: the score of each parameter, then expected segments, then observed ones.
    private readonly double[] table;

    public UnitScores(Fit fit, JobContext job)
    {
        (design, sharing, count) = (fit.Design, fit.Sharing, fit.Space.Count);
        totals = new InterleavedTables(sharing.Totals(), design.Layout);
        table = new double[Rows * Width];
        PairProducts = new double[count * count];
        AddExpectations(job);
        AddSegments(job);
    }

    public int Rows => design.Study.Places.OfRow.Length;

    /// <summary>The sum over pairs of different rows of the outer product of the pair's score.</summary>
    public double[] PairProducts { get; }

    private int Width => count + 2;

    public ReadOnlySpan<double> Score(int row) => table.AsSpan(row * Width, count);

    public double Expected(int row) => table[row * Width + count];

    public double Observed(int row) => table[row * Width + count + 1];

    private void Interpolate(int firstPlace, int secondPlace, Stencil stencil, Span<double> values)
    {
        design.Layout.Spread(firstPlace, secondPlace, stencil);
        values.Clear();
        totals.AddTo(values, stencil);
    }

    private void Subtract(Span<double> rows, int row, ReadOnlySpan<double> values, double pairs)
    {
        for (var index = 0; index <= count; index++)
        {
            rows[row * Width + index] += (index < count ? -pairs : pairs) * values[index];
        }
    }

    /// <summary>As if no pair shared anything.</summary>
    private void AddExpectations(JobContext job)
    {
        var (study, places) = (design.Study, design.Study.Places);
        var rowsAt = Enumerable.Range(0, Rows).ToLookup(row => places.OfRow[row]);
        var viewpoints = new Viewpoints(study, design.Habitat, isSmooth: design.Layout.IsTable);
        var products = new double[Tally.Parts][];
        job.For(Tally.Parts, part =>
        {
            var product = products[part] = new double[count * count];
            var stencil = new Stencil();
            List<Partner> partners = [];
            List<Sighting> sightings = [];
            for (var viewpoint = part; viewpoint < viewpoints.Count; viewpoint += Tally.Parts)
            {
                job.ThrowIfCancelled();
                var own = viewpoints.PlacesOf(viewpoint);
                viewpoints.LookOut(viewpoint, partners, sightings);
                var elsewhere = SumSightings(sightings, own.Length, stencil, product);
                foreach (var place in own)
                {
                    AddToRows(place, rowsAt[place], elsewhere, stencil, product);
                }
            }
        });
        Array.ForEach(products, product => TensorPrimitives.Add<double>(PairProducts, product, PairProducts));

        var (spare, removed) = (new Stencil(), new double[count + 1]);
        foreach (var pair in study.Segments.RemovedPairs)
        {
            Interpolate(places.OfRow[SegmentKey.First(pair)], places.OfRow[SegmentKey.Second(pair)], spare, removed);
            Subtract(table, SegmentKey.First(pair), removed, -1);
            Subtract(table, SegmentKey.Second(pair), removed, -1);
            SmallMatrix.AddOuter(PairProducts, removed.AsSpan(0, count), -1);
        }
    }

    /// <summary>What one individual expects to share with other places, and its slopes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] SumSightings(List<Sighting> sightings, int placesLooking, Stencil stencil, double[] product)
    {
        var places = design.Study.Places;
        var values = new double[count + 1];
        var sums = new double[count + 1];
        for (var next = 0; next < sightings.Count; next++)
        {
            var coming = sightings[Math.Min(next + Prefetch.Ahead, sightings.Count - 1)].Other;
            design.Layout.Anticipate(coming);
            Prefetch.Of(ref places.Individuals[coming]);
            Prefetch.Of(ref places.SquaredCounts[coming]);

            var (from, other, weight) = sightings[next];
            Interpolate(from, other, stencil, values);
            var individuals = weight * places.Individuals[other];
            for (var index = 0; index < sums.Length; index++)
            {
                sums[index] += individuals * values[index];
            }

            var squaredPairs = placesLooking * weight * places.SquaredCounts[from] * places.SquaredCounts[other];
            SmallMatrix.AddOuter(product, values.AsSpan(0, count), squaredPairs / 2);
        }

        return sums;
    }

    private void AddToRows(int place, IEnumerable<int> rows, double[] elsewhere, Stencil stencil, double[] product)
    {
        var places = design.Study.Places;
        var within = new double[count + 1];
        if (design.Study.HasPairsWithin(place))
        {
            Interpolate(place, place, stencil, within);
        }

        foreach (var row in rows)
        {
            var own = places.CountOfRow[row];
            Subtract(table, row, elsewhere, own);
            Subtract(table, row, within, own * (places.Individuals[place] - own) + places.PairsOfRows(row, row));
            SmallMatrix.AddOuter(
                product,
                within.AsSpan(0, count),
                own * own * (places.SquaredCounts[place] - own * own) / 2
            );
        }
    }

    private void AddSegments(JobContext job)
    {
        var tour = design.Study.Tour;
        var slopes = new InterleavedTables(sharing.Slopes, design.Layout);
        var parts = new (double[] BySeat, double[] Product)[Tally.Parts];
        job.For(Tally.Parts, part =>
        {
            var (bySeat, product) = parts[part] = (new double[table.Length], new double[count * count]);
            var stencil = new Stencil();
            List<(int, int, double)> room = [];
            foreach (var seat in tour.Part(part, Tally.Parts))
            {
                job.ThrowIfCancelled();
                AddSegmentsAt(seat, tour.OthersAt(seat, room), slopes, stencil, bySeat, product);
            }
        });

        var sums = new double[table.Length];
        foreach (var (bySeat, product) in parts)
        {
            TensorPrimitives.Add<double>(sums, bySeat, sums);
            TensorPrimitives.Add<double>(PairProducts, product, PairProducts);
        }

        foreach (var (index, seat) in tour.Seats.Index())
        {
            var ofRow = table.AsSpan(seat.Row * Width, Width);
            TensorPrimitives.Add<double>(ofRow, sums.AsSpan(index * Width, Width), ofRow);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSegmentsAt(
        int seat,
        ReadOnlySpan<(int Seat, int Place, double Individuals)> others,
        InterleavedTables slopes,
        Stencil stencil,
        double[] bySeat,
        double[] product
    )
    {
        var tour = design.Study.Tour;
        var cells = design.Layout.Cells.Length;
        var keys = tour.KeysAt(seat);
        Span<double> values = stackalloc double[count + 1];
        Span<double> shared = stackalloc double[count];
        for (int start = 0, end; start < keys.Length; start = end)
        {
            end = SegmentKey.EndOfPair(keys, start);
            var coming = others[Math.Min(start + Prefetch.Ahead, others.Length - 1)];
            design.Layout.Anticipate(coming.Place);
            Prefetch.Of(ref bySeat[coming.Seat * Width]);
            Prefetch.Of(ref bySeat[(coming.Seat + 1) * Width - 1]);

            var (other, otherPlace, otherIndividuals) = others[start];
            Interpolate(tour.Seats[seat].Place, otherPlace, stencil, values);
            shared.Clear();
            foreach (var key in keys[start..end])
            {
                slopes.AddTo(shared, stencil, SegmentKey.Bin(key) * cells);
            }

            Credit(bySeat, seat, shared, end - start);
            if (seat != other)
            {
                Credit(bySeat, other, shared, end - start);
                var pairs = tour.Seats[seat].Individuals * otherIndividuals;
                for (var index = 0; index < count; index++)
                {
                    shared[index] -= pairs * values[index];
                }

                SmallMatrix.AddOuter(product, shared, 1);
                SmallMatrix.AddOuter(product, values[..count], -pairs * pairs);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Credit(double[] bySeat, int seat, ReadOnlySpan<double> score, int segments)
    {
        var sums = bySeat.AsSpan(seat * Width, Width);
        for (var index = 0; index < score.Length; index++)
        {
            sums[index] += score[index];
        }

        sums[^1] += segments;
    }
}
