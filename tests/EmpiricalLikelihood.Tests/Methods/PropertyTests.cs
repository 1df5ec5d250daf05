using MathNet.Numerics.LinearAlgebra;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Methods;

/// <summary>Identities on skewed, tied and barely full-rank samples.</summary>
public class PropertyTests
{
    internal static readonly LikelihoodMethod[] Methods =
    [
        Original(),
        Extended(),
        Extended(ExpansionFactor.Power(2, 1.5, 0.5)),
        Extended(ExpansionFactor.Constant(1.3)),
        ExtendedSecondOrder(1.5),
        Bartlett(1.5),
        Adjusted(),
        AdjustedSecondOrder(1.5),
        Balanced(1.9),
        Penalized(0.3),
    ];

    private static readonly double[] Factors = [0.01, 0.5, 1, 3, 10, 100, 1e4, 1e8];

    [Fact]
    public void EveryMethodIsAffineInvariant()
    {
        foreach (var (rows, random) in Draw.Awkward(200))
        {
            int d = rows[0].Length;
            var map = Matrix<double>.Build.Dense(d, d, (i, j) => (i == j ? 3 : 0) + random.NextDouble() - 0.5);
            double[] units = Draw.Vector(d, () => Math.Pow(10, random.Next(-20, 20)));
            double[] Map(double[] x) =>
                [.. (map * Vector<double>.Build.Dense(x)).Zip(units, (value, unit) => unit * (value + 5))];

            Likelihood plain = Likelihood.ForMean(rows),
                mapped = Likelihood.ForMean(rows.Select(Map));
            double[] inside = random.Inside(rows);
            foreach (double[] theta in new[] { inside, plain.Estimate.Toward(inside, 1e3) })
            {
                foreach (LikelihoodMethod method in Methods)
                    mapped.With(method).Statistic(Map(theta)).ShouldBeNear(plain.With(method).Statistic(theta), 1e-8, 1e-12);
            }
        }
    }

    [Fact]
    public void WeightsArePositiveSumToOneAndMeetTheConstraint()
    {
        foreach (var (rows, random) in Draw.Awkward(300))
        {
            var likelihood = Likelihood.ForMean(rows);
            double[] inside = random.Inside(rows);
            Evaluation original = likelihood.With(Original()).Evaluate(inside);
            original.Weights.ShouldBeNear(
                rows.Select(row =>
                    1 / (rows.Length * (1 + row.Select((x, j) => original.Multiplier[j] * (x - inside[j])).Sum()))
                ),
                1e-9
            );
            (-2 * original.Weights.Sum(w => Math.Log(rows.Length * w))).ShouldBeNear(original.Statistic, 1e-10, 1e-10);

            foreach (LikelihoodMethod method in new[] { Adjusted(), Balanced(2), Penalized(1) })
                likelihood.With(method).Evaluate(likelihood.Estimate.Toward(inside, 50)).Weights.Sum().ShouldBeNear(1, 1e-10);

            foreach (
                Evaluation result in Factors
                    .Select(f => likelihood.Evaluate(likelihood.Estimate.Toward(inside, f)))
                    .Append(original)
            )
            {
                result.Weights.Min().Should().BePositive();
                result.Weights.Sum().ShouldBeNear(1, 1e-11);
                result
                    .Preimage.Select((_, j) => rows.Zip(result.Weights, (row, w) => w * row[j]).Sum())
                    .ShouldBeNear(result.Preimage, 0, 1e-10 * rows.Max(row => row.Max(Math.Abs)));
            }
        }
    }

    [Fact]
    public void TheExtendedIsFiniteRisesAlongRaysAndIsAtMostTheOriginal()
    {
        foreach (var (rows, random) in Draw.Awkward(500))
        {
            var likelihood = Likelihood.ForMean(rows);
            double[] target = random.Next(2) == 0 ? random.Inside(rows) : rows.MaxBy(row => row[0]);
            foreach (Likelihood extended in new[] { likelihood, likelihood.With(ExtendedSecondOrder(2)) })
            {
                double last = 0;
                foreach (double[] theta in Factors.Select(f => likelihood.Estimate.Toward(target, f)))
                {
                    double value = extended.Statistic(theta);
                    value
                        .Should()
                        .BeGreaterThan(last)
                        .And.BeLessThan(double.PositiveInfinity)
                        .And.BeLessThanOrEqualTo(likelihood.With(Original()).Statistic(theta) * (1 + 1e-12));
                    last = value;
                }
            }
        }
    }

    [Fact]
    public void MappingThePreimageForwardGivesThetaBack()
    {
        foreach (var (rows, random) in Draw.Awkward(300))
        {
            var likelihood = Likelihood.ForMean(rows);
            double[] inside = random.Inside(rows);
            foreach (double[] theta in Factors.Select(f => likelihood.Estimate.Toward(inside, f)))
            {
                Evaluation result = likelihood.Evaluate(theta);
                result.Statistic.Should().Be(likelihood.Statistic(theta));
                result.ExpansionFactor.ShouldBeNear(1 + result.Statistic / (2 * rows.Length), 1e-11);
                likelihood
                    .Estimate.Toward(result.Preimage, result.ExpansionFactor)
                    .ShouldBeNear(theta, 1e-11, 1e-13 * result.ExpansionFactor * rows.Max(row => row.Max(Math.Abs)));
                if (result.ExpansionFactor < 3)
                    likelihood.With(Original()).Statistic(result.Preimage).ShouldBeNear(result.Statistic, 1e-8, 1e-14);
            }
        }
    }

    [Fact]
    public void ATestRejectsExactlyOutsideTheRegion()
    {
        foreach (var (rows, random) in Draw.Awkward(200))
        {
            foreach (Likelihood likelihood in Methods.Select(Likelihood.ForMean(rows).With))
            {
                double level = 0.5 + 0.49 * random.NextDouble();
                ConfidenceRegion region = likelihood.ConfidenceRegion(level);
                double[] direction = Draw.Vector(likelihood.Dimension, random.Gaussian),
                    edge = region.BoundaryPoint(direction);
                if (double.IsInfinity(edge[0]))
                {
                    region.Contains(likelihood.Estimate.Zip(direction, (x, u) => x + 1e12 * u).ToArray()).Should().BeTrue();
                    continue;
                }
                foreach (double factor in new[] { 0.5, 1 - 1e-7, 1 + 1e-7, 5 })
                {
                    double[] theta = likelihood.Estimate.Toward(edge, factor);
                    (region.Contains(theta), likelihood.Test(theta).PValue > 1 - level)
                        .Should()
                        .Be((factor < 1, factor < 1), $"{likelihood}");
                }
            }
        }
    }

    [Fact]
    public void TheGradientMatchesDifferences()
    {
        foreach (var (rows, random) in Draw.Awkward(150))
        {
            foreach (Likelihood likelihood in Methods.Select(Likelihood.ForMean(rows).With))
            {
                foreach (double factor in new[] { 0.9, 5, 200 })
                {
                    ShouldMatchDifferences(
                        likelihood,
                        likelihood.Estimate.Toward(random.Inside(rows), factor),
                        random.Inside(rows)
                    );
                }
            }
        }
    }

    [Fact]
    public void ManyThreadsGetTheSameBits()
    {
        Random random = Draw.Source(7);
        double[][] rows = Draw.Rows(40, 3, random.Skewed),
            points = Draw.Rows(500, 3, () => 2 * random.Skewed());
        foreach (LikelihoodMethod method in Methods)
        {
            Likelihood alone = Likelihood.ForMean(rows).With(method),
                shared = Likelihood.ForMean(rows).With(method);
            var values = new double[points.Length];
            Parallel.For(0, points.Length, new() { MaxDegreeOfParallelism = 8 }, i => values[i] = shared.Statistic(points[i]));
            values.Should().Equal(points.Select(point => alone.Statistic(point)));
        }
    }

    /// <summary>Checks the derivative along the line from θ to another point, wherever the statistic is finite.</summary>
    internal static void ShouldMatchDifferences(Likelihood likelihood, double[] theta, double[] other)
    {
        Evaluation result = likelihood.Evaluate(theta);
        if (double.IsInfinity(result.Statistic))
            return;
        double slope = result.Gradient.Select((g, j) => g * (other[j] - theta[j])).Sum(),
            h = 1e-5 / (1 + Math.Abs(slope) / (1 + result.Statistic));
        double difference =
            (likelihood.Statistic(theta.Toward(other, h)) - likelihood.Statistic(theta.Toward(other, -h))) / (2 * h);
        slope.ShouldBeNear(difference, 1e-4, 1e-6 * (1 + result.Statistic), $"{likelihood}");
    }
}
