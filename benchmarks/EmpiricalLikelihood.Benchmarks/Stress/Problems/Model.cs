#nullable enable

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>The parameters under some weights, and for any direction among them, its derivative in each row's weight.</summary>
internal sealed record WeightedFit(double[] Theta, Func<double[], double[]> Influence);

/// <summary>The fit under weights that sum to 1, from nearby parameters and without the library; null if none is found.</summary>
internal delegate WeightedFit? Refit(double[][] rows, double[] weights, double[] start);

/// <summary>What is estimated, both as the library is told it and as the judge works it out.</summary>
/// <param name="Name">The model and the layout of a row, in words.</param>
/// <param name="Fit">Calls the library's factory.</param>
/// <param name="Refit">Null with extra equations, where the weights do not determine the parameters.</param>
/// <param name="ColumnPowers">A change of units multiplies each column by this power of one factor.</param>
/// <param name="ParameterPowers">The same for the parameters.</param>
internal sealed record Model(string Name, Func<Sample, Likelihood> Fit, Refit? Refit, int[] ColumnPowers, int[] ParameterPowers)
{
    /// <summary>The same model as a caller would write it.</summary>
    public EstimatingFunction? Equations { get; init; }

    /// <summary>The known space, into which the extended likelihood's region is pressed.</summary>
    public (double Lower, double Upper) Space { get; init; } = (double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>Whether the same weights can have roots that are not joined to the estimate, and so do not count.</summary>
    public bool HasOtherRoots { get; init; }

    /// <summary>Whether the estimate jumps as the weights move, so that no weights need reproduce a given value.</summary>
    public bool HasSteps { get; init; }

    /// <summary>Whether the library is given counts and not rows, so that its weights are not those of these rows.</summary>
    public bool IsCounted { get; init; }
}
