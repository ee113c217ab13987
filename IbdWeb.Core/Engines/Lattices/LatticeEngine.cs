using System.Numerics;
using System.Runtime.CompilerServices;
using IbdWeb.Core.Geography;

namespace IbdWeb.Core.Engines.Lattices;

/// <summary>Overlaps from the paper's random walk, for a habitat of any shape.</summary>
internal sealed class LatticeEngine : IOverlapEngine
{
    private const long MostStateBytes = 4L << 30;

    // The series is good to about 1e-15 of the peak. A smooth floor well above that keeps far pairs' likelihood regular.
    private const double Floor = 1e-12;

    private static readonly int Lanes = Vector<double>.Count;

    private readonly LatticePlan plan;
    private readonly SitePair[] pairs;
    private readonly Site[] sites;
    private readonly ILookup<(int, int), (int Pair, int FirstLane, int SecondLane)> pairsByBundles;
    private readonly Dictionary<int, Level> levels = [];

    public LatticeEngine(LatticePlan plan, SitePair[] pairs)
    {
        (this.plan, this.pairs) = (plan, pairs);
        sites = [.. pairs.SelectMany(pair => new[] { pair.First, pair.Second }).Distinct()];
        var indexOf = sites.Index().ToDictionary(site => site.Item, site => site.Index);
        pairsByBundles = pairs
            .Select((pair, index) => (Index: index, A: indexOf[pair.First], B: indexOf[pair.Second]))
            .Select(pair => (pair.Index, Low: Math.Min(pair.A, pair.B), High: Math.Max(pair.A, pair.B)))
            .ToLookup(pair => (pair.Low / Lanes, pair.High / Lanes), pair => (pair.Index, pair.Low % Lanes, pair.High % Lanes));
    }

    public void Compute(Movement movement, double[] times, double[] overlaps, Work work)
    {
        foreach (var sameLevel in times.Index().GroupBy(time => plan.LevelAt(time.Item)))
        {
            if (!levels.TryGetValue(sameLevel.Key, out var level))
            {
                levels[sameLevel.Key] = level = Prepare(plan.Build(sameLevel.Key, work));
            }

            var walk = level.Lattice.Walk(movement, work);
            var propagator = new WalkPropagator(walk, work);
            Start(level, walk, propagator);
            double reached = 0;
            foreach (var (index, time) in sameLevel)
            {
                var series = propagator.Series(time - reached);
                reached = time;
                work.For(level.Bundles.Length, bundle =>
                    propagator.Advance(level.Bundles[bundle].State, series, level.Bundles[bundle].Previous, level.Bundles[bundle].Current, work));
                Measure(level, movement, time, overlaps.AsMemory(index * movement.Mass.Length * pairs.Length), work);
            }
        }
    }

    private Level Prepare(Lattice lattice)
    {
        var length = lattice.Nodes + 2 * lattice.X.Count;
        if (24L * length * sites.Length > MostStateBytes)
        {
            throw new InputException("lattice-too-large",
                $"{sites.Length:N0} places on {lattice.Nodes:N0} lattice nodes need too much memory. Give a larger --lattice-step.");
        }

        var cells = Enumerable.Range(0, plan.Habitat.RegionCount).Select(region => Enumerable.Range(0, lattice.Nodes)
            .Select(node => (Slot: node + lattice.X.Count, Area: lattice.Area(node, region))).Where(cell => cell.Area > 0).ToArray());
        var bundles = sites.Chunk(Lanes).Select(_ => new Bundle(new Vector<double>[length], new Vector<double>[length], new Vector<double>[length]));
        return new Level(lattice, [.. sites.Select(lattice.Spread)], [.. cells], [.. bundles]);
    }

    private static void Start(Level level, LatticeWalk walk, WalkPropagator propagator)
    {
        Array.ForEach(level.Bundles, bundle => Array.Clear(bundle.State));
        foreach (var (site, start) in level.Starts.Index())
        {
            foreach (var (node, share) in start.Where(part => walk.Mass[part.Node] > 0))
            {
                ref var lanes = ref level.Bundles[site / Lanes].State[propagator.Slot(node)];
                lanes = lanes.WithElement(site % Lanes, share / walk.Mass[node]);
            }
        }
    }

    private void Measure(Level level, Movement movement, double time, Memory<double> output, Work work)
    {
        var groups = pairsByBundles.ToArray();
        work.For(groups.Length, () => new Vector<double>[Lanes + 1], (group, products) =>
        {
            var (first, second) = groups[group].Key;
            for (var region = 0; region < level.Cells.Length; region++)
            {
                Multiply(level.Bundles[first].State, level.Bundles[second].State, level.Cells[region], products);
                var spread = 4 * movement.Dispersal[region] * movement.Dispersal[region] * time;
                foreach (var (pair, firstLane, secondLane) in groups[group])
                {
                    var remoteness = 1 + pairs[pair].Distance * pairs[pair].Distance / spread;
                    var floor = Floor / (Math.PI * spread * remoteness * remoteness);
                    var overlap = products[firstLane][secondLane] * movement.Mass[region] * movement.Mass[region];
                    output.Span[region * pairs.Length + pair] = Math.Max(0, overlap) + floor;
                }
            }
        });
    }

    /// <summary>Every lane of one bundle against every lane of another, two at a time; vectors always have an even length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply(Vector<double>[] first, Vector<double>[] second, (int Slot, double Area)[] cells, Vector<double>[] products)
    {
        var firstLanes = System.Runtime.InteropServices.MemoryMarshal.Cast<Vector<double>, double>(first.AsSpan());
        for (var lane = 0; lane < Lanes; lane += 2)
        {
            Vector<double> even = default, odd = default;
            foreach (var (slot, area) in cells)
            {
                var weighted = second[slot] * area;
                even += weighted * firstLanes[slot * Lanes + lane];
                odd += weighted * firstLanes[slot * Lanes + lane + 1];
            }

            (products[lane], products[lane + 1]) = (even, odd);
        }
    }

    private sealed record Bundle(Vector<double>[] State, Vector<double>[] Previous, Vector<double>[] Current);

    private sealed record Level(Lattice Lattice, List<(int Node, double Share)>[] Starts, (int Slot, double Area)[][] Cells, Bundle[] Bundles);
}
