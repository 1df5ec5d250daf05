namespace EmpiricalLikelihood.Data;

/// <summary>A closed box that the parameter is known to lie in. Its sides may be infinite.</summary>
/// <param name="lower">Each parameter's least value.</param>
/// <param name="upper">Each parameter's greatest value.</param>
/// <param name="isNatural">Whether the model itself has bounds, which no population with any spread attains.</param>
internal sealed class ParameterSpace(double[] lower, double[] upper, bool isNatural = true)
{
    public IReadOnlyList<double> Lower => lower;

    public IReadOnlyList<double> Upper => upper;

    private bool IsNatural => isNatural;

    public static ParameterSpace Whole(int dimension, bool isNatural = false) =>
        new(
            [.. Enumerable.Repeat(double.NegativeInfinity, dimension)],
            [.. Enumerable.Repeat(double.PositiveInfinity, dimension)],
            isNatural
        );

    /// <summary>One box after another.</summary>
    public static ParameterSpace Join(IReadOnlyList<ParameterSpace> spaces) =>
        new(
            [.. spaces.SelectMany(space => space.Lower)],
            [.. spaces.SelectMany(space => space.Upper)],
            spaces.Any(space => space.IsNatural)
        );

    public ValueRange Range(int j) => new(lower[j], upper[j]);

    public bool IsBounded(int j) => !double.IsInfinity(lower[j]) || !double.IsInfinity(upper[j]);

    /// <summary>Moves a point to the nearest one in the box, and returns it.</summary>
    public double[] Clamp(double[] theta)
    {
        for (int j = 0; j < theta.Length; j++)
            theta[j] = Doubles.Clamp(theta[j], lower[j], upper[j]);
        return theta;
    }

    public bool Contains(ReadOnlySpan<double> theta)
    {
        for (int j = 0; j < theta.Length; j++)
        {
            if (theta[j] < lower[j] || theta[j] > upper[j])
                return false;
        }
        return true;
    }

    /// <summary>Whether it makes sense to ask if a parameter is zero.</summary>
    public bool AdmitsZero(int j) => isNatural ? lower[j] < 0 && upper[j] > 0 : lower[j] <= 0 && upper[j] >= 0;

    public ParameterSpace Intersect(double[] otherLower, double[] otherUpper) =>
        new([.. lower.Zip(otherLower, Math.Max)], [.. upper.Zip(otherUpper, Math.Min)], isNatural);

    /// <summary>A contrast keeps bounds only if it is a multiple of one coordinate.</summary>
    public ParameterSpace Project(double[][] contrasts)
    {
        ParameterSpace space = Whole(contrasts.Length, isNatural);
        for (int k = 0; k < contrasts.Length; k++)
        {
            int j = Array.FindIndex(contrasts[k], c => c != 0);
            if (j < 0 || j != Array.FindLastIndex(contrasts[k], c => c != 0))
                continue;
            double factor = contrasts[k][j];
            space.Set(k, factor * (factor > 0 ? lower[j] : upper[j]), factor * (factor > 0 ? upper[j] : lower[j]));
        }
        return space;
    }

    private void Set(int coordinate, double least, double greatest) => (lower[coordinate], upper[coordinate]) = (least, greatest);
}
