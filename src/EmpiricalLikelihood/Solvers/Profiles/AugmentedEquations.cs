namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Some equations with pseudo-observations after their units. These units have no records: the work is done on the real ones, in
/// <see cref="RowBuffers"/>.
/// </summary>
/// <param name="rows">The equations.</param>
/// <param name="real">Their units, or a resample of them.</param>
/// <param name="extra">The pseudo-observations.</param>
internal sealed class AugmentedEquations(Equations rows, WeightedRows real, PseudoRow[] extra)
    : Equations(rows.Sample, new ReusableRows().Take(real, extra.Length, 0), rows.Count, rows.Origin, rows.Gain)
{
    /// <summary>A covariance whose least pivot is below this is singular to rounding, and a mean with a smaller D² is zero.</summary>
    private const double Rounding = 1e-15;

    private readonly bool isScaled = Array.Exists(extra, row => row.NeedsLength);

    public override int Overlap => rows.Overlap;

    public override double Work(WeightedRows units) => rows.Work(real);

    public override Equations Exploring() => new AugmentedEquations(rows.Exploring(), real, extra);

    public override string Name(int parameter) => rows.Name(parameter);

    /// <remarks>The curvature leaves out that of D, which only steers the search.</remarks>
    public override bool Differentiate(
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> mass,
        bool curvature,
        EquationBuffers buffers
    )
    {
        EquationBuffers own = buffers.Rows.Buffers;
        Span<double> mean = stackalloc double[Count],
            lengthSlope = stackalloc double[Parameters],
            shares = buffers.Rows.Column;
        double inverseLength = Measure(buffers.Rows, mean, lengthSlope),
            handed = 0,
            turning = 0;

        // A multiple of the mean hands its mass to the real units, in equal shares.
        for (int k = 0; k < extra.Length; k++)
        {
            handed += mass[real.Count + k] * extra[k].Multiple(inverseLength) / real.Total;
            turning += mass[real.Count + k] * extra[k].Slope(inverseLength);
        }
        for (int i = 0; i < real.Count; i++)
            shares[i] = mass[i] + handed * real.Weight(i);
        if (!rows.Differentiate(multiplier, shares, curvature, own))
            return false;

        own.Curvature.CopyTo(buffers.Curvature);
        own.Jacobian.CopyTo(buffers.Jacobian);
        for (int j = 0; j < Count; j++)
            Vectors.AddScaled(lengthSlope, turning * mean[j], buffers.Jacobian.Slice(j * Parameters));
        for (int j = 0; j < Parameters; j++)
            Append(own.Slope(j), inverseLength, Vectors.Dot(multiplier, mean) * lengthSlope[j], buffers.Slope(j));
        return true;
    }

    public override void ReportFault(ReadOnlySpan<double> phi) => rows.ReportFault(phi);

    public override double[] StatedMultiplier(ReadOnlySpan<double> multiplier, ReadOnlySpan<double> phi) =>
        rows.StatedMultiplier(multiplier, phi);

    public override ArgumentException Singular(RankDefect defect) => rows.Singular(defect);

    protected override bool Prepare(EquationBuffers buffers)
    {
        if (!buffers.Rows.IsPosed)
            buffers.Rows.Pose(rows, real);
        if (!rows.Evaluate(buffers.Phi, buffers.Rows.Buffers))
            return false;
        double inverseLength = Measure(buffers.Rows, stackalloc double[Count], default);
        for (int j = 0; j < Count; j++)
            Append(buffers.Rows.Buffers.Value(j), inverseLength, 0, buffers.Value(j));
        return true;
    }

    /// <summary>Copies a column of the real units, and follows it with each pseudo-observation's multiple of its mean.</summary>
    private void Append(ReadOnlySpan<double> column, double inverseLength, double turn, Span<double> destination)
    {
        column.CopyTo(destination);
        for (int k = 0; k < extra.Length; k++)
        {
            destination[real.Count + k] =
                extra[k].Multiple(inverseLength) * real.Sum(column) / real.Total + extra[k].Slope(inverseLength) * turn;
        }
    }

    /// <summary>Returns 1/D, or 0 if it is not needed or does not exist. Writes ḡ and, if asked, the gradient of 1/D.</summary>
    private double Measure(RowBuffers own, Span<double> mean, Span<double> lengthSlope)
    {
        if (!isScaled)
            return 0;
        using var scratch = ScratchRows.Rent();
        using var moments = MomentSums.Rent();
        WeightedRows deviations = scratch.Take(real, Count);
        Span<double> scale = stackalloc double[Count],
            solved = stackalloc double[Count];
        for (int j = 0; j < Count; j++)
        {
            scale[j] = Doubles.UnitScale(own.Buffers.Values.Magnitude(j));
            solved[j] = scale[j] * (mean[j] = own.Buffers.Values.Mean(j));
            own.Buffers.Values.Map(j, scale[j], -solved[j], deviations[j]);
        }
        moments.Accumulate(deviations);
        Vectors.Scale(moments.Second, 1 / (real.Total - 1), moments.Second);
        double square = Cholesky.Factor(moments.Second, Count) > Rounding ? Cholesky.Solve(moments.Second, solved, solved) : 0;
        if (!(square > Rounding) || lengthSlope.IsEmpty)
            return square > Rounding ? 1 / Math.Sqrt(square) : 0;

        // With b = S⁻¹ḡ, the gradient of D is Σ f (1/n − b·(g − ḡ)/(n − 1)) ∂(b·g)/∂φ, over D.
        deviations.Combine(solved, 0, own.Column);
        for (int i = 0; i < real.Count; i++)
            own.Column[i] = real.Weight(i) * (1 / real.Total - own.Column[i] / (real.Total - 1));
        for (int j = 0; j < Count; j++)
            solved[j] *= -scale[j] / (square * Math.Sqrt(square));
        rows.Differentiate(solved, own.Column, curvature: false, own.Buffers);
        Matrices.MultiplyTransposed(own.Buffers.Jacobian, solved, lengthSlope);
        return 1 / Math.Sqrt(square);
    }
}
