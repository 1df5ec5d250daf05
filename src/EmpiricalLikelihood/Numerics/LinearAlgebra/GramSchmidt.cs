namespace EmpiricalLikelihood.Numerics;

/// <summary>
/// An orthonormal basis that grows a vector at a time, with a rank test that has no units. Math.NET's QR has neither. The added vectors
/// are the rows of L Q, where L is lower triangular and Q's rows are the basis.
/// </summary>
internal sealed class GramSchmidt(int dimension = 0)
{
    private readonly List<double[]> basis = [];

    /// <summary>Every array made so far, to be used again: a basis vector, and its row of L.</summary>
    private readonly List<(double[] Vector, double[] Coordinates)> storage = [];

    /// <summary>Each basis vector is zero from here on, which saves most of the work for contrasts of many groups.</summary>
    private readonly List<int> ends = [];

    public IReadOnlyList<double[]> Basis => basis;

    public int Count => basis.Count;

    /// <summary>Empties the basis. If the dimension stays the same, filling it again allocates nothing.</summary>
    public void Reset(int newDimension)
    {
        if (newDimension != dimension)
            storage.Clear();
        dimension = newDimension;
        basis.Clear();
        ends.Clear();
    }

    /// <summary>A row of L, up to its diagonal. The one after the last is that of a vector that was just refused.</summary>
    public ReadOnlySpan<double> Coordinates(int index) => storage[index].Coordinates;

    /// <summary>L, row-major.</summary>
    public double[] Lower()
    {
        var lower = new double[Count * Count];
        for (int j = 0; j < Count; j++)
            Coordinates(j).CopyTo(lower.AsSpan(j * Count));
        return lower;
    }

    /// <summary>Adds a vector, unless no more than the given share of it lies outside the span so far.</summary>
    public bool TryAdd(ReadOnlySpan<double> vector, double share)
    {
        if (storage.Count == Count)
            storage.Add((new double[dimension], new double[Count + 1]));
        var (rest, row) = storage[Count];
        vector.CopyTo(rest);
        row.AsSpan().Clear();
        double length = Vectors.Normalize(rest);
        if (length is not (> 0 and <= double.MaxValue))
            return false;

        RemoveSpanFrom(rest, row);
        bool isNew = (row[Count] = Vectors.Normalize(rest)) > share && Count < dimension;
        Vectors.Scale(row, length, row);
        if (!isNew)
            return false;
        basis.Add(rest);
        ends.Add(1 + Array.FindLastIndex(rest, static entry => entry != 0));
        return true;
    }

    /// <summary>Takes from a vector its part in the span, and adds that part's coordinates to some, if they are given.</summary>
    public void RemoveSpanFrom(Span<double> vector, Span<double> coordinates = default)
    {
        // Once leaves an error as large as the cancellation, so a vector that has lost most of its length is done again.
        for (int round = 0; round < 2; round++)
        {
            double before = Vectors.Dot(vector, vector);
            for (int k = 0; k < Count; k++)
            {
                ReadOnlySpan<double> axis = basis[k].AsSpan(0, ends[k]);
                double part = Vectors.Dot(axis, vector);
                Vectors.AddScaled(axis, -part, vector);
                if (!coordinates.IsEmpty)
                    coordinates[k] += part;
            }
            if (Vectors.Dot(vector, vector) > before / 4)
                return;
        }
    }

    /// <summary>vector = L⁻¹ · vector, for as many rows as it is long.</summary>
    public void Solve(Span<double> vector)
    {
        for (int j = 0; j < vector.Length; j++)
            vector[j] = (vector[j] - Vectors.Dot(Coordinates(j).Slice(0, j), vector)) / Coordinates(j)[j];
    }

    /// <summary>vector = L⁻ᵀ · vector, for as many rows as it is long.</summary>
    public void SolveTransposed(Span<double> vector)
    {
        for (int j = vector.Length - 1; j >= 0; j--)
            Vectors.AddScaled(Coordinates(j).Slice(0, j), -(vector[j] /= Coordinates(j)[j]), vector);
    }
}
