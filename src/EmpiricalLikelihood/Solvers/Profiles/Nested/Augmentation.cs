using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>Adds pseudo-observations, and their derivatives, below the rows of some equations. One thread's workspace.</summary>
internal sealed class Augmentation(Equations equations, EquationBuffers buffers, PseudoRow[] extra)
{
    private readonly WeightedRows data = buffers.Units;
    private readonly int q = equations.Count,
        p = equations.Parameters;
    private readonly double[] mean = new double[equations.Count],
        scaledMean = new double[equations.Count];
    private readonly double[] mass = new double[buffers.Units.Stride],
        lengthSlope = new double[equations.Parameters];

    /// <summary>The centred values, if any pseudo-observation depends on D.</summary>
    private readonly WeightedRows? centred = extra.Any(row => row.Scaled != 0) ? new(buffers.Units, equations.Count) : null;

    /// <summary>1/D, or 0 where that is not wanted or the covariance is singular.</summary>
    private double inverseLength;

    public void AddValues()
    {
        for (int j = 0; j < q; j++)
            mean[j] = MeanOf(buffers.Value(j));
        if (centred is not null)
            FindLength(centred);
        for (int k = 0; k < extra.Length; k++)
        {
            for (int j = 0; j < q; j++)
                buffers.Joint[data.Count + k, j] = Multiple(k) * mean[j];
        }
    }

    /// <summary>As <see cref="Equations.Differentiate"/>, over all rows. The curvature leaves out that of D.</summary>
    public bool Differentiate(ReadOnlySpan<double> multiplier, ReadOnlySpan<double> masses, bool curvature)
    {
        double n = data.Total;
        if (inverseLength > 0)
        {
            // With b = S⁻¹ḡ, the slope of D is Σ f (1/n − b·(g − ḡ)/(n − 1)) ∂(b·g)/∂φ, over D.
            centred!.Combine(scaledMean, 0, mass);
            for (int i = 0; i < data.Count; i++)
                mass[i] = data.Weight(i) * (1 / n - mass[i] / (n - 1));
            if (!equations.Differentiate(scaledMean, mass, false, buffers))
                return false;
            Matrices.MultiplyTransposed(buffers.Jacobian, scaledMean, lengthSlope);
        }

        // A multiple of the mean hands its mass to the rows, in equal shares.
        double handed = 0;
        for (int k = 0; k < extra.Length; k++)
            handed += masses[data.Count + k] * Multiple(k) / n;
        for (int i = 0; i < data.Count; i++)
            mass[i] = masses[i] + handed * data.Weight(i);
        if (!equations.Differentiate(multiplier, mass, curvature, buffers))
            return false;

        double tilt = Vectors.Dot(multiplier, mean) * inverseLength;
        for (int j = 0; j < p; j++)
        {
            double slope = MeanOf(buffers.Slope(j)),
                turn = tilt * (lengthSlope[j] * inverseLength) * inverseLength;
            for (int k = 0; k < extra.Length; k++)
                buffers.Joint[data.Count + k, q + j] = Multiple(k) * slope - extra[k].Scaled * turn;
        }
        return true;
    }

    private double Multiple(int row) => extra[row].Multiple(inverseLength);

    /// <summary>The padding may still hold earlier pseudo-observations.</summary>
    private double MeanOf(Span<double> column)
    {
        column.Slice(data.Count).Clear();
        return data.Sum(column) / data.Total;
    }

    private void FindLength(WeightedRows deviations)
    {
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
        Vectors.Scale(covariance, 1 / (data.Total - 1), covariance);
        double square = Cholesky.Factor(covariance, q) > 1e-15 ? Cholesky.Solve(covariance, scaledMean, scaledMean) : 0;
        inverseLength = square > 0 ? 1 / Math.Sqrt(square) : 0;
        for (int j = 0; j < q; j++)
        {
            deviations.Map(j, 1 / scale[j], 0, deviations[j]);
            scaledMean[j] *= scale[j];
        }
    }
}
