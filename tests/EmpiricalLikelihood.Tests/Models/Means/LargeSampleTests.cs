using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Models;

public class LargeSampleTests
{
    private static readonly double[][] Rows = Draw.Rows(1000, 3, Draw.Source(8).Skewed);
    private static readonly Likelihood Repeated = Likelihood.ForMean(Enumerable.Repeat(Rows, 150).SelectMany(rows => rows));

    [Theory]
    [InlineData(1.01)]
    [InlineData(0.1)]
    [InlineData(-50)]
    public void ThreadsDoNotChangeABitAndCopiesScaleTheStatistic(double x)
    {
        foreach (LikelihoodMethod method in new[] { Original(), Extended() })
        {
            double On(int threads) =>
                Repeated.With(method).With(new SolverOptions(maxDegreeOfParallelism: threads)).Statistic(x, 1, 1);
            On(5).Should().Be(On(1)).And.Be(On(2));
            On(2).ShouldBeNear(150 * Likelihood.ForMean(Rows).With(method).Statistic(x, 1, 1), 1e-11);
        }
    }

    [Fact]
    public void ManyCopiesOfASampleScaleItsStatisticOutsideTheHull()
    {
        foreach (var (rows, random) in Draw.Awkward(40))
        {
            int copies = 4000 / rows.Length + 1;
            Likelihood small = Likelihood.ForMean(rows),
                large = Likelihood.ForMean(rows.SelectMany(row => Enumerable.Repeat(row, copies)));
            double[] edge = [.. small.Evaluate(small.Estimate.Toward(random.Inside(rows), 1e9)).Preimage];
            foreach (double[] theta in new[] { 0.9, 3, 9, 25, 1e3 }.Select(factor => small.Estimate.Toward(edge, factor)))
            {
                large.Statistic(theta).ShouldBeNear(copies * small.Statistic(theta), 1e-10);
                large.Evaluate(theta).Weights.Sum().ShouldBeNear(1, 1e-10);
            }
        }
    }

    [Fact]
    public void AStatisticOnOneThreadAllocatesNothingAtAnySize()
    {
        Likelihood likelihood = Repeated.With(new SolverOptions(maxDegreeOfParallelism: 1));
        Allocation.Of(() => likelihood.Statistic(1.01, 1, 1)).Should().Be(0);
        Likelihood middling = Likelihood.ForMean(Draw.Rows(3000, 2, Draw.Source(1).Skewed));
        Allocation.Of(() => middling.Statistic(-2, 3)).Should().Be(0);
    }

    [Fact]
    public void ConstructionTakesTwiceTheData()
    {
        double[] values = Draw.Vector(500_000, Draw.Source(1).Skewed);
        (Allocation.Of(() => Likelihood.ForMean(values)) / 10.0 / (8 * values.Length)).Should().BeInRange(2, 2.01);
    }

    [Fact]
    public void BothSumsForTheBartlettConstantAgree()
    {
        // Repeating the rows keeps the plug-in constant, and makes the sum over pairs of rows the longer one.
        double[][] rows = Draw.Rows(300, 30, Draw.Source(2).Skewed);
        BartlettConstant.PlugIn(rows).ShouldBeNear(BartlettConstant.PlugIn(rows.Concat(rows)), 1e-11);
        Likelihood
            .ForMean(rows, rows.Select(_ => 2.0))
            .Model.Bartlett.Estimate.ShouldBeNear(BartlettConstant.Estimate(rows.Concat(rows)), 1e-9);
    }
}
