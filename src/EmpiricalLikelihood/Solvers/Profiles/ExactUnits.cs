using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// The units whose estimating values are all zero at the estimate, such as the one row of a category. They move the estimate but
/// show no error, so the data say nothing of how far off a quantity is that needs them.
/// </summary>
/// <param name="Units">Their indices.</param>
/// <param name="Determined">An orthonormal basis of the gradients in φ that the other units determine.</param>
internal sealed record ExactUnits(int[] Units, IReadOnlyList<double[]> Determined)
{
    /// <summary>White values this small are zero but for rounding.</summary>
    private const double Zero = 1e-7;

    /// <summary>A part of a vector below this share of it is rounding error.</summary>
    private const double LeastShare = 1e-7;

    public static ExactUnits Of(EquationFit fit)
    {
        using EquationBuffers buffers = fit.RentBuffers();
        using var scratch = ScratchRows.Rent();
        WeightedRows columns = scratch.Take(fit.Units.Count, 2);
        Span<double> squares = columns[0],
            masses = columns[1];
        fit.WriteSquaredValues(buffers, squares, masses);

        var exact = new List<int>();
        fit.Units.CopyWeights(masses);
        for (int i = 0; i < fit.Units.Count; i++)
        {
            if (squares[i] > Zero * Zero)
                continue;
            exact.Add(i);
            masses[i] = 0;
        }
        return new([.. exact], RowSpace(fit, buffers, masses));
    }

    /// <summary>Whether the quantity with this gradient in φ cannot be estimated without the exact units.</summary>
    public bool AreNeededBy(double[] gradient)
    {
        double[] rest = [.. gradient];
        Vectors.Normalize(rest);
        foreach (double[] axis in Determined)
            Vectors.AddScaled(axis, -Vectors.Dot(axis, rest), rest);
        return Vectors.Normalize(rest) > LeastShare;
    }

    /// <summary>
    /// The rows of J⁻¹ times the Jacobian under these masses, which span that one's row space and are of size 1 or nothing.
    /// </summary>
    private static IReadOnlyList<double[]> RowSpace(EquationFit fit, EquationBuffers buffers, Span<double> masses)
    {
        int p = fit.Equations.Parameters;
        var (whole, rows) = (new LuFactors(), new GramSchmidt(p));
        fit.Equations.Sum(masses, buffers, new double[p]);
        double[] part = buffers.Jacobian.ToArray();
        fit.Units.CopyWeights(masses);
        fit.Equations.Sum(masses, buffers, new double[p]);
        whole.Factor(buffers.Jacobian, p);

        double[][] columns = [.. Enumerable.Range(0, p).Select(k => Matrices.Column(part, p, k))];
        foreach (double[] column in columns)
            whole.Solve(column);
        foreach (
            double[] row in Enumerable
                .Range(0, p)
                .Select(j => Array.ConvertAll(columns, column => column[j]))
                .OrderByDescending(row => Vectors.Dot(row, row))
        )
        {
            rows.TryAdd(row, LeastShare / Vectors.Length(row));
        }
        return rows.Basis;
    }
}
