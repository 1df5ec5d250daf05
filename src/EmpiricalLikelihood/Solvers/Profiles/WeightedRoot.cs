using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Damped Newton steps to the root of Σ mass g(φ) = 0, where there are as many equations as parameters. One thread's workspace.
/// </summary>
internal sealed class WeightedRoot
{
    /// <summary>From a nearby fit, Newton's method needs a handful. An estimate that is running off never settles.</summary>
    private const int MaxSteps = 30;

    /// <summary>A step that must be cut a thousandfold is pressing against the end of the equations' domain.</summary>
    private const int MaxHalvings = 10;

    /// <summary>A correction this small beside φ changes only its last digits.</summary>
    private const double Rounding = 1e-14;

    /// <summary>A correction this small that does not shrink is the rounding error of an ill conditioned Jacobian.</summary>
    private const double NoiseFloor = 1e-8;

    private double[] correction = [];
    private int p;

    /// <summary>Σ mass ∂g/∂φ at the root.</summary>
    public LuFactors Jacobian { get; } = new();

    /// <summary>The Newton step that remains.</summary>
    public Span<double> Correction => correction.AsSpan(0, p);

    /// <summary>Moves the buffers from where they are to the root.</summary>
    /// <param name="equations">The equations.</param>
    /// <param name="buffers">Their buffers, at the start.</param>
    /// <param name="mass">One padded mass a unit.</param>
    /// <param name="share">The share of the first correction that may be left undone.</param>
    public Outcome Solve(Equations equations, EquationBuffers buffers, ReadOnlySpan<double> mass, double share = 0)
    {
        Buffers.Reserve(ref correction, p = equations.Parameters);
        Span<double> sum = stackalloc double[p];
        if (!equations.Sum(mass, buffers, sum) || !Linearize(sum, buffers))
            return Outcome.Undefined;

        // The scale is the start's, or an estimate that had run far enough off would pass for a root.
        double allowed = share * Vectors.Length(Correction),
            scale = 1 + Vectors.Length(buffers.Phi);
        for (int step = 0; step < MaxSteps; step++)
        {
            double size = Vectors.Length(Correction);
            if (size <= Math.Max(allowed, Rounding * scale))
                return Outcome.Solved;
            if (equations.IsAffine)
                return Finish(equations, buffers);

            bool isNoise = size <= NoiseFloor * scale;
            if (!Advance(equations, buffers, mass, isNoise, sum) || !Linearize(sum, buffers))
                return Outcome.Stalled;
            if (isNoise && Vectors.Length(Correction) > size / 2)
                return Outcome.Solved;
        }
        return Outcome.Stalled;
    }

    private bool Linearize(ReadOnlySpan<double> sum, EquationBuffers buffers)
    {
        if (!Jacobian.Factor(buffers.Jacobian, p))
            return false;
        Vectors.Scale(sum, -1, Correction);
        Jacobian.Solve(Correction);
        return Doubles.AreFinite(Correction);
    }

    /// <summary>One step solves affine equations, and leaves their Jacobian as it is.</summary>
    private Outcome Finish(Equations equations, EquationBuffers buffers)
    {
        Vectors.AddScaled(Correction, 1, buffers.Phi);
        Correction.Clear();
        return equations.MoveTo(buffers.Phi, buffers) ? Outcome.Solved : Outcome.Undefined;
    }

    /// <summary>Halves the step until the next one, by the same Jacobian, is shorter: Deuflhard's test, which has no units.</summary>
    private bool Advance(Equations equations, EquationBuffers buffers, ReadOnlySpan<double> mass, bool isNoise, Span<double> sum)
    {
        Span<double> from = stackalloc double[p],
            trial = stackalloc double[p];
        buffers.Phi.CopyTo(from);
        double length = 1;
        for (int halving = 0; halving <= MaxHalvings; halving++, length /= 2)
        {
            from.CopyTo(trial);
            Vectors.AddScaled(Correction, length, trial);
            if (!equations.MoveTo(trial, buffers) || !equations.Sum(mass, buffers, sum))
                continue;
            sum.CopyTo(trial);
            Jacobian.Solve(trial);
            if (isNoise || Vectors.Length(trial) < Vectors.Length(Correction))
                return true;
        }
        return false;
    }
}
