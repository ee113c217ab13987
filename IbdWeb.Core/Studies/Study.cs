using IbdWeb.Core.Genetics;
using IbdWeb.Core.Geography;
using IbdWeb.Core.Input;
using IbdWeb.Core.Input.Samples;
using IbdWeb.Core.Input.Segments;
using IbdWeb.Core.Options;

namespace IbdWeb.Core.Studies;

/// <summary>Everything that a fit knows of the data. Only pairs in the distance window remain.</summary>
internal sealed class Study
{
    private Study(Settings settings, SampleTable samples, SegmentSet segments, Inheritance inheritance, bool direct, Work work)
    {
        (Settings, Samples, Segments, Inheritance, IsDirect) = (settings, samples, segments, inheritance, direct);
        Weights = new SegmentWeights(inheritance);
        Places = new Places(samples);
        Window = DistanceWindow.Of(settings);
        Tree = new PlaceTree(Places, Window, direct);
        segments.Sorted.RemoveAll(key => !Uses(key));
        segments.RemovedPairs.RemoveAll(key => !Uses(key));
        Pairs = Tree.CountPairs(work) - segments.RemovedPairs.Count;

        var keys = segments.Keys;
        for (int index = 0, repeat = 0; index < keys.Length; index++)
        {
            repeat = index > 0 && keys[index] == keys[index - 1] ? repeat + 1 : 1;
            LikelihoodConstant += Math.Log(Places.PairsOfRows(SegmentKey.First(keys[index]), SegmentKey.Second(keys[index])) / repeat);
        }
    }

    public Settings Settings { get; }

    public SampleTable Samples { get; }

    public SegmentSet Segments { get; }

    public Inheritance Inheritance { get; }

    public SegmentWeights Weights { get; }

    public Places Places { get; }

    public DistanceWindow Window { get; }

    public PlaceTree Tree { get; }

    /// <summary>Of individuals.</summary>
    public double Pairs { get; }

    /// <summary>The part of the Poisson log-likelihood that no parameter touches.</summary>
    public double LikelihoodConstant { get; }

    /// <summary>No table and no sampling of pairs: the slow twin against which those are checked.</summary>
    public bool IsDirect { get; }

    public static (Study Study, Habitat Habitat) Read(Settings settings, List<Notice> notices, Work work, bool direct = false)
    {
        work.Report(0, "Reading the samples");
        var samples = SampleReader.Read(settings, notices, work);
        var habitat = Landscape.HabitatOf(settings, samples);
        var genetics = GenomeInputs.Read(settings, notices, work);
        var segments = SegmentReader.Read(settings, Command.Fit, samples, genetics, notices, work);
        var inBins = segments.Sorted.Count;
        var study = new Study(settings, samples, segments, genetics.Inheritance(segments.Ploidy, segments.Bins), direct, work);
        StudyRules.Check(study, habitat, inBins);
        return (study, habitat);
    }

    public bool Uses(ulong key) => Window.Holds(Places.DistanceOfRows(SegmentKey.First(key), SegmentKey.Second(key)));
}
