namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Follows a ray from the mean of centred rows to a target. The curve of (t, l) is the central path of the linear programme
/// for the hull's edge, so no iterate is outside the hull and the edge is the limit as μ → 0.
/// </summary>
/// <remarks>
/// Here y = a + ν·row with ν·direction fixed at −1, and the cost is a, which bounds the edge from above. The variables are
/// those of the direction's <see cref="RayCoordinates"/>, with a in the place of the fixed one.
/// Derived in docs/maintainers/solvers.md, under "The central path along a ray".
/// </remarks>
internal sealed class RayPath(InteriorPoint solver)
{
    /// <summary>The first plane lies this many times as far as the farthest row, so that no y starts near zero.</summary>
    private const double FirstClearance = 1.2;

    /// <summary>The rate is a difference of terms of size n. Below this share of n, it is mostly rounding.</summary>
    private const double LeastRate = 1e-12;

    /// <summary>With no model of l to steer by, μ falls by this modest factor.</summary>
    private const double BlindFactor = 0.3;

    private double mu,
        total;
    private int axis;

    /// <summary>Whether the weights w are known to meet the constraint. One full step makes them.</summary>
    private bool isFeasible;

    /// <summary>Each row's y.</summary>
    public ReadOnlySpan<double> Slacks => solver.Slacks;

    /// <summary>Whether the last target lay nearer the edge than the tolerance can tell.</summary>
    public bool EndedAtEdge { get; private set; }

    /// <summary>The distance that goes with <see cref="WriteMultiplier"/>: t = a − nμ.</summary>
    public double Distance => Offset - total * mu;

    /// <summary>The a of y = a + ν·row.</summary>
    public double Offset => solver.Variables[axis];

    /// <summary>The rounding error of the path's l, which is a difference of sums of size n log n.</summary>
    public double Rounding => Doubles.Epsilon * total * Math.Log(total);

    private ReadOnlySpan<double> Variables => solver.Variables;

    /// <summary>Starts with equal weights, which meet the constraint if the rows are centred, and a plane with this <see cref="Ray.Lean"/>.</summary>
    public void Start(WeightedRows rows, ReadOnlySpan<double> direction, bool isCentred, double lean)
    {
        SetUp(rows, direction);
        Span<double> along = solver.Rows[axis];
        if (lean != 0)
            Kernels.Widest.AddScaled(solver.Rows[rows.Dimension - 1], -(solver.Variables[rows.Dimension - 1] = lean), along);
        double offset = solver.Variables[axis] = FirstClearance * Kernels.Widest.RangeWithZero(along).Greatest;
        Kernels.Widest.Combine(along, 0, stackalloc[] { -1.0 }, offset, solver.Slacks);
        solver.Slacks.Slice(rows.Count).Fill(1);
        solver.Duals.Slice(0, rows.Count).Fill(1 / total);
        along.Slice(0, rows.Count).Fill(1);
        (mu, isFeasible) = (offset / total, isCentred);
    }

    /// <summary>Starts where another path on the same ray ended, given the positive y that its solution gives these rows.</summary>
    public void Resume(WeightedRows rows, ReadOnlySpan<double> direction, RayPath other, ReadOnlySpan<double> slacks)
    {
        SetUp(rows, direction);
        other.Variables.CopyTo(solver.Variables);
        solver.Rows[axis].Slice(0, rows.Count).Fill(1);
        slacks.Slice(0, rows.Count).CopyTo(solver.Slacks);
        (mu, isFeasible) = (other.mu, false);
        Span<double> duals = solver.Duals.Slice(0, rows.Count);
        for (int i = 0; i < duals.Length; i++)
            duals[i] = mu / slacks[i];
    }

    public Attempt Follow(in RayTarget target, in StoppingRule rule)
    {
        var schedule = new BarrierSchedule();
        bool owesPolish = rule.Polished;
        while (rule.AllowsPassAfter(solver.Passes) && solver.Linearize())
        {
            double reached = solver.Complementarity / total,
                distance = Offset - total * reached;
            bool isPredicted = TryPredict(target, distance, reached, out RayPoint crossing, out double factor);

            mu = schedule.Next(mu, reached, factor);
            var (range, length) = solver.Advance(mu, schedule.BoundaryShare);
            schedule.Record(range, length, mu, reached);
            isFeasible |= range.LeastDual > -InteriorPoint.CautiousShare;

            // The edge lies between t and a = t + nμ.
            EndedAtEdge = factor < 1 && total * reached < rule.Tolerance * distance;
            bool isMet = rule.IsMet(range) && (factor - 1) * (factor - 1) <= rule.Tolerance;

            // The weights lag the value by a step.
            if (isMet && owesPolish)
                owesPolish = false;
            else if (isPredicted && (EndedAtEdge || isMet))
                return Attempt.Solved(crossing);
        }
        return Attempt.Stalled;
    }

    /// <summary>Writes the ν of y = a + ν·row.</summary>
    public void WriteNormal(ReadOnlySpan<double> direction, Span<double> destination)
    {
        solver.Variables.CopyTo(destination);
        destination[axis] = -1;
        new RayCoordinates(direction).Join(destination);
    }

    /// <summary>Writes λ = ν/(nμ), the multiplier of the rows less the point reached.</summary>
    public void WriteMultiplier(ReadOnlySpan<double> direction, Span<double> destination)
    {
        WriteNormal(direction, destination);
        Vectors.Scale(destination, 1 / (total * mu), destination);
    }

    /// <summary>
    /// Predicts where l meets the target, from the iterate's distance and μ, and the factor on μ that leads there.
    /// False if l cannot be modelled yet; the factor is then a safe one.
    /// </summary>
    private bool TryPredict(in RayTarget target, double distance, double reached, out RayPoint crossing, out double factor)
    {
        // Weights that meet the constraint at t bound l(t) from above, and tightly near the path. The rate is −dl/d log μ.
        double n = total,
            value = isFeasible ? -2 * (solver.SumOfLogs(solver.Duals) + n * Math.Log(n)) : 0,
            rate = 2 * (n - Vectors.Dot(solver.Cost, solver.Descent) / reached);
        (crossing, factor) = (default, isFeasible ? BlindFactor : 1);
        if (!(distance > 0 && value > 0 && rate > LeastRate * n))
            return false;

        crossing = new BarrierCurve(distance, value, reached * rate / 2, rate).Meet(target);
        if (double.IsNaN(crossing.Value))
        {
            // Where light rows give way to heavy ones l has a bend, and a curve from beyond it may not reach back to the target.
            factor = target.IsPassed(distance, value) ? 1 / BlindFactor : factor;
            return false;
        }
        factor = Math.Exp((value - crossing.Value) / rate);
        return true;
    }

    private void SetUp(WeightedRows rows, ReadOnlySpan<double> direction)
    {
        var axes = new RayCoordinates(direction);
        (axis, total) = (axes.Axis, rows.Total);
        solver.Reset(rows, rows.Dimension);
        axes.Split(rows, solver.Rows);
        solver.Cost[axis] = 1;
    }
}
