using EmpiricalLikelihood;
using MathNet.Numerics.Distributions;

// CI publishes this with native AOT. It touches each part of the core package that leans on Math.NET, threads or reflection.
double[][] rows =
[
    [1, 2],
    [3, 1],
    [2, 7],
    [5, 3],
    [4, 4],
    [0, 1],
    [6, 9],
    [2, 2],
];
Console.WriteLine(Likelihood.ForMean(rows).With(LikelihoodMethod.ExtendedSecondOrder()).Test(2, 2));
Console.WriteLine(Likelihood.ForMean(rows).With(Calibration.Automatic()).Test(2, 2));
Console.WriteLine(
    Likelihood.ForGeneralizedLinearModel(rows.Select(r => r[0]), rows.Select(r => r[1]), GlmFamily.Poisson()).Summary()
);
Console.WriteLine(Likelihood.ForEquations(rows, (r, t) => [r[0] - Math.Exp(t[0])], [0]).ConfidenceInterval());
var visits = Dataset.FromRecords(
    Enumerable
        .Range(0, 24)
        .Select(i => new Visit(
            Math.Sin(i),
            i == 5 ? null : i % 7,
            (DayOfWeek)(i % 3),
            i % 2 == 0 ? "a" : "b",
            (short)(i * i % 5)
        ))
);
var fit = Likelihood.ForLinearRegression(visits.WithoutMissing(), "Outcome ~ .");
Console.WriteLine(fit.TestTerms());
if (!fit.Names.SequenceEqual(["intercept", "Age", "Day[Monday]", "Day[Tuesday]", "Drug[b]", "Ward"]))
    throw new InvalidOperationException($"The records gave the coefficients {string.Join(", ", fit.Names)}.");
Console.WriteLine(CoverageStudy.ForMean(new Exponential(1), 1, 10).Run(200));

internal sealed record Visit(double Outcome, int? Age, DayOfWeek Day, string Drug, short Ward);
