using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Near the hull's edge, the points with a finite statistic form a thin valley, and a straight step leaves it where it
/// curves. This brings such a step back, by undoing the part of its effect on Σ mass · g that is not linear.
/// One thread's workspace.
/// </summary>
internal sealed class SecondOrderCorrection(EstimatingValues values, ValueFactor factor)
{
    /// <summary>Gauss–Newton steps that have not reached the valley by now will not.</summary>
    private const int MaxRounds = 10;

    /// <summary>A correction that would change the statistic by less than this is rounding error.</summary>
    private const double LeastSize = 1e-14;

    private readonly ReusableRows storage = new();
    private readonly ReusableVector origin = new(),
        directions = new(),
        normal = new(),
        effects = new();
    private WeightedRows masses = new();

    /// <summary>Remembers a point whose Hessian has just been found along some directions, if a valley there can curve.</summary>
    public void Remember(ReadOnlySpan<double> x, ReadOnlySpan<double> rowMasses, ReadOnlySpan<double> along)
    {
        if (values.Model.IsAugmented || values.Model.Equations.IsAffine)
            return;
        origin.Set(x);
        directions.Set(along);
        masses = storage.Take(values.Values.Count, 1);
        rowMasses.CopyTo(masses[0]);
    }

    /// <summary>The Jacobian and the factor are no longer those of the point remembered.</summary>
    public void Forget() => origin.Reset(0);

    public void Release() => storage.Release();

    /// <summary>Moves all but the first coordinates of x, by Gauss–Newton steps. Returns false if there was nothing to undo.</summary>
    public bool Rejoin(Span<double> x, int kept)
    {
        if (origin.Length <= kept || !FactorEffects(kept))
            return false;
        Span<double> move = stackalloc double[x.Length],
            shares = stackalloc double[x.Length - kept],
            linear = stackalloc double[values.Count];
        x.CopyTo(move);
        Vectors.AddScaled(origin, -1, move);
        WriteEffect(move, linear);

        double lastSize = double.PositiveInfinity;
        for (int round = 0; round < MaxRounds; round++)
        {
            if (!values.MoveTo(x))
                return false;
            double size = Explain(linear, shares);
            if (!(size > LeastSize && size < lastSize))
                return round > 0;
            Matrices.MultiplyTransposed(directions.Span.Slice(kept * x.Length), shares, move);
            Vectors.AddScaled(move, -1, x);
            lastSize = size;
        }
        return true;
    }

    /// <summary>Factors the normal equations of the nuisance directions' effects.</summary>
    private bool FactorEffects(int kept)
    {
        int m = origin.Length - kept,
            q = values.Count;
        effects.Reset(m * q);
        normal.Reset(m * m);
        for (int k = 0; k < m; k++)
        {
            WriteEffect(directions.Row(kept + k, origin.Length), effects.Row(k, q));
            Matrices.Multiply(effects, effects.Row(k, q), normal.Row(k, m).Slice(0, k + 1));
        }
        return !double.IsNaN(Cholesky.Factor(normal, m));
    }

    /// <summary>Regresses on the effects what Σ mass · g has beyond its linear part. Returns the sum of squares explained.</summary>
    private double Explain(ReadOnlySpan<double> linear, Span<double> shares)
    {
        Span<double> miss = stackalloc double[linear.Length];
        for (int j = 0; j < miss.Length; j++)
            miss[j] = Kernels.Widest.Dot(values.Values[j], masses[0]);
        Triangular.Solve(factor.OriginalRoot, miss);
        Vectors.AddScaled(linear, -1, miss);
        Matrices.Multiply(effects, miss, shares);
        return Cholesky.Solve(normal, shares, shares);
    }

    /// <summary>The first-order change in Σ mass · g for a change in x, whitened.</summary>
    private void WriteEffect(ReadOnlySpan<double> change, Span<double> destination)
    {
        Span<double> inPhi = stackalloc double[values.Model.Centre.Length];
        Matrices.Multiply(values.Model.Basis, change, inPhi);
        values.WriteEffect(inPhi, destination);
        Triangular.Solve(factor.OriginalRoot, destination);
    }
}
