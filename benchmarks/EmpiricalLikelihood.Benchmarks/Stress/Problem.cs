#nullable enable

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>A model with its data, and what is known of it without the library.</summary>
/// <param name="Model">The model and the layout of a row, in words.</param>
/// <param name="Rows">The data.</param>
/// <param name="Frequencies">One for each row.</param>
/// <param name="Fit">Calls the library's factory.</param>
internal sealed record Problem(string Model, double[][] Rows, double[] Frequencies, Func<Likelihood> Fit)
{
    /// <summary>The quantity asked about, if the model has several parameters.</summary>
    public double[]? Contrast { get; init; }

    /// <summary>The quantity as a function of the weights. Extra equations and quantiles have none.</summary>
    public Refit? Refit { get; init; }

    /// <summary>Whether the same weights can have roots that are not joined to the estimate, and so do not count.</summary>
    public bool HasOtherRoots { get; init; }

    /// <summary>Whether these data are known to give no reason for a refusal.</summary>
    public bool MustFit { get; init; }

    /// <summary>Parameters near a solution, such as the true ones, from which a refit can start.</summary>
    public double[] Start { get; init; } = [];

    /// <summary>Says what is wrong with an estimate, or returns null.</summary>
    public Func<double[], string?>? EstimateFault { get; init; }

    /// <summary>The same once a step has put the rows in clusters or blocks, if that moves the estimate.</summary>
    public Func<Func<Likelihood, Likelihood>, Func<double[], string?>>? EstimateFaultOfSums { get; init; }

    /// <summary>A question of the problem's own, in place of the usual ones. It returns null if the answers pass.</summary>
    public Func<Likelihood, Verdict?>? Question { get; init; }
}
