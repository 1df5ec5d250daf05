using EmpiricalLikelihood.Tests.Methods;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Models;

public class EveryModelTests
{
    private static readonly Dictionary<string, LikelihoodMethod[]> Columns = new()
    {
        ["Original"] = [Original()],
        ["Extended"] = [Extended(), Extended(ExpansionFactor.Power(1, 2)), Extended(ExpansionFactor.Constant(1.2))],
        ["Constant given"] = [ExtendedSecondOrder(2), Bartlett(2)],
        ["Constant estimated"] = [ExtendedSecondOrder(), Bartlett(), AdjustedSecondOrder()],
        ["Adjusted"] = [Adjusted(), Adjusted(0.5), AdjustedSecondOrder(2)],
        ["Balanced"] = [Balanced(1.9), ModifiedAdjusted()],
        ["Penalized"] = [Penalized(0.5)],
    };

    public static TheoryData<string> Names => [.. Examples.All.Keys];

    public static TheoryData<string> ComposedNames => [.. Examples.Composed.Keys];

    [Fact]
    public void EveryModelWorksWithEveryMethodAsTheManualSays()
    {
        string[][] table =
        [
            .. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Reference", "methods-by-model.md"))
                .Where(line => line.Contains("| yes |") || line.Contains("| Original |"))
                .Select(line => line.Split('|', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)),
        ];
        table[0].Skip(1).Should().Equal(Columns.Keys);
        table.Skip(1).Select(row => row[0]).Should().BeEquivalentTo(Examples.All.Keys.Concat(Examples.Composed.Keys));

        foreach (string[] row in table[1..])
        {
            Likelihood model = Examples.Named(row[0]);
            foreach (
                var (method, cell) in Columns
                    .Values.Zip(row[1..])
                    .SelectMany(column => column.First.Select(m => (m, column.Second)))
            )
            {
                if (cell == "yes")
                {
                    ShouldWork(model.With(method), isSmooth: !row[0].Contains("uantile"));
                }
                else
                {
                    model
                        .Invoking(m => m.With(method))
                        .Should()
                        .Throw<NotSupportedException>()
                        .WithMessage("*LikelihoodMethod.Extended()*");
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void WholeNumberWeightsGiveWhatRepeatedRowsGive(string name)
    {
        double[] weights = [.. Examples.Rows.Select((_, i) => (double)(i % 4))];
        Likelihood weighted = Examples.All[name](Examples.Rows, weights);
        Likelihood repeated = Examples.All[name]([.. Examples.Rows.SelectMany((row, i) => Enumerable.Repeat(row, i % 4))], null);

        weighted.Estimate.ShouldBeNear(repeated.Estimate, 1e-8);
        foreach (LikelihoodMethod method in Columns.Values.SelectMany(methods => methods))
        {
            if (Record.Exception(() => repeated.With(method)) is NotSupportedException)
                continue;
            double[] theta = repeated.Estimate.Toward(repeated.With(method).Edge(), 1.01);
            weighted
                .With(method)
                .Statistic(theta)
                .ShouldBeNear(repeated.With(method).Statistic(theta), 1e-7, because: $"{method}");
        }
        weighted.Evaluate(weighted.Edge()).Weights.Take(60).Select(w => w > 0).Should().Equal(weights.Select(w => w > 0));
    }

    [Theory]
    [MemberData(nameof(Names))]
    [MemberData(nameof(ComposedNames))]
    public void ThreadsAndEarlierCallsDoNotChangeABit(string name)
    {
        Likelihood shared = Examples.Named(name);
        double[] edge = shared.Edge();
        double[][] points = [.. Enumerable.Range(-3, 8).Select(factor => shared.Estimate.Toward(edge, factor))];
        points
            .AsParallel()
            .AsOrdered()
            .Select(point => shared.Statistic(point))
            .Should()
            .Equal(points.Select(point => Examples.Named(name).Statistic(point)));
    }

    [Fact]
    public void BuiltInStatisticsAllocateNothing()
    {
        foreach (Likelihood likelihood in Examples.All.Keys.Where(name => !name.Contains("quations")).Select(Examples.Named))
        {
            double[] theta = likelihood.Estimate.Toward(likelihood.Edge(), 2);
            foreach (Likelihood each in new[] { likelihood, likelihood.With(Adjusted()) })
                Allocation.Of(() => each.Statistic(theta)).Should().Be(0, $"{each}");
        }
    }

    private static void ShouldWork(Likelihood likelihood, bool isSmooth)
    {
        double[] edge = likelihood.Edge(),
            inside = likelihood.Estimate.Toward(edge, 0.999),
            outside = likelihood.Estimate.Toward(edge, 1.001);
        ConfidenceRegion region = likelihood.ConfidenceRegion();
        likelihood.Statistic(likelihood.Estimate).Should().BeInRange(0, 1e-12);
        (region.Contains(inside), region.Contains(outside)).Should().Be((true, false), $"{likelihood}");
        (likelihood.Test(inside).PValue > 0.05, likelihood.Test(outside).PValue > 0.05).Should().Be((true, false));
        likelihood.Evaluate(inside).Weights.Sum().ShouldBeNear(1, 1e-10);

        // With extra equations, pseudo-observations move the minimum a little off the estimate.
        double flat = likelihood.Model.ExtraEquations.Count > 0 ? 0.1 : 1e-9;
        likelihood.Evaluate(likelihood.Estimate).Gradient.Should().OnlyContain(slope => Math.Abs(slope) < flat);

        Likelihood bounded = likelihood.Within([.. edge.Select(_ => -1e9)], [inside[0], .. edge.Skip(1).Select(_ => 1e9)]);
        bounded.Statistic(edge).Should().Be(double.PositiveInfinity);
        bounded.Edge().ShouldBeNear(inside, 1e-12);

        if (!isSmooth)
            return;
        likelihood.Test(edge).PValue.ShouldBeNear(0.05, 1e-8);
        PropertyTests.ShouldMatchDifferences(likelihood, edge, [.. likelihood.Estimate.Select(x => 0.99 * x)]);
    }
}
