namespace EmpiricalLikelihood.Numerics;

/// <summary>Row-major matrices whose size is the dimension, not the sample size. Math.NET's allocate on every call.</summary>
internal static class Matrices
{
    /// <summary>destination = matrix · vector.</summary>
    public static void Multiply(ReadOnlySpan<double> matrix, ReadOnlySpan<double> vector, Span<double> destination)
    {
        for (int j = 0; j < destination.Length; j++)
            destination[j] = Vectors.Dot(vector, matrix.Slice(j * vector.Length));
    }

    /// <summary>destination = matrixᵀ · vector.</summary>
    public static void MultiplyTransposed(ReadOnlySpan<double> matrix, ReadOnlySpan<double> vector, Span<double> destination)
    {
        destination.Clear();
        for (int j = 0; j < vector.Length; j++)
            Vectors.AddScaled(matrix.Slice(j * destination.Length, destination.Length), vector[j], destination);
    }

    /// <summary>The row-major matrix with these columns.</summary>
    public static double[] FromColumns(IReadOnlyList<double[]> columns)
    {
        var matrix = new double[columns.Count * columns[0].Length];
        for (int i = 0; i < matrix.Length; i++)
            matrix[i] = columns[i % columns.Count][i / columns.Count];
        return matrix;
    }

    public static double[] Column(double[] matrix, int width, int index)
    {
        var column = new double[matrix.Length / width];
        for (int j = 0; j < column.Length; j++)
            column[j] = matrix[j * width + index];
        return column;
    }

    public static double[][] Columns(double[] matrix, int width) =>
        [.. Enumerable.Range(0, width).Select(k => Column(matrix, width, k))];

    /// <summary>matrix · vector, as a new array.</summary>
    public static double[] Product(double[] matrix, double[] vector)
    {
        var product = new double[matrix.Length / vector.Length];
        Multiply(matrix, vector, product);
        return product;
    }

    /// <summary>left · right, as a new array. The right matrix has so many rows.</summary>
    public static double[] Product(double[] left, double[] right, int inner)
    {
        int height = left.Length / inner,
            width = right.Length / inner;
        var product = new double[height * width];
        for (int j = 0; j < height; j++)
            MultiplyTransposed(right, left.AsSpan(j * inner, inner), product.AsSpan(j * width, width));
        return product;
    }

    public static double[] Diagonal(int dimension, double value)
    {
        var matrix = new double[dimension * dimension];
        for (int j = 0; j < dimension; j++)
            matrix[j * dimension + j] = value;
        return matrix;
    }

    /// <summary>Turns zeros into the identity.</summary>
    public static void SetIdentity(Span<double> zeros, int dimension)
    {
        for (int j = 0; j < dimension; j++)
            zeros[j * dimension + j] = 1;
    }

    public static double[][] Rows(double[] matrix, int width) =>
        [.. Enumerable.Range(0, matrix.Length / width).Select(j => matrix.AsSpan(j * width, width).ToArray())];
}
