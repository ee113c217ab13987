namespace IbdWeb.Core.Engines.Exact;

/// <summary>The length, in units of the local dispersal, of the shortest path between two points that touches the interface.</summary>
internal static class QuickestPath
{
    public static double Squared(double[] dispersal, int firstSide, double firstDepth, int secondSide, double secondDepth, double gap)
    {
        // Snell's law: the length is the maximum of a concave function of the slowness along the interface.
        double first = Math.Pow(dispersal[firstSide], -2), second = Math.Pow(dispersal[secondSide], -2);
        double low = 0, high = 1 / Math.Max(dispersal[0], dispersal[1]);
        if (firstSide == secondSide)
        {
            low = gap == 0 ? 0 : Math.Min(high, gap / dispersal[firstSide] / double.Hypot(gap, firstDepth + secondDepth));
        }
        else if (gap > 0)
        {
            for (var halving = 0; halving < 30; halving++)
            {
                var middle = (low + high) / 2;
                var reach = middle * (firstDepth / Math.Sqrt(first - middle * middle) + secondDepth / Math.Sqrt(second - middle * middle));
                (low, high) = reach < gap ? (middle, high) : (low, middle);
            }
        }

        var length = low * gap
            + firstDepth * Math.Sqrt(Math.Max(0, first - low * low))
            + secondDepth * Math.Sqrt(Math.Max(0, second - low * low));
        return length * length;
    }
}
