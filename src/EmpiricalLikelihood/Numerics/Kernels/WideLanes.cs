#if NET
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static EmpiricalLikelihood.Numerics.Lanes;

namespace EmpiricalLikelihood.Numerics;

/// <summary>Eight doubles. <c>Vector&lt;double&gt;</c> stays at four even where the machine has 512 bits.</summary>
[method: MethodImpl(Inline)]
internal readonly unsafe struct WideLanes(Vector512<double> value) : ILanes<WideLanes>
{
    private readonly Vector512<double> value = value;

    public int Width => 8;

    [MethodImpl(Inline)]
    public WideLanes Repeat(double value) => new(Vector512.Create(value));

    [MethodImpl(Inline)]
    public WideLanes Read(ref double source) => new(Vector512.LoadUnsafe(ref source));

    [MethodImpl(Inline)]
    public void Write(ref double destination) => value.StoreUnsafe(ref destination);

    [MethodImpl(Inline)]
    public WideLanes Add(WideLanes other) => new(value + other.value);

    [MethodImpl(Inline)]
    public WideLanes Subtract(WideLanes other) => new(value - other.value);

    [MethodImpl(Inline)]
    public WideLanes Multiply(WideLanes other) => new(value * other.value);

    [MethodImpl(Inline)]
    public WideLanes Divide(WideLanes other) => new(value / other.value);

    [MethodImpl(Inline)]
    public WideLanes Min(WideLanes other) => new(Vector512.MinNative(value, other.value));

    [MethodImpl(Inline)]
    public WideLanes Max(WideLanes other) => new(Vector512.MaxNative(value, other.value));

    [MethodImpl(Inline)]
    public WideLanes Sqrt() => new(Vector512.Sqrt(value));

    [MethodImpl(Inline)]
    public WideLanes Log() => new(Vector512.Log(value));

    [MethodImpl(Inline)]
    public WideLanes Exp() => new(Vector512.Exp(value));

    [MethodImpl(Inline)]
    public WideLanes AddProduct(WideLanes left, WideLanes right) =>
        new(Vector512.FusedMultiplyAdd(left.value, right.value, value));

    [MethodImpl(Inline)]
    public double Sum()
    {
        var four = value.GetLower() + value.GetUpper();
        var two = four.GetLower() + four.GetUpper();
        return two.ToScalar() + two.GetElement(1);
    }

    [MethodImpl(Inline)]
    public double Product()
    {
        var four = value.GetLower() * value.GetUpper();
        var two = four.GetLower() * four.GetUpper();
        return two.ToScalar() * two.GetElement(1);
    }

    [MethodImpl(Inline)]
    public double Least()
    {
        var four = Vector256.MinNative(value.GetLower(), value.GetUpper());
        var two = Vector128.MinNative(four.GetLower(), four.GetUpper());
        return double.MinNative(two.ToScalar(), two.GetElement(1));
    }

    [MethodImpl(Lanes.Inline)]
    public void Prefetch(double* source)
    {
        if (System.Runtime.Intrinsics.X86.Sse.IsSupported)
            System.Runtime.Intrinsics.X86.Sse.Prefetch0(source);
    }
}
#endif
