using BenchmarkDotNet.Running;
using EmpiricalLikelihood.Benchmarks;
using EmpiricalLikelihood.Benchmarks.Released;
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
    case ["searches", .. var rest]:
        return SearchSpeed.Command(rest);
    case ["dependence", .. var model]:
        return DependenceSpeed.Run(string.Join(' ', model)) ? 0 : 1;
    case ["statistics"]:
        return StatisticSpeed.Run() ? 0 : 1;
    case ["wide"]:
        WideSpeed.Run();
        return 0;
    case ["formulas"]:
        return FormulaSpeed.Run() ? 0 : 1;
    case ["stress", .. var rest]:
        return StressRun.Command(rest);
    case ["freeze", var file]:
        return FrozenAnswers.Freeze(file, 3000);
    case ["freeze", var file, var count] when int.TryParse(count, out int problems) && problems > 0:
        return FrozenAnswers.Freeze(file, problems);
    case ["compare", var file, "seed", var number] when int.TryParse(number, out int seed):
        return FrozenAnswers.Show(file, seed);
    case ["compare", var file, .. var families]:
        return FrozenAnswers.Compare(file, families);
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
