using MathNet.Numerics.Distributions;

namespace EmpiricalLikelihood.Benchmarks;

/// <summary>What an extended statistic costs in original ones, over random rays from the centre to far outside the hull.</summary>
internal static class Costs
{
    private const int Rays = 4;

    private static readonly double[] Inside = [0.01, 0.1, 0.2, 0.4, 0.6, 0.8, 0.95, 0.999];
    private static readonly double[] Outside = [1.01, 1.5, 3, 8, 20, 1e6];

    public static void Print()
    {
        Console.WriteLine("| Sample | Near the centre | Worst inside the hull | Worst outside it |\n|---|--:|--:|--:|");
        foreach (string shape in new[] { "30x1", "50x2", "100x5", "1000x5", "10000x10", "100000x10", "1000000x1" })
        {
            Workload work = Workload.Of(shape);
            double Cost(double[] extended, double[] original, double warmUp = 0) =>
                Clock.Ratio(() => work.Extended.Statistic(extended), () => work.Original.Statistic(original), warmUp);

            // Inside the hull both are timed at one point. Outside it the original has nothing to solve, so its usual time stands.
            Cost(work.Far, work.Theta, warmUp: 0.5);
            double near = Cost(work.Theta, work.Theta, warmUp: 0.5),
                inside = 0,
                outside = 0;
            var normal = new Normal(new Random(1));
            for (int ray = 0; ray < Rays; ray++)
            {
                IReadOnlyList<double> centre = work.Extended.Estimate;
                IReadOnlyList<double> edge = work.Extended.Evaluate(centre.Select(x => x + 1e9 * normal.Sample())).Preimage;
                double[] At(double share) => [.. centre.Zip(edge, (a, b) => a + share * (b - a))];
                inside = Math.Max(inside, Inside.Select(At).Max(theta => Cost(theta, theta)));
                outside = Math.Max(outside, Outside.Select(At).Max(theta => Cost(theta, work.Theta)));
            }
            Console.WriteLine($"| {work.Rows.Length:N0} × {work.Theta.Length} | {near:F1} | {inside:F1} | {outside:F0} |");
        }
    }
}
