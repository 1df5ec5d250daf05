using EmpiricalLikelihood;
using Hamiltonian;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

const double Start = 200;
const int WarmUp = 500;
const int Batches = 40;
const int BatchLength = 1000;

// A correct sampler is this many standard errors out, in any of the three numbers, about once in 1,000 seeds.
const double AllowedErrors = 4;

// Darwin (1876): how much taller the cross-fertilised plant of each pair grew, in eighths of an inch.
double[] gains = [49, -67, 8, 16, 6, 23, 28, 41, 14, 29, 56, 24, 75, 60, -48];
var extended = Likelihood.ForMean(gains);

Console.WriteLine(Invariant($"The chain starts at {Start}, outside the data's hull [{gains.Min()}, {gains.Max()}]."));
foreach (Likelihood likelihood in new[] { extended.With(LikelihoodMethod.Original()), extended })
{
    double[] gradient = [0];
    double statistic = likelihood.StatisticAndGradient([Start], gradient);
    Console.WriteLine(Invariant($"{likelihood.Method}: statistic {statistic:G4}, gradient {gradient[0]:G4}"));
}

var posterior = new Posterior(extended, priorDeviation: 100);
var sampler = new Sampler(posterior, stepSize: 3, leapfrogSteps: 6, new Random(1));
double[] draws = [.. sampler.Chain(Start).Skip(WarmUp).Take(Batches * BatchLength)];
double[] sampled = Summarize(draws);
double[] integrated = posterior.Integrate(-500, 500, cells: 20_000);

// Neighbouring draws are correlated, so the Monte Carlo error comes from the spread between long batches.
double[][] batches = [.. draws.Chunk(BatchLength).Select(Summarize)];
string[] names = ["Mean", "2.5%", "97.5%"];
bool agrees = true;
Console.WriteLine();
PrintRow("Posterior", "Sampled", "Std. error", "Integrated");
for (int k = 0; k < names.Length; k++)
{
    double error = batches.Select(batch => batch[k]).StandardDeviation() / Math.Sqrt(Batches);
    PrintRow(names[k], Invariant($"{sampled[k]:F2}"), Invariant($"{error:F2}"), Invariant($"{integrated[k]:F2}"));
    agrees &= Math.Abs(sampled[k] - integrated[k]) <= AllowedErrors * error;
}
Console.WriteLine(agrees ? "They agree within Monte Carlo error." : "They differ by more than Monte Carlo error.");
return agrees ? 0 : 1;

static double[] Summarize(double[] draws) => [draws.Mean(), draws.Quantile(0.025), draws.Quantile(0.975)];

static void PrintRow(params string[] cells) => Console.WriteLine(string.Concat(cells.Select(cell => cell.PadLeft(12))));
