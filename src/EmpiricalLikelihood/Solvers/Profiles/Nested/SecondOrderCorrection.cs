using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Near the hull's edge, the points with a finite statistic form a thin valley, and a straight step leaves it where it
/// curves. This brings such a step back, by undoing the part of its effect on Σ mass · g that is not linear.
/// One thread's workspace.
/// </summary>
internal sealed class SecondOrderCorrection(
    Equations equations,
    EquationBuffers buffers,
    double[] centre,
    double[] basis,
    ValueMetric metric
)
{
    private readonly int p = equations.Parameters,
        q = equations.Count;
    private readonly double[] masses = new double[buffers.Units.Stride],
        origin = new double[equations.Parameters];
    private readonly double[] directions = new double[equations.Parameters * equations.Parameters];
    private readonly double[] normal = new double[equations.Parameters * equations.Parameters],
        effects = new double[equations.Parameters * equations.Count];

    /// <summary>Whether the Jacobian and the metric are still those of the point remembered.</summary>
    public bool IsKnown { get; set; }

    /// <summary>Remembers a point whose Hessian has just been found, along these directions or else the axes.</summary>
    public void Remember(ReadOnlySpan<double> x, ReadOnlySpan<double> rowMasses, ReadOnlySpan<double> along)
    {
        x.CopyTo(origin);
        rowMasses.CopyTo(masses);
        for (int i = 0; i < p * p; i++)
        {
            directions[i] =
                !along.IsEmpty ? along[i]
                : i % (p + 1) == 0 ? 1
                : 0;
        }

        IsKnown = true;
    }

    /// <summary>
    /// Moves all but the first coordinates of x, by Gauss–Newton steps. Returns false if there was nothing to undo.
    /// </summary>
    public bool Rejoin(Span<double> x, int kept)
    {
        int m = p - kept;
        if (!IsKnown || m == 0)
            return false;
        Span<double> phi = stackalloc double[p],
            move = stackalloc double[p],
            shares = stackalloc double[m];
        Span<double> linear = stackalloc double[q],
            miss = stackalloc double[q];
        for (int k = 0; k < m; k++)
        {
            Effect(directions.AsSpan((kept + k) * p, p), phi, effects.AsSpan(k * q, q));
            metric.Solve(effects.AsSpan(k * q, q), miss);
            Matrices.Multiply(effects, miss, normal.AsSpan(k * m, k + 1));
        }
        if (double.IsNaN(Cholesky.Factor(normal, m)))
            return false;

        x.CopyTo(move);
        Vectors.AddScaled(origin, -1, move);
        Effect(move, phi, linear);
        double lastSize = double.PositiveInfinity;
        for (int round = 0; round < 10; round++)
        {
            Matrices.Multiply(basis, x, phi);
            Vectors.AddScaled(centre, 1, phi);
            if (!equations.Evaluate(phi, buffers))
                return false;
            for (int j = 0; j < q; j++)
                miss[j] = Kernels.Widest.Dot(buffers.Value(j), masses);
            metric.Whiten(miss);
            Vectors.AddScaled(linear, -1, miss);
            metric.Solve(miss, miss);
            Matrices.Multiply(effects, miss, shares);

            double size = Cholesky.Solve(normal, shares, shares);
            if (!(size > 1e-14 && size < lastSize))
                return round > 0;
            Matrices.MultiplyTransposed(directions.AsSpan(kept * p), shares, move);
            Vectors.AddScaled(move, -1, x);
            lastSize = size;
        }
        return true;
    }

    /// <summary>The first-order change in Σ mass · g for a change in x, whitened.</summary>
    private void Effect(ReadOnlySpan<double> change, Span<double> scratch, Span<double> destination)
    {
        Matrices.Multiply(basis, change, scratch);
        Matrices.Multiply(buffers.Jacobian, scratch, destination);
        metric.Whiten(destination);
    }
}
