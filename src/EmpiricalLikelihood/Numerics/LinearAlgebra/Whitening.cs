namespace EmpiricalLikelihood.Numerics;

/// <summary>A column that is constant, or else a linear function of the columns before it.</summary>
internal readonly record struct RankDefect(int Column, bool IsConstant);

/// <summary>Rows mapped to mean zero and unit covariance (divisor n), with the coordinates that map them back.</summary>
internal sealed record Whitening(WeightedRows Rows, WhiteCoordinates Coordinates)
{
    /// <summary>Below this pivot a factorisation has lost digits that a second round recovers.</summary>
    private const double GoodPivot = 1e-3;

    /// <summary>Each round recovers about seven digits of a residual, so these reach well past <see cref="LeastResidual"/>.</summary>
    private const int MaxRounds = 4;

    /// <summary>A column that others explain to this share of its spread is their copy, stored with fewer digits.</summary>
    private const double LeastResidual = 1e-11;

    /// <summary>A column that keeps more than this share of its spread is no copy of others, however coarse its digits.</summary>
    private const double ClearResidual = 0.1;

    /// <summary>A white column with more rounding error than this, in standard deviations, is mostly made of it.</summary>
    private const double MaxWhiteRounding = 0.02;

    /// <summary>A column of size 1 that strays no more than this from its mean differs only in its last bit.</summary>
    public const double ConstantSpread = 2 * Doubles.Epsilon;

    /// <summary>Stands for a variance that the last round cancelled exactly, so that its column is factored and reported.</summary>
    private const double LeastVariance = 1e-200;

    /// <summary>Whitens finite rows, or returns null with the first column that adds nothing to those before it.</summary>
    /// <remarks>If they are not to be centred, the origin stays where it is, and the second moments about it are whitened.</remarks>
    public static Whitening? Of(WeightedRows source, out RankDefect defect, bool centred = true) =>
        Into(new(source, source.Dimension), source, out defect, centred);

    /// <summary>As <see cref="Of"/>, into given rows, which may be the source itself.</summary>
    public static Whitening? Into(WeightedRows rows, WeightedRows source, out RankDefect defect, bool centred)
    {
        int d = source.Dimension;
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
            if (rows.Magnitude(j) <= ConstantSpread)
            {
                defect = new(j, IsConstant: true);
                return null;
            }
        }

        return OfDeviations(rows, scale, centre, residue, out defect);
    }

    /// <summary>Whitens, in place, deviations from an origin that were taken after scaling the data to size 1.</summary>
    public static Whitening? OfDeviations(
        WeightedRows rows,
        double[] scale,
        double[] centre,
        double[] residue,
        out RankDefect defect
    )
    {
        double[] root = Matrices.Diagonal(rows.Dimension, 1);
        int dependent = Decorrelate(rows, root);
        defect = dependent < 0 ? default : new(dependent, IsConstant: false);
        return dependent < 0 ? new(rows, new(scale, centre, residue, root)) : null;
    }

    /// <summary>
    /// Brings the rows to unit second moments by repeated Cholesky factorisation, and multiplies the root by each factor.
    /// </summary>
    /// <returns>The first dependent column, or −1.</returns>
    private static int Decorrelate(WeightedRows rows, double[] root)
    {
        int d = rows.Dimension;
        using var moments = MomentSums.Rent();
        var whitener = new double[d * d];
        double pivot = 0;
        for (int round = 0; pivot < GoodPivot; round++)
        {
            if (round == MaxRounds)
                throw Failure.NotConverged("The whitening of the rows", "their covariance stayed too near singular.");
            moments.Accumulate(rows);
            Span<double> covariance = moments.Second;
            Vectors.Scale(covariance, 1 / rows.Total, covariance);
            for (int j = 0; j < d; j++)
                covariance[j * d + j] = Math.Max(covariance[j * d + j], LeastVariance);

            pivot = Cholesky.Factor(covariance, d);
            Cholesky.AppendRoot(root, covariance, d, root);
            if (FirstDependent(root, d) is int column and >= 0)
                return column;
            Cholesky.Whitener(covariance, d, whitener);
            rows.Transform(whitener, d);
        }
        return -1;
    }

    /// <summary>The first column whose residual on those before it is no more than the data's own rounding, or −1.</summary>
    private static int FirstDependent(double[] root, int d)
    {
        for (int j = 1; j < d; j++)
        {
            ReadOnlySpan<double> row = root.AsSpan(j * d, j + 1);
            double residual = row[j] / Vectors.Length(row);
            if (residual < LeastResidual)
                return j;
            if (residual > ClearResidual)
                continue;

            // Scaled values are of size 1, so each carries a rounding of about epsilon into the white column.
            double[] inverse = Vectors.Axis(d, j);
            Triangular.SolveTransposed(root, inverse);
            if (Doubles.Epsilon * inverse.Sum(Math.Abs) > MaxWhiteRounding)
                return j;
        }
        return -1;
    }
}
