namespace EmpiricalLikelihood.Tests.Solvers;

public class MultiplierSolverTests
{
    private static readonly double[] AtTwo = [-1, 0, 1, 2, 3];

    [Theory]
    [InlineData(1)]
    [InlineData(1e170)]
    [InlineData(1e-170)]
    public void SolvesInAnyUnits(double scale)
    {
        double[] multiplier = [0],
            g = [.. AtTwo.Select(x => x * scale)];
        MultiplierResult result = new MultiplierSolver(1).Solve(g, multiplier);
        result.Status.Should().Be(MultiplierStatus.Converged);
        result.Statistic.ShouldBeNear(2.74485538164236, 1e-13);
        g.Sum(x => 1 / (1 + multiplier[0] * x)).ShouldBeNear(5, 1e-12);
    }

    [Fact]
    public void TellsTheThreeOutcomesApart()
    {
        double[] multiplier = [7];
        MultiplierResult outside = new MultiplierSolver(1).Solve([0, 1, 2], multiplier);
        MultiplierResult capped = new MultiplierSolver(1, new(maxIterations: 1)).Solve(AtTwo, multiplier);
        (outside.Status, outside.Statistic).Should().Be((MultiplierStatus.OutsideHull, double.PositiveInfinity));
        (capped.Status, capped.Statistic).Should().Be((MultiplierStatus.NotConverged, double.NaN));
        multiplier.Should().Equal(7);
    }

    [Fact]
    public void ValuesWithNoInteriorAreOutside() =>
        new MultiplierSolver(2)
            .Solve([-1, -0.1, 2, 0.2, 3, 0.3, -5, -0.5], new double[2])
            .Status.Should()
            .Be(MultiplierStatus.OutsideHull);

    [Fact]
    public void AWarmStartSavesPassesAndABadOneChangesNothing()
    {
        var solver = new MultiplierSolver(1);
        double[] multiplier = [0];
        MultiplierResult cold = solver.Solve(AtTwo, multiplier);
        solver.Solve(AtTwo, multiplier, multiplier).Passes.Should().Be(1).And.BeLessThan(cold.Passes);
        foreach (double start in new[] { -1e9, 0.999999, 1e300 })
            solver.Solve(AtTwo, [start], multiplier).Statistic.ShouldBeNear(cold.Statistic, 1e-12);
    }

    [Fact]
    public void AgreesWithTheLikelihoodOfAMean()
    {
        foreach (var (rows, random) in Draw.Awkward(200))
        {
            Likelihood likelihood = Likelihood.ForMean(rows).With(LikelihoodMethod.Original());
            double[] theta = likelihood.Estimate.Toward(random.Inside(rows), 2 * random.NextDouble());
            new MultiplierSolver(theta.Length)
                .Solve([.. rows.SelectMany(row => row.Zip(theta, (x, t) => x - t))], new double[theta.Length])
                .Statistic.ShouldBeNear(likelihood.Statistic(theta), 1e-9, 1e-12);
        }
    }

    [Fact]
    public void AllocatesNothing()
    {
        var solver = new MultiplierSolver(1);
        double[] multiplier = [0],
            nearEdge = [-1e-9, 1, 2, 3];
        Allocation.Of(() => solver.Solve(AtTwo, multiplier)).Should().Be(0);
        Allocation.Of(() => solver.Solve(nearEdge, multiplier)).Should().Be(0);
    }

    [Fact]
    public void RefusesBadInput()
    {
        var solver = new MultiplierSolver(2);
        Assert.Throws<ArgumentException>("values", () => solver.Solve([1, 2, 3], new double[2]));
        Assert.Throws<ArgumentException>("multiplier", () => solver.Solve([1, 2], new double[1]));
        Assert
            .Throws<ArgumentException>("values", () => solver.Solve([1, 2, 3, double.NaN], new double[2]))
            .Message.Should()
            .Contain("row 1, column 1");
        Assert.Throws<ArgumentOutOfRangeException>("tolerance", () => new SolverOptions(tolerance: 0));
    }

    [Fact]
    public void AMultiplierThatOverflowsIsNotTakenForOutside()
    {
        // The two positive values share what the negative one leaves, and λ is 2/3 of its reciprocal.
        double[] multiplier = [0];
        new MultiplierSolver(1).Solve([-1e-300, 1, 2], multiplier).Status.Should().Be(MultiplierStatus.Converged);
        multiplier[0].ShouldBeNear(2e300 / 3, 1e-12);
        new MultiplierSolver(1).Solve([-1e-320, 1, 2], multiplier).Status.Should().Be(MultiplierStatus.NotConverged);
        new MultiplierSolver(1).Solve([-1e-320, 1e-20, 2e-20], multiplier).Status.Should().Be(MultiplierStatus.NotConverged);
    }
}
