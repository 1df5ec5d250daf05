namespace EmpiricalLikelihood.Numerics;

/// <summary>
/// The factorisation M = L D Lᵀ, in place in the lower triangle of a row-major matrix. The diagonal holds 1/D, so a solve
/// has no division and no square root.
/// </summary>
internal static unsafe class Cholesky
{
    /// <summary>A pivot below this share of its diagonal entry is rounding error, and is raised to it.</summary>
    private const double LeastPivot = 1e-15;

    /// <summary>Factors the matrix.</summary>
    /// <returns>
    /// The least ratio of a pivot to its diagonal entry, which has no units: 1 for orthogonal columns, near or below 0
    /// for dependent ones. NaN, with no factor, if a diagonal entry is not positive and well within range.
    /// </returns>
    public static double Factor(Span<double> matrix, int d)
    {
        Invariants.Holds(matrix, d * d);
        double least = 1;
        fixed (double* first = matrix)
        {
            double* row = first;
            for (nint j = 0; j < d; j++, row += d)
            {
                double diagonal = row[j],
                    pivot = diagonal;
                if (!Doubles.IsSafeSquare(diagonal))
                    return double.NaN;

                double* above = first + d;
                for (nint k = 1; k < j; k++, above += d)
                {
                    double entry = row[k];
                    for (nint m = 0; m < k; m++)
                        entry -= row[m] * above[m];
                    row[k] = entry;
                }
                for (nint k = 0; k < j; k++)
                {
                    double entry = row[k] * first[k * d + k];
                    pivot -= entry * row[k];
                    row[k] = entry;
                }

                if (pivot < least * diagonal)
                    least = pivot / diagonal;
                row[j] = 1 / (pivot > LeastPivot * diagonal ? pivot : LeastPivot * diagonal);
            }
        }
        return least;
    }

    /// <summary>destination = M⁻¹ · vector; the two may be the same. Returns vectorᵀ M⁻¹ vector.</summary>
    public static double Solve(ReadOnlySpan<double> factor, ReadOnlySpan<double> vector, Span<double> destination)
    {
        nint d = vector.Length;
        Invariants.Holds(factor, d * d);
        Invariants.Holds(destination, d);
        double form = 0;
        fixed (double* lower = factor)
        fixed (double* b = vector)
        fixed (double* x = destination)
        {
            for (nint j = 0; j < d; j++)
            {
                double entry = b[j];
                for (nint k = 0; k < j; k++)
                    entry -= lower[j * d + k] * x[k];
                x[j] = entry;
            }
            for (nint j = d - 1; j >= 0; j--)
            {
                double entry = x[j] * lower[j * d + j];
                form += entry * x[j];
                for (nint k = d - 1; k > j; k--)
                    entry -= lower[k * d + j] * x[k];
                x[j] = entry;
            }
        }
        return form;
    }

    /// <summary>Writes the lower triangular W with W M Wᵀ = I.</summary>
    public static void Whitener(ReadOnlySpan<double> factor, int d, Span<double> destination)
    {
        destination.Slice(0, d * d).Clear();
        for (int j = 0; j < d; j++)
        {
            var row = destination.Slice(j * d, d);
            row[j] = 1;
            for (int k = 0; k < j; k++)
                Vectors.AddScaled(destination.Slice(k * d, k + 1), -factor[j * d + k], row);
        }
        for (int j = 0; j < d; j++)
        {
            var row = destination.Slice(j * d, j + 1);
            Vectors.Scale(row, Math.Sqrt(factor[j * d + j]), row);
        }
    }

    /// <summary>destination = lower · L √D, for a lower triangular matrix. The two may be the same.</summary>
    public static void AppendRoot(ReadOnlySpan<double> lower, ReadOnlySpan<double> factor, int d, Span<double> destination)
    {
        for (int k = 0; k < d; k++)
        {
            double root = 1 / Math.Sqrt(factor[k * d + k]);
            for (int j = 0; j < k; j++)
                destination[j * d + k] = 0;
            for (int j = k; j < d; j++)
            {
                double entry = lower[j * d + k];
                for (int m = k + 1; m <= j; m++)
                    entry += lower[j * d + m] * factor[m * d + k];
                destination[j * d + k] = entry * root;
            }
        }
    }
}
