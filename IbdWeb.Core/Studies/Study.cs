using IbdWeb.Core.Genetics;
using IbdWeb.Core.Model;

namespace IbdWeb.Core.Studies;

/// <summary>What a large study may use. Fits without them are the slow twins against which they are checked.</summary>
[Flags]
internal enum Shortcuts
{
    None = 0,

    /// <summary>Interpolating sharing from a table, or gathering places for the lattice.</summary>
    Tables = 1,

    /// <summary>Summing expected sharing over a sample of the pairs.</summary>
    Sampling = 2,
    All = Tables | Sampling,
}

/// <summary>Everything that a fit knows of the data. Only pairs in the distance window remain.</summary>
internal sealed class Study
{
    /// <summary>Up to this many places, every pair is visited.</summary>
    public const int MostExhaustive = 1200;

    // Then two places' distance need not be looked up, which in a large study is a slow read from memory.
    private readonly bool usesAllPairsOfPlaces;

    /// <summary>Takes over the segments, and drops those outside the window.</summary>
    public Study(
        SampleTable samples,
        SegmentSet segments,
        Inheritance inheritance,
        DistanceWindow window,
        Shortcuts shortcuts,
        JobContext job
    )
    {
        Samples = samples;
        Segments = segments;
        Inheritance = inheritance;
        Window = window;
        IsDirect = !shortcuts.HasFlag(Shortcuts.Tables);
        Weights = new SegmentWeights(inheritance);
        Places = new Places(samples, segments.Compared, segments.IsFocal);
        usesAllPairsOfPlaces =
            window.HoldsAllApart && segments.Compared == ComparedPairs.All && Places.Locations == Places.Count;
        DropUnusedSegments();
        Tour = new SegmentTour(segments, Places);
        segments.RemovedPairs.RemoveAll(key => !Uses(key));

        var samplesPairs = shortcuts.HasFlag(Shortcuts.Sampling) && Places.Count > MostExhaustive;
        var sampling = samplesPairs ? PairSampling.For(Places.Count, segments.Sorted, DistanceOf) : PairSampling.None;
        Tree = new PlaceTree(Places, Window, sampling);
        Pairs = Tree.CountPairs(job) - segments.RemovedPairs.Count;
        LikelihoodConstant = SumLikelihoodConstant();
    }

    public SampleTable Samples { get; }

    public SegmentSet Segments { get; }

    public Inheritance Inheritance { get; }

    public SegmentWeights Weights { get; }

    public Places Places { get; }

    public DistanceWindow Window { get; }

    public PlaceTree Tree { get; }

    public SegmentTour Tour { get; }

    /// <summary>The data are counts by distance. Its rows are no samples, so nothing is known of individuals or of a map.</summary>
    public bool IsByDistance { get; init; }

    /// <summary>Of individuals.</summary>
    public double Pairs { get; }

    /// <summary>The part of the Poisson log-likelihood that no parameter touches.</summary>
    public double LikelihoodConstant { get; }

    /// <summary>The model is evaluated for every pair of places.</summary>
    public bool IsDirect { get; }

    /// <summary>A study from segments in memory, each between two rows of the sample table.</summary>
    public static Study Of(
        SampleTable samples,
        Inheritance inheritance,
        IReadOnlyCollection<(int First, int Second, double LengthCm)> segments
    )
    {
        var bins = inheritance.Bins;
        var account = new SegmentAccount();
        var keys = segments
            .Select(segment => (segment.First, segment.Second, Bin: bins.IndexOf(segment.LengthCm)))
            .Where(segment => account.Admits(segment.Bin, bins))
            .Select(segment => SegmentKey.Of(segment.First, segment.Second, segment.Bin));
        var individuals = segments.SelectMany(segment => new[] { segment.First, segment.Second }).Distinct().Count();
        var totalCm = segments.Sum(segment => segment.LengthCm);
        List<string> ids = [.. samples.Rows.Select(row => row.Id)];
        var set = new SegmentSet(
            "table",
            InMorgans: false,
            inheritance.Ploidy,
            bins,
            ids,
            segments.Count,
            individuals,
            totalCm
        )
        {
            Sorted = [.. keys.Order()],
            Account = account,
            RemovedPairs = [],
            Relatives = [],
            RelativesShareCm = double.MaxValue,
        };
        return new Study(
            samples,
            set,
            inheritance,
            DistanceWindow.Between(null, null),
            Shortcuts.All,
            JobContext.Unwatched
        );
    }

    public StudyScale ScaleUnder(Demography given)
    {
        // With A(t) ≈ 2Gt·exp(−t/age) and 2mt of the pairs away, a pair gets 8G·age³·ploidy·m/N segments from migrants.
        var typicalAge = Weights.TypicalAge / given.EffectiveRecombination;
        var morgans = Inheritance.ChromosomesCm.Sum() / 100 * given.EffectiveRecombination;
        var segmentsPerInflow = Pairs * Inheritance.Ploidy * 8 * morgans * Math.Pow(typicalAge, 3);
        return new StudyScale(
            typicalAge,
            Places.Dates.Max(date => date.Age),
            1 / segmentsPerInflow,
            Window.Holds(0) && Places.HaveExactNeighbours
        );
    }

    public bool Uses(ulong key) => Uses(Places.OfRow[SegmentKey.First(key)], Places.OfRow[SegmentKey.Second(key)]);

    public bool Uses(int firstPlace, int secondPlace) =>
        (usesAllPairsOfPlaces && firstPlace != secondPlace)
        || (Window.Holds(Places.Distance(firstPlace, secondPlace)) && Places.AreCompared(firstPlace, secondPlace));

    public bool HasPairsWithin(int place) => Places.Individuals[place] > 1 && Uses(place, place);

    public double DistanceOf(ulong key) => Places.DistanceOfRows(SegmentKey.First(key), SegmentKey.Second(key));

    private void DropUnusedSegments()
    {
        if (usesAllPairsOfPlaces && Places.Count == Samples.Individuals)
        {
            return;
        }

        var keys = Segments.Sorted;
        var kept = 0;
        foreach (var key in Segments.Keys)
        {
            if (Uses(key))
            {
                keys[kept++] = key;
            }
            else
            {
                Segments.Account.Lose(WhyUnused(DistanceOf(key)));
            }
        }

        keys.RemoveRange(kept, keys.Count - kept);
    }

    private Loss WhyUnused(double distance) =>
        distance switch
        {
            _ when Window.Holds(distance) => Loss.PairNotCompared,
            0 => Loss.SamePlace,
            _ => distance < Window.Least ? Loss.TooNear : Loss.TooFar,
        };

    /// <summary>Σ (n·ln pairs − ln n!) over pairs of rows and bins, one segment at a time.</summary>
    private double SumLikelihoodConstant()
    {
        var keys = Segments.Keys;
        var anyPooled = Samples.Individuals > Samples.Rows.Count;
        double sum = 0;
        var repeat = 0;
        for (var index = 0; index < keys.Length; index++)
        {
            repeat = index > 0 && keys[index] == keys[index - 1] ? repeat + 1 : 1;
            var pairs = anyPooled
                ? Places.PairsOfRows(SegmentKey.First(keys[index]), SegmentKey.Second(keys[index]))
                : 1;
            sum += pairs == repeat ? 0 : Math.Log(pairs / repeat);
        }

        return sum;
    }
}
