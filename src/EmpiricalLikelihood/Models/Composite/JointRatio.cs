namespace EmpiricalLikelihood.Models;

/// <summary>The joint statistic of several quantities that leave some of θ free, as a test that several groups are equal does.</summary>
internal sealed class JointRatio(CompositeProblem problem) : LikelihoodRatio
{
    /// <summary>The white distance at which a statistic along a ray passes a level.</summary>
    public static double DistanceTo(CompositeProblem problem, double level, SolverOptions options, Func<double, double> statistic)
    {
        double root = Math.Sqrt(level),
            guess = problem.Gamma.At(level) * root / Math.Sqrt(problem.Model.EffectiveSampleSize);
        (double, double) Excess(double distance) => (Math.Sqrt(statistic(distance)) - root, double.NaN);
        return RootFinder.Find(Excess, -root, guess, EquationRatio.MaxDistance, options.Tolerance, options.MaxIterations);
    }

    /// <remarks>Quantiles are refused only here, since functions of them may be joined on the way to a single quantity.</remarks>
    public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null)
    {
        const string Advice = "Use Compare, or Profile to keep one.";
        if (problem.Model.HasSteps)
            throw new NotSupportedException($"Several functions of quantiles have no joint test or region. {Advice}");

        using var search = NewtonSearch.Rent();
        problem.AddSamples(search, options);
        StoppingRule rule = options.StoppingRule(polished: details is not null);
        ProfileResult result = search.Samples.TrueForAll(sample => sample.Restart())
            ? search.Solve(new ContourConstraints(problem, theta.ToArray()), default, rule)
            : ProfileResult.Stalled;
        RayPoint point = result.Accept(options, theta.Length, "A function may have a pole or no value on the way.");
        double level = Math.Max(0, point.Value);
        options.Note(problem.OtherPieces(level));
        if (details is not null && Doubles.IsFinite(level))
            problem.Explain(search.Direction.Position.Span.ToArray(), level, options, details);
        return level;
    }

    public override double BoundaryDistance(ReadOnlySpan<double> direction, double level, SolverOptions options)
    {
        double[] ray = direction.ToArray();
        return DistanceTo(problem, level, options, distance => Statistic(problem.Model.Point(ray, distance), options));
    }
}
