namespace EmpiricalLikelihood.Tests.Inference;

public class SearchCancellationTests
{
    [Fact]
    public void ASearchStopsWithinAFewPassesOverTheRows()
    {
        const int Count = 200;
        using var source = new CancellationTokenSource();
        int calls = 0,
            last = int.MaxValue;
        double[] Variance(double[] row, double[] theta)
        {
            if (++calls == last)
                source.Cancel();
            return [row[0] - theta[0], Math.Pow(row[0] - theta[0], 2) - theta[1]];
        }

        Likelihood variance = Likelihood.ForEquations(Draw.Rows(Count, 1, Draw.Source(3).Gaussian), Variance, [0, 1]).Profile(1);
        last = calls + 2 * Count;
        Assert.Throws<OperationCanceledException>(() => variance.With(source.Token).ConfidenceInterval());

        // A step's numerical derivatives call the equations a few times a row.
        (calls - last).Should().BeLessThan(50 * Count);
        variance.ConfidenceInterval().Contains(variance.Estimate[0]).Should().BeTrue();
    }
}
