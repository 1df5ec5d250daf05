using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;
using Normal = MathNet.Numerics.Distributions.Normal;

namespace EmpiricalLikelihood.Models;

/// <summary>
/// Finds the maximum empirical likelihood estimate of a caller's equations from any start, inside the hull or not.
/// </summary>
internal static class UserFitter
{
    private const int MaxSteps = 200,
        MaxStarts = 60;

    public static EquationFit Fit(Sample sample, UserFunction function, double[] start)
    {
        int p = start.Length,
            q = function.Count;
        if (q < p || q > Guard.MaxDimension)
        {
            throw new ArgumentException(
                Text.Of(
                    $"There are {q} equations for the {p} parameters of start; there must be from {p} to {Guard.MaxDimension}."
                ),
                nameof(start)
            );
        }

        sample.RequireMoreRowsThan(q, Text.Count(q, "equation"));

        var first = new UserEquations(sample, UserEquations.Records(sample), function, start, Matrices.Diagonal(p, 1));
        first.Report(new double[p], value => !Doubles.IsFinite(value));

        // Equations also vanish at infinity and where they degenerate. If the start leads there, ever farther ones are tried.
        var stream = new RandomStream();
        ArgumentException? refusal = null;
        for (int attempt = 0; attempt < MaxStarts; attempt++)
        {
            stream.Restart(0, attempt);
            double[] from = [.. start.Select(x => attempt == 0 ? x : Scatter(x, attempt / 12.0 * Normal.Sample(stream, 0, 1)))];
            try
            {
                if (TryFit(new(sample, first.Units, function, from, first.Gain), function) is { } fit)
                    return fit;
            }
            catch (ArgumentException exception) when (Failure.IsAbsence(exception))
            {
                refusal ??= exception;
            }
        }

        throw (Exception?)refusal
            ?? Failure.MarkAbsence(
                Failure.NotConverged(
                    "The search for a solution of the equations",
                    (
                        q == p
                            ? "it found no theta at which their mean is zero"
                            : "it found no theta at which weights on the rows meet them all"
                    )
                        + $", from the start {Text.Vector(start)} or others near it. Try a start nearer the solution, and check that the equations are smooth"
                        + (function.Jacobian is null ? "" : ", that jacobian is their derivative,")
                        + (q == p ? " and have a solution." : " and that the data do not refute the extra ones.")
                )
            );
    }

    private static double Scatter(double value, double logFactor) =>
        value == 0 ? Math.Sinh(logFactor) : value * Math.Exp(logFactor);

    private static EquationFit? TryFit(UserEquations equations, UserFunction function)
    {
        int p = equations.Parameters;
        if (equations.At(new double[p]) is null)
            return null;

        // Weighing by the values' covariance is best near the solution, but forbids long steps far from it.
        (equations, _) = MatchMoments(Rescale(equations, function), efficient: false);
        (equations, double misfit) = MatchMoments(Rescale(equations, function), efficient: true);
        if (function.Count == p && !(misfit < 1e-3 / Math.Sqrt(equations.Sample.Rows.Count)))
            return null;

        EquationFit first = EquationFit.Of(equations).Value;
        if (first.HasDependentEquations)
        {
            throw Failure.MarkAbsence(
                equations.Singular(new(first.IndependentEquations.TakeWhile((j, k) => j == k).Count(), IsConstant: false))
            );
        }
        equations = equations.Move(new double[p], first.Root);
        return function.Count == p ? EquationFit.Of(equations).Value : Minimize(equations);
    }

    /// <summary>
    /// With extra equations, the estimate minimises the statistic. Ever weaker adjustments lead the way into the hull.
    /// </summary>
    private static EquationFit? Minimize(UserEquations equations)
    {
        var phi = new double[equations.Parameters];
        Minimum minimum = StatisticMinimizer.Minimize(equations, phi);
        for (double level = 1; !minimum.IsSolved && level > 1e-6; level /= 4)
        {
            StatisticMinimizer.Minimize(equations, phi, level);
            minimum = StatisticMinimizer.Minimize(equations, phi);
        }
        return minimum.IsSolved ? EquationFit.Of(equations.Move(phi), minimum.Value).Value : null;
    }

    /// <summary>Gives each parameter a unit over which the values change by about their own size, whatever its start.</summary>
    private static UserEquations Rescale(UserEquations equations, UserFunction function)
    {
        int p = equations.Parameters;
        var plain = new UserEquations(equations.Sample, equations.Units, function, equations.Origin, Matrices.Diagonal(p, 1));
        WeightedRows here = plain.At(new double[p])!.Values;
        var gain = new double[p * p];
        for (int k = 0; k < p; k++)
        {
            double size = Math.Abs(plain.Origin[k]),
                h = 1e-8 * (size > 0 ? size : 1),
                change = Change(k, h);
            while (change < 1e-9 && h < 1e290)
                change = Change(k, h *= 1e3);
            while (!(change < 1e-3) && h > Math.Max(1e-12 * size, 1e-290))
                change = Change(k, h /= 1e3);
            gain[k * p + k] =
                change is > 1e-13 and < double.MaxValue && Doubles.IsFinite(h / change) ? h / change : Math.Max(size, 1);
        }
        return new(equations.Sample, equations.Units, function, equations.Origin, gain);

        double Change(int k, double h)
        {
            double[] phi = new double[p];
            phi[k] = h;
            if (plain.At(phi)?.Values is not { } moved)
                return double.NaN;
            double change = 0;
            for (int j = 0; j < moved.Dimension; j++)
            {
                Kernels.Widest.AddScaled(here[j], -1, moved[j]);
                if (here.Magnitude(j) > 0)
                    change = Math.Max(change, moved.Magnitude(j) / here.Magnitude(j));
            }
            return change;
        }
    }

    /// <summary>
    /// Damped Gauss–Newton steps on the weighted mean value. Returns where they stop, and that mean's length there,
    /// or +∞ if the steps ran out.
    /// </summary>
    private static (UserEquations Equations, double Misfit) MatchMoments(UserEquations equations, bool efficient)
    {
        int p = equations.Parameters;
        for (int iteration = 0; ; iteration++)
        {
            EquationBuffers buffers = equations.At(new double[p])!;
            Func<double[], double[]> weigh = Weighing(buffers.Values, efficient);
            double[] residual = weigh(Mean(buffers.Values));
            double misfit = Length(residual);
            if (iteration == MaxSteps)
                return (equations, double.PositiveInfinity);
            if (EquationFit.MeanJacobian(equations, buffers) is not { } jacobian)
                return (equations, misfit);

            // A parameter that has no effect of its own here stays put for this step.
            var columns = new GramSchmidt(equations.Count);
            int[] active = [.. Enumerable.Range(0, p).Where(k => columns.TryAdd(weigh(Matrices.Column(jacobian, p, k)), 1e-9))];
            double[] reduced = [.. columns.Basis.Select(axis => -Vectors.Dot(axis, residual))],
                lower = columns.Lower(),
                step = new double[p];
            if (active.Length == 0 || Length(reduced) < Math.Max(1e-16, 1e-4 * misfit))
                return (equations, misfit);
            Triangular.SolveTransposed(lower, reduced);
            for (int k = 0; k < active.Length; k++)
                step[active[k]] = reduced[k];

            int halvings = misfit < 1e-8 ? 1 : 60;
            for (; halvings > 0 && !(equations.At(step) is { } trial && Length(weigh(Mean(trial.Values))) < misfit); halvings--)
                Vectors.Scale(step, 0.5, step);
            if (halvings == 0)
                return (equations, misfit);
            UserEquations next = equations.Move(step, active.Length == p ? Triangular.InverseOfTransposed(lower, p) : null);
            if (!Doubles.AreFinite(next.Gain))
                return (equations, misfit);
            equations = next;
        }
    }

    private static Func<double[], double[]> Weighing(WeightedRows values, bool efficient)
    {
        if (efficient && Whitening.Of(values, out _) is { } white)
            return vector => white.Coordinates.WhiteDisplacement(vector);
        double[] scales =
        [
            .. Enumerable.Range(0, values.Dimension).Select(j => values.Magnitude(j) > 0 ? 1 / values.Magnitude(j) : 1),
        ];
        return vector => [.. vector.Zip(scales, (value, scale) => value * scale)];
    }

    private static double[] Mean(WeightedRows values) => [.. Enumerable.Range(0, values.Dimension).Select(values.Mean)];

    private static double Length(double[] vector) => Math.Sqrt(Vectors.Dot(vector, vector));
}
