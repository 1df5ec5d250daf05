using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Follows a ray from the mean of a centred cloud to a goal. The curve of (t, l) is the central path of the linear programme
/// for the hull's edge, so no iterate is outside the hull and the edge is the limit as μ → 0.
/// </summary>
/// <remarks>
/// Here y = a + λ·row with λ·direction fixed at −1, and the cost is a, which bounds the edge from above. The variables are
/// those of the direction's <see cref="RayCoordinates"/>, with a in the place of the fixed one.
/// </remarks>
internal sealed class RayPath(InteriorPoint solver)
{
    private double mu,
        total;
    private int axis;

    /// <summary>Whether the weights w are known to meet the constraint. One full step makes them.</summary>
    private bool isFeasible;

    public InteriorPoint Solver => solver;

    /// <summary>Whether the last goal lay nearer the edge than the tolerance can tell.</summary>
    public bool EndedAtEdge { get; private set; }

    /// <summary>The distance that goes with <see cref="Multiplier"/>.</summary>
    public double Distance => solver.X[axis] - total * mu;

    /// <summary>Starts with equal weights, which meet the constraint if the cloud is centred.</summary>
    public void Start(WeightedRows cloud, ReadOnlySpan<double> direction, bool isCentred)
    {
        Pose(cloud, direction);
        Span<double> along = solver.Rows[axis];
        double bound = solver.X[axis] = 1.2 * Kernels.Best.Range(along).Greatest;
        Kernels.Best.Combine(along, 0, stackalloc[] { -1.0 }, bound, solver.Y);
        solver.Y.Slice(cloud.Count).Fill(1);
        solver.W.Slice(0, cloud.Count).Fill(1 / total);
        along.Slice(0, cloud.Count).Fill(1);
        (mu, isFeasible) = (bound / total, isCentred);
    }

    /// <summary>
    /// Starts where another path on the same ray ended, given the positive y that its solution gives this cloud.
    /// </summary>
    public void Resume(WeightedRows cloud, ReadOnlySpan<double> direction, RayPath other, ReadOnlySpan<double> slacks)
    {
        Pose(cloud, direction);
        other.Solver.X.CopyTo(solver.X);
        solver.Rows[axis].Slice(0, cloud.Count).Fill(1);
        slacks.Slice(0, cloud.Count).CopyTo(solver.Y);
        (mu, isFeasible) = (other.mu, false);
        Span<double> w = solver.W.Slice(0, cloud.Count);
        for (int i = 0; i < w.Length; i++)
            w[i] = mu / slacks[i];
    }

    /// <summary>Returns null if it does not converge.</summary>
    public RayPoint? Follow(in RayTarget target, in StoppingRule rule)
    {
        double n = total,
            stride = double.PositiveInfinity,
            length = 0,
            cut = 0.1;
        bool centred = false,
            rising = false,
            polish = rule.Polished;
        while (solver.Passes < rule.MaxIterations && solver.Linearize())
        {
            // Weights that meet the constraint at t bound l(t) from above, and tightly near the path.
            double present = solver.Complementarity / n,
                t = solver.X[axis] - n * present;
            double value = isFeasible ? -2 * (solver.SumOfLogs(solver.W) + n * Math.Log(n)) : 0;
            double rate = 2 * (n - Vectors.Dot(solver.Cost, solver.Descent) / present);
            bool modelled = t > 0 && value > 0 && rate > 1e-12 * n;
            RayPoint root = modelled ? new BarrierCurve(t, value, present * rate / 2, rate).Meet(target) : default;
            modelled &= !double.IsNaN(root.Value);
            double factor =
                modelled ? Math.Exp((value - root.Value) / rate)
                : isFeasible ? 0.3
                : 1;

            // Off the path, μ may only fall, and only until it first goes too far. Each turn then shortens its steps.
            if (centred && factor > 1 != rising)
                (rising, stride) = (!rising, Math.Min(10, Math.Pow(stride, 0.7)));
            cut =
                length > 0.9 ? Doubles.Clamp(cut * Math.Sqrt(cut) / 2, 1e-6, 0.05)
                : length > 0.5 ? 0.1
                : 0.5;
            double next = present * Doubles.Clamp(factor, Math.Max(cut, 1 / stride), stride);
            if (centred)
                mu = next;
            else if (double.IsInfinity(stride) && factor < 1)
                mu = Math.Min(mu, next);

            (StepRange range, length) = solver.Advance(mu, Math.Max(0.995, 1 - cut));
            centred = length == 1 && range.SizeY * range.SizeW < 0.5 * mu / present;
            isFeasible |= range.LeastW > -0.8;

            // The weights lag the value by a step.
            EndedAtEdge = factor < 1 && n * present < rule.Tolerance * t;
            bool met = rule.IsMet(range) && (factor - 1) * (factor - 1) <= rule.Tolerance;
            if (met && polish)
                polish = false;
            else if (modelled && (EndedAtEdge || met))
                return root;
        }
        return null;
    }

    /// <summary>Writes the λ of y = a + λ·row, and returns a.</summary>
    public double Plane(ReadOnlySpan<double> direction, Span<double> normal)
    {
        solver.X.CopyTo(normal);
        normal[axis] = -1;
        new RayCoordinates(direction).Join(normal);
        return solver.X[axis];
    }

    /// <summary>The multiplier of the rows less the point reached.</summary>
    public void Multiplier(ReadOnlySpan<double> direction, Span<double> destination)
    {
        Plane(direction, destination);
        Vectors.Scale(destination, 1 / (total * mu), destination);
    }

    private void Pose(WeightedRows cloud, ReadOnlySpan<double> direction)
    {
        var axes = new RayCoordinates(direction);
        (axis, total) = (axes.Axis, cloud.Total);
        solver.Reset(cloud, cloud.Dimension);
        axes.Split(cloud, solver.Rows);
        solver.Cost[axis] = 1;
    }
}
