namespace EmpiricalLikelihood.Tests.Models;

/// <summary>A function may ignore a sample near the estimate, and yet depend on it within the region.</summary>
public class HiddenDependenceTests
{
    private static readonly Likelihood Steady = Likelihood.ForMean([10.9, 11, 11.1, 10.8, 11.2, 11, 10.9, 11.1]),
        Noisy = Likelihood.ForMean(new[] { 12, 0, 31, 8, 0, 22, 15, 0, 9, 44, 18, 0, 27, 11, 6 }.Select(value => value + 1.5));

    [Fact]
    public void TheLesserOfTwoMeansMayBeEither()
    {
        foreach (ConfidenceInterval interval in InBothOrders(Math.Min))
            new[] { interval.Lower, interval.Upper }.ShouldBeNear([8.19, 11.1045], 0, 0.005);
    }

    [Fact]
    public void ASmoothHingeIsTheSameInEitherOrder()
    {
        ConfidenceInterval[] intervals = InBothOrders((steady, noisy) => steady - Math.Pow(Math.Max(0, steady - noisy), 2));

        intervals[0].ShouldBeNear(intervals[1], 1e-6);
        intervals[0].Lower.Should().BeLessThan(9);
    }

    private static ConfidenceInterval[] InBothOrders(Func<double, double, double> function) =>
        [
            Likelihood.ForIndependentSamples(Steady, Noisy).Profile(m => function(m[0], m[1])).ConfidenceInterval(),
            Likelihood.ForIndependentSamples(Noisy, Steady).Profile(m => function(m[1], m[0])).ConfidenceInterval(),
        ];
}
