namespace EmpiricalLikelihood.Numerics;

/// <summary>Weighted points, stored column after column. Each column is padded with zeros, as the kernels need.</summary>
internal sealed class WeightedRows
{
    private double[] values = [];

    public WeightedRows() { }

    /// <summary>Room for unweighted points whose values the caller must set.</summary>
    public WeightedRows(int count, int dimension) => Reshape(count, dimension);

    /// <summary>Room for points with the count and the weights of others.</summary>
    public WeightedRows(WeightedRows like, int dimension) => Reshape(like, dimension);

    public double[] Values => values;

    public int Count { get; private set; }

    public int Dimension { get; private set; }

    /// <summary>The padded length of a column.</summary>
    public int Stride { get; private set; }

    /// <summary>The rows' positive frequencies, padded with zeros; null if all are 1.</summary>
    public double[]? Weights { get; private set; }

    /// <summary>The sum of the weights: the sample size.</summary>
    public double Total { get; private set; }

    public double LeastWeight { get; private set; }

    /// <summary>A column with its padding.</summary>
    public Span<double> this[int column] => values.AsSpan(column * Stride, Stride);

    public ref double this[int row, int column] => ref values[column * Stride + row];

    public double Weight(int row) => Weights is null ? 1 : Weights[row];

    /// <summary>Reuses the storage, or <paramref name="storage"/> if given, for unweighted points of another shape.</summary>
    public void Reshape(int count, int dimension, double[]? storage = null)
    {
        (Count, Dimension, Stride) = (count, dimension, Kernels.Pad(count));
        ClearWeights();
        values = storage ?? values;
        Buffers.Reserve(ref values, Stride * dimension);
        for (int j = 0; j < dimension; j++)
            ClearPadding(j);
    }

    public void Reshape(WeightedRows like, int dimension)
    {
        Reshape(like.Count, dimension);
        ShareWeights(like);
    }

    /// <summary>Becomes the first columns of other rows, in their storage and with their weights.</summary>
    public WeightedRows View(WeightedRows source, int dimension)
    {
        (values, Count, Dimension, Stride) = (source.values, source.Count, dimension, source.Stride);
        ShareWeights(source);
        return this;
    }

    public void ClearWeights() => (Weights, Total, LeastWeight) = (null, Count, 1);

    public void ShareWeights(WeightedRows like) => (Weights, Total, LeastWeight) = (like.Weights, like.Total, like.LeastWeight);

    /// <summary>Takes ownership of padded weights.</summary>
    public void SetWeights(double[] weights)
    {
        Invariants.ZeroPadding(weights, Count);
        double least = double.MaxValue;
        foreach (double weight in weights.AsSpan(0, Count))
            least = weight < least ? weight : least;
        (Weights, Total, LeastWeight) = (weights, Kernels.Widest.Sum(weights.AsSpan(0, Stride)), least);
    }

    /// <summary>Writes the padded weights, which are ones if there are none.</summary>
    public void CopyWeights(Span<double> destination)
    {
        if (Weights is null)
            destination.Slice(0, Count).Fill(1);
        else
            Weights.AsSpan(0, Count).CopyTo(destination);
        destination.Slice(Count, Stride - Count).Clear();
    }

    public void ClearPadding(int column)
    {
        for (int i = column * Stride + Count, end = (column + 1) * Stride; i < end; i++)
            values[i] = 0;
    }

    public void CopyRow(int row, Span<double> destination)
    {
        for (int j = 0; j < destination.Length; j++)
            destination[j] = this[row, j];
    }

    public void SetRow(int row, ReadOnlySpan<double> source)
    {
        double[] columns = values;
        for (int j = 0, stride = Stride; j < source.Length; j++, row += stride)
            columns[row] = source[j];
    }

    /// <summary>Sets every row from values stored row after row.</summary>
    public void SetRows(ReadOnlySpan<double> source)
    {
        // One column is a plain copy, which makes construction 1.8× as fast at 1,000,000 × 1.
        if (Dimension == 1)
        {
            source.CopyTo(values);
            return;
        }
        for (int i = 0; i < Count; i++)
            SetRow(i, source.Slice(i * Dimension, Dimension));
    }

    /// <summary>The chosen rows, without their weights.</summary>
    public WeightedRows Gather(ReadOnlySpan<int> rows) => Gather(rows, new(rows.Length, Dimension));

    /// <summary>Copies the chosen rows into a table of the right shape, and returns it.</summary>
    public WeightedRows Gather(ReadOnlySpan<int> rows, WeightedRows destination)
    {
        for (int j = 0; j < Dimension; j++)
        {
            Span<double> from = this[j],
                to = destination[j].Slice(0, rows.Length);
            for (int i = 0; i < to.Length; i++)
                to[i] = from[rows[i]];
        }
        return destination;
    }

    /// <summary>The weighted sum of one padded value a row.</summary>
    public double Sum(ReadOnlySpan<double> column) =>
        Weights is null ? Kernels.Widest.Sum(column) : Kernels.Widest.Dot(column, Weights);

    public double Mean(int column) => Sum(this[column]) / Total;

    /// <summary>The largest absolute value in a column.</summary>
    public double Magnitude(int column)
    {
        var (least, greatest) = Kernels.Widest.RangeWithZero(this[column]);
        return Math.Max(-least, greatest);
    }

    /// <summary>For each row, constant + Σ coefficientⱼ · column (first + j). The padding is left zero.</summary>
    public void Combine(ReadOnlySpan<double> coefficients, double constant, Span<double> destination, int first = 0)
    {
        Kernels.Widest.Combine(values.AsSpan(first * Stride), Stride, coefficients, constant, destination.Slice(0, Stride));
        for (int i = Count; i < Stride; i++)
            destination[i] = 0;
    }

    /// <summary>For each row, scale · column + constant.</summary>
    public void Map(int column, double scale, double constant, Span<double> destination) =>
        Combine(stackalloc[] { scale }, constant, destination, column);

    /// <summary>Multiplies the first <paramref name="d"/> values of every row by a lower triangular matrix.</summary>
    public void Transform(ReadOnlySpan<double> lower, int d) => Multiply(lower, d, d, this, triangular: true);

    /// <summary>Multiplies every row by a matrix, into another table.</summary>
    public void Multiply(ReadOnlySpan<double> matrix, WeightedRows destination) =>
        Multiply(matrix, destination.Dimension, Dimension, destination, triangular: false);

    /// <summary>The last column comes first, so that a triangular product can be made in place.</summary>
    /// <remarks>Going a block of rows at a time makes construction 1.6× as fast at 5,000 × 500.</remarks>
    private void Multiply(ReadOnlySpan<double> matrix, int height, int width, WeightedRows destination, bool triangular)
    {
        for (int first = 0; first < Stride; first += Kernels.MaxBlockRows)
        {
            int rows = Math.Min(Kernels.MaxBlockRows, Stride - first);
            for (int j = height - 1; j >= 0; j--)
            {
                ReadOnlySpan<double> coefficients = matrix.Slice(j * width, triangular ? j + 1 : width);
                Kernels.Widest.Combine(values.AsSpan(first), Stride, coefficients, 0, destination[j].Slice(first, rows));
            }
        }
    }
}
