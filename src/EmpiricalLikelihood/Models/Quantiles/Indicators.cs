using MathNet.Numerics;

namespace EmpiricalLikelihood.Models;

/// <summary>A quantile's estimating values on one step: g = 1 − p for the rows below it, and g = −p for the rest.</summary>
/// <param name="below">The weight of the rows below.</param>
/// <param name="n">The weight of all the rows.</param>
/// <param name="p">The quantile's probability.</param>
internal readonly struct Indicators(double below, double n, double p)
{
    private double Mean => (below - n * p) / n;

    private bool AreAllEqual => below == 0 || below == n;

    /// <summary>The binomial likelihood ratio, which is the original statistic, with its multiplier.</summary>
    public (double Statistic, double Multiplier) Binomial() =>
        (
            AreAllEqual
                ? double.PositiveInfinity
                : 2 * (below * SpecialFunctions.Log1p(Mean / p) + (n - below) * SpecialFunctions.Log1p(-Mean / (1 - p))),
            Mean / (p * (1 - p))
        );

    /// <summary>The statistic and its multiplier with pseudo-observations added, which leave no closed form.</summary>
    public (double Statistic, double Multiplier) Augmented(PseudoRow[] extra, SolverOptions options)
    {
        using var scratch = ScratchRows.Rent();
        int kinds = AreAllEqual ? 1 : 2;
        WeightedRows rows = scratch.Take(kinds + extra.Length, 1);
        double[] weights = scratch.UnitWeights();
        (rows[0, 0], weights[0]) = (1 - p, below);
        if (below < n)
            (rows[kinds - 1, 0], weights[kinds - 1]) = (-p, n - below);
        for (int k = 0; k < extra.Length; k++)
            rows[kinds + k, 0] = ValueOf(extra[k]);
        rows.SetWeights(weights);
        using var solver = DualSolver.Rent();
        DualSolution solution = solver.Solve(rows, default, options.StoppingRule(polished: true));
        return (solution.Statistic, solution.Multiplier[0]);
    }

    /// <summary>A pseudo-observation's g.</summary>
    public double ValueOf(PseudoRow row) =>
        row.Multiple(Mean == 0 ? 0 : Math.Sqrt(below * (n - below) / (n * (n - 1))) / Math.Abs(Mean)) * Mean;
}
