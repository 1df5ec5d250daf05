namespace EmpiricalLikelihood.Models;

/// <summary>
/// Two samples, each with its own mean: g = (x − μ₁, 0) for a row of the first and (0, x − μ₂) for a row of the second.
/// φ is the two means, each in its own sample's white coordinates, and θ = μ₁ − μ₂. Only the adjusted likelihood and samples of
/// very different sizes need these: see <see cref="DifferenceModel"/>.
/// </summary>
internal sealed class DifferenceEquations(Sample both, Whitening[] groups, double[] origin, double[] gain, double[] contrasts)
    : MeanEquations(both, Records(both, groups), 2, origin, gain)
{
    private readonly int d = origin.Length;

    public override Landscape Landscape => Landscape.Convex;

    /// <param name="both">The samples, as two strata.</param>
    /// <param name="contrasts">The row-major matrix that made their columns from the caller's.</param>
    public static Result<EquationFit> Fit(Sample both, double[] contrasts)
    {
        int d = both.Rows.Dimension;
        Whitening one = both.Part(0, "first").Whiten(),
            two = both.Part(1, "second").Whiten();

        // Both means are measured from one nearby point, so that a shared offset costs no digits.
        double[] near = two.Coordinates.Origin(),
            origin = [.. two.Coordinates.Offset(near).Zip(one.Coordinates.Offset(near), (a, b) => a - b)];
        double[] gain = Matrices.FromColumns([
            .. Indices.Select(d, j => one.Coordinates.Displacement(Vectors.Axis(d, j))),
            .. Indices.Select(d, j => Array.ConvertAll(two.Coordinates.Displacement(Vectors.Axis(d, j)), x => -x)),
        ]);
        return EquationFit.Of(new DifferenceEquations(both, [one, two], origin, gain, contrasts));
    }

    public override string Name(int parameter) => Text.Indexed("difference", parameter, d);

    public override double[] StatedMultiplier(ReadOnlySpan<double> multiplier, ReadOnlySpan<double> phi) =>
        [
            .. Matrices.Product(groups[0].Coordinates.Covector(multiplier.Slice(0, d)), contrasts, d),
            .. Matrices.Product(groups[1].Coordinates.Covector(multiplier.Slice(d)), contrasts, d),
        ];

    public override ArgumentException Singular(RankDefect defect) => Sample.Refuse(defect with { Column = defect.Column % d });

    /// <summary>Each row in its own sample's white coordinates and columns, and then an indicator of each sample.</summary>
    private static WeightedRows Records(Sample both, Whitening[] groups)
    {
        int d = both.Rows.Dimension;
        var records = new WeightedRows(both.Rows, 2 * d + 2);
        for (int group = 0; group < 2; group++)
        {
            int first = both.Units.Strata[group].First,
                count = groups[group].Rows.Count;
            for (int j = 0; j < d; j++)
                groups[group].Rows[j].Slice(0, count).CopyTo(records[group * d + j].Slice(first));
            records[2 * d + group].Slice(first, count).Fill(1);
        }
        return records;
    }
}
