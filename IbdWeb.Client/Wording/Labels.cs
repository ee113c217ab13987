using IbdWeb.Core;
using IbdWeb.Core.Model;
using IbdWeb.Core.Options;
using IbdWeb.Core.Views;
using static IbdWeb.Core.Vocabulary;

namespace IbdWeb.Client.Wording;

/// <summary>The label of every option. The form, the messages and Compare all follow from this list.</summary>
internal static class Labels
{
    private static readonly Label[] Known =
    [
        .. Files(),
        .. Question(),
        .. Study(),
        .. Population(),
        .. Counted(),
        .. Computing(),
        .. Simulated(),
    ];

    public static IEnumerable<Label> On(Shelf shelf) =>
        Known.Select(label => label.Option).Union(All).Select(Of).Where(label => label.Shelf == shelf);

    /// <summary>An option that is not listed here still gets a field, so that the form hides nothing that is fitted.</summary>
    public static Label Of(Option option) =>
        Array.Find(Known, label => label.Option == option)
        ?? new Label(
            option,
            Names.Words(option.Name),
            option.UsedBy.HasFlag(Command.Fit) && !option.TakesFiles ? Shelf.Computing : Shelf.None
        );

    private static Label[] Files() =>
        [
            new(Segments, "Segment calls"),
            new(Genotypes, "Genotypes"),
            new(CallCalibration, "Calibration of calls"),
            new(Samples, "Sample table"),
            new(PopulationPlaces, "Places of populations"),
            new(GeneticMap, "Genetic map"),
            new(Regions, "Regions"),
            new(Barriers, "Barriers"),
            new(Covariates, "Layer"),
            new(Vocabulary.Settings, "Earlier settings"),
            new(
                SegmentColumns,
                "Columns of the segment calls",
                Help: "By name or number, such as id1=A,id2=B,length_cm=5."
            ),
            new(
                SampleColumns,
                "Columns of the sample table",
                Help: "By name or number, such as id=Name,latitude=3,longitude=4."
            ),
            new(Format, "Format") { Choices = [("", "Detect"), .. Format.Choices.Select(name => (name, name))] },
            new(LengthUnit, "Lengths are in")
            {
                Choices = [("", "Detect"), ("cm", "Centimorgans"), ("morgan", "Morgans")],
            },
            new(
                CmPerMb,
                "cM per Mb",
                Help: "For genotypes or calls in base pairs, if you have no genetic map. In mammals it is about 1."
            ),
        ];

    private static Label[] Question() =>
        [
            new(Interface, "Line through two points") { Choices = [("search", "found by the fit")] },
            new(Surface, "What to map", Help: "The data choose how smooth the map is. With no evidence it is flat.")
            {
                Choices =
                [
                    ("both", "Dispersal and density"),
                    ("dispersal", "Only dispersal"),
                    ("density", "Only density"),
                ],
            },
            new(Effects, "What the layers may change")
            {
                Choices = [("", "Dispersal and density"), ("dispersal", "Only dispersal"), ("density", "Only density")],
            },
            new(SideNames, "Names of the sides"),
            new(Differ, "What may differ")
            {
                Choices =
                [
                    ("", "Dispersal and density"),
                    ("dispersal", "Only dispersal"),
                    ("density", "Only density"),
                    ("none", "Neither"),
                ],
            },
            Feature(Blocks.Barrier, "Barrier along the line", "Barrier width", "10") with
            {
                Shelf = Shelf.None,
                Help = "Crossing the line is as hard as crossing this much more habitat.",
            },
            new(Compare, "Compare simpler models") { Choices = [("", "No"), ("true", "Yes")] },
            new(Auto, "Allow for what the data show") { Choices = [("", "No"), ("true", "Yes")] },
            new(
                Patchy,
                "Places differ by chance",
                Shelf.Automatic,
                "Intervals and tests then count places, and not individuals."
            )
            {
                Choices = [("", "Not assumed"), ("true", "Yes")],
            },
            Feature(Blocks.Tail, "Fat tail of dispersal", "Share of parents, and how many times as far", "0.02,5") with
            {
                Shelf = Shelf.Automatic,
                Help = "Most offspring stay near, and a few go far.",
            },
            new(
                Vocabulary.Unrelated,
                "Keep one of each family",
                Shelf.Automatic,
                "Relatives that a random sample would hold stay."
            )
            {
                Choices = [("", "No"), ("true", "Yes")],
            },
            new(
                Vocabulary.Sensitivity,
                "Show how far the estimates can move",
                Shelf.Automatic,
                "The refits follow once the result is shown."
            )
            {
                Choices = [("", "No"), ("true", "Yes")],
            },
            new(ChosenFromData, "Chosen from the same data") { Choices = [("", "No"), ("true", "Yes")] },
            new(
                Title,
                "Title",
                Help: "Anyone with the link sees the title, and the names of sides, regions, barriers and layers."
            ),
        ];

    private static Label[] Study() =>
        [
            new(Genome, "Genome", Shelf.Study, "Or add a table of chromosome lengths to the files.")
            {
                Choices = [("", "Choose…"), ("human", "Human autosomes")],
                Typed = new("Other: type the lengths", "Chromosome lengths (cM)"),
                Example = "120,186,95",
            },
            new(Ploidy, "Each sample is", Shelf.Study, "Diploid, unless the caller works on single haplotypes.")
            {
                Choices = [("", "As the files suggest"), ("2", "Diploid"), ("1", "One haploid genome")],
            },
            new(ErrorModel, "Detection errors", Shelf.Study, "For your own calibration, add its table to the files.")
            {
                Choices =
                [
                    ("", "None known"),
                    ("fit", "Estimate them from the calls"),
                    ("ralph-coop-2013", "Ralph and Coop 2013"),
                ],
            },
            new(
                Habitat,
                "Edge of the habitat",
                Shelf.Study,
                "An edge near the samples that is left out makes density too low."
            )
            {
                Choices = [("", "None nearby"), ("land", "The coast"), ("samples", "The samples' outline")],
            },
            new(
                Crossings,
                "Widest gap that can be crossed",
                Shelf.Study,
                "Such as a strait, in km or the map's unit. The fit finds what crossing costs."
            ),
        ];

    private static Label[] Population() =>
        [
            Feature(Blocks.Growth, "Steady growth or decline", "Growth exponent", "1") with
            {
                Help = "Density t generations ago was today's, divided by t to this power.",
            },
            Feature(
                Blocks.DensityHistory,
                "Density through time",
                "Density factors by generation",
                "10:1,18:0.15,30:1"
            ) with
            {
                Choices = [("", "Constant"), ("fit", "Estimate a free history")],
                Help = "For a boom or a bottleneck. Your own values are pairs of generation:factor.",
            },
            Feature(
                Blocks.DispersalHistory,
                "Dispersal through time",
                "Dispersal factors by generation",
                "8:1,16:0.5"
            ) with
            {
                Choices = [("", "Constant"), ("fit", "Estimate a free history")],
                Help = "For a population that became more or less mobile.",
            },
            Feature(
                Blocks.Migration,
                "Migrants from far away",
                "Share of parents, and size of their source",
                "0.01,300000"
            ) with
            {
                Help = "Parents who come from a wider population, at any distance.",
            },
            Feature(Blocks.Anisotropy, "Direction of dispersal", "Ratio, and bearing in degrees", "2,90") with
            {
                Help = "Dispersal reaches farther along one bearing, as in a valley or a prevailing wind.",
            },
            new(
                Selfing,
                "Selfing rate",
                Shelf.Population,
                "From 0 to below 1. The segments cannot tell it, so it must be given."
            )
            {
                Example = "0",
            },
            new(
                GenerationTime,
                "Years in a generation",
                Shelf.Population,
                "It puts years on the charts, and brings in the sample table's dates."
            ),
        ];

    private static Label[] Counted() =>
        [
            new(Exclude, "Samples to leave out", Shelf.Samples, "Their ids, with commas between."),
            new(
                KeepRows,
                "Rows to keep",
                Shelf.Samples,
                "Such as country=Peru, or age=0..2000. Part several with semicolons."
            ),
            new(MaxPairCm, "Most sharing in a pair (cM)", Shelf.Samples, "Leaves out close relatives."),
            new(
                MinDistance,
                "Least distance in a pair",
                Shelf.Samples,
                "Pairs at one place are left out, unless this is 0."
            ),
            new(MaxDistance, "Greatest distance in a pair", Shelf.Samples),
            new(UncomparedPairs, "Pairs never compared", Shelf.Samples, "For calls between two panels, or in batches.")
            {
                Choices =
                [
                    ("", "Leave out if the file proves it"),
                    ("omit", "Leave out"),
                    ("keep", "Count as sharing nothing"),
                ],
            },
            new(Bins, "Length bins (cM)", Shelf.Segments, "Shortest:longest:width, or edges such as 8,12,20,inf.")
            {
                Example = Core.Options.Settings.DefaultBins,
            },
            new(MergeGap, "Join gaps up to (cM)", Shelf.Segments, "For a caller that breaks one segment into pieces."),
            new(
                Mask,
                "Mask",
                Shelf.Segments,
                "Stretches to leave out, by chromosome and in cM. Or add a table or a BED file."
            )
            {
                Example = Core.Options.MaskText.Example,
            },
        ];

    private static Label[] Computing() =>
        [
            new(Vocabulary.InterfaceRule, "Who crosses a border", Shelf.Computing)
            {
                Choices =
                [
                    ("", "Symmetric, as in the paper"),
                    ("conservative", "Equal numbers each way"),
                    ("forward", "Offspring go where they disperse"),
                ],
            },
            new(Correction, "Lineages that have already met", Shelf.Computing)
            {
                Choices = [("", "Discount them"), ("none", "Count them, as the paper does")],
            },
            new(Engine, "Engine", Shelf.Computing)
            {
                Choices = [("", "Exact wherever it applies"), ("exact", "Exact"), ("lattice", "Lattice")],
            },
            new(
                LatticeStep,
                "Lattice step",
                Shelf.Computing,
                "About half the smallest dispersal, unless you give one."
            ),
            new(Seed, "Seed", Shelf.Computing, "The same seed gives the same numbers.") { Example = "1" },
        ];

    private static Label[] Simulated() =>
        [
            new(Dispersal, "Dispersal"),
            new(Density, "Density"),
            new(BarrierWidths, "Widths of the barriers", Help: "One for all, or by name, as in river=12,crossings=40."),
            new(
                DispersalEffects,
                "Effects on dispersal",
                Help: "The change in its logarithm for one unit of each layer, as in forest=-0.5. A number after @ is the layer's value at which the dispersal above holds."
            ),
            new(DensityEffects, "Effects on density", Help: "The same for density."),
            new(Process, "Process")
            {
                Choices =
                [
                    ("", "Whichever applies"),
                    ("slfv", "Continuous space (SLFV)"),
                    ("stepping-stone", "Stepping stone"),
                ],
            },
            new(DemeSpacing, "Deme spacing"),
            new(MinLength, "Shortest segment (cM)"),
        ];

    private static Label Feature(OptionalBlock block, string name, string typedName, string example) =>
        new(block.Option, name, Shelf.Population)
        {
            Choices = [("", "None"), ("fit", "Estimate it")],
            Typed = new("My own values", typedName),
            Example = example,
        };
}
