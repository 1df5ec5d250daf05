namespace EmpiricalLikelihood.Models;

/// <summary>
/// Takes a quantity's gradient by differences along the columns of the Cholesky root of θ's covariance. Along θ's own axes, the
/// differences of correlated parameters, such as an intercept and the slope of a year, would cancel. The gradient is 0 in a
/// parameter that is not used. Immutable.
/// </summary>
internal sealed class Differentiator(Composition composition, Func<int, bool> isUsed)
{
    /// <summary>A difference over more than this share of a standard error would be no derivative.</summary>
    private const double MaxStep = 0.1;

    /// <summary>A function may be singular at a bound, so a difference spans at most this share of the way there. It also shortens by this.</summary>
    private const double ShareOfRoom = 1e-3;

    /// <summary>A step that is cut to this share of the usual one, and still meets no value, is taken on one side.</summary>
    private const double LeastShareOfStep = 1e-5;

    /// <summary>One for each parameter that is used, in order.</summary>
    public IReadOnlyList<Axis> Axes { get; } =
    [.. composition.Samples.SelectMany((sample, j) => AxesOf(sample, composition.Start(j), isUsed))];

    /// <summary>The gradient at a θ of known value, from values inside the box. It is 0 in a parameter beyond its bound.</summary>
    public double[] Gradient(int quantity, double[] theta, double value)
    {
        double[] gradient = new double[theta.Length],
            centre = composition.Box.Clamp([.. theta]);

        // Central differences are best at the cube root of the rounding error.
        double step = Math.Min(MaxStep, Math.Pow(Doubles.Epsilon + Rounding(centre), 1.0 / 3));
        for (int a = Axes.Count - 1; a >= 0; a--)
        {
            int k = Axes[a].Parameter;
            if (centre[k] != theta[k])
                continue;

            // An axis also moves the later parameters, whose derivatives are known by now.
            var (rise, run) = Difference(quantity, centre, value, Axes[a], step);
            gradient[k] = run[k] > 0 ? (rise - Vectors.Dot(gradient, run)) / run[k] : 0;
        }
        return gradient;
    }

    /// <summary>How far the rounding of θ can move it, in standard errors.</summary>
    public double Rounding(double[] theta)
    {
        double sum = 0;
        foreach (var (k, move) in Axes)
            sum += move[0] > 0 ? Math.Abs(theta[k]) / (move[0] * Reach(k, theta)) : 0;
        return Doubles.Epsilon * sum;
    }

    /// <summary>A parameter that the earlier ones fix, as they can in degenerate data, moves alone.</summary>
    private static IEnumerable<Axis> AxesOf(SampleModel sample, int start, Func<int, bool> isUsed)
    {
        double[][] rows = sample.CovarianceRoot();
        var span = new GramSchmidt(rows[0].Length);
        foreach (int k in Enumerable.Range(0, rows.Length).Where(k => isUsed(start + k)))
        {
            double[] move = span.TryAdd(rows[k], Doubles.Epsilon)
                ? [.. rows.Skip(k).Select((row, i) => isUsed(start + k + i) ? Vectors.Dot(row, span.Basis[^1]) : 0)]
                : [Vectors.Length(rows[k])];
            yield return new(start + k, move);
        }
    }

    /// <summary>
    /// Near a simple pole, both the value and the slope change by this share over a step. Only the first does so at a zero, and only
    /// the second at a turning point.
    /// </summary>
    private static double ShareOfWayToPole(double low, double value, double high) =>
        Math.Min(Math.Abs((high - low) / (2 * value)), Math.Abs((high - 2 * value + low) / (high - low)));

    /// <summary>Far from the estimate, the distance to it takes the place of a standard error.</summary>
    private double Reach(int k, double[] theta) =>
        Math.Abs(theta[k] - composition.Estimate[k]) / composition.Errors[k] is var errors and > 1 ? errors : 1;

    /// <summary>
    /// The rise and the run of a central difference, or a one-sided one at a bound. It shortens beside a pole, or where there is no value.
    /// </summary>
    private (double, double[]) Difference(int quantity, double[] centre, double value, Axis axis, double step, double share = 1)
    {
        bool isCut = false;
        double length = step * Reach(axis.Parameter, centre);
        var (above, high) = At(Beside(centre, axis, length, share));
        var (below, low) = At(Beside(centre, axis, length, -share));
        if ((isCut || ShareOfWayToPole(low, value, high) > step / ShareOfRoom) && share > LeastShareOfStep)
            return Difference(quantity, centre, value, axis, step, ShareOfRoom * share);
        Vectors.AddScaled(below, -1, above);
        return (high - low, above);

        (double[] Place, double Value) At(double[] place)
        {
            double found = composition.Probe(quantity, place);
            isCut |= double.IsNaN(found);
            return Doubles.IsFinite(found) ? (place, found) : ([.. centre], value);
        }
    }

    /// <summary>A share of a step along an axis, bent to stay clear of the bounds. The axis's own parameter always moves.</summary>
    private double[] Beside(double[] centre, Axis axis, double step, double share)
    {
        double[] place = [.. centre];
        for (int i = 0, k = axis.Parameter; i < axis.Move.Length; i++, k++)
        {
            double room = Math.Min(centre[k] - composition.Box.Lower[k], composition.Box.Upper[k] - centre[k]),
                most = i == 0 && room == 0 ? double.PositiveInfinity : ShareOfRoom * room,
                move = share * Doubles.Clamp(step * axis.Move[i], -most, most);
            place[k] += i > 0 ? move : Math.Sign(share) * Math.Max(Math.Abs(move), 2 * Doubles.Epsilon * Math.Abs(centre[k]));
        }
        return composition.Box.Clamp(place);
    }

    /// <summary>A move of θ by one standard error, in a direction that is uncorrelated with the other axes.</summary>
    /// <param name="Parameter">The first parameter that it moves.</param>
    /// <param name="Move">How far it moves that one and those that follow.</param>
    internal sealed record Axis(int Parameter, double[] Move)
    {
        /// <summary>The point so many standard errors along it.</summary>
        public double[] From(double[] theta, double errors)
        {
            double[] moved = [.. theta];
            Vectors.AddScaled(Move, errors, moved.AsSpan(Parameter, Move.Length));
            return moved;
        }
    }
}
