using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Models;

/// <summary>A design matrix with orthonormal columns, so that no solver sees the predictors' units or correlation.</summary>
internal sealed class Predictors
{
    private readonly WhiteCoordinates coordinates;
    private readonly int first;

    /// <param name="sample">The predictors are its first columns.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="intercept">Whether a column of ones goes before them.</param>
    public Predictors(Sample sample, int count, bool intercept)
    {
        first = intercept ? 1 : 0;
        sample.RequireMoreRowsThan(count + first, Text.Count(count + first, "coefficient"));
        Whitening white = Whitening.Of(sample.Columns(0, count), out RankDefect defect, centred: intercept)
            ?? throw Failure.Degenerate(
                Text.Of($"In x, column {defect.Column} (counted from 0) is ")
                    + (
                        !defect.IsConstant ? "a linear function of the columns before it; leave it out."
                        : intercept ? "constant, which repeats the intercept; leave it out, or keep it and pass intercept: false."
                        : "zero; leave it out."
                    ),
                "x"
            );

        coordinates = white.Coordinates;
        Columns = new(sample.Rows, count + first);
        if (intercept)
            white.Rows.Combine(default, 1, Columns[0]);
        for (int j = 0; j < count; j++)
            white.Rows[j].CopyTo(Columns[first + j]);
    }

    public WeightedRows Columns { get; }

    public bool HasIntercept => first == 1;

    public int Count => Columns.Dimension;

    public string Name(int coefficient) =>
        coefficient < first ? "intercept" : Text.Indexed("x", coefficient - first, Count - first);

    /// <summary>The caller's coefficients that give the same linear predictor as these white ones.</summary>
    public double[] Coefficients(ReadOnlySpan<double> white)
    {
        double[] slopes = coordinates.Covector(white.Slice(first));
        return HasIntercept ? [white[0] - Vectors.Dot(slopes, coordinates.Origin()), .. slopes] : slopes;
    }

    /// <summary>The caller's row of predictors for a white one. It is linear, so it maps estimating values too.</summary>
    public double[] Row(double[] white)
    {
        double[] row = coordinates.Displacement(white.AsSpan(first));
        if (HasIntercept)
            Vectors.AddScaled(coordinates.Origin(), white[0], row);
        return HasIntercept ? [white[0], .. row] : row;
    }

    /// <summary>The mean of each column times a padded value: the least-squares coefficients of those values.</summary>
    public double[] Project(ReadOnlySpan<double> values)
    {
        double[] product = new double[Columns.Stride],
            coefficients = new double[Count];
        for (int j = 0; j < Count; j++)
        {
            Kernels.Widest.Multiply(Columns[j], values, product);
            coefficients[j] = Columns.Sum(product) / Columns.Total;
        }
        return coefficients;
    }

    /// <summary>Σ factor · row rowᵀ, whole. The factors may be negative.</summary>
    public void Gram(ReadOnlySpan<double> factors, Span<double> scratch, Span<double> destination)
    {
        for (int j = 0; j < Count; j++)
        {
            Kernels.Widest.Multiply(Columns[j], factors, scratch);
            for (int k = 0; k <= j; k++)
                destination[j * Count + k] = destination[k * Count + j] = Kernels.Widest.Dot(scratch, Columns[k]);
        }
    }
}
