using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Models;

/// <summary>
/// Starts for the other maxima of a curved function over a region, such as a product's in the opposite corner. They are chosen on the
/// delta method's ellipsoid, where a point costs no solve.
/// </summary>
internal static class OtherStarts
{
    /// <summary>A direction is elsewhere if its cosine with each one taken is below this.</summary>
    private const double Elsewhere = 0.5;

    /// <summary>It is promising if its share of the best gain is this much above a linear function's, which is that cosine.</summary>
    private const double Promising = 0.1;

    /// <summary>Where the function does not exist on the ellipsoid, it is asked at this share of the way, and again, so many times.</summary>
    private const double Retreat = 0.8;

    private const int MaxRetreats = 8;

    private const int RandomDirections = 16,
        MaxStarts = 3;

    public static List<double[]> For(CompositeProblem problem, Altimeter altimeter, Peak peak, double root)
    {
        double[] found = [.. peak.Roots];
        Vectors.Normalize(found);
        double best = Math.Max(0, Gain(found));
        List<double[]> taken = [found];
        foreach (
            var (direction, _) in Directions(found)
                .Select(one => (Direction: one, Gain: Gain(one)))
                .Where(one => IsPromising(one.Gain, best, Vectors.Dot(one.Direction, found)))
                .OrderByDescending(one => one.Gain)
        )
        {
            // A value beyond the pole on the other side is no gain.
            if (
                taken.Count <= MaxStarts
                && taken.TrueForAll(other => Vectors.Dot(other, direction) < Elsewhere)
                && altimeter.At(Farthest(problem, direction, root)) is { Turns: >= 0 }
            )
            {
                taken.Add(direction);
            }
        }
        return [.. taken.Skip(1).Select(direction => (double[])[.. direction, 0])];

        double Gain(double[] direction) =>
            altimeter.Side * problem.Composition.Probe(0, Farthest(problem, direction, root)) - altimeter.Start.Value;
    }

    /// <summary>Whether a gain is clearly more than a linear function would make, in a direction with this cosine to the best.</summary>
    public static bool IsPromising(double gain, double best, double cosine) => gain > best * (Promising + Math.Max(0, cosine));

    /// <summary>The expanded θ in a direction on the ellipsoid, or beyond it if the direction is longer than 1.</summary>
    public static double[] Theta(CompositeProblem problem, double[] direction, double root)
    {
        Composition composition = problem.Composition;
        var theta = new double[direction.Length];
        for (int j = 0; j < composition.Samples.Length; j++)
        {
            SampleModel sample = composition.Samples[j];
            double distance = sample.Freedom == Freedom.None ? 0 : problem.Gamma.At(root * root) * root * sample.WhiteError;
            sample.Coordinates.Point(composition.Part(j, direction), distance).CopyTo(composition.Part(j, theta));
        }
        return theta;
    }

    private static double[] Farthest(CompositeProblem problem, double[] direction, double root)
    {
        double[] theta = Theta(problem, direction, root);
        for (int k = 0; k < MaxRetreats && double.IsNaN(problem.Composition.Probe(0, theta)); k++)
            theta = Theta(problem, direction, root *= Retreat);
        return theta;
    }

    private static IEnumerable<double[]> Directions(double[] found)
    {
        yield return Array.ConvertAll(found, part => -part);
        var stream = new RandomStream().Restart(0, 0);
        for (int k = 0; k < RandomDirections && found.Length > 1; k++)
        {
            var direction = new double[found.Length];
            stream.NextNormals(1, direction);
            Vectors.Normalize(direction);
            yield return direction;
        }
    }
}
