using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Models;
using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Solvers;

/// <summary>A model need give the search no more than an estimate and influence values for given weights.</summary>
public class WeightedEstimateTests
{
    private const double Critical = 3.841458820694124;

    private static readonly double[] Values = [.. Enumerable.Range(0, 40).Select(i => Math.Exp(Examples.Noise(i) / 2))];

    private delegate (double Estimate, double[] Influence) Estimator(double[] values, double[] weights);

    [Fact]
    public void AMeanPlugsIn() => ShouldMatch(Likelihood.ForMean(Values), Mean);

    [Fact]
    public void AVariancePlugsIn() => ShouldMatch(Likelihood.ForVariance(Values), Variance);

    [Theory]
    [InlineData(40, 0)]
    [InlineData(40, 0.5)]
    [InlineData(40, 1)]
    [InlineData(5000, 1)]
    public void AModelOfWeightsMatchesForVariance(int count, double skew)
    {
        double[] values = Scores(count, skew);
        ShouldMatch(Likelihood.ForVariance(values), PluggedVariance(values));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    [InlineData(1)]
    public void AModelOfWeightsIsOneOfTwoSamples(double skew)
    {
        double[] first = Scores(40, skew),
            second = Scores(55, skew);
        Likelihood expected = Ratio(Likelihood.ForVariance(first), Likelihood.ForVariance(second));

        ShouldMatch(expected, Ratio(PluggedVariance(first), Likelihood.ForVariance(second)));
        ShouldMatch(expected, Ratio(Likelihood.ForVariance(first), PluggedVariance(second)));

        static Likelihood Ratio(Likelihood below, Likelihood above) =>
            Likelihood.ForIndependentSamples(below, above).Profile(v => v[1] / v[0]);
    }

    [Fact]
    public void OnlyASearchThatPersistsGoesFarFromLinear()
    {
        double[] values = Scores(40, 0.5);
        var model = new WeightedEstimate(values, Variance);
        double expected = Likelihood.ForVariance(values).With(Original()).Statistic(model.Centre - 0.4 * model.Scale);

        Find(persists: false).IsFound.Should().BeFalse();
        Find(persists: true).Point.Value.ShouldBeNear(expected, 1e-9);

        ProfileResult Find(bool persists) =>
            SequentialLinearization.Find(
                new WeightedEstimate(values, Variance),
                [-1],
                RayTarget.At(0.4),
                SolverOptions.Default,
                persists: persists
            );
    }

    [Fact]
    public void ASearchThatPersistsStopsAtTheCap()
    {
        int calls = 0;
        var restless = new WeightedEstimate(Values, Restless);
        calls = 0;

        SequentialLinearization
            .Find(restless, [1], RayTarget.At(0.25), new(maxIterations: 30), persists: true)
            .IsFound.Should()
            .BeFalse();
        calls.Should().BeInRange(10, 30);

        (double, double[]) Restless(double[] values, double[] weights)
        {
            var (mean, influence) = Mean(values, weights);
            return (mean + Math.Sin(calls++) / 50, influence);
        }
    }

    [Fact]
    public void BeyondThePseudoValuesNoNumberComesInSilence()
    {
        Likelihood plugged = PluggedVariance(Scores(40, 0)).With(Original());

        plugged.Test(1e-4).Remarks.Should().ContainMatch("*did not converge*");
        plugged.Invoking(likelihood => likelihood.Statistic(1e-4)).Should().Throw<NonConvergenceException>();
    }

    /// <summary>Normal scores or, with a skew, lognormal ones whose logarithms have that standard deviation.</summary>
    private static double[] Scores(int count, double skew) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => Normal.InvCDF(0, 1, (i + 0.5) / count))
                .Select(z => skew == 0 ? z : Math.Exp(skew * z)),
        ];

    private static void ShouldMatch(Likelihood expected, Likelihood actual)
    {
        foreach (LikelihoodMethod method in new[] { Original(), Extended() })
        {
            actual.With(method).ConfidenceInterval().ShouldBeNear(expected.With(method).ConfidenceInterval(), 1e-9);
            foreach (double factor in new[] { 0.4, 0.8, 1.25, 2.5 })
            {
                double theta = factor * expected.Estimate[0];
                actual.With(method).Test(theta).Statistic.ShouldBeNear(expected.With(method).Test(theta).Statistic, 1e-9);
            }
        }
    }

    private static (double Estimate, double[] Influence) Mean(double[] values, double[] weights)
    {
        double mean = values.Zip(weights, (value, weight) => value * weight).Sum();
        return (mean, [.. values.Select(value => value - mean)]);
    }

    private static (double Estimate, double[] Influence) Variance(double[] values, double[] weights) =>
        Mean([.. Mean(values, weights).Influence.Select(deviation => deviation * deviation)], weights);

    private static Likelihood PluggedVariance(double[] values) =>
        Likelihood.Of(new WeightedModel(values, Variance), new([0], [double.PositiveInfinity]));

    private static void ShouldMatch(Likelihood expected, Estimator estimator)
    {
        Likelihood original = expected.With(Original());
        var model = new WeightedEstimate(Values, estimator);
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
                new WeightedEstimate(Values, estimator),
                [side],
                target,
                SolverOptions.Default,
                details
            );
            result.IsConverged.Should().BeTrue();
            return result.Point;
        }
    }

    /// <summary>A model of one parameter that knows only its estimator.</summary>
    private sealed class WeightedModel(double[] data, Estimator estimator)
        : SampleModel(new(InputReader.Read(data, "values"), "values"), new WeightedEstimate(data, estimator).Coordinates)
    {
        public override RayPoint FindOnRay(
            ReadOnlySpan<double> direction,
            in RayTarget target,
            SolverOptions options,
            StatisticDetails details = null
        ) =>
            SequentialLinearization
                .Find(new WeightedEstimate(data, estimator), direction, target, options, details, persists: true)
                .Accept(options, Dimension, "No weights may give that value.");

        public override SampleModel Project(double[][] contrasts) => throw new NotSupportedException();

        public override LikelihoodRatio Augment(PseudoRow[] extra) => throw new NotSupportedException();

        public override Func<double[], SampleModel> CreateSampleRefitter() => throw new NotSupportedException();
    }

    /// <summary>Its state is the masses over √n, which has length 1 at the estimate. As many estimators do, it needs positive weights.</summary>
    private sealed class WeightedEstimate : IWeightedEstimate
    {
        private readonly double[] data,
            state;
        private readonly Estimator estimator;

        public WeightedEstimate(double[] data, Estimator estimator)
        {
            (this.data, this.estimator, Units) = (data, estimator, new(data.Length, 1));
            state = [.. data.Select(_ => Unit)];
            (Centre, double[] influence) = estimator(data, Weights);
            Scale = Math.Sqrt(influence.Average(value => value * value));
        }

        public double Centre { get; }

        public double Scale { get; }

        public WhiteCoordinates Coordinates => new([1], [Centre], [0], [Scale]);

        public WeightedRows Units { get; }

        public Span<double> State => state;

        private double Unit => 1 / Math.Sqrt(data.Length);

        private double[] Weights
        {
            get
            {
                double total = state.Sum();
                return [.. state.Select(entry => entry / total)];
            }
        }

        public bool WritePseudoValues(WeightedRows values)
        {
            if (state.Min() <= 0)
                return false;
            var (estimate, influence) = estimator(data, Weights);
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
