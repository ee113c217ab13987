using IbdWeb.Core.Engines;
using IbdWeb.Core.Engines.Lattices;
using IbdWeb.Core.Geography;
using IbdWeb.Core.Inference.Pairs;
using IbdWeb.Core.Model;
using IbdWeb.Core.Sharing;
using IbdWeb.Core.Studies;

namespace IbdWeb.Core.Inference;

/// <summary>A study laid out in one habitat, ready for its likelihood to be evaluated.</summary>
internal sealed record Design(
    Study Study,
    FitOptions Options,
    Habitat Habitat,
    IPairLayout Layout,
    LatticePlan? Lattice,
    SharingModel Model,
    Tally Tally
)
{
    /// <summary>Where the time integral of a table starts, since its first node is at distance zero.</summary>
    public const double EarliestInTables = 1e-6;

    /// <summary>Beyond this, a table has fewer cells than there are pairs of places.</summary>
    private const int MostDirectPlaces = 120;

    // A table of distances alone has few cells, so for a start it is the quicker much sooner.
    private const int MostDirectPlacesForStart = 40;

    private const double RoughFineness = 0.3;

    // For estimating memory: the nodes of a time grid, and the arrays that a fit and its checks keep beside the slopes.
    private const int UsualTimes = 80;
    private const int ArraysBesideSlopes = 9;

    // A lattice also keeps three ladders of overlaps, whose rungs are twice as far apart as a time grid's nodes.
    private const int UsualRungs = 3 * UsualTimes / 2;

    /// <summary>Null unless the places were gathered.</summary>
    public GatheredLayout? Gathered { get; private init; }

    /// <summary>What a model may have and still be evaluated here. A lattice has room for a barrier only if it was made for one.</summary>
    public LayoutNeeds Serves =>
        Habitat.HasInterface && Lattice?.HasBarrier != false ? Layout.Serves : Layout.Serves & ~LayoutNeeds.Barrier;

    /// <param name="study">The data.</param>
    /// <param name="options">Of the fit.</param>
    /// <param name="habitat">A plane, or two half-planes.</param>
    /// <param name="near">Sets a table's spacing on each side.</param>
    /// <param name="fineness">See <see cref="TableAxis"/>. Null for a rough design, which only gives a fit its start.</param>
    /// <param name="job">For cancelling.</param>
    public static Design Exact(
        Study study,
        FitOptions options,
        Habitat habitat,
        Demography near,
        double? fineness,
        JobContext job
    )
    {
        var sites = study.Places.InFrameOf(habitat);
        var hasDirections = options.Model.Needs.HasFlag(LayoutNeeds.Directions);
        IPairLayout layout;
        var mostDirect = fineness is null && !habitat.HasInterface ? MostDirectPlacesForStart : MostDirectPlaces;
        if (study.IsDirect || study.IsByDistance || CountSites(study) <= mostDirect)
        {
            layout = new DirectLayout(study, habitat);
        }
        else if (habitat.HasInterface)
        {
            layout = new InterfaceTable(
                sites,
                Box.Around(sites.Select(site => site.At)),
                near,
                study.Weights,
                fineness ?? RoughFineness,
                hasDirections
            );
        }
        else
        {
            layout = new DistanceTable(
                sites,
                Math.Min(study.Places.Extent.Diagonal, study.Window.Most),
                hasDirections,
                study.Places.AreDated
            );
        }

        return Assemble(
            study,
            options,
            habitat,
            layout,
            null,
            EngineChoice.For(habitat, null, layout.Cells),
            isRough: fineness is null,
            job
        );
    }

    /// <param name="study">The data.</param>
    /// <param name="options">Of the fit.</param>
    /// <param name="habitat">Any shape.</param>
    /// <param name="near">Parameters near the estimates, which set the default step and the extent.</param>
    /// <param name="detail">How fine.</param>
    /// <param name="job">For cancelling.</param>
    public static Design OnLattice(
        Study study,
        FitOptions options,
        Habitat habitat,
        Demography near,
        LatticeDetail detail,
        JobContext job
    )
    {
        var sites = study.Places.InFrameOf(habitat);
        LatticePlan Plan(double? step) =>
            LatticePlan.For(habitat, sites, near, study.Weights.TypicalAge, step, options.Model.Has(Blocks.Barrier));

        var given = options.Engine.LatticeStep;
        var isRough = detail == LatticeDetail.Rough;
        double UsualStep() => detail.StepFactor * Plan(null).Step;

        var plan = Plan(isRough ? Math.Max(given ?? 0, UsualStep()) : given ?? UsualStep());
        if (study.IsDirect || CountSites(study) <= detail.MostPlaces)
        {
            var direct = new DirectLayout(study, habitat);
            return Assemble(
                study,
                options,
                habitat,
                direct,
                plan,
                EngineChoice.For(habitat, plan, direct.Cells),
                isRough,
                job
            );
        }

        var groups = detail.GroupsFor(study.Segments.Sorted.Count, CountSites(study));
        var gathered = new GatheredLayout(study, habitat, groups, DecayLength(study, near), job);
        var engine = new GatheredEngine(plan, gathered.Gathering, gathered.Cells);
        return Assemble(study, options, habitat, gathered, plan, engine, isRough, job) with { Gathered = gathered };
    }

    /// <summary>The least distance over which sharing of the shortest segments falls by a factor of e.</summary>
    public static double DecayLength(Study study, Demography demography)
    {
        var typicalAge = study.Weights.TypicalAge / demography.EffectiveRecombination;
        return demography.DispersalRangeOver(typicalAge).Slowest * Math.Sqrt(typicalAge);
    }

    public static void CheckMemory(
        Study study,
        InputLimits limits,
        double cells,
        int regions,
        int parameters,
        bool hasLattice = false
    )
    {
        var overlaps = UsualTimes + (hasLattice ? UsualRungs : 0);
        var perCell = study.Weights.Bins.Count * (parameters + ArraysBesideSlopes) + overlaps * regions;
        limits.CheckMemory(sizeof(double) * (cells * perCell + 2.0 * study.Segments.Sorted.Count), "Use fewer bins");
    }

    private static int CountSites(Study study) => study.Places.Sites.Distinct().Count();

    private static Design Assemble(
        Study study,
        FitOptions options,
        Habitat habitat,
        IPairLayout places,
        LatticePlan? plan,
        IOverlapEngine engine,
        bool isRough,
        JobContext job
    )
    {
        job.Report(0, "Summing over pairs");
        var scale = study.ScaleUnder(options.Model.Given);
        var hasEras = options.Model.Needs.HasFlag(LayoutNeeds.Eras);
        var ages = study.Places.AreDated
            ? new AgeTable(
                study.Places.Dates,
                hasOrder: habitat.RegionCount > 1 || options.Model.Given.Relief is not null,
                hasEras,
                scale.TypicalAge
            )
            : null;
        var space = new ParameterSpace(
            options.Model,
            new ParameterContext(habitat.RegionNames, options.Model.Differ, Demography.Unit, 1, scale)
        );
        CheckMemory(
            study,
            options.Limits,
            (double)places.Cells.Length * (ages?.Pairs.Length ?? 1),
            habitat.RegionCount,
            space.Count,
            hasLattice: plan is not null
        );

        var layout = ages is null ? places : new DatedLayout(places, ages, study.Places.Dates);
        var model = new SharingModel(habitat, engine, places.Cells, study.Weights, options.Assumptions)
        {
            Earliest = places.IsTable ? EarliestInTables : 0,
            Ages = ages?.Pairs ?? [default],
        };
        return new Design(study, options, habitat, layout, plan, model, Tally.Of(study, habitat, layout, isRough, job));
    }
}
