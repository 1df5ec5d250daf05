using EmpiricalLikelihood;
using static System.FormattableString;

// Darwin (1876): heights in inches of 15 pairs of maize plants, one cross-fertilised and one self-fertilised.
double[] crossed = [23.5, 12, 21, 22, 19.125, 21.5, 22.125, 20.375, 18.25, 21.625, 23.25, 21, 22.125, 23, 12];
double[] selfed = [17.375, 20.375, 20, 20, 18.375, 18.625, 18.625, 15.25, 16.5, 18, 16.25, 18, 12.75, 15.5, 18];

var gain = Likelihood.ForMean(crossed.Zip(selfed, (c, s) => 8 * (c - s)));
Console.WriteLine(
    Invariant($"Darwin's maize: crossed plants are taller by {gain.Estimate[0]:F2} eighths of an inch on average.")
);
Console.WriteLine();
PrintRow("Method", "95% interval", "p-value for no gain");
(string, LikelihoodMethod)[] methods =
[
    ("Original (OEL)", LikelihoodMethod.Original()),
    ("Extended (EEL)", LikelihoodMethod.Extended()),
    ("Extended, second order", LikelihoodMethod.ExtendedSecondOrder()),
    ("Bartlett (BEL)", LikelihoodMethod.Bartlett()),
    ("Adjusted (AEL)", LikelihoodMethod.Adjusted()),
];
foreach (var (name, method) in methods)
{
    Likelihood likelihood = gain.With(method);
    ConfidenceInterval interval = likelihood.ConfidenceInterval(0.95);
    PrintRow(name, Invariant($"[{interval.Lower:F3}, {interval.Upper:F3}]"), Invariant($"{likelihood.Test(0).PValue:F4}"));
}

Console.WriteLine();
Console.WriteLine("Could both mean heights be 21 inches? That point is outside the convex hull of the pairs.");
var heights = Likelihood.ForMean(crossed.Zip(selfed, (c, s) => new[] { c, s }));
Console.WriteLine(heights.With(LikelihoodMethod.Original()).Test(21, 21));
Console.WriteLine(heights.Test(21, 21));

Console.WriteLine();
Console.WriteLine(
    MultiplierSolver.VectorBits > 0
        ? $"Solved with {MultiplierSolver.VectorBits}-bit vectors."
        : "Solved without hardware vectors."
);

static void PrintRow(string method, string interval, string pValue) =>
    Console.WriteLine(method.PadRight(24) + interval.PadRight(20) + pValue);
