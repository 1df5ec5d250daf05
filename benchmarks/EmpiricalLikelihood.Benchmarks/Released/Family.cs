#nullable enable
namespace EmpiricalLikelihood.Benchmarks.Released;

/// <summary>A kind of ordinary problem, posed through the public API alone.</summary>
/// <param name="Name">Its name in files and commands.</param>
/// <param name="Share">How many of each hundred seeds are its own.</param>
/// <param name="Pose">Draws the data and asks the questions.</param>
internal sealed record Family(string Name, int Share, Action<Draws, Questions> Pose)
{
    public static readonly Family[] All =
    [
        new("variance", 4, Moments.Variance),
        new("correlation", 4, Moments.Correlation),
        new("ratio", 4, Moments.Ratio),
        new("fieller", 4, Moments.Fieller),
        new("variation", 3, Moments.Variation),
        new("product", 3, Moments.Product),
        new("linear", 6, Regressions.Linear),
        new("factors", 3, Regressions.Factors),
        new("logistic", 4, Regressions.Logistic),
        new("poisson", 4, Regressions.Poisson),
        new("gamma-log", 3, Regressions.GammaLog),
        new("gaussian-log", 3, Regressions.GaussianLog),
        new("clusters", 3, Regressions.Clusters),
        new("blocks", 3, Regressions.Blocks),
        new("exp-coefficient", 3, Regressions.ExpOfCoefficient),
        new("slope-ratio", 2, Regressions.RatioOfSlopes),
        new("joint", 4, Regressions.Joint),
        new("terms", 2, Regressions.Terms),
        new("instruments", 3, (draws, ask) => Equations.Instruments(draws, ask, strength: 1)),
        new("weak-instruments", 5, (draws, ask) => Equations.Instruments(draws, ask, 2 / Math.Sqrt(draws.Rows))),
        new("extra-instruments", 2, Equations.ExtraInstruments),
        new("decay", 2, Equations.Decay),
        new("mean-variance", 2, Equations.MeanIsVariance),
        new("sharpe", 2, Equations.Sharpe),
        new("difference", 2, Samples.Difference),
        new("lift", 4, Samples.Lift),
        new("ratio-lift", 2, Samples.LiftOfRatios),
        new("variance-ratio", 3, Samples.RatioOfVariances),
        new("slope-difference", 2, Samples.DifferenceOfSlopes),
        new("proportions", 3, Samples.Proportions),
        new("quantiles", 2, Samples.Quantiles),
        new("groups", 4, Samples.Groups),
    ];

    private static readonly Family[] Turns = [.. All.SelectMany(family => Enumerable.Repeat(family, family.Share))];

    public static Family Of(int seed) => Turns[seed % Turns.Length];
}
