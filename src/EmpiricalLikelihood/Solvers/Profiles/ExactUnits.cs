namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// The units whose estimating values are all zero at the estimate, such as the one row of a category, or that alone bear on an
/// equation, as the one cluster that was treated does. They move the estimate but show no error of their own, so the data say nothing of how far off a quantity is that needs them.
/// </summary>
/// <param name="Units">Their indices.</param>
/// <param name="Determined">An orthonormal basis of the gradients in φ that the other units determine.</param>
internal sealed record ExactUnits(int[] Units, GramSchmidt Determined)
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
        Span<double> masses = columns[1];
        fit.WriteSquaredValues(buffers, columns[0], masses);

        var exact = new SortedSet<int>(Indices.Where(fit.Units.Count, unit => columns[unit, 0] <= Zero * Zero));

        // Each vanishing equation can have one unit to itself, or the blocks that share a row.
        int[] bearers = [.. Bearers(fit, buffers, columns).Where(unit => !exact.Contains(unit))];
        if (bearers.Length <= (fit.Equations.Parameters - fit.Rank) * fit.Equations.Overlap)
            exact.UnionWith(bearers);

        fit.Units.CopyWeights(masses);
        foreach (int unit in exact)
            masses[unit] = 0;
        return new([.. exact], RowSpace(fit, buffers, masses));
    }

    /// <summary>
    /// The fewest units to put back where other frequencies leave some parameter open, as they do if they miss a category. Each is
    /// then fitted exactly. Only for as many equations as parameters.
    /// </summary>
    public static List<int> MissedBy(EquationFit fit, double[] frequencies)
    {
        using EquationBuffers buffers = fit.RentBuffers();
        using var scratch = ScratchRows.Rent();
        Span<double> column = scratch.Take(fit.Units.Count, 1)[0];
        List<int> missed = [];
        while (missed.Count < fit.Equations.Parameters)
        {
            for (int i = 0; i < frequencies.Length; i++)
                column[i] = frequencies[i] > 0 || missed.Contains(i) ? fit.Units.Weight(i) : 0;
            GramSchmidt determined = RowSpace(fit, buffers, column);
            if (determined.Count == fit.Equations.Parameters)
                break;
            double[] open = Arbitrary(fit);
            determined.RemoveSpanFrom(open);
            fit.Equations.Slope(Arbitrary(fit), open, buffers, column);
            missed.Add(Vectors.IndexOfLargest(column.Slice(0, frequencies.Length)));
        }
        return missed;
    }

    /// <summary>Whether the quantity with this gradient in φ cannot be estimated without the exact units.</summary>
    public bool AreNeededBy(double[] gradient)
    {
        double[] rest = [.. gradient];
        Vectors.Normalize(rest);
        Determined.RemoveSpanFrom(rest);
        return Vectors.Normalize(rest) > LeastShare;
    }

    private static double[] Arbitrary(EquationFit fit) =>
        [.. Enumerable.Range(1, fit.Equations.Count).Select(k => Math.Cos(k * k))];

    /// <summary>The units in which φ moves a combination of the equations that vanishes in all of them. An arbitrary one stands for all such.</summary>
    private static int[] Bearers(EquationFit fit, EquationBuffers buffers, WeightedRows columns)
    {
        double[] arbitrary = Arbitrary(fit),
            vanishing = [.. arbitrary];
        fit.Equations.Tilt(arbitrary, buffers, columns[0]);
        for (int k = 0; k < fit.Rank; k++)
        {
            double[] white = fit.Influence(Vectors.Axis(fit.Rank, k));
            fit.Equations.Tilt(white, buffers, columns[1]);
            Kernels.Widest.Multiply(columns[0], columns[1], columns[1]);
            Vectors.AddScaled(white, -fit.Units.Sum(columns[1]) / fit.Units.Total, vanishing);
        }
        fit.Equations.Slope(vanishing, arbitrary, buffers, columns[0]);
        double least = LeastShare * columns.Magnitude(0);
        return Indices.Where(fit.Units.Count, unit => Math.Abs(columns[unit, 0]) > least);
    }

    /// <summary>
    /// The rows of J⁻¹ times the Jacobian under these masses, which span that one's row space and are of size 1 or nothing.
    /// </summary>
    private static GramSchmidt RowSpace(EquationFit fit, EquationBuffers buffers, Span<double> masses)
    {
        int p = fit.Equations.Parameters;
        var rows = new GramSchmidt(p);
        fit.Equations.Sum(masses, buffers, new double[p]);
        double[] part = buffers.Jacobian.ToArray();
        fit.Units.CopyWeights(masses);
        fit.Equations.Sum(masses, buffers, new double[p]);
        double[] shares = Matrices.FromColumns(LuFactors.Divide(buffers.Jacobian, Matrices.Columns(part, p)));
        foreach (double[] row in Matrices.Rows(shares, p).OrderByDescending(row => Vectors.Dot(row, row)))
            rows.TryAdd(row, LeastShare / Vectors.Length(row));
        return rows;
    }
}
