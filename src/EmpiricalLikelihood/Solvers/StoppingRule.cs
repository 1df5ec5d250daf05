using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>When an iteration may stop, and what it may use until then.</summary>
/// <param name="Tolerance">The relative error allowed in the value.</param>
/// <param name="MaxIterations">The most passes over the rows.</param>
/// <param name="Polished">Whether the multiplier must be as exact as the value, which converges faster.</param>
/// <param name="Threads">The most threads that a pass may use.</param>
internal readonly record struct StoppingRule(double Tolerance, int MaxIterations, bool Polished, int Threads)
{
    /// <param name="value">The value after the step.</param>
    /// <param name="size">The step's squared length in the Hessian's norm.</param>
    /// <param name="change">A bound on the squared relative change in any y.</param>
    /// <param name="drift">The relative change in the distance.</param>
    /// <param name="total">The sample size, which sets the rounding error of a gradient.</param>
    public bool IsMet(double value, double size, double change, double drift, double total)
    {
        double allowed = Tolerance * value,
            square = drift * drift;
        if (size < 1e-29 * total && square < 1e-29)
            return true;
        return Polished
            ? 100 * size * change <= Tolerance * allowed && 10 * square <= Tolerance
            : value > 0 && size * size * change <= allowed * allowed && square * square * square <= Tolerance * Tolerance;
    }

    /// <summary>The error after an interior-point step is about the square of its size.</summary>
    public bool IsMet(StepRange step) => 100 * step.Size * step.Size <= Tolerance;
}
