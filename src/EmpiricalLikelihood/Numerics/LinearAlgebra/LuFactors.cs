namespace EmpiricalLikelihood.Numerics;

/// <summary>A square matrix factored as P M = L U, with partial pivoting. Reusable; Math.NET's allocates on every call.</summary>
internal sealed class LuFactors
{
    private double[] factors = [];
    private int[] swaps = [];
    private int d;

    /// <summary>Overwrites some columns with matrix⁻¹ times each, and returns them.</summary>
    public static double[][] Divide(ReadOnlySpan<double> matrix, params double[][] columns)
    {
        var factors = new LuFactors();
        factors.Factor(matrix, columns[0].Length);
        Array.ForEach(columns, column => factors.Solve(column));
        return columns;
    }

    /// <summary>Factors a row-major matrix. Returns false if a pivot is zero or not finite.</summary>
    public bool Factor(ReadOnlySpan<double> matrix, int dimension)
    {
        d = dimension;
        Buffers.Reserve(ref factors, d * d);
        Buffers.Reserve(ref swaps, d);
        matrix.Slice(0, d * d).CopyTo(factors);
        for (int k = 0; k < d; k++)
        {
            int other = swaps[k] = PivotRow(k);
            for (int m = 0; other != k && m < d; m++)
                (factors[k * d + m], factors[other * d + m]) = (factors[other * d + m], factors[k * d + m]);
            double pivot = factors[k * d + k];
            if (pivot == 0 || !Doubles.IsFinite(pivot))
                return false;
            for (int j = k + 1; j < d; j++)
                Vectors.AddScaled(RightOf(k, k), -(factors[j * d + k] /= pivot), RightOf(j, k));
        }
        return true;
    }

    /// <summary>vector = M⁻¹ · vector.</summary>
    public void Solve(Span<double> vector)
    {
        for (int k = 0; k < d; k++)
            (vector[k], vector[swaps[k]]) = (vector[swaps[k]], vector[k]);
        for (int j = 1; j < d; j++)
            vector[j] -= Vectors.Dot(factors.AsSpan(j * d, j), vector);
        for (int j = d - 1; j >= 0; j--)
            vector[j] = (vector[j] - Vectors.Dot(RightOf(j, j), vector.Slice(j + 1))) / factors[j * d + j];
    }

    /// <summary>vector = M⁻ᵀ · vector.</summary>
    public void SolveTransposed(Span<double> vector)
    {
        for (int j = 0; j < d; j++)
            Vectors.AddScaled(RightOf(j, j), -(vector[j] /= factors[j * d + j]), vector.Slice(j + 1));
        for (int j = d - 1; j > 0; j--)
            Vectors.AddScaled(factors.AsSpan(j * d, j), -vector[j], vector);
        for (int k = d - 1; k >= 0; k--)
            (vector[k], vector[swaps[k]]) = (vector[swaps[k]], vector[k]);
    }

    private Span<double> RightOf(int row, int column) => factors.AsSpan(row * d + column + 1, d - column - 1);

    private int PivotRow(int column)
    {
        int best = column;
        for (int j = column + 1; j < d; j++)
        {
            if (Math.Abs(factors[j * d + column]) > Math.Abs(factors[best * d + column]))
                best = j;
        }
        return best;
    }
}
