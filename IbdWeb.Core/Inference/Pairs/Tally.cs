using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using IbdWeb.Core.Geography;
using IbdWeb.Core.Numerics;
using IbdWeb.Core.Studies;

namespace IbdWeb.Core.Inference.Pairs;

/// <summary>
/// The data, summed onto a layout's cells. It is all that the likelihood needs, so after this one pass a fit costs the same
/// for any number of samples. Interpolation weights can make a table's entries negative.
/// </summary>
/// <param name="Exposure">Pairs of individuals, by cell.</param>
/// <param name="Observed">Segments, as [bin × cells + cell].</param>
/// <param name="Constant">See <see cref="Study.LikelihoodConstant"/>.</param>
internal sealed record Tally(double[] Exposure, double[] Observed, double Constant)
{
    /// <summary>Work is cut into this many parts on any machine, so that sums are added in the same order.</summary>
    public const int Parts = 8;

    private const int MostRoughPlaces = 4000;
    private const int MostRoughSegments = 400_000;

    /// <summary>A rough tally, which only gives a fit its start, uses only some of a large study's places and segments.</summary>
    public static Tally Of(Study study, Habitat habitat, IPairLayout layout, bool isRough, JobContext job)
    {
        var viewpoints = new Viewpoints(study, habitat, isSmooth: layout.IsTable && !isRough);
        var stride = isRough && !study.Tree.IsExhaustive ? 1 + viewpoints.Count / MostRoughPlaces : 1;
        var cells = layout.Cells.Length;
        var exposures = new double[Parts][];
        job.For(Parts, part =>
        {
            var exposure = exposures[part] = new double[cells];
            var scratch = new Scratch(new Stencil(), [], []);
            for (var viewpoint = part * stride; viewpoint < viewpoints.Count; viewpoint += Parts * stride)
            {
                job.ThrowIfCancelled();
                viewpoints.LookOut(viewpoint, scratch.Partners, scratch.Sightings);
                AddPairs(exposure, study, layout, viewpoints.PlacesOf(viewpoint), stride, scratch);
            }
        });

        var tally = new Tally(
            new double[cells],
            new double[cells * study.Weights.Bins.Count],
            study.LikelihoodConstant
        );
        Array.ForEach(exposures, exposure => TensorPrimitives.Add<double>(tally.Exposure, exposure, tally.Exposure));
        tally.AddSegments(
            study,
            layout,
            isRough && !study.Tree.IsExhaustive ? 1 + study.Segments.Sorted.Count / MostRoughSegments : 1,
            job
        );
        return tally;
    }

    public double LogLikelihood(double[] expected) => LogLikelihood(expected, Array.ConvertAll(expected, Math.Log));

    public double LogLikelihood(double[] expected, double[] logExpected)
    {
        var total = Constant + TensorPrimitives.Dot<double>(Observed, logExpected);
        for (var start = 0; start < expected.Length; start += Exposure.Length)
        {
            total -= TensorPrimitives.Dot<double>(Exposure, expected.AsSpan(start, Exposure.Length));
        }

        return total;
    }

    /// <summary>Adds the pairs of individuals that one viewpoint's sightings stand for, so many times over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddPairs(
        double[] exposure,
        Study study,
        IPairLayout layout,
        ReadOnlySpan<int> places,
        int times,
        Scratch scratch
    )
    {
        var individuals = study.Places.Individuals;
        var stencil = scratch.Stencil;

        // Each pair is seen from both ends. When none is sampled, one end will do.
        var isExhaustive = study.Tree.IsExhaustive;
        var looking = times * places.Length * individuals[places[0]] / (isExhaustive ? 1 : 2);
        var sightings = scratch.Sightings;
        for (var next = 0; next < sightings.Count; next++)
        {
            var coming = sightings[Math.Min(next + Prefetch.Ahead, sightings.Count - 1)].Other;
            layout.Anticipate(coming);
            Prefetch.Of(ref individuals[coming]);

            var (from, other, weight) = sightings[next];
            if (!isExhaustive || other > from)
            {
                layout.Spread(from, other, stencil);
                stencil.AddTo(exposure, looking * weight * individuals[other]);
            }
        }

        foreach (var place in places)
        {
            if (study.HasPairsWithin(place))
            {
                layout.Spread(place, place, stencil);
                stencil.AddTo(exposure, times * individuals[place] * (individuals[place] - 1) / 2);
            }
        }
    }

    private void AddSegments(Study study, IPairLayout layout, int stride, JobContext job)
    {
        var placeOf = study.Places.OfRow;
        var spare = new Stencil();
        foreach (var pair in study.Segments.RemovedPairs)
        {
            layout.Spread(placeOf[SegmentKey.First(pair)], placeOf[SegmentKey.Second(pair)], spare);
            spare.AddTo(Exposure, -1);
        }

        job.For(Parts, part => AddBins(part, study, layout, stride, job));
    }

    /// <summary>Each part takes its own bins, so that none writes where another does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddBins(int part, Study study, IPairLayout layout, int stride, JobContext job)
    {
        var (tour, placeOf) = (study.Tour, study.Places.OfRow);
        var stencil = new Stencil();
        List<(int Place, int Bin)> chosen = [];
        var next = 0;
        for (var seat = 0; seat < tour.Seats.Length; seat++)
        {
            job.ThrowIfCancelled();
            var keys = tour.KeysAt(seat);
            chosen.Clear();
            for (; next < keys.Length; next += stride)
            {
                if (SegmentKey.Bin(keys[next]) % Parts == part)
                {
                    chosen.Add((placeOf[SegmentKey.Second(keys[next])], SegmentKey.Bin(keys[next])));
                }
            }

            next -= keys.Length;
            foreach (var (place, _) in chosen)
            {
                layout.Anticipate(place);
            }

            foreach (var (place, bin) in chosen)
            {
                layout.Spread(tour.Seats[seat].Place, place, stencil);
                stencil.AddTo(Observed.AsSpan(bin * Exposure.Length), stride);
            }
        }
    }

    private sealed record Scratch(Stencil Stencil, List<Partner> Partners, List<Sighting> Sightings);
}
