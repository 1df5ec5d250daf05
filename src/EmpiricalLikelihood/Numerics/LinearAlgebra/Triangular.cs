namespace EmpiricalLikelihood.Numerics;

/// <summary>In-place products and solves with a row-major lower triangular matrix.</summary>
internal static class Triangular
{
    public static void Multiply(ReadOnlySpan<double> lower, Span<double> vector)
    {
        for (int j = vector.Length - 1; j >= 0; j--)
            vector[j] = Vectors.Dot(lower.Slice(j * vector.Length, j + 1), vector);
    }

    public static void Solve(ReadOnlySpan<double> lower, Span<double> vector)
    {
        for (int j = 0, d = vector.Length; j < d; j++)
            vector[j] = (vector[j] - Vectors.Dot(lower.Slice(j * d, j), vector)) / lower[j * d + j];
    }

    /// <summary>L⁻ᵀ, as a new row-major matrix.</summary>
    public static double[] InverseOfTransposed(double[] lower, int d)
    {
        var columns = new double[d][];
        for (int k = 0; k < d; k++)
            SolveTransposed(lower, columns[k] = Vectors.Axis(d, k));
        return Matrices.FromColumns(columns);
    }

    public static void SolveTransposed(ReadOnlySpan<double> lower, Span<double> vector)
    {
        for (int d = vector.Length, j = d - 1; j >= 0; j--)
            Vectors.AddScaled(lower.Slice(j * d, j), -(vector[j] /= lower[j * d + j]), vector);
    }
}
