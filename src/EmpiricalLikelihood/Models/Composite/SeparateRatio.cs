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
            (double, double) Excess(double tau) => (tau - Sum(point, problem.Gamma.At(tau), options), double.NaN);
            level = RootFinder.Find(Excess, -level, guess, problem.MaxLevel, options.Tolerance, options.MaxIterations);
        }
        if (details is not null && Doubles.IsFinite(level))
            problem.Explain(Preimage(point, level), level, options, details);
        return level;
    }

    public override bool Covers(ReadOnlySpan<double> theta, double level, SolverOptions options) =>
        Sum(Parameters(theta.ToArray()), problem.Gamma.At(level), options) <= level;

    public override double BoundaryDistance(ReadOnlySpan<double> direction, double level, SolverOptions options)
    {
        double[] ray = direction.ToArray();
        double At(double distance) => Sum(Parameters(problem.Model.Point(ray, distance)), problem.Gamma.At(level), options);
        return JointRatio.DistanceTo(problem, level, options, At);
    }

    /// <summary>The θ that gives the quantities their values.</summary>
    private double[] Parameters(double[] values) =>
        LuFactors.Divide([.. Composition.Quantities.SelectMany(quantity => quantity.Coefficients!)], values)[0];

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

    /// <summary>The white position of θ's preimage, or just short of it, since it can be within rounding of the hull's edge.</summary>
    private double[] Preimage(double[] theta, double level)
    {
        var position = new double[theta.Length];
        for (int j = 0; j < Composition.Samples.Length; j++)
        {
            Span<double> part = Composition.Part(j, position);
            double distance = Composition.Samples[j].Coordinates.Locate(Composition.Part(j, theta), part);
            Vectors.Scale(part, (1 - 1e-11) * distance / problem.Gamma.At(level), part);
        }
        return position;
    }
}
