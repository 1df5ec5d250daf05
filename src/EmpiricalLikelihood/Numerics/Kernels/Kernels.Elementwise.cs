using System.Runtime.CompilerServices;
using static EmpiricalLikelihood.Numerics.Lanes;

namespace EmpiricalLikelihood.Numerics;

/// <inheritdoc/>
internal sealed unsafe partial class Kernels<T> : Kernels
    where T : struct, ILanes<T>
{
    public override int Width => Count;

    private static int Count
    {
        [MethodImpl(Inline)]
        get => default(T).Width;
    }

    [MethodImpl(Optimized)]
    public override double Sum(ReadOnlySpan<double> values)
    {
        Invariants.Padded(values.Length);
        T sum = default;
        fixed (double* x = values)
        {
            for (nint i = 0; i < values.Length; i += Count)
                sum += Load(x + i);
        }
        return sum.Sum();
    }

    [MethodImpl(Optimized)]
    public override double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        Invariants.Columns(left.Length, left, right);
        T sum = default;
        fixed (
            double* x = left,
                y = right
        )
        {
            for (nint i = 0; i < left.Length; i += Count)
                sum = sum.AddProduct(Load(x + i), Load(y + i));
        }
        return sum.Sum();
    }

    [MethodImpl(Optimized)]
    public override (double Least, double Greatest) RangeWithZero(ReadOnlySpan<double> values)
    {
        Invariants.Padded(values.Length);
        T least = default,
            greatest = default;
        fixed (double* x = values)
        {
            for (nint i = 0; i < values.Length; i += Count)
            {
                T value = Load(x + i);
                least = least.Min(value);
                greatest = greatest.Max(value);
            }
        }
        return (least.Least(), Greatest(greatest));
    }

    [MethodImpl(Optimized)]
    public override void Multiply(ReadOnlySpan<double> left, ReadOnlySpan<double> right, Span<double> destination)
    {
        Invariants.Columns(destination.Length, left, right);
        fixed (
            double* x = left,
                y = right,
                result = destination
        )
        {
            for (nint i = 0; i < destination.Length; i += Count)
                (Load(x + i) * Load(y + i)).Store(result + i);
        }
    }

    [MethodImpl(Optimized)]
    public override void AddScaled(ReadOnlySpan<double> values, double factor, Span<double> destination)
    {
        Invariants.Columns(destination.Length, values, destination);
        T scale = All(factor);
        fixed (
            double* x = values,
                result = destination
        )
        {
            for (nint i = 0; i < destination.Length; i += Count)
                Load(result + i).AddProduct(scale, Load(x + i)).Store(result + i);
        }
    }

    [MethodImpl(Optimized)]
    public override void Combine(
        ReadOnlySpan<double> columns,
        int stride,
        ReadOnlySpan<double> coefficients,
        double constant,
        Span<double> destination
    )
    {
        Invariants.Padded(destination.Length);
        Invariants.Holds(columns, coefficients.IsEmpty ? 0 : (coefficients.Length - 1L) * stride + destination.Length);
        T start = All(constant);
        fixed (
            double* x = columns,
                c = coefficients,
                result = destination
        )
        {
            for (nint i = 0; i < destination.Length; i += Count)
                Combination(x + i, stride, c, coefficients.Length, start).Store(result + i);
        }
    }

    [MethodImpl(Optimized)]
    public override void RootOfPositivePart(ReadOnlySpan<double> values, double factor, Span<double> destination)
    {
        Invariants.Columns(destination.Length, values, destination);
        fixed (
            double* x = values,
                result = destination
        )
        {
            for (nint i = 0; i < destination.Length; i += Count)
                (All(factor) * Load(x + i)).Max(default).Sqrt().Store(result + i);
        }
    }

    [MethodImpl(Inline)]
    private static T All(double value) => default(T).Repeat(value);

    [MethodImpl(Inline)]
    private static T Load(double* source) => default(T).Read(source);

    [MethodImpl(Inline)]
    private static T Combination(double* row, nint stride, double* coefficients, nint count, T sum)
    {
        for (; count > 0; count--, coefficients++, row += stride)
        {
            sum.Prefetch(row + RowsAhead);
            sum = sum.AddProduct(All(*coefficients), Load(row));
        }
        return sum;
    }

    [MethodImpl(Inline)]
    private static double Greatest(T values) => -(default(T) - values).Least();
}
