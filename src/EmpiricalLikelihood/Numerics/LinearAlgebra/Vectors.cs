using System.Runtime.CompilerServices;

namespace EmpiricalLikelihood.Numerics;

/// <summary>Vectors whose length is the dimension, not the sample size. Math.NET's allocate on every call.</summary>
internal static class Vectors
{
    /// <summary>From this length, a kernel is worth its call.</summary>
    private const int LongVector = 24;

    /// <summary>The Euclidean length of a vector whose squares are in range.</summary>
    public static double Length(ReadOnlySpan<double> vector) => Math.Sqrt(Dot(vector, vector));

    [MethodImpl(Lanes.Inline)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        int done = left.Length < LongVector ? 0 : left.Length & -Kernels.Padding;
        double sum = done == 0 ? 0 : Kernels.Widest.Dot(left.Slice(0, done), right.Slice(0, done));
        for (int i = done; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }

    [MethodImpl(Lanes.Inline)]
    public static void AddScaled(ReadOnlySpan<double> values, double factor, Span<double> destination)
    {
        int done = values.Length < LongVector ? 0 : values.Length & -Kernels.Padding;
        if (done > 0)
            Kernels.Widest.AddScaled(values.Slice(0, done), factor, destination.Slice(0, done));
        for (int i = done; i < values.Length; i++)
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

    /// <summary>The largest absolute value.</summary>
    public static double Magnitude(ReadOnlySpan<double> values) => Math.Abs(values[IndexOfLargest(values)]);

    /// <summary>Scales a vector to length 1 and returns the length it had. The zero vector becomes the first axis.</summary>
    public static double Normalize(Span<double> vector)
    {
        double scale = 1,
            square = Dot(vector, vector);
        if (!Doubles.IsSafeSquare(square))
        {
            scale = Doubles.UnitScale(Magnitude(vector));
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

    public static double[] Axis(int dimension, int index)
    {
        var axis = new double[dimension];
        axis[index] = 1;
        return axis;
    }
}
