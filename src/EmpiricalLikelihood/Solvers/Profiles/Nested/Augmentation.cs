using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>Adds pseudo-observations, and their derivatives, below the rows of some equations. One thread's workspace.</summary>
internal sealed class Augmentation(EquationBuffers buffers)
{
    /// <summary>A covariance whose least pivot is below this is singular to rounding.</summary>
    private const double LeastPivot = 1e-15;

    private readonly ReusableVector mean = new(),
        scaledMean = new(),
        lengthSlope = new();
    private readonly ReusableRows storage = new();
    private readonly WeightedRows centred = new();
    private PseudoRow[] extra = [];

    /// <summary>The centred values, if any pseudo-observation depends on D, and then the units' masses.</summary>
    private WeightedRows columns = new();

    /// <summary>1/D, or 0 where that is not wanted or the covariance is singular.</summary>
    private double inverseLength;

    private WeightedRows Units => buffers.Units;

    public void Pose(Equations equations, PseudoRow[] rows)
    {
        (extra, inverseLength) = (rows, 0);
        mean.Reset(equations.Count);
        scaledMean.Reset(equations.Count);
        lengthSlope.Reset(equations.Parameters);
        columns = storage.Take(Units, Array.Exists(rows, row => row.Scaled != 0) ? equations.Count + 1 : 1);
        centred.View(columns, columns.Dimension - 1);
    }

    public void Release()
    {
        storage.Release();
        centred.View(columns, 0);
    }

    public void AddValues()
    {
        int q = mean.Length;
        for (int j = 0; j < q; j++)
            mean[j] = MeanOf(buffers.Value(j));
        if (centred.Dimension > 0)
            FindLength(centred);
        for (int k = 0; k < extra.Length; k++)
        {
            for (int j = 0; j < q; j++)
                buffers.Joint[Units.Count + k, j] = Multiple(k) * mean[j];
        }
    }

    /// <summary>As <see cref="Equations.Differentiate"/>, over all rows. The curvature leaves out that of D.</summary>
    public bool Differentiate(Equations equations, ReadOnlySpan<double> multiplier, ReadOnlySpan<double> masses, bool curvature)
    {
        double n = Units.Total;
        Span<double> mass = columns[centred.Dimension];
        if (inverseLength > 0)
        {
            // With b = S⁻¹ḡ, the slope of D is Σ f (1/n − b·(g − ḡ)/(n − 1)) ∂(b·g)/∂φ, over D.
            centred.Combine(scaledMean, 0, mass);
            for (int i = 0; i < Units.Count; i++)
                mass[i] = Units.Weight(i) * (1 / n - mass[i] / (n - 1));
            if (!equations.Differentiate(scaledMean, mass, false, buffers))
                return false;
            Matrices.MultiplyTransposed(buffers.Jacobian, scaledMean, lengthSlope);
        }

        // A multiple of the mean hands its mass to the rows, in equal shares.
        double handed = 0;
        for (int k = 0; k < extra.Length; k++)
            handed += masses[Units.Count + k] * Multiple(k) / n;
        for (int i = 0; i < Units.Count; i++)
            mass[i] = masses[i] + handed * Units.Weight(i);
        if (!equations.Differentiate(multiplier, mass, curvature, buffers))
            return false;

        double tilt = Vectors.Dot(multiplier, mean) * inverseLength;
        for (int j = 0; j < lengthSlope.Length; j++)
        {
            double slope = MeanOf(buffers.Slope(j)),
                turn = tilt * (lengthSlope[j] * inverseLength) * inverseLength;
            for (int k = 0; k < extra.Length; k++)
                buffers.Joint[Units.Count + k, mean.Length + j] = Multiple(k) * slope - extra[k].Scaled * turn;
        }
        return true;
    }

    private double Multiple(int row) => extra[row].Multiple(inverseLength);

    /// <summary>The padding may still hold earlier pseudo-observations.</summary>
    private double MeanOf(Span<double> column)
    {
        column.Slice(Units.Count).Clear();
        return Units.Sum(column) / Units.Total;
    }

    private void FindLength(WeightedRows deviations)
    {
        int q = mean.Length;
        Span<double> scale = stackalloc double[q];
        for (int j = 0; j < q; j++)
        {
            buffers.Value(j).CopyTo(deviations[j]);
            deviations.Map(j, 1, -mean[j], deviations[j]);
            deviations.Map(j, scale[j] = Doubles.UnitScale(deviations.Magnitude(j)), 0, deviations[j]);
            scaledMean[j] = mean[j] * scale[j];
        }

        using var moments = MomentSums.Rent();
        moments.Accumulate(deviations);
        Span<double> covariance = moments.Second;
        Vectors.Scale(covariance, 1 / (Units.Total - 1), covariance);
        double square = Cholesky.Factor(covariance, q) > LeastPivot ? Cholesky.Solve(covariance, scaledMean, scaledMean) : 0;
        inverseLength = square > 0 ? 1 / Math.Sqrt(square) : 0;
        for (int j = 0; j < q; j++)
        {
            deviations.Map(j, 1 / scale[j], 0, deviations[j]);
            scaledMean[j] *= scale[j];
        }
    }
}
