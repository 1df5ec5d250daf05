namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Steps in the parameters, and solves for the best weights there. This serves where the weights do not determine the parameters: with
/// extra equations, pseudo-observations, or a root that can pass through infinity.
/// </summary>
internal sealed class ParameterIterate : EquationIterate
{
    /// <summary>A change of 1 in φ is large. Farther from the estimate, a step may be this many times the distance.</summary>
    private const double MaxGrowth = 4;

    private readonly ReusableVector startMultiplier = new(),
        undefinedAt = new();
    private StoppingRule rule;

    /// <summary>How the last attempt to meet the equations ended.</summary>
    public Outcome Outcome { get; private set; }

    public ReadOnlySpan<double> Phi => Buffers.Phi;

    /// <summary>The largest change in φ from the estimate.</summary>
    public double Departure
    {
        get
        {
            double largest = 0;
            for (int k = 0; k < Phi.Length; k++)
                largest = Math.Max(largest, Math.Abs(Phi[k] - Problem.Centre[k]));
            return largest;
        }
    }

    /// <summary>The last φ at which there were no values or derivatives; empty if there has been none.</summary>
    public ReadOnlySpan<double> UndefinedAt => undefinedAt;

    public override void Pose(ProfileProblem problem, SolverOptions options, bool isExploring)
    {
        rule = options.StoppingRule(polished: true);
        base.Pose(problem, options, isExploring);
    }

    public override double Prepare(ReadOnlySpan<double> step, ReadOnlySpan<double> slope, double growth)
    {
        base.Prepare(step, slope, growth);
        startMultiplier.Set(Multiplier);
        return Math.Min(1, (1 + MaxGrowth * Vectors.Length(StartPhi)) / Vectors.Length(PhiChange));
    }

    public override bool Move(double length)
    {
        Multiplier.Set(startMultiplier);
        Vectors.AddScaled(MultiplierChange, length, Multiplier);
        return MovePhi(length) ? Meet() : Undefined();
    }

    public override void Dispose()
    {
        base.Dispose();
        ThreadLocalPool<ParameterIterate>.Return(this);
    }

    protected override void Begin()
    {
        Outcome = Outcome.Undefined;
        undefinedAt.Reset(0);
    }

    protected override bool Meet()
    {
        Equations.WriteValues(Buffers);
        Buffers.Values.ShareWeights(Columns);
        using var solver = DualSolver.Rent();
        DualSolution solution = solver.Solve(Buffers.Values, Multiplier, rule);
        if ((Outcome = solution.Outcome) != Outcome.Solved)
            return false;
        Multiplier.Set(solution.Multiplier);
        solution.WriteMasses(default, Masses);
        TakeRatiosFromMasses();
        return Settle(solution.Statistic);
    }

    protected override bool Differentiate() =>
        Equations.Differentiate(Multiplier, Masses, curvature: true, Buffers) || Undefined();

    private bool Undefined()
    {
        undefinedAt.Set(Buffers.Phi);
        return false;
    }
}
