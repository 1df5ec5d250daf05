namespace EmpiricalLikelihood.Numerics;

/// <summary>A cloud mapped to mean zero and unit covariance (divisor n), with the frame that maps it back.</summary>
internal sealed class Whitening
{
    /// <summary>Below this pivot a factorisation has lost digits that a second round recovers.</summary>
    private const double GoodPivot = 1e-3;

    private const int MaxRounds = 4;

    /// <summary>A column that others explain to this share of its spread is their copy, stored with fewer digits.</summary>
    private const double LeastResidual = 1e-11;

    private Whitening(WeightedRows rows, WhiteCoordinates coordinates) => (Rows, Coordinates) = (rows, coordinates);

    public WeightedRows Rows { get; }

    public WhiteCoordinates Coordinates { get; }

    /// <summary>Whitens a cloud, or returns null with the first column that adds nothing to those before it.</summary>
    /// <param name="source">Finite points.</param>
    /// <param name="defect">What is wrong, if the result is null.</param>
    /// <param name="centred">False keeps the origin where it is, and whitens the second moments about it.</param>
    public static Whitening? Of(WeightedRows source, out RankDefect defect, bool centred = true)
    {
        int d = source.Dimension;
        var rows = new WeightedRows(source, d);
        double[] scale = new double[d],
            centre = new double[d],
            residue = new double[d];
        for (int j = 0; j < d; j++)
        {
            scale[j] = Doubles.UnitScale(source.Magnitude(j));
            source.Map(j, scale[j], 0, rows[j]);
            if (centred)
            {
                rows.Map(j, 1, -(centre[j] = rows.Mean(j)), rows[j]);
                rows.Map(j, 1, -(residue[j] = rows.Mean(j)), rows[j]);
            }
            if (rows.Magnitude(j) <= 2 * Doubles.Epsilon)
            {
                defect = new(j, IsConstant: true);
                return null;
            }
        }

        using var moments = MomentSums.Rent();
        double[] root = Matrices.Diagonal(d, 1),
            whitener = new double[d * d];
        double pivot = 0;
        for (int round = 0; pivot < GoodPivot; round++)
        {
            if (round == MaxRounds)
                throw Failure.NotConverged("The whitening of the rows", "their covariance stayed too near singular.");
            moments.Accumulate(rows);
            Span<double> covariance = moments.Second;
            Vectors.Scale(covariance, 1 / rows.Total, covariance);

            // A column that the last round cancelled exactly must still be factored, to be reported below.
            for (int j = 0; j < d; j++)
                covariance[j * d + j] = Math.Max(covariance[j * d + j], 1e-200);
            pivot = Cholesky.Factor(covariance, d);
            Cholesky.AppendRoot(root, covariance, d, root);
            if (FirstDependent(root, d) is int column and >= 0)
            {
                defect = new(column, IsConstant: false);
                return null;
            }
            Cholesky.Whitener(covariance, d, whitener);
            rows.Transform(whitener, d);
        }

        defect = default;
        return new(rows, new(scale, centre, residue, root));
    }

    /// <summary>The first column whose residual on those before it is no more than the data's own rounding, or −1.</summary>
    private static int FirstDependent(double[] root, int d)
    {
        for (int j = 1; j < d; j++)
        {
            ReadOnlySpan<double> row = root.AsSpan(j * d, j + 1);
            double residual = row[j] / Math.Sqrt(Vectors.Dot(row, row));
            if (residual < LeastResidual)
                return j;
            if (residual > 0.1)
                continue;

            // Scaled values are of size 1, so each carries a rounding of about epsilon into the white column.
            double[] inverse = Vectors.Axis(d, j);
            Triangular.SolveTransposed(root, inverse);
            if (Doubles.Epsilon * inverse.Sum(Math.Abs) > 0.02)
                return j;
        }
        return -1;
    }
}

/// <summary>A column that is constant, or else a linear function of the columns before it.</summary>
internal readonly record struct RankDefect(int Column, bool IsConstant);
