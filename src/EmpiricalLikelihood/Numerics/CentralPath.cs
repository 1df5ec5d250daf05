namespace EmpiricalLikelihood.Numerics;

/// <summary>The three problems that are posed to an <see cref="InteriorPoint"/>. Each returns NaN if it does not converge.</summary>
internal static class CentralPath
{
    /// <summary>A hull thinner than this, beside its extent, cannot be told from a face.</summary>
    private const double Resolution = 16 * Small.Epsilon;

    private const int BoldPasses = 50;

    /// <summary>2 max Σ f log(1 + λ·(row − shift)), or +∞ unless the shift is strictly inside the hull. Leaves λ in X.</summary>
    public static double Centre(InteriorPoint solver, Cloud cloud, ReadOnlySpan<double> shift, ReadOnlySpan<double> start, in Accuracy accuracy)
    {
        solver.Reset(cloud, cloud.Dimension);
        Span<double> scales = stackalloc double[cloud.Dimension];
        for (int j = 0; j < cloud.Dimension; j++)
        {
            // Halved, so that the difference cannot overflow.
            double half = shift.IsEmpty || Math.Abs(shift[j]) < 1e290 ? 1 : 0.5;
            cloud.Map(j, half, shift.IsEmpty ? 0 : -half * shift[j], solver.Rows[j]);
            var (least, greatest) = Kernels.Best.Range(solver.Rows[j]);
            if (least == 0 || greatest == 0) return double.PositiveInfinity;
            solver.Rescale(j, scales[j] = Small.UnitScale(Math.Max(-least, greatest)), half);
        }
        if (!start.IsEmpty) WarmStart(solver, cloud, start);

        while (solver.Passes < accuracy.MaxIterations)
        {
            if (!solver.Linearize()) return double.PositiveInfinity;
            if (solver.IsRebased && solver.Thickness() < Resolution && Separates(solver, cloud, shift, scales)) return double.PositiveInfinity;
            StepRange range = solver.Advance(1, Share(solver)).Range;
            if (HasSettled(range, accuracy)) return Math.Max(0, 2 * solver.SumOfLogs(solver.Y));

            // A step that lowers no y separates the shift from the hull.
            if (range.LeastY == 0 && range.GreatestY > 0.1) return double.PositiveInfinity;
        }
        return double.NaN;
    }

    /// <summary>
    /// Follows a ray from the mean of a centred cloud to a goal. The curve of (t, l) is the central path of the linear
    /// programme for the hull's edge, so every iterate is feasible and the edge is its limit as μ → 0.
    /// </summary>
    public static Crossing Follow(
        InteriorPoint solver, Cloud cloud, ReadOnlySpan<double> direction, in Goal goal, in Accuracy accuracy, Span<double> multiplier)
    {
        // y = a + λ·row, with λ·direction fixed at −1. The cost is a, which bounds the edge from above.
        var section = new Section(direction);
        int axis = section.Axis;
        solver.Reset(cloud, cloud.Dimension);
        section.Split(cloud, solver.Rows);
        Span<double> along = solver.Rows[axis], y = solver.Y, w = solver.W;
        double n = cloud.Total, start = 1.2 * Kernels.Best.Range(along).Greatest;
        for (int i = 0; i < cloud.Count; i++)
        {
            y[i] = start - along[i];
            w[i] = 1 / n;
            along[i] = 1;
        }
        solver.X[axis] = start;
        solver.Cost[axis] = 1;

        double mu = start / n, stride = double.PositiveInfinity, length = 0, cut = 0.1;
        bool centred = false, rising = false, polish = accuracy.Polished;
        while (solver.Passes < accuracy.MaxIterations && solver.Linearize())
        {
            // The weights w always meet the constraint at t, so they bound l(t) from above.
            double present = solver.Complementarity / n, t = solver.X[axis] - n * present;
            double value = -2 * (solver.SumOfLogs(w) + n * Math.Log(n));
            double rate = 2 * (n - Small.Dot(solver.Cost, solver.Descent) / present);
            bool modelled = t > 0 && value > 0 && rate > 1e-12 * n;
            Crossing root = modelled ? goal.Meet(new(t, value, present * rate / 2, rate)) : default;
            double factor = modelled ? Math.Exp((value - root.Value) / rate) : 0.3;

            // Off the path, μ may only fall, and only until it first goes too far. Each turn then shortens its steps.
            if (centred && factor > 1 != rising) (rising, stride) = (!rising, Math.Min(10, Math.Pow(stride, 0.7)));
            cut = length > 0.9 ? Small.Clamp(cut * Math.Sqrt(cut) / 2, 1e-6, 0.05) : length > 0.5 ? 0.1 : 0.5;
            double next = present * Small.Clamp(factor, Math.Max(cut, 1 / stride), stride);
            if (centred) mu = next;
            else if (double.IsInfinity(stride) && factor < 1) mu = Math.Min(mu, next);

            (StepRange range, length) = solver.Advance(mu, solver.Passes < BoldPasses ? Math.Max(0.995, 1 - cut) : Share(solver));
            centred = length == 1 && range.SizeY * range.SizeW < 0.5 * mu / present;

            // Either the goal is met, or it lies nearer the edge than the tolerance can tell.
            bool atEdge = factor < 1 && n * present < accuracy.Tolerance * t;
            bool met = HasSettled(range, accuracy) && (factor - 1) * (factor - 1) <= accuracy.Tolerance;

            // The weights lag the value by a step.
            if (met && polish)
            {
                polish = false;
            }
            else if (modelled && (atEdge || met))
            {
                solver.X.CopyTo(multiplier);
                multiplier[axis] = -1;
                section.Join(multiplier);
                Small.Scale(multiplier, 1 / (n * mu), multiplier);
                return root;
            }
        }
        return new(double.NaN, double.NaN, double.NaN);
    }

    /// <summary>
    /// min over ν of l(ν) + n |ν − point|²/bandwidth² for a centred cloud, through its dual: twice the maximum of
    /// Σ f log(1 + a + λ·row) − n (a + λ·point + bandwidth² |λ|²/2). Leaves λ and then a in X.
    /// </summary>
    public static double Penalize(InteriorPoint solver, Cloud cloud, ReadOnlySpan<double> point, double bandwidth, in Accuracy accuracy)
    {
        int d = cloud.Dimension;
        double n = cloud.Total;
        solver.Reset(cloud, d + 1, ridgeRows: d);
        for (int j = 0; j <= d; j++) solver.Rows[j].Clear();
        for (int j = 0; j < d; j++)
        {
            cloud[j].CopyTo(solver.Rows[j]);
            solver.Rows[cloud.Stride + j, j] = Math.Sqrt(n) * bandwidth;
            solver.Cost[j] = n * point[j];
        }
        solver.Rows[d].Slice(0, cloud.Count).Fill(1);
        solver.Cost[d] = n;

        while (solver.Passes < accuracy.MaxIterations && solver.Linearize())
        {
            if (!HasSettled(solver.Advance(1, Share(solver)).Range, accuracy)) continue;

            ReadOnlySpan<double> lambda = solver.X.Slice(0, d);
            double cost = solver.X[d] + Small.Dot(lambda, point) + bandwidth * bandwidth * Small.Dot(lambda, lambda) / 2;
            return Math.Max(0, 2 * (solver.SumOfLogs(solver.Y) - n * cost));
        }
        return double.NaN;
    }

    /// <summary>Starts from a multiplier, drawn towards zero until no y is far below the least that a solution can have.</summary>
    private static void WarmStart(InteriorPoint solver, Cloud cloud, ReadOnlySpan<double> start)
    {
        Span<double> y = solver.Y, w = solver.W;
        cloud.Combine(start, 0, y);
        double least = Kernels.Best.Range(y).Least, floor = 0.1 / cloud.Count;
        bool usable = least < 0 && Small.IsFinite(Kernels.Best.Sum(y));
        double shrink = !usable ? 0 : least > floor - 1 ? 1 : (least > -2 ? 1 - 5 * floor : 0.5) / -least;
        for (int i = 0; i < y.Length; i++) w[i] = 1 / (y[i] = usable ? 1 + shrink * y[i] : 1);
        if (usable) Small.Scale(start, shrink, solver.X);
    }

    /// <summary>
    /// Whether no row makes more than a rounding error's angle with the far side of the plane λ·g = 0. A hull also looks
    /// thin when one row dwarfs the others, but then those others fail this test.
    /// </summary>
    private static bool Separates(InteriorPoint solver, Cloud cloud, ReadOnlySpan<double> shift, ReadOnlySpan<double> scales)
    {
        double size = 0;
        for (int j = 0; j < scales.Length; j++) size += Math.Abs(solver.X[j]) / scales[j];
        for (int i = 0; i < cloud.Count; i++)
        {
            double length = 0;
            for (int j = 0; j < scales.Length; j++) length += Math.Abs(cloud[i, j] - (shift.IsEmpty ? 0 : shift[j])) * scales[j];
            if (1 - solver.Y[i] > Resolution * size * length) return false;
        }
        return size > 0;
    }

    /// <summary>Steps that end hard against a wall are nearly always quickest, but can zigzag. A slow solve stops taking them.</summary>
    private static double Share(InteriorPoint solver) => solver.Passes < BoldPasses ? 0.99 : 0.8;

    /// <summary>The error after a step is about the square of its size.</summary>
    private static bool HasSettled(StepRange range, in Accuracy accuracy) => 100 * range.Size * range.Size <= accuracy.Tolerance;
}
