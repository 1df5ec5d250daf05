namespace EmpiricalLikelihood.Solvers;

/// <summary>Tells equations that are polynomials in the parameters, as those of instruments, ratios and moments are.</summary>
internal static class Polynomials
{
    /// <summary>In white units: so long that no other function passes for a polynomial over it.</summary>
    private const double Step = 1e3;

    /// <summary>A difference below this share of its terms is their rounding error.</summary>
    private const double Rounding = 1e-9;

    /// <summary>The fifth difference, which is zero for a degree of up to four.</summary>
    private static readonly double[] Difference = [1, -5, 10, -10, 5, -1];

    /// <summary>Whether the mean estimating value is a polynomial along one line, which is oblique to every axis.</summary>
    /// <remarks>The points leave out the estimate, where the mean is zero, or values that die away would pass.</remarks>
    public static bool Describe(Parametrization model)
    {
        using var buffers = EquationBuffers.Rent(model.Equations, model.Units);
        var values = new EstimatingValues(buffers);
        values.Pose(model);
        values.IsExploring = true;
        double[] sums = new double[values.Count],
            sizes = new double[values.Count];
        for (int k = 0; k < Difference.Length; k++)
        {
            if (!values.MoveTo([.. Enumerable.Range(1, model.Coordinates).Select(j => (k + 1) * Step / Math.Sqrt(j))]))
                return false;
            for (int j = 0; j < sums.Length; j++)
            {
                sums[j] += Difference[k] * model.Units.Sum(values.Values[j]) / model.Units.Total;
                sizes[j] += Math.Abs(Difference[k]) * values.Values.Magnitude(j);
            }
        }
        return Doubles.AreFinite(sizes) && sums.Zip(sizes, (sum, size) => Math.Abs(sum) < Rounding * size).All(holds => holds);
    }
}
