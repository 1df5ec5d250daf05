using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Models;

/// <summary>One value that dwarfs the rest makes the estimating values nearly dependent, but identifies as much as ever.</summary>
public class HugeValueTests
{
    private static readonly double[] Plain = [1, 3, 2, 5, 4, 7];

    public static TheoryData<double> Sizes => [.. Enumerable.Range(4, 27).Select(k => Math.Pow(10, k / 2.0))];

    [Theory]
    [MemberData(nameof(Sizes))]
    public void TheEstimatesAreThoseOfTheFormulas(double huge)
    {
        double[] values = With(huge);
        double own = Covariance(values, values),
            plain = Covariance(Plain, Plain),
            shared = Covariance(values, Plain);
        Likelihood.ForLinearRegression(values, Plain).Estimate[1].ShouldBeNear(shared / own, 1e-12);
        Likelihood.ForLinearRegression(Plain, values).Estimate[1].ShouldBeNear(shared / plain, 1e-12);
        Likelihood.ForVariance(values).Estimate[0].ShouldBeNear(own, 1e-12);
        Likelihood.ForCorrelation(values, Plain).Estimate[0].ShouldBeNear(shared / Math.Sqrt(own * plain), 1e-12);
        Likelihood.ForCorrelation(Plain, values).Estimate[0].ShouldBeNear(shared / Math.Sqrt(own * plain), 1e-12);
    }

    [Theory]
    [InlineData(1e11)]
    [InlineData(1e12)]
    public void TheIntervalsReachTheirLimits(double huge)
    {
        // The line passes through the huge row, at height 7, and through the others' mean.
        ConfidenceInterval mean = Interval(Likelihood.ForMean(Plain[..5]));
        Interval(Likelihood.ForLinearRegression(With(huge), Plain).Profile(1))
            .ShouldBeNear((7 - mean.Upper) / huge, (7 - mean.Lower) / huge, 1e-7);

        double[] indicator = [0, 0, 0, 0, 0, 1];
        double share = Interval(Likelihood.ForMean(indicator)).Lower;

        // The upper end is the variance's maximum, where the profile is vertical and the search has about six digits.
        ConfidenceInterval variance = Interval(Likelihood.ForVariance(With(huge)));
        variance.Lower.ShouldBeNear(share * (1 - share) * huge * huge, 1e-7);
        variance.Upper.ShouldBeNear(huge * huge / 4, 1e-5);
        Interval(Likelihood.ForCorrelation(With(huge), Plain))
            .ShouldBeNear(Interval(Likelihood.ForCorrelation(indicator, Plain)), 1e-7);
    }

    private static double[] With(double huge) => [1, 2, 3, 4, 5, huge];

    private static ConfidenceInterval Interval(Likelihood likelihood) => likelihood.With(Original()).ConfidenceInterval();

    private static double Covariance(double[] x, double[] y) =>
        x.Zip(y, (a, b) => (a - x.Average()) * (b - y.Average())).Average();
}
