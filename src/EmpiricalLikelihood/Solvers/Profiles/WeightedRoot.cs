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

    /// <summary>Σ mass g, the Newton step that remains, and the φ that it starts from.</summary>
    private readonly ReusableVector sum = new(),
        correction = new(),
        start = new();

    /// <summary>Σ mass ∂g/∂φ at the root.</summary>
    public LuFactors Jacobian { get; } = new();

    /// <summary>Moves the buffers from where they are to the root, for one padded mass a unit.</summary>
    public Outcome Solve(Equations equations, EquationBuffers buffers, ReadOnlyMemory<double> mass)
    {
        if (!equations.Sum(mass.Span, buffers, sum.Reset(equations.Parameters)) || !Linearize(buffers))
            return Outcome.Undefined;

        // The scale is the start's, or an estimate that had run far enough off would pass for a root.
        double scale = 1 + Vectors.Length(buffers.Phi);
        for (int step = 0; step < MaxSteps; step++)
        {
            double size = Vectors.Length(correction);
            if (size <= Rounding * scale)
                return Outcome.Solved;
            start.Set(buffers.Phi);

            // One step solves affine equations, and leaves their Jacobian as it is.
            if (equations.IsAffine)
                return equations.MoveBy(start, correction, 1, buffers) ? Outcome.Solved : Outcome.Undefined;

            bool isNoise = size <= NoiseFloor * scale;
            double taken = LineSearch.Backtrack((this, equations, buffers, mass, isNoise), Gains, maxTrials: MaxHalvings + 1);
            if (taken == 0 || !Linearize(buffers))
                return Outcome.Stalled;
            if (isNoise && Vectors.Length(correction) > size / 2)
                return Outcome.Solved;
        }
        return Outcome.Stalled;
    }

    private bool Linearize(EquationBuffers buffers)
    {
        if (!Jacobian.Factor(buffers.Jacobian, sum.Length))
            return false;
        Vectors.Scale(sum, -1, correction.Reset(sum.Length));
        Jacobian.Solve(correction);
        return Doubles.AreFinite(correction);
    }

    /// <summary>Whether the next step, by the same Jacobian, is shorter: Deuflhard's test, which has no units.</summary>
    private static bool Gains((WeightedRoot, Equations, EquationBuffers, ReadOnlyMemory<double>, bool) trial, double length)
    {
        var (root, equations, buffers, mass, isNoise) = trial;
        if (!equations.MoveBy(root.start, root.correction, length, buffers) || !equations.Sum(mass.Span, buffers, root.sum))
            return false;
        Span<double> next = stackalloc double[root.sum.Length];
        root.sum.Span.CopyTo(next);
        root.Jacobian.Solve(next);
        return isNoise || Vectors.Length(next) < Vectors.Length(root.correction);
    }
}
