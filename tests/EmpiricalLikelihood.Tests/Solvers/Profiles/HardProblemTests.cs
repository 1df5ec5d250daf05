using EmpiricalLikelihood.Models;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Solvers;

/// <summary>Ordinary-looking problems that defeat a plain search.</summary>
public class HardProblemTests
{
    [Theory]
    [InlineData(150, 0.1)]
    [InlineData(200, 0.3)]
    [InlineData(1, 1)]
    public void MichaelisMentenIsFittedFromStartsThatLeadToDegenerateRoots(double rate, double half)
    {
        // Treloar (1974): reaction rates of cells treated with puromycin.
        double[] concentration = [0.02, 0.02, 0.06, 0.06, 0.11, 0.11, 0.22, 0.22, 0.56, 0.56, 1.1, 1.1];
        double[] velocity = [76, 47, 97, 107, 123, 139, 159, 152, 191, 201, 207, 200];
        Likelihood
            .ForEquations(concentration.Zip(velocity, (c, v) => new[] { c, v }), Scores, [rate, half])
            .Estimate.ShouldBeNear([212.68, 0.06412], 1e-4);

        static double[] Scores(double[] row, double[] theta)
        {
            double share = row[0] / (theta[1] + row[0]),
                error = row[1] - theta[0] * share;
            return [error * share, -error * theta[0] * share / (theta[1] + row[0])];
        }
    }

    [Fact]
    public void GammaMomentsAreFittedAlongTheirCurvedValley()
    {
        double[] x = [120, 85, 300, 42, 210, 95, 160, 510];
        double mean = x.Average(),
            variance = x.Average(value => Math.Pow(value - mean, 2));
        Likelihood
            .ForEquations(
                x.Select(v => new[] { v }),
                (r, t) => [r[0] - t[0] * t[1], r[0] * r[0] - t[0] * (t[0] + 1) * t[1] * t[1]],
                [1, 1]
            )
            .Estimate.ShouldBeNear([mean * mean / variance, variance / mean], 1e-10);
    }

    [Fact]
    public void EquationsOnTimestampsMatchTheMean()
    {
        double[][] rows = [.. Examples.Rows[..15].Select(row => new[] { 1.7e9 + 30 * row[0] })];
        Likelihood
            .ForEquations(rows, (r, t) => [r[0] - t[0]], [0])
            .ConfidenceInterval()
            .ShouldBeNear(Likelihood.ForMean(rows).ConfidenceInterval(), 1e-7);
    }

    [Fact]
    public void AGeometricMeanCanBeTestedAtTheEndOfItsDomain() =>
        Likelihood
            .ForEquations(Examples.Rows, (r, t) => [Math.Log(r[2] / t[0])], [1])
            .Summary()
            .Rows[0]
            .Test.PValue.Should()
            .BeLessThan(1e-9);

    [Fact]
    public void AnAdjustedProfileMayDipBesideTheEstimateOfExtraEquations()
    {
        // The second instrument is part of the error, so the equations do not fit.
        double[][] rows =
        [
            .. Draw.Rows(100, 3, Draw.Source(5).Gaussian)
                .Select(e => new[] { e[0], e[1], e[0] + e[1] + e[2], 0.5 * e[1] + e[2] }),
        ];
        Likelihood model = Likelihood
            .ForEquations(rows, (r, t) => [.. new[] { 1, r[0], r[1] }.Select(z => z * (r[3] - t[0] - t[1] * r[2]))], [0, 0])
            .With(Adjusted());

        foreach (var (j, interval) in model.ConfidenceIntervals().Index())
        {
            model.Profile(j).Test(interval.Lower).PValue.ShouldBeNear(0.05, 1e-6);
            model.Profile(j).Test(interval.Upper).PValue.ShouldBeNear(0.05, 1e-6);
        }
    }

    [Fact]
    public void AWeakInstrumentsInterceptCanBeTested()
    {
        var random = new Random(79);
        double Next() => Normal.Sample(random, 0, 1);
        double[][] rows =
        [
            .. Enumerable
                .Range(0, 30)
                .Select(_ =>
                {
                    double first = Next(),
                        second = Next(),
                        shock = Next(),
                        x = 0.6 * first + 0.4 * second + shock;
                    return new[] { first, second, x, 1 + 2 * x + 0.7 * shock + Next() };
                }),
        ];
        double[] Values(double[] r, double[] t) => [.. new[] { 1, r[0], r[1] }.Select(z => z * (r[3] - t[0] - t[1] * r[2]))];
        var likelihood = Likelihood.ForEquations(rows, Values, [0, 0]);

        // The branch from the estimate runs off to a slope of one infinity, and the minimum lies towards the other.
        double least = BruteForce.Minimum(
            angle => BruteForce.Original(rows.Select(row => Values(row, [0, Math.Tan(angle)]))),
            -1.57,
            1.57,
            300
        );
        likelihood
            .Profile(0)
            .With(Original())
            .Test(0)
            .ShouldBeNearOrInDoubt(least - likelihood.OveridentificationTest().Statistic, 1e-8);
        likelihood.Profile(0).Test(0).Statistic.Should().BeInRange(1, least);
    }

    [Fact]
    [Trait("Category", "Simulation")]
    public void RiskDifferencesAndRatiosHaveIntervalsWhereFittedRisksReachOne()
    {
        int fitted = 0;
        for (int seed = 0; seed < 30; seed++)
        {
            Random random = Draw.Source(seed);
            double[][] x = [.. Enumerable.Range(0, 30).Select(i => new[] { 20 + 50 * random.NextDouble(), i % 2 })];
            double[] y = [.. x.Select(row => random.NextDouble() < row[0] / 90 ? 1.0 : 0)];
            GlmFamily family =
                seed % 3 == 0
                    ? GlmFamily.Poisson(GlmLink.Identity())
                    : GlmFamily.Binomial(seed % 3 == 1 ? GlmLink.Identity() : GlmLink.Log());
            Likelihood likelihood;
            try
            {
                likelihood = Likelihood.ForGeneralizedLinearModel(x, y, family);
            }
            catch (NonConvergenceException refusal) when (refusal.Message.Contains("runs off to infinity"))
            {
                // Only a quasi-likelihood that is linear in some rows can be unbounded without separation.
                family.Roots.Should().Be(GlmRoots.AtMostOne, $"seed {seed}");
                continue;
            }
            foreach (var (j, interval) in likelihood.ConfidenceIntervals().Index())
            {
                foreach (double end in new[] { interval.Lower, interval.Upper }.Where(double.IsFinite))
                    likelihood.Profile(j).Test(end).PValue.ShouldBeNear(0.05, 1e-6);
            }
            fitted++;
        }
        fitted.Should().BeGreaterThan(25);
    }

    [Fact]
    public void AnAdjustedProfileFindsTheLowerOfTwoNearbyMinima()
    {
        Likelihood slope = Likelihood
            .ForLinearRegression(
                Enumerable.Range(2000, 11).Select(year => (double)year),
                [0.7, 2, 1.3, 2.9, 16.1, 1.9, 2.5, 2.9, 3.5, 4, 3.7]
            )
            .Profile(1);
        double end = slope.With(Adjusted()).ConfidenceInterval().Upper;
        slope.With(Adjusted()).Test(end).PValue.ShouldBeNear(0.05, 1e-8);
        end.Should().BeGreaterThan(slope.With(Original()).ConfidenceInterval().Upper);
    }

    [Fact]
    public void ABalancedRegionThatLevelsOffIsUnbounded()
    {
        double[] speed = [4, 7, 8, 10, 12, 13, 15, 17, 18, 20, 22, 24],
            distance = [2, 4, 16, 18, 14, 26, 20, 32, 42, 32, 66, 70];
        Likelihood
            .ForGeneralizedLinearModel(speed, distance, GlmFamily.Poisson())
            .With(Balanced(2))
            .ConfidenceRegion()
            .Invoking(region => region.Outline(12))
            .Should()
            .Throw<InvalidOperationException>()
            .WithMessage("*unbounded*");
    }

    [Fact]
    public void AQuantileIsZeroAtAnEstimateThatIsADataValue()
    {
        var median = Likelihood.ForQuantile(Examples.Y(Examples.Rows[..31]), 0.5);
        median.Test(median.Estimate).PValue.Should().Be(1);
        median.With(Calibration.Bootstrap(199)).CountSingularResamples().Should().Be(0);
        Likelihood
            .ForQuantile(Examples.Y(Examples.Rows[..15]), 0.95)
            .ConfidenceInterval()
            .Remarks.Should()
            .ContainMatch("*greatest value*0.46*");
    }

    [Fact]
    public void HugeFrequenciesAreResampledAsCounts()
    {
        var likelihood = Likelihood.ForMean([0.0, 1, 2, 7], [4e7, 3e7, 2e7, 1e6]);
        likelihood.With(Calibration.Bootstrap(9999)).ConfidenceRegion().CriticalValue.ShouldBeNear(3.841, 0.06);
        likelihood.With(Calibration.Automatic()).ConfidenceRegion().CriticalValue.ShouldBeNear(3.841, 0.2);
    }
}
