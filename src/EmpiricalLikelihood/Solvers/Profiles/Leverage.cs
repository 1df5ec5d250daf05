namespace EmpiricalLikelihood.Solvers;

/// <summary>The units that can bend a profile most, in falling order of their leverage.</summary>
/// <param name="Units">Their indices.</param>
/// <param name="Values">Each one's share of the Jacobian: in a linear regression, the diagonal of the hat matrix. For an outlier, its share of the spread.</param>
internal sealed record Leverage(int[] Units, double[] Values)
{
    /// <summary>Less extreme units seldom lead to a minimum that these do not.</summary>
    private const int MaxUnits = 10;

    /// <summary>Shares of the Jacobian that differ by less than this are the same but for numerical derivatives.</summary>
    private const double SameShare = 1e-3;

    /// <summary>A unit with this share of the values' spread is an outlier, whose pull either its own weight or the others' can change.</summary>
    private const double Dominant = 0.8;

    /// <summary>Each parameter takes two passes, so they are made over as many units as stay in the cache.</summary>
    private const int BlockUnits = 8192;

    public static Leverage Of(EquationFit fit)
    {
        using var scratch = ScratchRows.Rent();
        WeightedRows columns = scratch.Take(fit.Units.Count, 2);
        Span<double> shares = columns[0],
            squares = columns[1];
        Measure(fit, shares, squares);

        // Where every unit has the same Jacobian, as in moment equations, it is outlying values that bend the profile.
        bool isShared = AreAlike(shares.Slice(0, fit.Units.Count));
        var (weights, count, share) = (fit.Units.Weights, fit.Units.Count, fit.Equations.Overlap / fit.Units.Total);
        for (int i = 0; i < count; i++)
        {
            double scale = weights is null ? share : share * weights[i],
                ofJacobian = Math.Abs(shares[i]) * scale,
                ofSpread = squares[i] * scale;
            shares[i] = isShared ? ofJacobian + ofSpread : Math.Max(ofJacobian, ofSpread > Dominant ? ofSpread : 0);
        }
        return Largest(shares.Slice(0, fit.Units.Count));
    }

    /// <summary>Writes the trace of each unit's white Jacobian, and the squared length of its white values.</summary>
    private static void Measure(EquationFit fit, Span<double> traces, Span<double> squares)
    {
        using ScratchRows records = ScratchRows.Rent(),
            scratch = ScratchRows.Rent();
        int size = fit.Equations.HasWholeRecords ? BlockUnits : fit.Units.Count;
        for (int first = 0; first < fit.Units.Count; first += size)
        {
            WeightedRows block = records.Take(Math.Min(size, fit.Units.Count - first), fit.Units.Dimension);
            for (int j = 0; j < block.Dimension; j++)
                fit.Units[j].Slice(first, block.Stride).CopyTo(block[j]);

            using var buffers = EquationBuffers.Rent(fit.Equations, block);
            fit.Equations.MoveTo(fit.Centre, buffers);
            Span<double> term = scratch.Take(block.Count, 1)[0],
                trace = traces.Slice(first, block.Stride);
            trace.Clear();
            for (int k = 0; k < fit.Rank; k++)
            {
                double[] change = Matrices.Column(fit.Root, fit.Rank, k);
                fit.Equations.Slope(fit.Influence(Vectors.Axis(fit.Rank, k)), change, buffers, term);
                Kernels.Widest.AddScaled(term, 1, trace);
            }
            fit.WriteSquaredValues(buffers, squares.Slice(first, block.Stride), term);
        }
    }

    private static bool AreAlike(ReadOnlySpan<double> shares)
    {
        foreach (double share in shares)
        {
            if (!(Math.Abs(share - shares[0]) <= SameShare * Math.Abs(shares[0])))
                return false;
        }
        return true;
    }

    private static Leverage Largest(ReadOnlySpan<double> shares)
    {
        int count = Math.Min(MaxUnits, shares.Length);
        var largest = new Leverage(new int[count], new double[count]);
        for (int i = 0; i < shares.Length; i++)
        {
            double value = shares[i];
            for (int rank = count - 1; rank >= 0 && value > largest.Values[rank]; rank--)
            {
                if (rank + 1 < count)
                    (largest.Units[rank + 1], largest.Values[rank + 1]) = (largest.Units[rank], largest.Values[rank]);
                (largest.Units[rank], largest.Values[rank]) = (i, value);
            }
        }
        return largest;
    }
}
