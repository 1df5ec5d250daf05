namespace EmpiricalLikelihood.Numerics;

/// <summary>The sums of one pass over a cloud, and the scratch to find them. Reusable; not thread-safe.</summary>
internal sealed class Moments
{
    private double[] sums = [];
    private double[] scratch = [];
    private int dimension;

    /// <summary>The first moments: a gradient.</summary>
    public Span<double> First => sums.AsSpan(0, dimension);

    /// <summary>The second moments, in the lower triangle of a row-major matrix: a Hessian.</summary>
    public Span<double> Second => sums.AsSpan(dimension, dimension * dimension);

    /// <inheritdoc cref="Kernels.Sweep"/>
    public (double SumOfLogs, double Least) Sweep(Cloud cloud, ReadOnlySpan<double> shift, ReadOnlySpan<double> multiplier)
    {
        Clear(cloud.Dimension);
        return Kernels.Best.Sweep(cloud, 0, cloud.Count, shift, multiplier, scratch, sums);
    }

    /// <inheritdoc cref="Kernels.Accumulate"/>
    public void Accumulate(Cloud cloud, ReadOnlySpan<double> scale, ReadOnlySpan<double> gain)
    {
        Clear(cloud.Dimension);
        Kernels.Best.Accumulate(cloud, scale, gain, scratch, sums);
    }

    /// <summary>The weighted sums of the rows and of their products: a Newton pass at a multiplier of zero.</summary>
    public void Accumulate(Cloud cloud)
    {
        Span<double> zero = stackalloc double[cloud.Dimension];
        if (cloud.Weights is null) Accumulate(cloud, default, default);
        else Sweep(cloud, zero, zero);
    }

    private void Clear(int d)
    {
        dimension = d;
        Small.Reserve(ref sums, d + d * d);
        Small.Reserve(ref scratch, Kernels.ScratchLength(d));
        sums.AsSpan(0, d + d * d).Clear();
    }
}
