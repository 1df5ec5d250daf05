using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;
using static EmpiricalLikelihood.Data.InputReader;

namespace EmpiricalLikelihood;

public sealed partial class Likelihood
{
    /// <summary>The likelihood of the first population's mean less the second's, from independent samples of numbers.</summary>
    /// <remarks>One sample may be constant, and results then carry a remark. Only a direction in which neither varies is refused.</remarks>
    /// <param name="first">The first sample.</param>
    /// <param name="second">The second sample.</param>
    /// <param name="firstWeights">How often each observation of the first sample occurs, if not once.</param>
    /// <param name="secondWeights">How often each observation of the second sample occurs, if not once.</param>
    [OverloadResolutionPriority(1)] // An array beside a collection expression would be ambiguous.
    public static Likelihood ForMeanDifference(
        double[] first,
        double[] second,
        IEnumerable<double>? firstWeights = null,
        IEnumerable<double>? secondWeights = null
    ) => Difference(Read(first, nameof(first)), Read(second, nameof(second)), firstWeights, secondWeights);

    /// <inheritdoc cref="ForMeanDifference(double[], double[], IEnumerable{double}, IEnumerable{double})"/>
    public static Likelihood ForMeanDifference(
        ReadOnlySpan<double> first,
        ReadOnlySpan<double> second,
        IEnumerable<double>? firstWeights = null,
        IEnumerable<double>? secondWeights = null
    ) => Difference(Read(first, nameof(first)), Read(second, nameof(second)), firstWeights, secondWeights);

    /// <inheritdoc cref="ForMeanDifference(double[], double[], IEnumerable{double}, IEnumerable{double})"/>
    public static Likelihood ForMeanDifference(
        IEnumerable<double> first,
        IEnumerable<double> second,
        IEnumerable<double>? firstWeights = null,
        IEnumerable<double>? secondWeights = null
    ) => Difference(Read(first, nameof(first)), Read(second, nameof(second)), firstWeights, secondWeights);

    /// <summary>The likelihood of the first population's mean less the second's, from independent samples of vectors.</summary>
    /// <inheritdoc cref="ForMeanDifference(double[], double[], IEnumerable{double}, IEnumerable{double})" path="/remarks"/>
    /// <param name="first">The first sample, one observation a row.</param>
    /// <param name="second">The second sample, one observation a row.</param>
    /// <param name="firstWeights">How often each observation of the first sample occurs, if not once.</param>
    /// <param name="secondWeights">How often each observation of the second sample occurs, if not once.</param>
    public static Likelihood ForMeanDifference(
        double[][] first,
        double[][] second,
        IEnumerable<double>? firstWeights = null,
        IEnumerable<double>? secondWeights = null
    ) => Difference(Read(first, nameof(first)), Read(second, nameof(second)), firstWeights, secondWeights);

    /// <inheritdoc cref="ForMeanDifference(double[][], double[][], IEnumerable{double}, IEnumerable{double})"/>
    public static Likelihood ForMeanDifference(
        double[,] first,
        double[,] second,
        IEnumerable<double>? firstWeights = null,
        IEnumerable<double>? secondWeights = null
    ) => Difference(Read(first, nameof(first)), Read(second, nameof(second)), firstWeights, secondWeights);

    /// <inheritdoc cref="ForMeanDifference(double[][], double[][], IEnumerable{double}, IEnumerable{double})"/>
    public static Likelihood ForMeanDifference(
        IEnumerable<double[]> first,
        IEnumerable<double[]> second,
        IEnumerable<double>? firstWeights = null,
        IEnumerable<double>? secondWeights = null
    ) => Difference(Read(first, nameof(first)), Read(second, nameof(second)), firstWeights, secondWeights);

    /// <inheritdoc cref="ForMeanDifference(double[][], double[][], IEnumerable{double}, IEnumerable{double})"/>
    public static Likelihood ForMeanDifference(
        Matrix<double> first,
        Matrix<double> second,
        IEnumerable<double>? firstWeights = null,
        IEnumerable<double>? secondWeights = null
    ) => Difference(Read(first, nameof(first)), Read(second, nameof(second)), firstWeights, secondWeights);

    private static Likelihood Difference(
        WeightedRows first,
        WeightedRows second,
        IEnumerable<double>? firstWeights,
        IEnumerable<double>? secondWeights
    )
    {
        var one = Sample.Of(first, nameof(first), firstWeights, nameof(firstWeights));
        Subject subject = GroupMeans.Difference(one, Sample.Of(second, nameof(second), secondWeights, nameof(secondWeights)));
        return Of(subject, Indices.Select(first.Dimension, j => Text.Indexed("difference", j, first.Dimension)));
    }
}
