using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>
/// Two samples, each with its own mean: g = (x − μ₁, 0) for a row of the first and (0, x − μ₂) for a row of the second.
/// φ is the two means, each in its own sample's white coordinates, and θ = μ₁ − μ₂.
/// </summary>
internal sealed class DifferenceEquations : Equations
{
    private readonly Whitening[] groups;
    private readonly int d;

    private DifferenceEquations(Sample both, Whitening[] groups, double[] origin, double[] gain)
        : base(both, 2 * origin.Length, origin, gain) => (this.groups, d) = (groups, origin.Length);

    public override Landscape Landscape => Landscape.Convex;

    public override bool IsAffine => true;

    public static EquationFit Fit(Sample both)
    {
        int d = both.Rows.Dimension;
        Sample first = both.Part(0, both.Split, "first"),
            second = both.Part(both.Split, both.Rows.Count - both.Split, "second");
        first.RequireMoreRowsThan(d, "the mean of so many columns");
        second.RequireMoreRowsThan(d, "the mean of so many columns");
        Whitening one = first.Whiten(),
            two = second.Whiten();

        // Both means are measured from one nearby point, so that a shared offset costs no digits.
        double[] near = two.Coordinates.Origin(),
            origin = [.. two.Coordinates.Offset(near).Zip(one.Coordinates.Offset(near), (a, b) => a - b)];
        double[][] axes = [.. Enumerable.Range(0, d).Select(j => Vectors.Axis(d, j))];
        double[] gain = Matrices.FromColumns([
            .. axes.Select(axis => one.Coordinates.Displacement(axis)),
            .. axes.Select(axis => two.Coordinates.Displacement(axis).Select(x => -x).ToArray()),
        ]);
        return new(new DifferenceEquations(both, [one, two], origin, gain));
    }

    public override string Name(int parameter) => Text.Indexed("difference", parameter, d);

    public override bool Evaluate(ReadOnlySpan<double> phi, EquationBuffers buffers)
    {
        for (int j = 0; j < Count; j++)
        {
            Span<double> own = Own(buffers.Value(j), j),
                white = groups[j / d].Rows[j % d];
            for (int i = 0; i < own.Length; i++)
                own[i] = white[i] - phi[j];
        }
        return true;
    }

    public override bool Differentiate(
        ReadOnlySpan<double> phi,
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> mass,
        bool curvature,
        EquationBuffers buffers
    )
    {
        for (int j = 0; j < Count; j++)
        {
            Span<double> own = Own(buffers.Slope(j), j);
            own.Fill(1);
            buffers.Jacobian[j * Count + j] = -Kernels.Widest.Dot(buffers.Slope(j), mass);
            own.Fill(-multiplier[j]);
        }
        return true;
    }

    public override double[] StatedMultiplier(ReadOnlySpan<double> multiplier) =>
        [.. groups[0].Coordinates.Covector(multiplier.Slice(0, d)), .. groups[1].Coordinates.Covector(multiplier.Slice(d))];

    public override ArgumentException Singular(RankDefect defect) => Sample.Refuse(defect with { Column = defect.Column % d });

    /// <summary>Clears a column, and returns the part that belongs to an equation's own sample.</summary>
    private Span<double> Own(Span<double> column, int equation)
    {
        column.Clear();
        return column.Slice(equation < d ? 0 : groups[0].Rows.Count, groups[equation / d].Rows.Count);
    }
}
