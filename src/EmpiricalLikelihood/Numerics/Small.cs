using System.Runtime.CompilerServices;

namespace EmpiricalLikelihood.Numerics;

/// <summary>
/// Vectors and row-major matrices whose size is the dimension, not the sample size. Math.NET's allocate on every call.
/// </summary>
internal static class Small
{
    /// <summary>The gap between 1 and the next double.</summary>
    public const double Epsilon = 2.220446049250313e-16;

    public static bool IsFinite(double value) => Math.Abs(value) <= double.MaxValue;

    public static bool AreFinite(ReadOnlySpan<double> values)
    {
        double zero = 0;
        foreach (double value in values)
            zero += 0 * value;
        return zero == 0;
    }

    public static double Clamp(double value, double least, double greatest) => Math.Max(least, Math.Min(greatest, value));

    /// <summary>The power of two that brings a magnitude into [1, 2). Scaling by it loses nothing.</summary>
    public static double UnitScale(double magnitude)
    {
        long exponent = (BitConverter.DoubleToInt64Bits(magnitude) >> 52) & 0x7FF;
        return BitConverter.Int64BitsToDouble(Math.Max(1, 2046 - exponent) << 52);
    }

    [MethodImpl(Lanes.Inline)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double sum = 0;
        for (int i = 0; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }

    [MethodImpl(Lanes.Inline)]
    public static void AddScaled(ReadOnlySpan<double> values, double factor, Span<double> destination)
    {
        for (int i = 0; i < values.Length; i++)
            destination[i] += factor * values[i];
    }

    [MethodImpl(Lanes.Inline)]
    public static void Scale(ReadOnlySpan<double> values, double factor, Span<double> destination)
    {
        for (int i = 0; i < values.Length; i++)
            destination[i] = factor * values[i];
    }

    public static int IndexOfLargest(ReadOnlySpan<double> values)
    {
        int largest = 0;
        for (int i = 1; i < values.Length; i++)
        {
            if (Math.Abs(values[i]) > Math.Abs(values[largest]))
                largest = i;
        }
        return largest;
    }

    /// <summary>Scales a vector to length 1 and returns the length it had. The zero vector becomes the first axis.</summary>
    public static double Normalize(Span<double> vector)
    {
        double scale = 1,
            square = Dot(vector, vector);
        if (square is not (> 1e-280 and < 1e280))
        {
            scale = UnitScale(vector[IndexOfLargest(vector)]);
            Scale(vector, scale, vector);
            square = Dot(vector, vector);
            if (square == 0)
            {
                vector[0] = 1;
                return 0;
            }
        }
        double length = Math.Sqrt(square);
        for (int i = 0; i < vector.Length; i++)
            vector[i] /= length;
        return length / scale;
    }

    /// <summary>destination = matrix · vector.</summary>
    public static void Multiply(ReadOnlySpan<double> matrix, ReadOnlySpan<double> vector, Span<double> destination)
    {
        for (int j = 0; j < destination.Length; j++)
            destination[j] = Dot(vector, matrix.Slice(j * vector.Length));
    }

    /// <summary>destination = matrixᵀ · vector.</summary>
    public static void MultiplyTransposed(ReadOnlySpan<double> matrix, ReadOnlySpan<double> vector, Span<double> destination)
    {
        destination.Clear();
        for (int j = 0; j < vector.Length; j++)
            AddScaled(matrix.Slice(j * destination.Length, destination.Length), vector[j], destination);
    }

    public static double[] Axis(int dimension, int index)
    {
        var axis = new double[dimension];
        axis[index] = 1;
        return axis;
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

    /// <summary>matrix · vector, as a new array.</summary>
    public static double[] Product(double[] matrix, double[] vector)
    {
        var product = new double[matrix.Length / vector.Length];
        Multiply(matrix, vector, product);
        return product;
    }

    public static double[] Diagonal(int dimension, double value)
    {
        var matrix = new double[dimension * dimension];
        for (int j = 0; j < dimension; j++)
            matrix[j * dimension + j] = value;
        return matrix;
    }

    /// <summary>Grows a buffer that is too short. Its contents are lost.</summary>
    public static void Reserve(ref double[] buffer, int length)
    {
        if (buffer.Length < length)
            buffer = Allocate(length);
    }

    /// <summary>An array whose contents the caller must set.</summary>
    public static double[] Allocate(int length) =>
#if NET
        GC.AllocateUninitializedArray<double>(length);
#else
        new double[length];
#endif
}
