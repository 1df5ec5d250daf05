using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;

namespace EmpiricalLikelihood.Benchmarks;

/// <summary>The inner solver and the ray root-finder, each beside the plain scalar solver.</summary>
[MemoryDiagnoser]
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
public class SolverBenchmarks
{
    private Workload workload = null!;
    private ScalarNewton scalar = null!;
    private MultiplierSolver solver = null!;
    private double[] values = [],
        multiplier = [];

    [Params("30x1", "100x5", "10000x10")]
    public string Shape { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        workload = Workload.Of(Shape);
        scalar = new(workload.Rows);
        solver = new(workload.Theta.Length, Workload.OneThread);
        (values, multiplier) = (workload.Values(), new double[solver.Dimension]);
    }

    [Benchmark(Baseline = true), BenchmarkCategory("Solver")]
    public double ScalarOriginal() => scalar.Original(workload.Theta);

    [Benchmark, BenchmarkCategory("Solver")]
    public double Original() => workload.Original.Statistic(workload.Theta);

    [Benchmark, BenchmarkCategory("Solver")]
    public double PublicSolver() => solver.Solve(values, multiplier).Statistic;

    [Benchmark(Baseline = true), BenchmarkCategory("Ray")]
    public double ScalarExtended() => scalar.Extended(workload.Theta);

    [Benchmark, BenchmarkCategory("Ray")]
    public double Extended() => workload.Extended.Statistic(workload.Theta);

    [Benchmark, BenchmarkCategory("Ray")]
    public double ExtendedFarOutside() => workload.Extended.Statistic(workload.Far);

    [Benchmark, BenchmarkCategory("Ray")]
    public double[] BoundaryPoint() => workload.Extended.ConfidenceRegion().BoundaryPoint(workload.Theta);
}
