using BenchmarkDotNet.Running;
using EmpiricalLikelihood.Benchmarks;
using EmpiricalLikelihood.Benchmarks.Stress;

switch (args)
{
    case ["guard"]:
        return SpeedGuard.Run() ? 0 : 1;
    case ["peers", var script]:
        return PeerComparison.Run(script) ? 0 : 1;
    case ["peers", var script, var count] when int.TryParse(count, out int runs) && runs > 0:
        return PeerComparison.Run(script, runs) ? 0 : 1;
    case ["profiles", .. var names]:
        return ProfileSpeed.Command(names);
    case ["dependence", .. var model]:
        return DependenceSpeed.Run(string.Join(' ', model)) ? 0 : 1;
    case ["formulas"]:
        return FormulaSpeed.Run() ? 0 : 1;
    case ["stress", .. var rest]:
        return StressRun.Command(rest);
    case ["costs"]:
        Costs.Print();
        return 0;
    case ["scaling"]:
        Scaling.Print();
        return 0;
    case ["threads"]:
        StudyThreads.Print();
        return 0;
    default:
        BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
        return 0;
}
