using System.Runtime.CompilerServices;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// A step of <see cref="NewtonSolver"/> in λ and t, with what the quadratic model predicts of it. Part of it can be taken back.
/// </summary>
[method: MethodImpl(Lanes.Inline)]
internal ref struct NewtonStep(Span<double> multiplier, double distance, Span<double> step)
{
    /// <summary>The model is trusted for a move of this share of t, which also keeps t positive.</summary>
    private const double LongestMove = 0.5;

    /// <summary>A step that went too far is cut back to this share of the way to y = 0, which is well clear of it.</summary>
    private const double RetreatShare = 0.75;

    private readonly Span<double> multiplier = multiplier,
        step = step;

    /// <summary>The change in t.</summary>
    private double move;

    public double Distance { get; private set; } = distance;

    /// <summary>The least λ·g before the step.</summary>
    public double LeastBefore { get; private set; }

    /// <summary>l after the step.</summary>
    public double Value { get; private set; }

    /// <summary>dl/dt after the step.</summary>
    public double Slope { get; private set; }

    /// <summary>The step's squared length in the Hessian's norm. With no move, it is the Newton decrement δ.</summary>
    public double Size { get; private set; }

    /// <summary>Becomes the plain Newton step, from the factored Hessian of the last pass.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Plan(in Ray ray, MomentSums factored, double sumOfLogs)
    {
        Size = Cholesky.Solve(factored.Second, factored.First, step);
        (Value, Slope, move) = (2 * sumOfLogs + Size, -2 * ray.Rows.Total * Vectors.Dot(ray.Direction, multiplier), 0);
    }

    /// <summary>
    /// Adds a move towards the ray's target, and the change in λ that goes with it. False if the model does not rise along
    /// the ray as l does (Lemma 3.1 of Tsao and Wu). Derived in docs/maintainers/solvers.md, under "The move along a ray".
    /// </summary>
    /// <remarks>Against leaving rays to <see cref="RayPath"/>, this gains 9× on the EEL statistic at 30 × 1.</remarks>
    [MethodImpl(Lanes.Inline)]
    public bool TryAddMove(in Ray ray, in RayTarget target, MomentSums factored, Span<double> scratch)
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

        double reach = LongestMove * Distance,
            dt = Doubles.Clamp(HalleyStep.Towards(target, Distance, Value, first, second), -reach, reach);
        for (int j = 0; j < step.Length; j++)
            step[j] += dt * (along * (step[j] - multiplier[j]) - mass * scratch[j]);
        Value += dt * (first + dt * second / 2);
        Slope = first + dt * second;
        Size = decrement + dt * dt * (spread + along * along * n);
        move = dt;
        return true;
    }

    [MethodImpl(Lanes.Inline)]
    public void Take(double least)
    {
        Vectors.AddScaled(step, 1, multiplier);
        (Distance, LeastBefore) = (Distance + move, least);
    }

    /// <summary>
    /// The least y is concave along the step, so it stays above the chord, which tells how much of the step is safe.
    /// Against stalling, this gains 3.5× on the worst EEL statistic inside the hull at 30 × 1.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    public void Retreat(double least)
    {
        double kept = RetreatShare * (1 + LeastBefore) / (LeastBefore - least);
        Vectors.AddScaled(step, kept - 1, multiplier);
        Vectors.Scale(step, kept, step);
        (Distance, move) = (Distance + (kept - 1) * move, kept * move);
    }

    /// <summary>The step's size is Σ f (dy/y)², so it bounds the relative change in every y.</summary>
    [MethodImpl(Lanes.Inline)]
    public readonly bool IsLast(WeightedRows rows, in StoppingRule rule)
    {
        double change = rows.LeastWeight < 1 ? Size / rows.LeastWeight : Size;
        return rule.IsMet(Value, Size, change, move == 0 ? 0 : move / Distance, rows.Total);
    }
}
