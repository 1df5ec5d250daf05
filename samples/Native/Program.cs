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
Console.WriteLine(CoverageStudy.ForMean(new Exponential(1), 1, 10).Run(200));
