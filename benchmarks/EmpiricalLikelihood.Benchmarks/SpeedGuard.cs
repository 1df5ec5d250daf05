namespace EmpiricalLikelihood.Benchmarks;

/// <summary>Fails if the solver or the root-finder has lost its lead over the plain scalar solver.</summary>
internal static class SpeedGuard
{
    /// <summary>The least lead with 512-bit vectors, about three fifths of what was measured. Half the width halves it.</summary>
    private static readonly (string Shape, double Solver, double Ray)[] Floors =
    [
        ("30x1", 2, 2.5),
        ("100x5", 9, 13),
        ("10000x10", 22, 35),
    ];

    public static bool Run()
    {
        bool held = true;
        Console.WriteLine($"Times as fast as the scalar solver, with {MultiplierSolver.VectorBits}-bit vectors");
        foreach (var (shape, solverFloor, rayFloor) in Floors)
        {
            Workload work = Workload.Of(shape);
            var scalar = new ScalarNewton(work.Rows);
            held &= Compare(
                $"{shape} solver",
                () => scalar.Original(work.Theta),
                () => work.Original.Statistic(work.Theta),
                solverFloor
            );
            held &= Compare(
                $"{shape} root-finder",
                () => scalar.Extended(work.Theta),
                () => work.Extended.Statistic(work.Theta),
                rayFloor
            );
        }
        return held;
    }

    private static bool Compare(string name, Func<double> scalar, Func<double> library, double floor)
    {
        floor *= MultiplierSolver.VectorBits / 512.0;
        double ratio = Clock.Ratio(() => scalar(), () => library());
        string verdict =
            !(Math.Abs(library() / scalar() - 1) < 1e-9) ? "ANSWERS DIFFER"
            : ratio < floor ? "TOO SLOW"
            : "";
        Console.WriteLine($"{name}: {ratio:F1} (floor {floor:F1})  {verdict}");
        return verdict.Length == 0;
    }
}
