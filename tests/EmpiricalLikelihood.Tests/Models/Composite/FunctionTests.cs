using EmpiricalLikelihood.Tests.Data;
using MathNet.Numerics.Distributions;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Models;

public class FunctionTests
{
    private static readonly Likelihood Mean = Examples.Named("Mean");

    public static TheoryData<string> Models => ["Mean", "Linear regression", "Generalized linear model", "Equations"];

    /// <summary>The test rejects just outside each finite end of each piece, and not just inside it.</summary>
    internal static void ShouldAgreeWithItsTest(Likelihood likelihood, double level = 0.95, double share = 1e-6)
    {
        ConfidenceInterval set = likelihood.ConfidenceInterval(level);
        ConfidenceRegion region = likelihood.ConfidenceRegion(level);
        double[] ends = [.. set.Pieces.SelectMany(piece => new[] { piece.Lower, piece.Upper }).Where(double.IsFinite)];
        double centre = double.IsFinite(set.Estimate) ? set.Estimate : 0;
        foreach (
            double value in ends.SelectMany(end =>
                    new[] { -share, share, -0.3, 3 }.Select(step => end + step * (Math.Abs(end - centre) + share))
                )
                .Append(-1e4)
                .Append(1e4)
        )
        {
            (likelihood.Test(value).PValue > 1 - level + 1e-12).Should().Be(set.Contains(value), $"{value} in {set}");
            region.Contains(value).Should().Be(set.Contains(value), $"{value} in {set}");
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void ALinearFunctionIsTheProfile(string name)
    {
        Likelihood model = Examples.Named(name);
        double[] contrast = [2, -1, .. new double[model.Dimension - 2]];
        foreach (
            Likelihood each in new[]
            {
                model,
                model.With(Original()),
                model.With(Adjusted()),
                model.With(Calibration.Automatic(99)),
            }
        )
        {
            Likelihood function = each.Profile(b => 2 * b[0] - b[1] + 5),
                profile = each.Profile([contrast]);
            ConfidenceInterval expected = profile.ConfidenceInterval();
            function.ConfidenceInterval().ShouldBeNear(expected.Lower + 5, expected.Upper + 5, 1e-8);
            function.Statistic(expected.Upper + 5.01).ShouldBeNear(profile.Statistic(expected.Upper + 0.01), 1e-7);
        }
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void ExpOfACoefficientHasExpOfItsInterval(string name)
    {
        foreach (Alternative alternative in Enum.GetValues<Alternative>())
        {
            Likelihood model = Examples.Named(name).With(alternative).With(Calibration.Bootstrap(99));
            ConfidenceInterval own = model.Profile(1).ConfidenceInterval();
            model.Profile(b => Math.Exp(b[1])).ConfidenceInterval().ShouldBeNear(Math.Exp(own.Lower), Math.Exp(own.Upper), 0);
        }
    }

    [Fact]
    public void AFallingFunctionSwapsTheSides()
    {
        Likelihood model = Mean.Profile(2).With(Calibration.Automatic(199));
        model
            .Profile(m => Math.Exp(-m[0]))
            .With(Alternative.Greater)
            .Test(Math.Exp(-3.2))
            .PValue.Should()
            .Be(model.With(Alternative.Less).Test(3.2).PValue);
    }

    [Fact]
    public void ARatioIsFiellersEquation()
    {
        int split = 0;
        for (int seed = 0; seed < 20; seed++)
        {
            Random random = Draw.Source(seed);
            double[][] rows =
            [
                .. Draw.Rows(6 + seed % 20, 2, random.Gaussian).Select(row => new[] { row[0] + 1, row[1] + seed % 3 * 0.3 }),
            ];
            Likelihood ratio = Likelihood.ForMean(rows).Profile(m => m[0] / m[1]);
            ShouldAgreeWithItsTest(ratio);
            ratio = ratio.With(Original());
            ShouldAgreeWithItsTest(ratio);
            split += ratio.ConfidenceInterval().Pieces.Count - 1;
            foreach (double theta in new[] { -30, -2, 0, 1, 4, 200 })
            {
                double expected = Likelihood.ForMean(rows.Select(row => row[0] - theta * row[1])).With(Original()).Statistic(0);
                ratio.Statistic(theta).ShouldBeNear(expected, 1e-7, 1e-10, $"seed {seed} at {theta}");
            }
        }
        split.Should().BeGreaterThan(3);
    }

    /// <summary>This region has a horn that no ray from the estimate reaches, and the ratio's low values are on it.</summary>
    [Fact]
    public void AProductOfCoefficientsReachesBeyondItsSaddle()
    {
        int[] counts = [45, 36, 39, 67];
        int[] cells = [.. counts.SelectMany((count, cell) => Enumerable.Repeat(cell, count))];
        Likelihood probit = Likelihood
            .ForGeneralizedLinearModel(
                cells.Select(cell => cell < 2 ? 0.0 : 1),
                cells.Select(cell => cell % 2 * 1.0),
                GlmFamily.Binomial(GlmLink.Probit())
            )
            .With(Original());
        double critical = probit.Profile(0).ConfidenceRegion(0.99).CriticalValue;
        double[] products = [.. probit.ConfidenceRegion(1 - Math.Exp(-critical / 2)).Outline(500).Select(b => b[0] * b[1])];

        probit.Profile(b => b[0] * b[1]).ConfidenceInterval(0.99).ShouldBeNear(products.Min(), products.Max(), 1e-3);
    }

    [Fact]
    public void ARatioOfCoefficientsIsFiellersContrast()
    {
        var line = Likelihood.ForLinearRegression(
            [-1.162, 0.078, -1.236, -0.851, -1.129, -1.397],
            [-1.387, 1.077, -2.042, -1.129, -0.619, -4.096]
        );
        foreach (Likelihood each in new[] { line, line.With(Original()) })
        {
            Likelihood ratio = each.Profile(b => b[0] / b[1]);
            foreach (double theta in new[] { -3, 0, 0.9 })
            {
                Evaluation expected = each.Profile([
                            [1, -theta],
                        ])
                        .Evaluate(0),
                    actual = ratio.Evaluate(theta);
                actual.Statistic.ShouldBeNear(expected.Statistic, 1e-8);
                actual.Weights.ShouldBeNear(expected.Weights, 1e-4);
                actual.Gradient[0].ShouldBeNear((ratio.Statistic(theta + 1e-4) - ratio.Statistic(theta - 1e-4)) / 2e-4, 1e-4);
            }
        }
    }

    [Fact]
    public void AVarianceIsAFunctionOfTwoMoments()
    {
        double[] values = Draw.Vector(15, Draw.Source(4).Skewed);
        Likelihood moments = Likelihood
                .ForMean(values.Select(y => new[] { y, y * y }))
                .With(Original())
                .Profile(m => m[1] - m[0] * m[0]),
            variance = Likelihood.ForVariance(values).With(Original());
        moments.ConfidenceInterval(0.999).ShouldBeNear(variance.ConfidenceInterval(0.999), 1e-9);
        foreach (double factor in new[] { 0.1, 0.5, 1.5, 3, 1000 })
        {
            moments
                .Statistic(factor * variance.Estimate[0])
                .ShouldBeNear(variance.Statistic(factor * variance.Estimate[0]), 1e-7);
        }
    }

    [Fact]
    public void AnExtremeMayLieInsideTheRegionOrInAnotherCorner()
    {
        ConfidenceInterval own = Mean.Profile(0).ConfidenceInterval();
        double inside = own.Estimate + 0.3 * (own.Upper - own.Estimate);
        Likelihood square = Mean.Profile(m => Math.Pow(m[0] - inside, 2));
        square.ConfidenceInterval().ShouldBeNear(0, Math.Pow(own.Lower - inside, 2), 1e-9);
        square.Test(-1).PValue.Should().Be(0);
        ConfidenceInterval spike = Mean.Profile(m => 1 / Math.Pow(m[0] - inside, 2)).ConfidenceInterval();
        new[] { spike.Lower, spike.Upper }.ShouldBeNear([1 / Math.Pow(own.Lower - inside, 2), double.PositiveInfinity], 1e-9);

        for (int seed = 0; seed < 20; seed += 2)
        {
            Random random = Draw.Source(seed);
            var pair = Likelihood.ForMean(Draw.Rows(12, 2, () => random.Skewed() - 1));
            double[] products =
            [
                .. pair.ConfidenceRegion(1 - Math.Exp(-pair.Profile(0).ConfidenceRegion().CriticalValue / 2))
                    .Outline(2000)
                    .Select(point => point[0] * point[1]),
            ];
            pair.Profile(m => m[0] * m[1]).ConfidenceInterval().ShouldBeNear(products.Min(), products.Max(), 1e-4);
            ShouldAgreeWithItsTest(pair.Profile(m => m[0] * m[1]));
        }
    }

    [Fact]
    public void FunctionsCompose()
    {
        Likelihood whole = Mean.Profile(m => Math.Exp(m[0] / m[2]));
        Mean.Profile(0, 2)
            .Profile(m => m[0] / m[1])
            .Profile(r => Math.Exp(r[0]))
            .ConfidenceInterval()
            .ShouldBeNear(whole.ConfidenceInterval(), 1e-9);
        whole
            .Profile([
                [2.0],
            ])
            .Statistic(2.2)
            .ShouldBeNear(whole.Statistic(1.1), 1e-8);
    }

    [Fact]
    public void AFunctionIsAskedOnlyInsideTheKnownSpace()
    {
        bool wasOutside = false;
        Likelihood deviation = Likelihood
            .ForVariance([1.0, 2, 3, 4, 40])
            .Profile(v =>
            {
                wasOutside |= v[0] < 0;
                return Math.Sqrt(v[0]);
            });
        deviation.ConfidenceInterval().Lower.Should().Be(0);
        deviation.Test(-1).PValue.Should().Be(0);
        wasOutside.Should().BeFalse();
    }

    /// <summary>Either proportion can reach its bound alone, sooner than both do together on the way that symmetry suggests.</summary>
    [Fact]
    public void ATestOfAFunctionsLeastValueFindsTheNearestWayThere()
    {
        Likelihood odds = Likelihood
            .ForIndependentSamples(Likelihood.ForProportion(4, 5), Likelihood.ForProportion(1, 5))
            .Profile(p => p[1] / (1 - p[1]) * (1 - p[0]) / p[0]);

        odds.Statistic(0.0).ShouldBeNear(odds.Statistic(1e-8), 1e-5);
    }

    /// <summary>Under the original likelihood, b/a is ψ exactly where the mean of b − ψ a is 0.</summary>
    [Theory]
    [InlineData(1e-4)]
    [InlineData(-1e-7)]
    [InlineData(1e-14)]
    public void ARatioWhoseDenominatorIsAllButZeroHasItsTwoPieces(double denominator)
    {
        var random = new Random(1);
        double[] a = [.. Enumerable.Range(0, 20).Select(_ => random.NextDouble())];
        double[][] rows = Array.ConvertAll(a, value => new[] { value - a.Average() + denominator, random.NextDouble() });
        Likelihood ratio = Likelihood.ForMean(rows).With(LikelihoodMethod.Original()).Profile(m => m[1] / m[0]);
        IReadOnlyList<ConfidenceInterval> pieces = ratio.ConfidenceInterval().Pieces;

        pieces.Should().HaveCount(2);
        foreach (double end in (double[])[pieces[0].Upper, pieces[1].Lower])
        {
            Likelihood gap = Likelihood.ForMean(Array.ConvertAll(rows, row => row[1] - end * row[0]));
            gap.With(LikelihoodMethod.Original()).Test(0).PValue.ShouldBeNear(0.05, 1e-8);
            ratio.Test(end).PValue.ShouldBeNear(0.05, 1e-8);
        }
    }

    [Fact]
    public void AFunctionThatIsNaNOrFlatIsRefused()
    {
        double[] at = [.. Mean.Estimate];
        BadInputTests.Refused("function", "function is NaN at *which is the estimate*", () => Mean.Profile(m => Math.Log(-m[2])));
        BadInputTests.Refused("function", "*is flat there*", () => Mean.Profile(_ => 1));
        BadInputTests.Refused("function", "*is flat there*", () => Mean.Profile(m => (m[0] - at[0]) * (m[1] - at[1])));
        BadInputTests.Refused("function", "*is flat there*", () => Mean.Profile(m => Math.Cos(m[2] - at[2])));
        foreach (
            Func<double[], double> function in new Func<double[], double>[]
            {
                m => Math.Sqrt(m[0] - at[0] + 0.1),
                m => Math.Sqrt(m[0] - at[0] + 0.1) * m[2],
            }
        )
        {
            BadInputTests.Refused("function", "function is NaN at *where the answer needs it*Within*", () =>
                Mean.Profile(function).ConfidenceInterval()
            );
            Mean.Profile(function).With(Alternative.Less).ConfidenceInterval().Upper.Should().BeInRange(0.4, 2);
        }
    }

    [Fact]
    public void TheCallersOwnExceptionComesThrough()
    {
        double limit = Mean.Estimate[0] + 0.1;
        Assert.Throws<FormatException>(() => Mean.Profile(_ => throw new FormatException()));
        Assert.Throws<FormatException>(() =>
            Mean.Profile(m => m[0] > limit ? throw new FormatException() : m[0]).ConfidenceInterval()
        );
        Assert.Throws<FormatException>(() =>
            Mean.Profile(m => m[0] > limit ? throw new FormatException() : m[0] / m[2]).ConfidenceInterval()
        );
    }

    [Fact]
    public void ASquaresIntervalHoldsZeroIfItsTestDoes()
    {
        Likelihood square = Likelihood.ForMean([-1.0, 1.2, 0.4, -0.6, 0.9, 0.1, -0.3, 1.5, -1.1, 0.8]).Profile(m => m[0] * m[0]);
        square.Test(0).PValue.Should().BeGreaterThan(0.4);
        square.ConfidenceInterval().Lower.Should().Be(0);
    }
}
