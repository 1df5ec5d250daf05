using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Calibrations;

/// <summary>Calibration at the edges: rare events, huge and tiny samples, large constants.</summary>
public class EdgeTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(20)]
    [Trait("Category", "Simulation")]
    public void ARareEventsIntervalIsAtMostTwiceClopperAndPearsons(int events)
    {
        foreach (double trials in new[] { 30, 100, 1e3, 1e4, 20_002, 1e5, 1e7, 1e9 })
        {
            double exact = ClopperPearson(events, trials, 0.025) - ClopperPearson(events - 1, trials, 0.975);
            List<Likelihood> forms = [Likelihood.ForMean([0.0, 1], [trials - events, events])];
            if (trials <= (events == 2 ? 20_002 : 1e3))
                forms.Add(Likelihood.ForMean(Enumerable.Range(0, (int)trials).Select(i => i < events ? 1.0 : 0)));
            foreach (Likelihood form in forms)
            {
                ConfidenceInterval interval = form.With(Calibration.Automatic()).ConfidenceInterval();
                ((interval.Upper - interval.Lower) / exact).Should().BeInRange(0.7, 2, $"{events} in {trials}");
                interval.Remarks.Should().NotContainMatch("*LikelihoodMethod.Extended()*");
            }
        }
    }

    [Fact]
    [Trait("Category", "Simulation")]
    public void AutomaticFollowsTheBootstrapUnderALargeConstant()
    {
        double[] values = Draw.Vector(1000, Draw.Source(3).Gaussian);
        Likelihood mean = Likelihood.ForMean(values),
            slope = Examples.Named("Linear regression, profile");
        foreach (
            Likelihood likelihood in new[]
            {
                mean.With(Bartlett(100)),
                mean.With(ExtendedSecondOrder(500)),
                mean.With(Adjusted(200)),
                mean.With(Balanced(50)),
                Likelihood.ForVariance(values).With(Bartlett(80)),
                slope.With(Bartlett(58.5)),
            }
        )
        {
            likelihood
                .With(Calibration.Automatic(1999))
                .ConfidenceInterval()
                .ShouldBeNear(likelihood.With(Calibration.Bootstrap(1999)).ConfidenceInterval(), 0.03);
        }
    }

    [Theory]
    [InlineData(1.5e10)]
    [InlineData(1.5e14)]
    [InlineData(1.5e16)]
    public void FTendsToChiSquare(double total)
    {
        var likelihood = Likelihood.ForMean(Draw.Rows(20, 3, Draw.Source(1).Skewed), Enumerable.Repeat(total / 20, 20));
        Likelihood f = likelihood.With(Calibration.F());
        f.ConfidenceRegion().CriticalValue.ShouldBeNear(likelihood.ConfidenceRegion().CriticalValue, 1e-9);
        f.Test(likelihood.Edge()).PValue.ShouldBeNear(likelihood.Test(likelihood.Edge()).PValue, 1e-8);
    }

    [Theory]
    [InlineData(999_000)]
    [InlineData(1_001_000)]
    [InlineData(1e8)]
    public void FInTwoDimensionsKeepsItsClosedFormInLargeSamples(double n) =>
        Likelihood
            .ForMean(Draw.Rows(20, 2, Draw.Source(1).Skewed), Enumerable.Repeat(n / 20, 20))
            .With(Calibration.F())
            .ConfidenceRegion()
            .CriticalValue.ShouldBeNear((n - 1) * MathNet.Numerics.SpecialFunctions.Expm1(-2 * Math.Log(0.05) / (n - 2)), 1e-8);

    [Fact]
    public void FRemarksOnFewRowsForItsEquations() =>
        Likelihood
            .ForLinearRegression(Draw.Rows(8, 5, Draw.Source(1).Gaussian), Draw.Vector(8, Draw.Source(2).Gaussian))
            .Profile(1)
            .With(Calibration.F())
            .Test(0)
            .Remarks.Should()
            .ContainMatch("n/d = 1.33 is below 5 (d = 6 equations), where F calibration*Automatic()*");

    [Fact]
    public void ADifferenceThatRestsOnFewRowsIsRemarkedOn()
    {
        double[] few = [1, 2, 3, 4, 5],
            many = [.. Enumerable.Range(0, 100).Select(i => i % 2 * 2.0)];

        // The variances of the means are 2/5 and 1/100, so Welch's size is 0.41²/(0.4²/5 + 0.01²/100).
        Likelihood.ForMeanDifference(few, many).Test(0).Remarks.Should().ContainMatch("*effective n = 5.25*Automatic()*");
        Likelihood.ForMeanDifference(many[..20], many).Test(0).Remarks.Should().BeEmpty();
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task AProgressCallbackMayAskTheSameLikelihood(int threads)
    {
        Likelihood likelihood = null;
        var answers = new List<double>();
        void Ask()
        {
            answers.Add(likelihood.Test(0.1).PValue);
            var other = new Thread(() => answers.Add(likelihood.Test(0.1).PValue));
            other.Start();
            other.Join();
        }

        likelihood = Examples.Named("Variance").With(Calibration.Bootstrap(199, 0, threads, new Recorder(Ask)));
        double p = await Task.Run(() => likelihood.Test(0.1).PValue).WaitAsync(TimeSpan.FromMinutes(1));
        answers.Should().NotBeEmpty().And.AllBeEquivalentTo(p);
    }

    /// <summary>The chance of an event at which at most so many have a given probability, by bisection on the binomial sum.</summary>
    private static double ClopperPearson(int events, double trials, double probability)
    {
        double AtMost(double chance)
        {
            double term = Math.Exp(trials * MathNet.Numerics.SpecialFunctions.Log1p(-chance)),
                sum = term;
            for (int k = 0; k < events; k++)
                sum += term *= (trials - k) / (k + 1) * chance / (1 - chance);
            return sum;
        }

        var (low, high) = (0.0, Math.Min(1, 100 / trials));
        for (int step = 0; step < 60; step++)
            (low, high) = AtMost((low + high) / 2) > probability ? ((low + high) / 2, high) : (low, (low + high) / 2);
        return low;
    }
}
