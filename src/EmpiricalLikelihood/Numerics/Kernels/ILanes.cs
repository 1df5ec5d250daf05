namespace EmpiricalLikelihood.Numerics;

/// <summary>A vector of doubles. Kernels are generic in it, so each is written once for every width.</summary>
/// <remarks>netstandard2.0 has no static interface members: <see cref="Lanes"/> supplies the operators.</remarks>
internal unsafe interface ILanes<T>
    where T : struct, ILanes<T>
{
    int Width { get; }

    T Repeat(double value);
    T Read(ref double source);
    void Write(ref double destination);

    /// <summary>Asks for an address to be brought into the cache, where the machine can. It need not be valid.</summary>
    void Prefetch(double* source);

    T Add(T other);
    T Subtract(T other);
    T Multiply(T other);
    T Divide(T other);
    T Min(T other);
    T Max(T other);
    T Sqrt();
    T Log();
    T Exp();

    /// <summary>This plus <paramref name="left"/> · <paramref name="right"/>, fused where the machine can.</summary>
    T AddProduct(T left, T right);

    double Sum();
    double Product();
    double Least();
}
