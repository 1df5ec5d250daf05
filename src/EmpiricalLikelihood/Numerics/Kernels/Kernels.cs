using Padded = System.ReadOnlySpan<double>;

namespace EmpiricalLikelihood.Numerics;

/// <summary>Every loop over the rows, at one vector width.</summary>
/// <remarks>
/// Columns are padded with zeros to a multiple of <see cref="Padding"/>, so no kernel has a scalar tail. <c>Padded</c> is
/// such a column, to be read. Lengths are the caller's to get right. No sum depends on an array's address.
/// </remarks>
internal abstract class Kernels
{
    /// <summary>The lanes of the widest vector.</summary>
    public const int Padding = 8;

    /// <summary>The most rows that a blocked kernel takes at once: ten columns of them stay in the first-level cache.</summary>
    /// <remarks>Blocks keep the scratch from growing with the sample, and make a statistic 1.7× as fast at 10,000 × 100.</remarks>
    public const int MaxBlockRows = BlockVectors * Padding;

    /// <summary>At the optimum, a lane's product of this many factors cannot underflow for any sample that fits in memory.</summary>
    protected const int BlockVectors = 32;

    /// <summary>The scratch holds a block's tilts, gains and scales ahead of its scaled columns.</summary>
    protected const int FactorColumns = 3;

    /// <summary>A vector longer than a block, so that a block's columns fall in different cache sets.</summary>
    protected const int BlockStride = MaxBlockRows + Padding;

    /// <summary>A pass along many columns at once outruns the processor's own prefetching, so it asks for rows this far ahead.</summary>
    protected const int RowsAhead = 64;

    protected static readonly double[] LaneIndices = [0, 1, 2, 3, 4, 5, 6, 7];

    /// <summary>The kernels for the widest vector that this machine accelerates.</summary>
    /// <remarks>With 512 bits in place of 256, a statistic is 1.7× as fast at 10,000 × 10.</remarks>
    public static readonly Kernels Widest =
#if NET
    System.Runtime.Intrinsics.Vector512.IsHardwareAccelerated
        ? new Kernels<WideLanes>()
        :
#endif
        new Kernels<PortableLanes>();

    /// <summary>The doubles in a vector.</summary>
    public abstract int Width { get; }

    public static int Pad(int length) => (length + Padding - 1) & -Padding;

    /// <summary>The scratch that <see cref="NewtonPass"/> and <see cref="Accumulate"/> need.</summary>
    public static int ScratchLength(int dimension) => (dimension + FactorColumns) * BlockStride + Padding;

    public abstract double Sum(Padded values);

    public abstract double Dot(Padded left, Padded right);

    /// <summary>The least and the greatest of zero and the values.</summary>
    public abstract (double Least, double Greatest) RangeWithZero(Padded values);

    public abstract void Multiply(Padded left, Padded right, Span<double> destination);

    /// <summary>constant + Σ factorⱼ · columnⱼ. The result may be one of the columns.</summary>
    public abstract void Combine(Padded columns, int stride, ReadOnlySpan<double> factors, double constant, Span<double> result);

    /// <summary>Σ wᵢ log yᵢ over the first <paramref name="count"/> values; an empty span of weights means ones.</summary>
    public abstract double SumOfLogs(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, int count);

    /// <summary>
    /// The Newton pass over rows [start, end). With g = row − shift and y = 1 + multiplier·g, it adds Σ f g/y and then
    /// the lower triangle of Σ f ggᵀ/y² to <paramref name="sums"/>.
    /// </summary>
    /// <returns>Σ f log y and the least multiplier·g. Nothing else means anything unless that is above −1.</returns>
    public abstract (double Logs, double Least) NewtonPass(
        WeightedRows rows,
        int start,
        int end,
        ReadOnlySpan<double> shift,
        ReadOnlySpan<double> multiplier,
        Span<double> scratch,
        Span<double> sums
    );

    /// <summary>
    /// Adds Σ gain · row and then the lower triangle of Σ scale² · row rowᵀ, over rows [start, end), to <paramref name="sums"/>.
    /// The factors begin with that of the first of these rows, and empty ones mean ones.
    /// </summary>
    public abstract void Accumulate(
        WeightedRows rows,
        int start,
        int end,
        ReadOnlySpan<double> scale,
        ReadOnlySpan<double> gain,
        Span<double> scratch,
        Span<double> sums
    );

    /// <summary>For an interior-point step: scale = √(f w/y) and gain = f/y. Returns Σ f w y.</summary>
    public abstract double InteriorPointFactors(Padded f, Padded y, Padded w, Span<double> scale, Span<double> gain);

    /// <summary>Finds the change in w that, to first order, brings w·y to mu as y changes by dy.</summary>
    public abstract StepRange DualStep(Padded f, Padded y, Padded w, Padded dy, double mu, Span<double> dw);

    /// <summary>destination += factor · values.</summary>
    public abstract void AddScaled(Padded values, double factor, Span<double> destination);

    /// <summary>√(factor · value) where that product is positive, and otherwise 0.</summary>
    public abstract void RootOfPositivePart(Padded values, double factor, Span<double> destination);

    /// <summary>y·η − log(1 + exp η) and its derivatives in η. The arguments η may lie in one of the destination's columns.</summary>
    public abstract void LogisticJets(Padded responses, Padded arguments, JetColumns destination);

    /// <summary>y·η − exp η and its derivatives in η. The arguments η may lie in one of the destination's columns.</summary>
    public abstract void ExponentialJets(Padded responses, Padded arguments, JetColumns destination);

    /// <summary>Σ f (ρ − 1 − log ρ), over frequencies f and positive ratios ρ: half the statistic of the masses f ρ.</summary>
    public abstract double Divergence(Padded frequencies, Padded ratios);

    /// <summary>For masses m = f ρ, writes the scale ρ √f, and multiplies each residual e by m. Returns Σ f e².</summary>
    public abstract double ResidualFactors(Padded masses, Padded ratios, Span<double> residuals, Span<double> scale);

    /// <summary>Multiplies the ratios by a factor, and writes their products with the frequencies.</summary>
    public abstract void ScaleRatios(Padded frequencies, double factor, Span<double> ratios, Span<double> products);

    /// <summary>Turns each value u into 1 − ρ + ρ u.</summary>
    public abstract void RelativeChange(Padded ratios, Span<double> values);

    /// <summary>
    /// With e = length · change, multiplies each ratio by 1 + e or, if e is negative and it is larger, by 1/(1 − shrink · e). So no
    /// ratio can reach 0.
    /// </summary>
    public abstract void Reweigh(Padded ratios, Padded changes, double length, double shrink, Span<double> destination);
}
