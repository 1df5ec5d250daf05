using MathNet.Numerics.Distributions;

namespace EmpiricalLikelihood.Benchmarks;

/// <summary>
/// What an extended statistic costs in original ones, over random rays from the centre to far outside the hull.
/// </summary>
internal static class Costs
{
    private const int Rays = 4;

    private static readonly double[] Inside = [0.01, 0.1, 0.2, 0.4, 0.6, 0.8, 0.95, 0.999],
        Outside = [1.01, 1.5, 3, 8, 20, 1e6];

    public static void Print()
    {
        Console.WriteLine(
            "| Sample | OEL statistic | EEL ÷ OEL there | Worst inside the hull | Worst outside it |\n|---|--:|--:|--:|--:|"
        );
        foreach (string shape in new[] { "30x1", "50x2", "100x5", "1000x5", "10000x10", "100000x10", "1000000x1" })
        {
            Workload work = Workload.Of(shape);
            double original = Clock.Time(() => work.Original.Statistic(work.Theta)),
                extended = Clock.Time(() => work.Extended.Statistic(work.Theta));
            Clock.Time(() => work.Extended.Statistic(work.Far));

            // Inside the hull both are timed at one point. Outside it the original has nothing to solve, so its usual time
            // stands.
            double inside = 0,
                outside = 0;
            var normal = new Normal(new Random(1));
            for (int ray = 0; ray < Rays; ray++)
            {
                IReadOnlyList<double> centre = work.Extended.Estimate,
                    edge = work.Extended.Evaluate([.. centre.Select(x => x + 1e9 * normal.Sample())]).Preimage;
                double At(Likelihood likelihood, double share)
                {
                    double[] theta = [.. centre.Zip(edge, (a, b) => a + share * (b - a))];
                    return Clock.Time(() => likelihood.Statistic(theta), warmUp: 0, batch: 0.003);
                }
                inside = Math.Max(inside, Inside.Max(share => At(work.Extended, share) / At(work.Original, share)));
                outside = Math.Max(outside, Outside.Max(share => At(work.Extended, share) / original));
            }
            Console.WriteLine(
                $"| {shape.Replace("x", " × ")} | {Clock.Format(original)} | {extended / original:F1} | {inside:F1} | {outside:F0} |"
            );
        }
    }
}
