using static EmpiricalLikelihood.Likelihood;
using static EmpiricalLikelihood.Tests.Data.BadInputTests;

namespace EmpiricalLikelihood.Tests.Data;

/// <summary>Input is read, and spoken of, as the caller wrote it.</summary>
public class CallersInputTests
{
    private static readonly double[] Three = [1, 2, 4];

    [Theory]
    [InlineData(1, 1)]
    [InlineData(-1, -1)]
    [InlineData(0, 5)]
    public void ATableMayStartAtAnyIndex(int top, int left)
    {
        double[][] rows = Draw.Rows(12, 2, Draw.Source(1).Skewed);
        double[] y = Draw.Vector(12, Draw.Source(2).Skewed);
        var table = (double[,])Array.CreateInstance(typeof(double), [12, 2], [top, left]);
        for (int i = 0; i < 24; i++)
            table[top + i / 2, left + i % 2] = rows[i / 2][i % 2];

        ForMean(table).Estimate.Should().Equal(ForMean(rows).Estimate);
        ForMeanDifference(table, table).Statistic(0.1, 0.2).Should().Be(ForMeanDifference(rows, rows).Statistic(0.1, 0.2));
        ForLinearRegression(table, y).Estimate.Should().Equal(ForLinearRegression(rows, y).Estimate);
        ForGeneralizedLinearModel(table, y, GlmFamily.Poisson())
            .Estimate.Should()
            .Equal(ForGeneralizedLinearModel(rows, y, GlmFamily.Poisson()).Estimate);
        ForEquations(table, (row, theta) => [row[1] - theta[0]], [1.0])
            .Estimate[0]
            .ShouldBeNear(rows.Average(row => row[1]), 1e-9);
        BartlettConstant.Estimate(table).Should().Be(BartlettConstant.Estimate(rows));
        BartlettConstant.PlugIn(table).Should().Be(BartlettConstant.PlugIn(rows));
    }

    [Fact]
    public void ProportionsWeightedByTheirTrialsGetARemarkWhoseAdviceWorks()
    {
        double[] x = [1, 2, 3, 4],
            y = [0.1, 0.3, 0.6, 0.8];
        Slope(x, y, [10, 10, 10, 10]).Remarks.Should().ContainMatch("*repeated rows*successes*failures*");
        Slope(x, y, null).Remarks.Should().NotContainMatch("*repeated rows*");

        ConfidenceInterval trials = Slope([.. x, .. x], [1, 1, 1, 1, 0, 0, 0, 0], [1, 3, 6, 8, 9, 7, 4, 2]);
        trials.Remarks.Should().NotContainMatch("*repeated rows*");
        trials.Lower.ShouldBeNear(0.466, 0, 1e-3);
        trials.Upper.ShouldBeNear(2.121, 0, 1e-3);

        static ConfidenceInterval Slope(double[] x, double[] y, double[] weights) =>
            ForGeneralizedLinearModel(x, y, GlmFamily.Binomial(), weights: weights).Profile(1).ConfidenceInterval();
    }

    [Fact]
    public void TooFewRowsAreCountedAsTheCallerGaveThem()
    {
        Refused("x", "x has 2 rows, but 3 are needed for 2 coefficients. (*", () =>
            ForGeneralizedLinearModel([0.0, 1], [15.0, 41], GlmFamily.Poisson())
        );
        Refused("x", "*It has 3 columns*", () => ForLinearRegression(new[] { Three, Three }, [1.0, 2]));
        Refused("first", "first has 1 row, but 3 are needed for a correlation. (*", () => ForCorrelation([1.0], [2.0]));
        Refused("first", "first has 1 row, but 2 are needed for a mean. (*", () => ForMeanDifference([1.0], Three));
        Refused("values", "values has 1 row of positive weight, but 2 are needed for a mean. (*", () =>
            ForMean(Three, [0, 5, 0])
        );
        Refused("values", "values has 1 row, but*", () => ForMean([1.0], [5]));
        Refused("rows", "*1 row of positive weight*the mean of 3 columns. (*", () =>
            ForMean(new[] { Three, Three, Three, Three }, [1, 0, 0, 0])
        );
        Refused("secondWeights", "*sum to 1.5, but 2*", () => ForMeanDifference(Three, Three, secondWeights: [0.5, 0.5, 0.5]));
        Refused("weights", "*sum to 1.99999*, but 2*", () => ForMean(Three, [1, 0.5, 0.499999]));
        Refused("rows", "rows has * of 1001 columns; the limit is 1000 columns.*", () =>
            ForMean(Three.Select(_ => new double[1001]))
        );
    }

    [Fact]
    public void DataThatVaryOnlyInRowsOfNoWeightAreNotJustCalledConstant()
    {
        double[] values = [1, 1, 1, 2],
            other = [1, 2, 4, 3],
            weights = [1, 1, 1, 0];
        const string Message = "*constant*Rows of weight 0 do not count*";
        Refused("values", Message, () => ForMean(values, weights));
        Refused("values", Message, () => ForVariance(values, weights));
        Refused("values", Message, () => ForQuantile(values, 0.5, weights));
        Refused("second", Message, () => ForCorrelation(other, values, weights));
        Refused("second", Message, () => ForMeanDifference(values, values, weights, weights));
        Refused("x", Message, () => ForLinearRegression(values, other, weights: weights));
    }

    [Fact]
    public void TheCauseNamedIsTheCallersOwn()
    {
        double[][] flat =

            [
                [1, 5],
                [2, 5],
                [4, 5],
            ],
            varied =

            [
                [1, 2],
                [3, 1],
                [2, 7e10],
            ];
        Refused("contrasts", "In contrasts, row 0*beyond the range*", () => ForMean(varied)
                .Profile([
                    [0, 1e300],
                ]));
        Refused("y", "*y is 0 in every row*", () => ForGeneralizedLinearModel(Three, [0.0, 0, 0], GlmFamily.Poisson()));
        Refused("x", "A coefficient is beyond*", () => ForLinearRegression([1e-300, 2e-300, 3e-300], [1e300, 3e300, 2e300]));
        Refused("values", "*not between 1e-300 and 1e300*", () => ForVariance([1e-152, 2e-152, 4e-152]));
        Refused("y", "*one row a coefficient*successes*", () =>
            ForGeneralizedLinearModel([0.0, 1], [0.2, 0.6], GlmFamily.Binomial(), weights: [50, 50])
        );
        Refused("trueValue", "trueValue is empty*", () => CoverageStudy.ForMean(_ => [1], [], 5));
        Refused("population", "population returned null*", () => CoverageStudy.ForMean(_ => null, [0], 5).Run(1));
        ForMeanDifference(flat, varied)
            .Profile(1)
            .ConfidenceInterval()
            .Remarks.Should()
            .ContainMatch("*no spread in the profiled parameter*");
    }
}
