namespace EmpiricalLikelihood.Models;

/// <summary>
/// Starts for the other maxima of a curved function, from a walk round the region's own edge in the plane of each two root coordinates.
/// A small sample's region is nothing like the delta method's ellipsoid, and a mean's costs little to walk round.
/// </summary>
internal sealed class CircleScan(CompositeProblem problem, Altimeter altimeter, double root, SolverOptions options)
{
    /// <summary>Maxima that are 20° apart have a point between them.</summary>
    private const int Points = 36;

    /// <summary>A function can rise without bound in the last millionth of the way to where it ceases to exist.</summary>
    private const int Bisections = 20;

    /// <summary>More rows leave a region nearly elliptical, and more parameters have too many planes.</summary>
    private const int MaxRows = 200,
        MaxParameters = 4;

    private readonly RootChart chart = new(problem, options);
    private readonly int count = problem.Composition.Parameters;

    /// <summary>A model with equations of its own takes a search, and not a solve, at each point.</summary>
    public static bool Suits(Composition composition) =>
        composition.Parameters is > 1 and <= MaxParameters
        && Array.TrueForAll(composition.Samples, sample => sample is not EquationModel && sample.Sample.Rows.Count <= MaxRows);

    /// <summary>The directions of the walk's summits, but for those that lead to a known peak.</summary>
    public IEnumerable<double[]> Starts(Peak peak) =>
        from second in Enumerable.Range(0, count)
        from first in Enumerable.Range(0, second)
        from start in Walk(new(first, second), peak)
        where altimeter.At(Theta(start)) is { Turns: >= 0 }
        select start;

    private static double Angle(int point) => 2 * Math.PI * point / Points;

    private IEnumerable<double[]> Walk(Plane plane, Peak peak)
    {
        double[] values = [.. Enumerable.Range(0, Points).Select(k => Value(plane, Angle(k)))];
        double At(int k) => values[(k + Points) % Points];
        int[] points = [.. Enumerable.Range(0, Points).Where(k => !double.IsNaN(At(k)))];

        // The summit nearest the peak is the peak's own, unless it is higher.
        double own = Math.Atan2(peak.Roots[plane.Second], peak.Roots[plane.First]);
        IEnumerable<double> summits = points
            .Where(k => !(At(k) <= At(k - 1) || At(k) < At(k + 1)))
            .OrderByDescending(k => Math.Cos(Angle(k) - own))
            .Where((k, rank) => rank > 0 || At(k) > peak.Height.Value)
            .Select(Angle);
        IEnumerable<double> brinks =
            from k in points
            from next in new[] { k - 1, k + 1 }
            where double.IsNaN(At(next))
            from angle in AboveOnBrink(plane, Angle(k), Angle(next), peak.Height.Value)
            select angle;
        return summits.Concat(brinks).Select(angle => Direction(plane, angle));
    }

    /// <summary>
    /// An angle, if there is one, at which the function is above a value on its way to where it ceases to exist. It is the first found,
    /// since a climb from the very edge has no gradient to go by.
    /// </summary>
    private double[] AboveOnBrink(Plane plane, double inside, double outside, double toBeat)
    {
        for (int step = 0; step < Bisections; step++)
        {
            double middle = (inside + outside) / 2,
                value = Value(plane, middle);
            if (value > toBeat)
                return [middle];
            (inside, outside) = double.IsNaN(value) ? (inside, middle) : (middle, outside);
        }
        return [];
    }

    private double Value(Plane plane, double angle) =>
        altimeter.Side * problem.Composition.Probe(0, Theta(Direction(plane, angle)));

    /// <summary>A <see cref="BallAscent"/>'s variable, with no slack.</summary>
    private double[] Direction(Plane plane, double angle)
    {
        var direction = new double[count + 1];
        (direction[plane.First], direction[plane.Second]) = (Math.Cos(angle), Math.Sin(angle));
        return direction;
    }

    private double[] Theta(double[] direction)
    {
        chart.MoveTo([.. direction.Take(count).Select(part => root * part)]);
        return chart.Theta(problem.Gamma.At(root * root));
    }

    private readonly record struct Plane(int First, int Second);
}
