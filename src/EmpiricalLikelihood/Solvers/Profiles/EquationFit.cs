using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>Equations whose estimate is φ = 0, with what all their profiles share. Immutable.</summary>
internal sealed class EquationFit
{
    /// <summary>For each white coordinate, the multiplier whose product with g is a row's influence on it.</summary>
    private readonly double[][] influences;

    /// <summary>The transposed inverse of the root.</summary>
    private readonly double[] lower;

    private double[]? leverage;

    /// <param name="equations">The equations.</param>
    /// <param name="minimum">The original statistic at the estimate, which is 0 unless there are extra equations.</param>
    public EquationFit(Equations equations, double minimum = 0)
    {
        (Equations, Minimum) = (equations, minimum);
        int p = equations.Parameters;
        string name = equations.Sample.Name;
        EquationBuffers buffers = equations.At(new double[p])
            ?? throw Failure.Degenerate($"{name} is too large in magnitude for this model.", name);
        Whitening white = Whitening.Of(buffers.Values, out RankDefect defect) ?? throw equations.Singular(defect);

        // A column that is nothing but rounding error passes for data, but its mean is not zero.
        var direction = new double[equations.Count];
        if (
            equations.Count == p
            && white.Coordinates.Locate(direction.ToArray(), direction) > 1e-2 / Math.Sqrt(buffers.Values.Count)
        )
        {
            throw equations.Singular(new(Vectors.IndexOfLargest(direction), IsConstant: true));
        }

        double[]? jacobian = equations.MeanJacobian(buffers);
        var columns = new GramSchmidt(equations.Count);
        for (int k = 0; k < p; k++)
        {
            if (
                jacobian is not null
                && columns.TryAdd(white.Coordinates.WhiteDisplacement(Matrices.Column(jacobian, p, k)), 1e-10)
            )
            {
                continue;
            }
            throw Failure.Degenerate(
                Text.Of(
                    $"The equations do not determine parameter {k}: at the estimate their derivative in it is zero, missing or "
                )
                    + "a combination of those in the parameters before it. Equations must be smooth; ForQuantile handles a quantile.",
                name
            );
        }
        Root = InverseRoot(lower = columns.Lower(), p);
        influences = [.. columns.Basis.Select(axis => white.Coordinates.Covector(axis))];
    }

    public Equations Equations { get; }

    public double Minimum { get; }

    /// <summary>Row-major. In coordinates x with φ = root · x, the estimate's sandwich covariance is I/n.</summary>
    public double[] Root { get; }

    /// <summary>Each row's share of the Jacobian: in a linear regression, the diagonal of the hat matrix.</summary>
    public double[] Leverage => leverage ??= FindLeverage();

    /// <summary>R⁻¹, row-major, from Rᵀ.</summary>
    public static double[] InverseRoot(double[] lower, int p) =>
        Matrices.FromColumns([
            .. Enumerable
                .Range(0, p)
                .Select(k =>
                {
                    double[] column = Vectors.Axis(p, k);
                    Triangular.SolveTransposed(lower, column);
                    return column;
                }),
        ]);

    /// <summary>The values at the estimate.</summary>
    public WeightedRows Values() => Equations.At(new double[Equations.Parameters])!.Values;

    /// <summary>The multiplier whose product with g is a row's influence, but for sign, along a white unit change in φ.</summary>
    public double[] Influence(double[] change)
    {
        double[] white = new double[change.Length],
            multiplier = new double[Equations.Count];
        Matrices.MultiplyTransposed(lower, change, white);
        for (int k = 0; k < white.Length; k++)
            Vectors.AddScaled(influences[k], white[k], multiplier);
        return multiplier;
    }

    private double[] FindLeverage()
    {
        WeightedRows rows = Equations.Sample.Rows;
        int p = Equations.Parameters;
        double[] zero = new double[p],
            shares = new double[rows.Stride],
            noMass = new double[rows.Stride];
        EquationBuffers buffers = Equations.At(zero)!;
        for (int k = 0; k < p; k++)
        {
            Equations.Differentiate(zero, influences[k], noMass, false, buffers);
            for (int j = 0; j <= k; j++)
                Kernels.Widest.AddScaled(buffers.Slope(j), Root[j * p + k] / rows.Total, shares);
        }

        // Where every row has the same Jacobian, as in moment equations, it is outlying values that bend the profile.
        if (shares.Take(rows.Count).All(share => Math.Abs(share / shares[0] - 1) < 1e-3))
        {
            WeightedRows white = Whitening.Of(buffers.Values, out _)!.Rows;
            for (int j = 0; j < white.Dimension; j++)
            {
                Kernels.Widest.Multiply(white[j], white[j], white[j]);
                Kernels.Widest.AddScaled(white[j], Math.Sign(shares[0]) / rows.Total, shares);
            }
        }
        return [.. Enumerable.Range(0, rows.Count).Select(i => Math.Abs(shares[i]) * rows.Weight(i))];
    }
}
