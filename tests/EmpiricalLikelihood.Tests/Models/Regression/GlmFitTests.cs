using EmpiricalLikelihood.Models;
using EmpiricalLikelihood.Solvers;
using EmpiricalLikelihood.Tests.Data;
using MathNet.Numerics;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Models;

public class GlmFitTests
{
    [Theory]
    [InlineData(1e3)]
    [InlineData(1e6)]
    [InlineData(1e9)]
    public void AGroupOfHugeValuesDoesNotDrownTheOther(double size)
    {
        foreach (GlmFamily family in new[] { GlmFamily.Gaussian(GlmLink.Log()), GlmFamily.Poisson() })
        {
            Likelihood fit = Likelihood.ForGeneralizedLinearModel([0, 0, 1, 1], [1, 3, size, 2 * size], family).With(Original());
            fit.Estimate.ShouldBeNear([Math.Log(2), Math.Log(0.75 * size)], 1e-12);

            // The gamma family's equations are the same but for a factor in each group, and have no large terms.
            Likelihood tame = Likelihood.ForGeneralizedLinearModel(
                [0, 0, 1, 1],
                [1, 3, size, 2 * size],
                GlmFamily.Gamma(GlmLink.Log())
            );
            foreach (var (found, expected) in fit.ConfidenceIntervals().Zip(tame.With(Original()).ConfidenceIntervals()))
                found.ShouldBeNear(expected, 1e-7);
        }
    }

    [Fact]
    public void AGaussianMeanMayBeNegativeUnderTheReciprocalLink()
    {
        double[] y = [-1.1, -0.45, -0.36, -0.24];
        GlmFamily family = GlmFamily.Gaussian(GlmLink.Reciprocal());
        var fit = Likelihood.ForGeneralizedLinearModel([1, 2, 3, 4], y, family);
        fit.Estimate.ShouldBeNear([0.212014, -1.124632], 0, 1e-6);
        ConfidenceInterval mirrored = Likelihood
            .ForGeneralizedLinearModel([1.0, 2, 3, 4], y.Select(v => -v), family)
            .ConfidenceIntervals()[1];
        fit.ConfidenceIntervals()[1].ShouldBeNear(-mirrored.Upper, -mirrored.Lower, 1e-8);
    }

    [Fact]
    public void AMeanOutsideTheRangeIsRemarkedOn()
    {
        double[] x = [0, 1, 2, 3, 4, 5],
            y = [0, 0, 1, 2, 4, 7];
        Likelihood
            .ForGeneralizedLinearModel(x, y, GlmFamily.Poisson(GlmLink.Identity()))
            .Profile(1)
            .Test(3)
            .Remarks.Should()
            .ContainMatch("*row 0 *is -8.2*at least 0*log link*");
        Likelihood
            .ForGeneralizedLinearModel(x, y, GlmFamily.Poisson())
            .Profile(1)
            .Test(1)
            .Remarks.Should()
            .NotContainMatch("*fitted mean*");
        Likelihood
            .ForGeneralizedLinearModel(
                [0, 0, 0, 1, 1, 1, 2, 2, 4],
                [0, 0, 1, 0, 0, 1, 0, 1, 1],
                GlmFamily.Binomial(GlmLink.Log())
            )
            .Profile(1)
            .Test(0)
            .Remarks.Should()
            .ContainMatch("*row 8 *from 0 to 1*Poisson*risk ratios*");
    }

    [Fact]
    public void TheHighestOfSeveralMaximaIsTaken()
    {
        for (int seed = 0; seed < 40; seed++)
        {
            Random random = Draw.Source(seed);
            double[] x = Draw.Vector(8, random.Gaussian),
                y = Draw.Vector(8, () => Math.Exp(1.5 * random.Gaussian()));

            // Given the slope, the best intercept is known.
            double Squares(double slope) =>
                y.Sum(v => v * v)
                - Math.Pow(x.Zip(y, (a, v) => v * Math.Exp(slope * a)).Sum(), 2) / x.Sum(a => Math.Exp(2 * slope * a));
            double least = Enumerable.Range(-500, 1001).Min(k => Squares(k / 100.0));
            double found = Likelihood.ForGeneralizedLinearModel(x, y, GlmFamily.Gaussian(GlmLink.Log())).Estimate[1];
            Squares(found).Should().BeLessThan(least * (1 + 1e-9), $"seed {seed}");
        }
    }

    [Fact]
    public void SeparationIsNeverMissedNorInvented()
    {
        GlmLink[] links = [GlmLink.Logit(), GlmLink.Probit(), GlmLink.ComplementaryLogLog()];
        for (int seed = 0; seed < 600; seed++)
        {
            Random random = Draw.Source(seed);
            double[] x = [0, 1, 2, .. Draw.Vector(5, () => Math.Round(Math.Exp(seed % 4 * random.Gaussian())))],
                y = [seed % 2, 1 - seed % 2, .. x.Skip(2).Select(v => random.NextDouble() < v / 3 ? 1.0 : 0)];
            double[] ones = [.. x.Where((_, i) => y[i] == 1)],
                zeros = [.. x.Where((_, i) => y[i] == 0)];
            Likelihood Fit() => Likelihood.ForGeneralizedLinearModel(x, y, GlmFamily.Binomial(links[seed % 3]));
            if (ones.Min() >= zeros.Max() || zeros.Min() >= ones.Max())
                BadInputTests.Refused("y", "*separation*", Fit);
            else
                Fit().Estimate.Should().OnlyContain(value => Math.Abs(value) < 50);
        }
    }

    [Fact]
    public void ACoefficientThatRunsOffIsNoEstimate()
    {
        for (int seed = 0; seed < 10; seed++)
        {
            Random random = Draw.Source(seed);
            double[][] x = [.. Enumerable.Range(0, 12).Select(i => new[] { random.Gaussian(), i % 2 })];
            double[] y = [.. x.Select(row => row[1] == 1 ? -random.Skewed() : 3 + random.NextDouble())];
            FluentActions
                .Invoking(() => Likelihood.ForGeneralizedLinearModel(x, y, GlmFamily.Gaussian(GlmLink.Log())))
                .Should()
                .Throw<NonConvergenceException>()
                .WithMessage("*runs off*");
        }
    }

    [Fact]
    public void ASupremumAtInfinityIsNoRootThoughItsSlopeRoundsToZero()
    {
        // Lowering the first cell and raising the last costs their successes nothing in all, and suits the first's failures.
        double[][] x =
        [
            [0, 0],
            [0, 0],
            [1, 0],
            [1, 0],
            [0, 1],
            [0, 1],
            [1, 1],
        ];
        FluentActions
            .Invoking(() =>
                Likelihood.ForGeneralizedLinearModel(
                    x,
                    [0, 1, 0, 1, 0, 1, 1],
                    GlmFamily.Binomial(GlmLink.Log()),
                    weights: [5, 3, 11, 5, 1, 1, 3]
                )
            )
            .Should()
            .Throw<NonConvergenceException>()
            .WithMessage("*runs off*");
    }

    [Theory]
    [InlineData(1e-15)]
    [InlineData(1e15)]
    public void TheResponsesUnitsDoNotMatterToAPowerLink(double scale)
    {
        double[] x = [.. Examples.Rows.Select(row => row[0])],
            y = Examples.Y(Examples.Rows);
        ConfidenceInterval plain = Likelihood.ForGeneralizedLinearModel(x, y, GlmFamily.Gamma()).ConfidenceIntervals()[1];
        Likelihood
            .ForGeneralizedLinearModel(x, y.Select(v => scale * v), GlmFamily.Gamma())
            .ConfidenceIntervals()[1]
            .ShouldBeNear(plain.Lower / scale, plain.Upper / scale, 1e-8);
    }

    [Fact]
    public void ALinkThatCanHaveSeveralRootsIsNotTakenForConnected()
    {
        static Landscape Of(GlmFamily family) =>
            ((EquationModel)Likelihood.ForGeneralizedLinearModel([1, 2, 3, 4, 5], [1.0, 3, 2, 5, 4], family).Model)
                .Fit
                .Equations
                .Landscape;
        Of(GlmFamily.Poisson()).Should().Be(Landscape.Connected);
        Of(GlmFamily.Gaussian(GlmLink.Log())).Should().Be(Landscape.Unknown);
        Of(GlmFamily.Gamma(GlmLink.Identity())).Should().Be(Landscape.Unknown);
        Of(GlmFamily.Gaussian(GlmLink.Reciprocal())).Should().Be(Landscape.Unknown);
    }

    [Fact]
    public void AnOutlierThatTiesTheCoefficientsTogetherLeavesEachItsInterval()
    {
        double[] x = [0.4, 0.6, 1.2, -0.8, 0.2, -1.7, -0.5, 1.2],
            y = [6, 7, 5, 2, 2, 2, 5483, 5];
        var fit = Likelihood.ForGeneralizedLinearModel(x, y, GlmFamily.Gaussian(GlmLink.Reciprocal()));
        (1 / (fit.Estimate[0] - 0.5 * fit.Estimate[1])).ShouldBeNear(5483, 1e-6);
        Likelihood slope = fit.Profile(1).With(Original());
        slope.Statistic(slope.ConfidenceInterval(0.5).Lower).ShouldBeNear(0.454936423119572, 1e-5);
        fit.Invoking(joint => joint.Test(0, 0))
            .Should()
            .Throw<NotSupportedException>()
            .WithMessage("*function of the others*Use Profile*");
        BadInputTests.Refused("contrasts", "*row 1*", () => fit.Profile([
                [1, 2],
                [2, 4],
            ]));
    }
}
