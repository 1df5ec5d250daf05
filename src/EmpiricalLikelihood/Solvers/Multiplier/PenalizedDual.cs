namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Finds min over ν of l(ν) + n |ν − θ|²/h² for centred rows, through its dual: twice the maximum over λ and a of
/// Σ f log(1 + a + λ·row) − n (a + λ·θ + h² |λ|²/2).
/// </summary>
internal static class PenalizedDual
{
    /// <summary>The solver's variables are λ and then a. The term in |λ|² is its ridge, √n h times the identity.</summary>
    public static Attempt Find(InteriorPoint solver, WeightedRows rows, ReadOnlySpan<double> theta, double h, StoppingRule rule)
    {
        int d = rows.Dimension;
        double n = rows.Total;
        solver.Reset(rows, d + 1, ridgeRows: d);
        for (int j = 0; j <= d; j++)
            solver.Rows[j].Clear();
        for (int j = 0; j < d; j++)
        {
            rows[j].CopyTo(solver.Rows[j]);
            solver.Rows[rows.Stride + j, j] = Math.Sqrt(n) * h;
            solver.Cost[j] = n * theta[j];
        }
        solver.Rows[d].Slice(0, rows.Count).Fill(1);
        solver.Cost[d] = n;

        while (rule.AllowsPassAfter(solver.Passes) && solver.Linearize())
        {
            if (!rule.IsMet(solver.Advance(mu: 1).Range))
                continue;

            ReadOnlySpan<double> multiplier = solver.Variables.Slice(0, d);
            double offset = solver.Variables[d],
                cost = offset + Vectors.Dot(multiplier, theta) + h * h * Vectors.Dot(multiplier, multiplier) / 2,
                statistic = 2 * (solver.SumOfLogs(solver.Slacks) - n * cost);
            return double.IsNaN(statistic) ? Attempt.Stalled : Attempt.Solved(Math.Max(0, statistic));
        }
        return Attempt.Stalled;
    }
}
