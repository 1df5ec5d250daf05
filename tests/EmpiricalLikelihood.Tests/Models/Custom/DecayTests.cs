namespace EmpiricalLikelihood.Tests.Models;

/// <summary>y = a exp(−b x) as equations. A summary tests a = 0, where b is not identified.</summary>
public class DecayTests
{
    [Theory]
    [InlineData(15)]
    [InlineData(20)]
    [InlineData(30)]
    [InlineData(45)]
    public void ASummaryHasEveryIntervalAndTest(int count)
    {
        for (int start = 0; start < 100; start += 20)
        {
            IEnumerable<double[]> rows =
                from i in Enumerable.Range(start, count)
                let x = 4 * (0.618034 * (i + 1) % 1)
                select new[] { x, 5 * Math.Exp(-0.7 * x) + 0.35 * Examples.Noise(i) };

            foreach (SummaryRow row in Likelihood.ForEquations(rows, Scores, [4, 1]).Summary().Rows)
            {
                row.Interval.Lower.Should().BeInRange(row.Estimate / 2, row.Estimate, $"the rows start at {start}");
                row.Interval.Upper.Should().BeInRange(row.Estimate, 2 * row.Estimate, $"the rows start at {start}");
                row.Test.PValue.Should().BeLessThan(0.001, $"the rows start at {start}");
            }
        }
    }

    private static double[] Scores(double[] row, double[] theta)
    {
        double share = Math.Exp(-theta[1] * row[0]),
            error = row[1] - theta[0] * share;
        return [error * share, -error * theta[0] * row[0] * share];
    }
}
