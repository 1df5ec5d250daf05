using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// The problems that are posed to an <see cref="InteriorPoint"/> at a fixed μ. Each returns NaN if it does not converge.
/// </summary>
internal static class CentralPath
{
    /// <summary>A hull thinner than this, beside its extent, cannot be told from a face.</summary>
    private const double Resolution = 16 * Doubles.Epsilon;

    /// <summary>2 max Σ f log(1 + λ·(row − shift)), or +∞ unless the shift is strictly inside the hull. Leaves λ in X.</summary>
    public static double Centre(
        InteriorPoint solver,
        WeightedRows cloud,
        ReadOnlySpan<double> shift,
        in StoppingRule rule
    )
    {
        solver.Reset(cloud, cloud.Dimension);
        Span<double> scales = stackalloc double[cloud.Dimension];
        for (int j = 0; j < cloud.Dimension; j++)
        {
            // Halved, so that the difference cannot overflow.
            double half = shift.IsEmpty || Math.Abs(shift[j]) < 1e290 ? 1 : 0.5;
            cloud.Map(j, half, shift.IsEmpty ? 0 : -half * shift[j], solver.Rows[j]);
            var (least, greatest) = Kernels.Best.Range(solver.Rows[j]);
            if (least == 0 || greatest == 0)
                return double.PositiveInfinity;
            solver.Rescale(j, scales[j] = Doubles.UnitScale(Math.Max(-least, greatest)), half);
        }

        while (solver.Passes < rule.MaxIterations)
        {
            if (!solver.Linearize())
                return double.PositiveInfinity;
            if (solver.IsRebased && solver.Thickness() < Resolution && Separates(solver, cloud, shift, scales))
                return double.PositiveInfinity;
            StepRange range = solver.Advance(1, 0.99).Range;
            if (rule.IsMet(range))
                return Math.Max(0, 2 * solver.SumOfLogs(solver.Y));

            // A step that lowers no y separates the shift from the hull.
            if (range.LeastY == 0 && range.GreatestY > 0.1)
                return double.PositiveInfinity;
        }
        return double.NaN;
    }

    /// <summary>
    /// min over ν of l(ν) + n |ν − point|²/bandwidth² for a centred cloud, through its dual: twice the maximum of
    /// Σ f log(1 + a + λ·row) − n (a + λ·point + bandwidth² |λ|²/2). Leaves λ and then a in X.
    /// </summary>
    public static double Penalize(
        InteriorPoint solver,
        WeightedRows cloud,
        ReadOnlySpan<double> point,
        double bandwidth,
        in StoppingRule rule
    )
    {
        int d = cloud.Dimension;
        double n = cloud.Total;
        solver.Reset(cloud, d + 1, ridgeRows: d);
        for (int j = 0; j <= d; j++)
            solver.Rows[j].Clear();
        for (int j = 0; j < d; j++)
        {
            cloud[j].CopyTo(solver.Rows[j]);
            solver.Rows[cloud.Stride + j, j] = Math.Sqrt(n) * bandwidth;
            solver.Cost[j] = n * point[j];
        }
        solver.Rows[d].Slice(0, cloud.Count).Fill(1);
        solver.Cost[d] = n;

        while (solver.Passes < rule.MaxIterations && solver.Linearize())
        {
            if (!rule.IsMet(solver.Advance(1, 0.99).Range))
                continue;

            ReadOnlySpan<double> lambda = solver.X.Slice(0, d);
            double cost = solver.X[d] + Vectors.Dot(lambda, point) + bandwidth * bandwidth * Vectors.Dot(lambda, lambda) / 2;
            return Math.Max(0, 2 * (solver.SumOfLogs(solver.Y) - n * cost));
        }
        return double.NaN;
    }

    /// <summary>
    /// Whether no row makes more than a rounding error's angle with the far side of the plane λ·g = 0. A hull also looks
    /// thin when one row dwarfs the others, but then those others fail this test.
    /// </summary>
    private static bool Separates(
        InteriorPoint solver,
        WeightedRows cloud,
        ReadOnlySpan<double> shift,
        ReadOnlySpan<double> scales
    )
    {
        double size = 0;
        for (int j = 0; j < scales.Length; j++)
            size += Math.Abs(solver.X[j]) / scales[j];
        for (int i = 0; i < cloud.Count; i++)
        {
            double length = 0;
            for (int j = 0; j < scales.Length; j++)
                length += Math.Abs(cloud[i, j] - (shift.IsEmpty ? 0 : shift[j])) * scales[j];
            if (1 - solver.Y[i] > Resolution * size * length)
                return false;
        }
        return size > 0;
    }
}
