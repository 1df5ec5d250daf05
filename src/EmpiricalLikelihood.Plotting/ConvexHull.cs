using ScottPlot;

namespace EmpiricalLikelihood.Plotting;

/// <summary>The convex hull of points in the plane.</summary>
internal static class ConvexHull
{
    /// <summary>The hull as a closed path, by Andrew's monotone chain.</summary>
    public static Coordinates[] Of(Coordinates[] points)
    {
        var sorted = points.OrderBy(point => point.X).ThenBy(point => point.Y).ToList();
        return [.. Chain(sorted), .. Chain(Enumerable.Reverse(sorted)).Skip(1)];

        static List<Coordinates> Chain(IEnumerable<Coordinates> ordered)
        {
            var chain = new List<Coordinates>();
            foreach (Coordinates c in ordered)
            {
                while (chain is [.., var a, var b] && (b.X - a.X) * (c.Y - b.Y) <= (b.Y - a.Y) * (c.X - b.X))
                    chain.RemoveAt(chain.Count - 1);
                chain.Add(c);
            }
            return chain;
        }
    }
}
