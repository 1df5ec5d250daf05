using System.Runtime.CompilerServices;
using static EmpiricalLikelihood.Numerics.Lanes;
using Padded = System.ReadOnlySpan<double>;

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
    public override double Sum(Padded values)
    {
        Invariants.Padded(values.Length);
        T sum = default;
        for (nint i = 0; i < values.Length; i += Count)
            sum += Load(values, i);
        return sum.Sum();
    }

    [MethodImpl(Optimized)]
    public override double Dot(Padded left, Padded right)
    {
        Invariants.Columns(left.Length, left, right);
        T sum = default;
        for (nint i = 0; i < left.Length; i += Count)
            sum = sum.AddProduct(Load(left, i), Load(right, i));
        return sum.Sum();
    }

    [MethodImpl(Optimized)]
    public override (double Least, double Greatest) RangeWithZero(Padded values)
    {
        Invariants.Padded(values.Length);
        T least = default,
            greatest = default;
        for (nint i = 0; i < values.Length; i += Count)
        {
            T value = Load(values, i);
            least = least.Min(value);
            greatest = greatest.Max(value);
        }
        return (least.Least(), Greatest(greatest));
    }

    [MethodImpl(Optimized)]
    public override void Multiply(Padded left, Padded right, Span<double> destination)
    {
        Invariants.Columns(destination.Length, left, right);
        for (nint i = 0; i < destination.Length; i += Count)
            (Load(left, i) * Load(right, i)).Store(destination, i);
    }

    [MethodImpl(Optimized)]
    public override void AddScaled(Padded values, double factor, Span<double> destination)
    {
        Invariants.Columns(destination.Length, values, destination);
        T scale = All(factor);
        for (nint i = 0; i < destination.Length; i += Count)
            Load(destination, i).AddProduct(scale, Load(values, i)).Store(destination, i);
    }

    [MethodImpl(Optimized)]
    public override void Combine(Padded columns, int stride, ReadOnlySpan<double> factors, double constant, Span<double> result)
    {
        Invariants.Padded(result.Length);
        Invariants.Holds(columns, factors.IsEmpty ? 0 : (factors.Length - 1L) * stride + result.Length);
        T start = All(constant);
        fixed (double* x = columns)
        fixed (double* c = factors)
        fixed (double* sums = result)
        {
            // Four sums at a time, since each waits for its own last product.
            nint i = 0;
            for (; i + 4 * Count <= result.Length; i += 4 * Count)
            {
                var (first, second, third, fourth) = (start, start, start, start);
                double* row = x + i;
                for (int j = 0; j < factors.Length; j++, row += stride)
                {
                    T factor = All(c[j]);
                    first = AddAhead(first, factor, row);
                    second = AddAhead(second, factor, row + Count);
                    third = AddAhead(third, factor, row + 2 * Count);
                    fourth = AddAhead(fourth, factor, row + 3 * Count);
                }
                first.Store(sums + i);
                second.Store(sums + i + Count);
                third.Store(sums + i + 2 * Count);
                fourth.Store(sums + i + 3 * Count);
            }
            for (; i < result.Length; i += Count)
                Combination(x + i, stride, c, factors.Length, start).Store(sums + i);
        }
    }

    [MethodImpl(Optimized)]
    public override void RootOfPositivePart(Padded values, double factor, Span<double> destination)
    {
        Invariants.Columns(destination.Length, values, destination);
        for (nint i = 0; i < destination.Length; i += Count)
            (All(factor) * Load(values, i)).Max(default).Sqrt().Store(destination, i);
    }

    [MethodImpl(Inline)]
    private static T All(double value) => default(T).Repeat(value);

    [MethodImpl(Inline)]
    private static T Load(double* source) => default(T).Read(ref *source);

    [MethodImpl(Inline)]
    private static T Load(ReadOnlySpan<double> column, nint row) => default(T).Read(ref At(column, row));

    [MethodImpl(Inline)]
    private static T Combination(double* row, nint stride, double* coefficients, nint count, T sum)
    {
        for (; count > 0; count--, coefficients++, row += stride)
            sum = AddAhead(sum, All(*coefficients), row);
        return sum;
    }

    /// <summary>Adds a multiple of a column's values, and fetches those ahead of them.</summary>
    [MethodImpl(Inline)]
    private static T AddAhead(T sum, T factor, double* values)
    {
        sum.Prefetch(values + RowsAhead);
        return sum.AddProduct(factor, Load(values));
    }

    [MethodImpl(Inline)]
    private static double Greatest(T values) => -(default(T) - values).Least();
}
