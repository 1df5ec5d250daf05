namespace EmpiricalLikelihood.Methods;

/// <summary>
/// Finds min over ν of l(ν) + n |ν − θ|²/h² for centred rows, through its dual: twice the maximum over λ and a of
/// Σ f log(1 + a + λ·row) − n (a + λ·θ + h² |λ|²/2).
/// </summary>
internal sealed class PenalizedDual : IDisposable
{
    private readonly MomentSums moments = new();
    private readonly InteriorPoint solver;

    public PenalizedDual() => solver = new(moments);

    public static PenalizedDual Rent() => ThreadLocalPool<PenalizedDual>.Rent();

    public DualSolution Solve(WeightedRows rows, ReadOnlySpan<double> theta, double bandwidth, in StoppingRule rule)
    {
        moments.Threads = rule.Threads;
        SetUp(rows, theta, bandwidth);
        Attempt attempt = Maximize(rows.Total, theta, bandwidth, rule);
        return new(attempt, rows, solver.Variables.Slice(0, rows.Dimension), solver, solver.Passes, rule.MaxIterations);
    }

    public void Dispose()
    {
        solver.Release();
        ThreadLocalPool<PenalizedDual>.Return(this);
    }

    /// <summary>The variables are λ and then a. The term in |λ|² is the solver's ridge, √n h times the identity.</summary>
    private void SetUp(WeightedRows rows, ReadOnlySpan<double> theta, double bandwidth)
    {
        int d = rows.Dimension;
        double n = rows.Total;
        solver.Reset(rows, d + 1, ridgeRows: d);
        for (int j = 0; j <= d; j++)
            solver.Rows[j].Clear();
        for (int j = 0; j < d; j++)
        {
            rows[j].CopyTo(solver.Rows[j]);
            solver.Rows[rows.Stride + j, j] = Math.Sqrt(n) * bandwidth;
            solver.Cost[j] = n * theta[j];
        }
        solver.Rows[d].Slice(0, rows.Count).Fill(1);
        solver.Cost[d] = n;
    }

    private Attempt Maximize(double n, ReadOnlySpan<double> theta, double bandwidth, in StoppingRule rule)
    {
        while (rule.AllowsPassAfter(solver.Passes) && solver.Linearize())
        {
            if (!rule.IsMet(solver.Advance(mu: 1).Range))
                continue;

            ReadOnlySpan<double> multiplier = solver.Variables.Slice(0, theta.Length);
            double offset = solver.Variables[theta.Length],
                cost = offset + Vectors.Dot(multiplier, theta) + bandwidth * bandwidth * Vectors.Dot(multiplier, multiplier) / 2,
                statistic = 2 * (solver.SumOfLogs(solver.Slacks) - n * cost);
            return double.IsNaN(statistic) ? Attempt.Stalled : Attempt.Solved(Math.Max(0, statistic));
        }
        return Attempt.Stalled;
    }
}
