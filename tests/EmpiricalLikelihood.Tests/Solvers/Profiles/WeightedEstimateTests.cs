using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Solvers;

/// <summary>A model need give the search no more than an estimate and influence values for given weights.</summary>
public class WeightedEstimateTests
{
    private const double Critical = 3.841458820694124;

    private static readonly double[] Values = [.. Enumerable.Range(0, 40).Select(i => Math.Exp(Examples.Noise(i) / 2))];

    private delegate (double Estimate, double[] Influence) Estimator(double[] weights);

    [Fact]
    public void AMeanPlugsIn() => ShouldMatch(Likelihood.ForMean(Values), Mean);

    [Fact]
    public void AVariancePlugsIn() => ShouldMatch(Likelihood.ForVariance(Values), Variance);

    private static (double Estimate, double[] Influence) Mean(double[] weights) => Average(Values, weights);

    private static (double Estimate, double[] Influence) Variance(double[] weights) =>
        Average([.. Mean(weights).Influence.Select(deviation => deviation * deviation)], weights);

    private static (double Estimate, double[] Influence) Average(double[] values, double[] weights)
    {
        double mean = values.Zip(weights, (value, weight) => value * weight).Sum();
        return (mean, [.. values.Select(value => value - mean)]);
    }

    private static void ShouldMatch(Likelihood expected, Estimator estimator)
    {
        Likelihood original = expected.With(Original());
        var model = new WeightedEstimate(estimator);
        double At(int side, double distance) => model.Centre + side * distance * model.Scale;
        double End(int side) => At(side, Find(side, RayTarget.Level(Critical)).Distance);

        original.ConfidenceInterval().ShouldBeNear(End(-1), End(1), 1e-9);
        foreach (int side in new[] { -1, 1 })
        {
            double theta = At(side, 0.25);
            var details = new StatisticDetails();
            Find(side, RayTarget.At(0.25), details).Value.ShouldBeNear(original.Statistic(theta), 1e-9);
            details.Weights.ShouldBeNear(original.Evaluate(theta).Weights, 1e-7);
            Find(side, RayTarget.Preimage(0.25, new(0.5 / Values.Length, 1))).Value.ShouldBeNear(expected.Statistic(theta), 1e-9);
        }

        RayPoint Find(int side, RayTarget target, StatisticDetails details = null)
        {
            ProfileResult result = SequentialLinearization.Find(
                new WeightedEstimate(estimator),
                [side],
                target,
                SolverOptions.Default,
                details
            );
            result.IsConverged.Should().BeTrue();
            return result.Point;
        }
    }

    /// <summary>Its state is the masses over √n, which has length 1 at the estimate.</summary>
    private sealed class WeightedEstimate : IWeightedEstimate
    {
        private static readonly double Unit = 1 / Math.Sqrt(Values.Length);

        private readonly Estimator estimator;
        private readonly double[] state = [.. Values.Select(_ => Unit)];

        public WeightedEstimate(Estimator estimator)
        {
            (Centre, double[] influence) = estimator(Weights);
            (this.estimator, Scale) = (estimator, Math.Sqrt(influence.Average(value => value * value)));
        }

        public double Centre { get; }

        public double Scale { get; }

        public WeightedRows Units { get; } = new(Values.Length, 1);

        public Span<double> State => state;

        private double[] Weights => [.. state.Select(entry => entry / state.Sum())];

        public bool WritePseudoValues(WeightedRows values)
        {
            var (estimate, influence) = estimator(Weights);
            values.SetRows([.. influence.Select(value => (estimate - Centre + value) / Scale)]);
            return true;
        }

        public bool WriteMove(ReadOnlySpan<double> masses, Span<double> move)
        {
            for (int i = 0; i < state.Length; i++)
                move[i] = Unit * masses[i] - state[i];
            return true;
        }
    }
}
