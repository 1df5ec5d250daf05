using System.Runtime.CompilerServices;

namespace EmpiricalLikelihood.Solvers;

/// <summary>What the quadratic model predicts of a step of <see cref="NewtonSolver"/>.</summary>
internal struct NewtonStep(double value, double slope, double size)
{
    /// <summary>The model is trusted for a move of this share of t, which also keeps t positive.</summary>
    private const double LongestMove = 0.5;

    /// <summary>l after the step.</summary>
    public double Value { get; private set; } = value;

    /// <summary>dl/dt after the step.</summary>
    public double Slope { get; private set; } = slope;

    /// <summary>The step's squared length in the Hessian's norm. With no move, it is the Newton decrement δ.</summary>
    public double Size { get; private set; } = size;

    /// <summary>The change in t.</summary>
    public double Move { get; private set; }

    /// <summary>
    /// Adds a move towards the ray's target, and the change in λ that goes with it. False if the model does not rise along
    /// the ray as l does (Lemma 3.1 of Tsao and Wu). Derived in docs/solvers.md, under "The move along a ray".
    /// </summary>
    /// <remarks>Against leaving rays to <see cref="RayPath"/>, this gains 9× on the EEL statistic at 30 × 1.</remarks>
    [MethodImpl(Lanes.Inline)]
    public bool TryAddMove(
        in Ray ray,
        in RayTarget target,
        double distance,
        MomentSums factored,
        ReadOnlySpan<double> multiplier,
        Span<double> step,
        Span<double> scratch
    )
    {
        // In the derivation's symbols these are a, m, b and q. The scratch receives H⁻¹u.
        double along = Vectors.Dot(ray.Direction, multiplier),
            mass = ray.Rows.Total - Vectors.Dot(multiplier, factored.First),
            ahead = Vectors.Dot(ray.Direction, step) - along,
            spread = mass * mass * Cholesky.Solve(factored.Second, ray.Direction, scratch);
        double n = ray.Rows.Total,
            decrement = Size,
            first = 2 * (along * (decrement + mass - n) - mass * (ahead + 2 * along)),
            second = 2 * (spread - 2 * mass * along * ahead + along * along * (decrement - n));
        if (!(first > 0))
            return false;

        double reach = LongestMove * distance,
            dt = Doubles.Clamp(HalleyStep.Towards(target, distance, Value, first, second), -reach, reach);
        for (int j = 0; j < step.Length; j++)
            step[j] += dt * (along * (step[j] - multiplier[j]) - mass * scratch[j]);
        Value += dt * (first + dt * second / 2);
        Slope = first + dt * second;
        Size = decrement + dt * dt * (spread + along * along * n);
        Move = dt;
        return true;
    }
}
