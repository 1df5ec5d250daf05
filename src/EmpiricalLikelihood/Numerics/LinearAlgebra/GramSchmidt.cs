namespace EmpiricalLikelihood.Numerics;

/// <summary>
/// An orthonormal basis that grows a vector at a time, with a rank test that has no units. Math.NET's QR has neither.
/// </summary>
internal sealed class GramSchmidt(int dimension)
{
    private readonly List<double[]> basis = [],
        coordinates = [];

    public IReadOnlyList<double[]> Basis => basis;

    /// <summary>The lower triangular matrix whose rows are the added vectors in this basis.</summary>
    public double[] Lower()
    {
        var lower = new double[basis.Count * basis.Count];
        for (int j = 0; j < basis.Count; j++)
            coordinates[j].CopyTo(lower, j * basis.Count);
        return lower;
    }

    /// <summary>Adds a vector, unless no more than the given share of it lies outside the span so far.</summary>
    public bool TryAdd(double[] vector, double share)
    {
        double[] rest = [.. vector],
            row = new double[basis.Count + 1];
        double length = Vectors.Normalize(rest);
        if (length is not (> 0 and <= double.MaxValue))
            return false;

        // Twice, because once leaves an error as large as the cancellation.
        for (int round = 0; round < 2; round++)
        {
            for (int k = 0; k < basis.Count; k++)
            {
                double part = Vectors.Dot(basis[k], rest);
                Vectors.AddScaled(basis[k], -part, rest);
                row[k] += part;
            }
        }
        if (!((row[basis.Count] = Vectors.Normalize(rest)) > share))
            return false;

        Vectors.Scale(row, length, row);
        basis.Add(rest);
        coordinates.Add(row);
        return true;
    }

    /// <summary>Fills the basis up to the dimension. Some axis always has at least 1/√dimension outside the span.</summary>
    public void Complete()
    {
        for (int j = 0; basis.Count < dimension; j++)
            TryAdd(Vectors.Axis(dimension, j % dimension), 0.5 / Math.Sqrt(dimension));
    }
}
