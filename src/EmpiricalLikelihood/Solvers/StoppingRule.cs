namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// When an iteration may stop, and what it may use until then. See "When to stop" in docs/maintainers/solvers.md.
/// </summary>
/// <param name="Tolerance">The relative error allowed in the value.</param>
/// <param name="MaxIterations">The most passes over the rows.</param>
/// <param name="Polished">Whether the multiplier must be as exact as the value, which converges faster.</param>
/// <param name="Threads">The most threads that a pass may use.</param>
/// <param name="Cancellation">The caller's token.</param>
internal readonly record struct StoppingRule(
    double Tolerance,
    int MaxIterations,
    bool Polished,
    int Threads,
    CancellationToken Cancellation = default
)
{
    /// <summary>The square of a relative change of a few roundings. No further step can improve on one so small.</summary>
    private const double SquaredRounding = 1e-29;

    /// <summary>An error that is estimated, and not bounded, must be this many times below the tolerance.</summary>
    private const double Margin = 10;

    /// <summary>Whether another pass may follow so many. It throws if the caller has cancelled.</summary>
    public bool AllowsPassAfter(int passes)
    {
        Cancellation.ThrowIfCancellationRequested();
        return passes < MaxIterations;
    }

    /// <summary>Whether a Newton step was the last one needed.</summary>
    /// <param name="value">The value after the step.</param>
    /// <param name="size">The step's squared length in the Hessian's norm.</param>
    /// <param name="change">A bound on the squared relative change in any y.</param>
    /// <param name="drift">The relative change in the distance.</param>
    /// <param name="total">The sample size, which sets the rounding error of a gradient.</param>
    public bool IsMet(double value, double size, double change, double drift, double total)
    {
        double allowed = Tolerance * value,
            square = drift * drift;
        if (size < SquaredRounding * total && square < SquaredRounding)
            return true;

        // The multiplier's error is of the second order in the step, and the value's of the third. Both are compared squared.
        return Polished
            ? Margin * Margin * size * change <= Tolerance * allowed && Margin * square <= Tolerance
            : value > 0 && size * size * change <= allowed * allowed && square * square * square <= Tolerance * Tolerance;
    }

    /// <summary>The error after an interior-point step is about the square of its size.</summary>
    public bool IsMet(StepRange step) => Margin * Margin * step.Size * step.Size <= Tolerance;
}
