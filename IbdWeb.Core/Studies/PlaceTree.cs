using IbdWeb.Core.Geography;
using IbdWeb.Core.Numerics;

namespace IbdWeb.Core.Studies;

/// <summary>Another place, standing for <paramref name="Weight"/> times its own individuals.</summary>
internal readonly record struct Partner(int Place, double Weight);

/// <summary>
/// Sums over all pairs of places without visiting them. Seen from one place, each distant cluster is represented by one of
/// its individuals, drawn at random: a stratified sample, unbiased however the places cluster and wherever an interface runs.
/// </summary>
internal sealed class PlaceTree
{
    /// <summary>Up to this many places, every pair is visited.</summary>
    public const int MostExhaustive = 2500;

    // A cluster is sampled once it is this small beside its distance.
    private const double Opening = 0.45;

    private readonly Places places;
    private readonly DistanceWindow window;
    private readonly int[] order;
    private readonly double[] individualsBefore;
    private readonly List<Node> nodes = [];

    public PlaceTree(Places places, DistanceWindow window, bool exhaustive = false)
    {
        (this.places, this.window) = (places, window);
        IsExhaustive = exhaustive || places.Count <= MostExhaustive;
        order = [.. Enumerable.Range(0, places.Count)];
        Build(0, order.Length, new double[order.Length]);
        individualsBefore = new double[order.Length + 1];
        for (var index = 0; index < order.Length; index++)
        {
            individualsBefore[index + 1] = individualsBefore[index] + places.Individuals[order[index]];
        }
    }

    public bool IsExhaustive { get; }

    /// <summary>The other places within the window, or a weighted sample of them.</summary>
    public void FindPartners(int place, List<Partner> partners)
    {
        partners.Clear();
        var from = places.Sites[place].At;
        var random = new SeededRandom(SeededRandom.Hash(0, (ulong)place));
        for (var index = 0; index < nodes.Count;)
        {
            var node = nodes[index];
            var gap = Gap(from, node.Box);
            var isLeaf = node.To - node.From == 1;
            if (gap <= window.Most && !isLeaf && (IsExhaustive || node.Diagonal >= Opening * gap))
            {
                index++;
                continue;
            }

            var individuals = individualsBefore[node.To] - individualsBefore[node.From];
            var other = order[isLeaf ? node.From : Draw(node, individualsBefore[node.From] + random.Uniform() * individuals)];
            if (other != place && window.Holds(places.Distance(place, other)))
            {
                partners.Add(new Partner(other, individuals / places.Individuals[other]));
            }

            index = node.After;
        }
    }

    /// <summary>The exact number of pairs of individuals in the window.</summary>
    public double CountPairs(Work work)
    {
        var counts = new double[places.Count];
        work.For(places.Count, place =>
        {
            var from = places.Sites[place].At;
            double others = window.Holds(0) ? -1 : 0;
            for (var index = 0; index < nodes.Count;)
            {
                var node = nodes[index];
                var (nearest, farthest) = (Gap(from, node.Box), Reach(from, node.Box));
                var isWhollyIn = window.Holds(nearest) && window.Holds(farthest);
                others += isWhollyIn ? individualsBefore[node.To] - individualsBefore[node.From] : 0;
                index = isWhollyIn || nearest > window.Most || farthest < window.Least ? node.After : index + 1;
            }

            counts[place] = places.Individuals[place] * others / 2;
        });
        return counts.Sum();
    }

    /// <summary>Splits the places into compact groups, always halving the one that is most spread out.</summary>
    public List<int[]> Clusters(int count)
    {
        var queue = new PriorityQueue<int, double>([(0, 0)]);
        while (queue.Count < count && nodes[queue.Peek()] is var node && node.To - node.From > 1)
        {
            var left = queue.Dequeue() + 1;
            foreach (var child in new[] { left, nodes[left].After })
            {
                queue.Enqueue(child, -Math.Pow(nodes[child].Diagonal, 2) * (individualsBefore[nodes[child].To] - individualsBefore[nodes[child].From]));
            }
        }

        return [.. queue.UnorderedItems.Select(item => nodes[item.Element]).OrderBy(node => node.From).Select(node => order[node.From..node.To])];
    }

    private static double Gap(Point point, Box box) =>
        point.DistanceTo(new Point(Math.Clamp(point.X, box.MinX, box.MaxX), Math.Clamp(point.Y, box.MinY, box.MaxY)));

    private static double Reach(Point point, Box box) =>
        point.DistanceTo(new Point(point.X < box.Centre.X ? box.MaxX : box.MinX, point.Y < box.Centre.Y ? box.MaxY : box.MinY));

    private int Draw(Node node, double individual)
    {
        var guess = node.From + (int)(individual - individualsBefore[node.From]);
        if (guess < node.To && individualsBefore[guess] <= individual && individual < individualsBefore[guess + 1])
        {
            return guess;
        }

        var found = Array.BinarySearch(individualsBefore, node.From, node.To - node.From, individual);
        return found >= 0 ? found : ~found - 1;
    }

    // Nodes are in depth-first order, and each knows the one after its subtree, so that walks need no stack.
    private void Build(int from, int to, double[] keys)
    {
        var box = Box.Around(new ArraySegment<int>(order, from, to - from).Select(place => places.Sites[place].At));
        var own = nodes.Count;
        nodes.Add(default);
        if (to - from > 1)
        {
            for (var index = from; index < to; index++)
            {
                keys[index] = box.Width >= box.Height ? places.Sites[order[index]].At.X : places.Sites[order[index]].At.Y;
            }

            Array.Sort(keys, order, from, to - from);
            var found = Array.BinarySearch(keys, from, to - from, (keys[from] + keys[to - 1]) / 2);
            var margin = 1 + (to - from) / 64;
            var middle = Math.Clamp(found >= 0 ? found : ~found, from + margin, to - margin);
            Build(from, middle, keys);
            Build(middle, to, keys);
        }

        nodes[own] = new Node(box, box.Diagonal, from, to, nodes.Count);
    }

    private readonly record struct Node(Box Box, double Diagonal, int From, int To, int After);
}
