using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>
/// The least |z|² of a <see cref="RootChart"/> at which the quantities have given values, by the method of multipliers: it minimises
/// |z|²/2 + λ·e + ρ|e|²/2 for one λ after another. The miss e is in standard errors, and divided by γ so that it stays bounded.
/// </summary>
internal sealed class ConstrainedDescent(CompositeProblem problem, double[] values, SolverOptions options)
{
    /// <summary>The first ρ, and its growth in each round that does not cut the miss by <see cref="Progress"/>.</summary>
    private const double FirstPenalty = 30,
        PenaltyGrowth = 10,
        Progress = 0.1;

    /// <summary>A round may leave this share of what the last miss cost.</summary>
    private const double RoughShare = 1e-4;

    /// <summary>An expansion by this many times the values' own distance has shrunk them to the estimate, and still not met them.</summary>
    private const double HopelessFactor = 1e6;

    /// <summary>Nearer the estimate than this many standard errors, a search would see only rounding, and the delta method is exact.</summary>
    private const double LeastRoot = 1e-7;

    private readonly Composition composition = problem.Composition;
    private readonly RootChart chart = new(problem, options);
    private readonly double[] multiplier = new double[values.Length];
    private double[] miss = [];
    private double[][] jacobian = [];
    private double[]? measured;
    private double penalty = FirstPenalty;
    private int steps;

    /// <summary>The statistic, which is +∞ if no z gives the values, and the z that does.</summary>
    public (double Level, double[] Roots) FindLeast()
    {
        double[] z = Start(out double distance);
        if (distance < LeastRoot)
            return (distance * distance, z);
        double last = double.PositiveInfinity;
        while (true)
        {
            z = Minimize(z, RoughShare * Math.Min(1, last * last));
            Vectors.AddScaled(miss, penalty, multiplier);
            double level = Vectors.Dot(z, z),
                size = Vectors.Length(miss),
                gamma = problem.Gamma.At(level),
                cost = 2 * Vectors.Dot(multiplier, miss) - penalty * size * size;

            // The Lagrangian is a lower bound, and its error is of the second order in the miss. Only on the hull's edge does a
            // miss too small to matter still cost much.
            double allowed = Math.Sqrt(options.Tolerance);
            bool isMet = size * gamma <= allowed * distance;
            if (
                level + cost > problem.MaxLevel
                || (problem.Gamma.IsConstant ? isMet && cost > 1 : gamma > HopelessFactor * (1 + distance))
            )
            {
                return (double.PositiveInfinity, z);
            }
            if (isMet && Math.Abs(cost) <= allowed * level && last * last * RoughShare <= allowed * allowed * level)
                return (level + cost, z);
            penalty *= size > Progress * last && !isMet ? PenaltyGrowth : 1;
            last = size;
        }
    }

    /// <summary>The delta method's z and λ, and the values' distance from the estimate in standard errors.</summary>
    private double[] Start(out double distance)
    {
        double n = problem.Model.EffectiveSampleSize,
            white = problem.Model.Coordinates.Locate(values, multiplier),
            root =
                Math.Sqrt(n)
                * Math.Min(
                    Parabola.DistanceTo(RayTarget.Preimage(white, problem.Gamma), n),
                    problem.Gamma.IsConstant ? 1 : white
                );
        distance = Math.Sqrt(n) * white;
        Vectors.Scale(multiplier, -Math.Min(root, Math.Sqrt(n)), multiplier);

        var z = new double[composition.Parameters];
        for (int k = 0; k < multiplier.Length; k++)
            Vectors.AddScaled(problem.Model.Axes[k], -multiplier[k] * Math.Max(1, root / Math.Sqrt(n)), z);
        return RootChart.StartFrom(problem, z);
    }

    /// <summary>One round, from the Gauss–Newton Hessian I + ρ JᵀJ. It leaves the miss that of its result.</summary>
    private double[] Minimize(double[] start, double rough)
    {
        var gradient = new double[start.Length];
        double value = Evaluate(start, gradient);
        if (double.IsNaN(value))
            throw Undefined(start);

        var descent = new QuasiNewton(Evaluate, start, value, gradient, InverseHessian());
        double reach = 1 + Vectors.Length(start);
        do
        {
            if (++steps > options.MaxIterations)
                throw Failure.NotConverged("The search for the samples' least sum", options.MaxIterations);
        } while (descent.TryStep(Math.Max(rough, options.Tolerance * Math.Abs(descent.Value)), reach));
        Evaluate(descent.Point, gradient);
        return descent.Point;
    }

    private double[] InverseHessian()
    {
        int p = composition.Parameters;
        double[] inverse = Matrices.Diagonal(p, 1);
        foreach (double[] row in jacobian)
        {
            // Sherman and Morrison's formula adds one row of J.
            double[] image = Matrices.Product(inverse, row);
            double factor = -1 / (1 / penalty + Vectors.Dot(row, image));
            for (int j = 0; j < p; j++)
                Vectors.AddScaled(image, factor * image[j], inverse.AsSpan(j * p, p));
        }
        return inverse;
    }

    private double Evaluate(double[] z, double[] gradient)
    {
        if (z != measured)
            Measure(measured = z);
        z.CopyTo(gradient, 0);
        double value = Vectors.Dot(z, z) / 2;
        for (int k = 0; k < miss.Length; k++)
        {
            value += miss[k] * (multiplier[k] + penalty * miss[k] / 2);
            Vectors.AddScaled(jacobian[k], multiplier[k] + penalty * miss[k], gradient);
        }
        return Doubles.IsFinite(value) && Doubles.AreFinite(gradient) ? value : double.NaN;
    }

    /// <summary>Finds e and its derivative J.</summary>
    private void Measure(double[] z)
    {
        double level = Vectors.Dot(z, z),
            gamma = problem.Gamma.At(level),
            scale = Math.Sqrt(problem.Model.EffectiveSampleSize) / gamma;
        chart.MoveTo(z);
        double[] theta = chart.Theta(gamma),
            found = [.. values.Select((_, k) => composition.Value(k, theta))];
        miss = White([.. found.Select((value, k) => value - values[k])]);
        jacobian = [.. found.Select((value, k) => chart.TotalGradient(k, z, theta, value))];
        for (int j = 0; j < z.Length; j++)
        {
            double[] column = White(Array.ConvertAll(jacobian, row => row[j]));
            for (int k = 0; k < column.Length; k++)
                jacobian[k][j] = column[k] - (z[j] == 0 ? 0 : miss[k] * 2 * z[j] * problem.Gamma.Slope(level) / gamma);
        }

        double[] White(double[] displacement)
        {
            double[] white = problem.Model.Coordinates.WhiteDisplacement(displacement);
            Vectors.Scale(white, scale, white);
            return white;
        }
    }

    private ArgumentException Undefined(double[] z) =>
        composition
            .Quantities[Math.Max(0, Array.FindIndex(miss, part => !Doubles.IsFinite(part)))]
            .Undefined(composition.Box.Clamp(chart.Theta(problem.Gamma.At(Vectors.Dot(z, z)))));
}
