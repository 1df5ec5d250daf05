using System.Runtime.CompilerServices;

namespace EmpiricalLikelihood;

public sealed partial class Likelihood
{
    /// <summary>The likelihood of a variance, with the mean profiled out. The estimate has divisor n, and the space is [0, ∞).</summary>
    /// <param name="values">At least two different, finite numbers.</param>
    /// <param name="weights">How often each value occurs, if not once.</param>
    public static Likelihood ForVariance(double[] values, IEnumerable<double>? weights = null) =>
        Variance(Sample.Of(InputReader.Read(values, nameof(values)), nameof(values), weights));

    /// <inheritdoc cref="ForVariance(double[], IEnumerable{double})"/>
    public static Likelihood ForVariance(ReadOnlySpan<double> values, IEnumerable<double>? weights = null) =>
        Variance(Sample.Of(InputReader.Read(values, nameof(values)), nameof(values), weights));

    /// <inheritdoc cref="ForVariance(double[], IEnumerable{double})"/>
    public static Likelihood ForVariance(IEnumerable<double> values, IEnumerable<double>? weights = null) =>
        Variance(Sample.Of(InputReader.Read(values, nameof(values)), nameof(values), weights));

    /// <summary>
    /// The likelihood of the θ with P(X &lt; θ) ≤ p ≤ P(X ≤ θ), which allows ties. Where a whole interval is such a quantile
    /// of the sample, as for the median of an even number of values, the estimate is its middle.
    /// </summary>
    /// <param name="values">At least two different, finite numbers.</param>
    /// <param name="probability">p, strictly between 0 and 1.</param>
    /// <param name="weights">How often each value occurs, if not once.</param>
    public static Likelihood ForQuantile(double[] values, double probability, IEnumerable<double>? weights = null) =>
        Quantile(Sample.Of(InputReader.Read(values, nameof(values)), nameof(values), weights), probability);

    /// <inheritdoc cref="ForQuantile(double[], double, IEnumerable{double})"/>
    public static Likelihood ForQuantile(ReadOnlySpan<double> values, double probability, IEnumerable<double>? weights = null) =>
        Quantile(Sample.Of(InputReader.Read(values, nameof(values)), nameof(values), weights), probability);

    /// <inheritdoc cref="ForQuantile(double[], double, IEnumerable{double})"/>
    public static Likelihood ForQuantile(IEnumerable<double> values, double probability, IEnumerable<double>? weights = null) =>
        Quantile(Sample.Of(InputReader.Read(values, nameof(values)), nameof(values), weights), probability);

    /// <summary>The likelihood of Pearson's correlation, with the means and variances profiled out. The space is [−1, 1].</summary>
    /// <param name="first">The first value of each pair.</param>
    /// <param name="second">The second value of each pair.</param>
    /// <param name="weights">How often each pair occurs, if not once.</param>
    [OverloadResolutionPriority(1)] // An array beside a collection expression would be ambiguous.
    public static Likelihood ForCorrelation(double[] first, double[] second, IEnumerable<double>? weights = null) =>
        Correlation(InputReader.Read(first, nameof(first)), InputReader.Read(second, nameof(second)), weights);

    /// <inheritdoc cref="ForCorrelation(double[], double[], IEnumerable{double})"/>
    public static Likelihood ForCorrelation(
        ReadOnlySpan<double> first,
        ReadOnlySpan<double> second,
        IEnumerable<double>? weights = null
    ) => Correlation(InputReader.Read(first, nameof(first)), InputReader.Read(second, nameof(second)), weights);

    /// <inheritdoc cref="ForCorrelation(double[], double[], IEnumerable{double})"/>
    public static Likelihood ForCorrelation(
        IEnumerable<double> first,
        IEnumerable<double> second,
        IEnumerable<double>? weights = null
    ) => Correlation(InputReader.Read(first, nameof(first)), InputReader.Read(second, nameof(second)), weights);

    private static Likelihood Variance(Sample sample) =>
        Of(EquationModel.Of(sample, VarianceEquations.Fit), new([0], [double.PositiveInfinity]));

    private static Likelihood Quantile(Sample sample, double probability) =>
        Of(QuantileModel.Of(sample, Guard.Level(probability, nameof(probability))));

    private static Likelihood Correlation(WeightedRows first, WeightedRows second, IEnumerable<double>? weights)
    {
        var pairs = Sample.Of(InputReader.Join(first, nameof(first), second, nameof(second)), nameof(first), weights);
        return Of(EquationModel.Of(pairs, CorrelationEquations.Fit), new([-1], [1]));
    }
}
