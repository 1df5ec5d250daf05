namespace EmpiricalLikelihood.Tests.Inference;

public class CaseInfluenceTests
{
    private static readonly double[][] Rows = Examples.Rows;

    private static readonly double[] Y = Examples.Y(Rows);

    public static TheoryData<string> Names =>
        [.. Examples.All.Keys.Where(name => name != "Mean difference"), "Other function", "Monotone function of one parameter"];

    [Theory]
    [MemberData(nameof(Names))]
    public void ARowsInfluenceIsTheStatisticAtTheEstimateWithoutIt(string name)
    {
        Func<double[][], double[], Likelihood> model = Examples.All.GetValueOrDefault(name) ?? Examples.Composed[name];
        double[] weights = [.. Rows.Select((_, i) => (double)(i % 3))];
        Likelihood fit = model(Rows, weights);
        fit.CaseInfluence()
            .Take(12)
            .ShouldBeNear(
                Enumerable
                    .Range(0, 12)
                    .Select(row => fit.Statistic(model(Rows, [.. weights.Select((w, i) => i == row ? 0 : w)]).Estimate)),
                1e-7
            );
    }

    [Theory]
    [InlineData("Mean")]
    [InlineData("Quantile")]
    [InlineData("Generalized linear model, profile")]
    public void AClusterGoesWhole(string name)
    {
        int[] labels = [.. Rows.Select((_, i) => i * i % 31)];
        Likelihood fit = Examples.Named(name).ClusteredBy(labels);
        fit.CaseInfluence()
            .ShouldBeNear(
                labels
                    .Distinct()
                    .Select(label =>
                        fit.Statistic(Examples.All[name]([.. Rows.Where((_, i) => labels[i] != label)], null).Estimate)
                    ),
                1e-7
            );
    }

    /// <summary>Sixty clusters are the rows, 21 keep within the groups, and 20 cross them.</summary>
    [Theory]
    [InlineData(60)]
    [InlineData(21)]
    [InlineData(20)]
    public void GroupsKeepTheOrderOfTheRowsGiven(int count)
    {
        Likelihood groups = Likelihood.ForGroupMeans(Y, Y.Select((_, i) => i % 3)).Profile(m => m[1] / m[0]),
            fit = count == 60 ? groups : groups.ClusteredBy(Y.Select((_, i) => i % count));
        double Mean(int group, int omitted) => Y.Where((_, i) => i % 3 == group && i % count != omitted).Average();
        fit.CaseInfluence()
            .ShouldBeNear(Enumerable.Range(0, count).Select(k => fit.Statistic(Mean(1, k) / Mean(0, k))), 1e-7, absolute: 1e-20);
    }

    [Fact]
    public void TwoSamplesComeOneAfterTheOther()
    {
        var fit = Likelihood.ForMeanDifference(Y[..20], Y[20..]);
        fit.CaseInfluence()[25].ShouldBeNear(fit.Statistic(Y[..20].Average() - Y[20..].Where((_, i) => i != 5).Average()), 1e-10);
    }

    [Fact]
    public void AStatisticIsContinuousWhereTheOtherResidualsAreRounding()
    {
        var line = Likelihood.ForLinearRegression([1.0, 2, 3, 4, 5, 6, 7, 8], [1, 2, 3, 9, 5, 6, 7, 8]);
        foreach (int a in Enumerable.Range(-20, 41))
        {
            foreach (int b in Enumerable.Range(-6, 13))
                line.Statistic(a * 2.2e-16, 1 + b * 1.1e-16).ShouldBeNear(line.Statistic(1e-9, 1), 1e-6);
        }
    }

    [Fact]
    public void AnExactFitHasAnEstimateAndSeparationHasNone()
    {
        double[] x = [1, 2, 3, 4, 5, 6, 7, 8];
        var line = Likelihood.ForLinearRegression(x, [1, 2, 3, 9, 5, 6, 7, 8]);
        line.Statistic(0, 1).Should().BeGreaterThan(0.5);
        line.CaseInfluence()[3].ShouldBeNear(line.Statistic(0, 1), 1e-6);
        Likelihood
            .ForGeneralizedLinearModel(x, [0, 0, 0, 1, 0, 1, 1, 1], GlmFamily.Binomial())
            .CaseInfluence()
            .Select(double.IsFinite)
            .Should()
            .Equal(true, true, true, false, false, true, true, true);
        Assert.Throws<NotSupportedException>(() =>
            Likelihood.ForLinearRegression([0, 0, 0, 0, 0, 0, 0, 1], x).Profile(1).CaseInfluence()
        );
        Assert.Throws<NotSupportedException>(() => line.InBlocks(2).CaseInfluence());
        Assert.Throws<NotSupportedException>(() => Likelihood.ForProportion(1, 5).CaseInfluence());
    }
}
