using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>The joint statistic of linear quantities that fix every parameter. Nothing is profiled, so it is the samples' sum.</summary>
internal sealed class SeparateRatio(CompositeProblem problem) : LikelihoodRatio
{
    private Composition Composition => problem.Composition;

    public static bool Suits(Composition composition) =>
        composition.IsLinear && composition.Quantities.Length == composition.Parameters;

    public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null)
    {
        double[] point = Parameters(theta.ToArray());
        double level = Sum(point, problem.Gamma.At(0), options);
        if (!problem.Gamma.IsConstant && level > 0)
        {
            double guess = Math.Min(level, problem.Model.EffectiveSampleSize);
            level = Crossing.Find(
                tau => (tau - Sum(point, problem.Gamma.At(tau), options), double.NaN),
                -level,
                guess,
                problem.MaxLevel,
                options.Tolerance,
                options.MaxIterations
            );
        }
        if (details is not null && Doubles.IsFinite(level))
            new RootChart(problem, options).Explain(Roots(point, level, options), level, details);
        return level;
    }

    public override bool Covers(ReadOnlySpan<double> theta, double level, SolverOptions options) =>
        Sum(Parameters(theta.ToArray()), problem.Gamma.At(level), options) <= level;

    public override double BoundaryDistance(ReadOnlySpan<double> direction, double level, SolverOptions options)
    {
        double[] ray = direction.ToArray();
        return ConstrainedRatio.DistanceTo(problem, level, options, distance =>
            Sum(Parameters(problem.Model.Point(ray, distance)), problem.Gamma.At(level), options)
        );
    }

    /// <summary>The θ that gives the quantities their values.</summary>
    private double[] Parameters(double[] values)
    {
        var factors = new LuFactors();
        factors.Factor([.. Composition.Quantities.SelectMany(quantity => quantity.Coefficients!)], values.Length);
        factors.Solve(values);
        return values;
    }

    private double Sum(double[] theta, double gamma, SolverOptions options) =>
        Enumerable.Range(0, problem.Ratios.Count).Sum(j => Own(j, theta, gamma, options));

    /// <summary>One sample's statistic at its part of θ, shrunk towards its estimate.</summary>
    private double Own(int j, double[] theta, double gamma, SolverOptions options)
    {
        Span<double> part = Composition.Part(j, theta),
            direction = stackalloc double[part.Length];
        if (gamma == 1)
            return problem.Ratios[j].Statistic(part, options);
        SampleModel sample = Composition.Samples[j];
        double distance = sample.Coordinates.Locate(part, direction);
        return sample.FindOnRay(direction, RayTarget.At(distance / gamma), options).Value;
    }

    /// <summary>A sample whose statistic is too steep to resolve takes what the others leave of the level.</summary>
    private double[] Roots(double[] theta, double level, SolverOptions options)
    {
        double[] z = new double[theta.Length],
            own = [.. problem.Ratios.Select((_, j) => Math.Min(level, Own(j, theta, problem.Gamma.At(level), options)))];
        own[Vectors.IndexOfLargest(own)] += level - own.Sum();
        for (int j = 0; j < own.Length; j++)
        {
            Span<double> part = Composition.Part(j, z);
            Composition.Samples[j].Coordinates.Locate(Composition.Part(j, theta), part);
            Vectors.Scale(part, Math.Sqrt(Math.Max(0, own[j])), part);
        }
        return z;
    }
}
