using System.Numerics;
using System.Runtime.CompilerServices;
using static EmpiricalLikelihood.Numerics.Lanes;

namespace EmpiricalLikelihood.Numerics;

/// <summary>As many doubles as the runtime's own vector holds: two, four or eight.</summary>
[method: MethodImpl(Inline)]
internal readonly unsafe struct PortableLanes(Vector<double> value) : ILanes<PortableLanes>
{
    private readonly Vector<double> value = value;

    public int Width => Vector<double>.Count;

    [MethodImpl(Inline)]
    public PortableLanes Repeat(double value) => new(new Vector<double>(value));

    [MethodImpl(Inline)]
    public PortableLanes Read(ref double source) =>
        new(Unsafe.ReadUnaligned<Vector<double>>(ref Unsafe.As<double, byte>(ref source)));

    [MethodImpl(Inline)]
    public void Write(ref double destination) => Unsafe.WriteUnaligned(ref Unsafe.As<double, byte>(ref destination), value);

    [MethodImpl(Inline)]
    public PortableLanes Add(PortableLanes other) => new(value + other.value);

    [MethodImpl(Inline)]
    public PortableLanes Subtract(PortableLanes other) => new(value - other.value);

    [MethodImpl(Inline)]
    public PortableLanes Multiply(PortableLanes other) => new(value * other.value);

    [MethodImpl(Inline)]
    public PortableLanes Divide(PortableLanes other) => new(value / other.value);

    [MethodImpl(Inline)]
    public PortableLanes Sqrt() => new(Vector.SquareRoot(value));

#if NET
    [MethodImpl(Inline)]
    public PortableLanes Log() => new(Vector.Log(value));

    [MethodImpl(Inline)]
    public PortableLanes Exp() => new(Vector.Exp(value));

    [MethodImpl(Inline)]
    public PortableLanes Min(PortableLanes other) => new(Vector.MinNative(value, other.value));

    [MethodImpl(Inline)]
    public PortableLanes Max(PortableLanes other) => new(Vector.MaxNative(value, other.value));

    [MethodImpl(Inline)]
    public double Sum() => Vector.Sum(value);

    [MethodImpl(Inline)]
    public PortableLanes AddProduct(PortableLanes left, PortableLanes right) =>
        new(Vector.MultiplyAddEstimate(left.value, right.value, value));
#else
    public PortableLanes Log() => Map(Math.Log);

    public PortableLanes Exp() => Map(Math.Exp);

    private PortableLanes Map(Func<double, double> function)
    {
        double* lanes = stackalloc double[Kernels.Padding];
        Write(ref *lanes);
        for (int i = 0; i < Width; i++)
            lanes[i] = function(lanes[i]);
        return Read(ref *lanes);
    }

    [MethodImpl(Inline)]
    public PortableLanes Min(PortableLanes other) => new(Vector.Min(value, other.value));

    [MethodImpl(Inline)]
    public PortableLanes Max(PortableLanes other) => new(Vector.Max(value, other.value));

    [MethodImpl(Inline)]
    public double Sum() => Vector.Dot(value, Vector<double>.One);

    [MethodImpl(Inline)]
    public PortableLanes AddProduct(PortableLanes left, PortableLanes right) => new(left.value * right.value + value);
#endif

    [MethodImpl(Inline)]
    public double Product()
    {
        double product = value[0];
        for (int i = 1; i < Vector<double>.Count; i++)
            product *= value[i];
        return product;
    }

    [MethodImpl(Inline)]
    public double Least()
    {
        double least = value[0];
        for (int i = 1; i < Vector<double>.Count; i++)
            least = Math.Min(least, value[i]);
        return least;
    }

    [MethodImpl(Lanes.Inline)]
    public void Prefetch(double* source) { }
}
