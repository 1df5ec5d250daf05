namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// The multiplier at a fixed point, however near the hull's edge. The λ that maximises Σ f log(1 + λ·g) is the analytic centre
/// of the polytope 1 + λ·g ≥ 0, which is bounded just when the point is strictly inside the hull.
/// </summary>
internal static class AnalyticCentre
{
    /// <summary>A hull thinner than this, beside its extent, cannot be told from a face.</summary>
    private const double Resolution = 16 * Doubles.Epsilon;

    /// <summary>From this size, a coordinate is halved first, so that a row less the point cannot overflow.</summary>
    private const double NearOverflow = 1e290;

    /// <summary>A step that raises a y by this share is no rounding error.</summary>
    private const double ClearRise = 0.1;

    /// <summary>Solves for g = row − point, where an empty point is zero. Leaves λ in the solver's variables.</summary>
    public static Attempt Find(InteriorPoint solver, WeightedRows rows, ReadOnlySpan<double> point, in StoppingRule rule)
    {
        Span<double> scales = stackalloc double[rows.Dimension];
        solver.Reset(rows, rows.Dimension);

        // The solver gets g with each column scaled to about 1. A column of one sign shows the point to be on a face.
        for (int j = 0; j < rows.Dimension; j++)
        {
            double factor = point.IsEmpty || Math.Abs(point[j]) < NearOverflow ? 1 : 0.5;
            rows.Map(j, factor, point.IsEmpty ? 0 : -factor * point[j], solver.Rows[j]);
            var (least, greatest) = Kernels.Widest.RangeWithZero(solver.Rows[j]);
            if (least == 0 || greatest == 0)
                return Attempt.OutsideHull();
            scales[j] = Doubles.UnitScale(Math.Max(-least, greatest));
            solver.Rescale(j, scales[j], factor);
        }

        // Values of both signs in one dimension surround the point, so there it is only overflow that can look like a face.
        Attempt onFace = rows.Dimension == 1 ? Attempt.Stalled : Attempt.OutsideHull();
        while (rule.AllowsPassAfter(solver.Passes))
        {
            if (!solver.Linearize())
                return onFace;
            if (solver.IsRebased && solver.Thickness() < Resolution && Separates(solver, rows, point, scales))
                return onFace;
            StepRange range = solver.Advance(mu: 1).Range;
            if (rule.IsMet(range))
                return Attempt.Solved(Math.Max(0, 2 * solver.SumOfLogs(solver.Slacks)));

            // A step that lowers no y separates the point from the hull.
            if (range.LeastSlack == 0 && range.GreatestSlack > ClearRise)
                return onFace;
        }
        return Attempt.Stalled;
    }

    /// <summary>
    /// Whether no row makes more than a rounding error's angle with the far side of the plane λ·g = 0. A hull also looks
    /// thin when one row dwarfs the others, but then those others fail this test.
    /// </summary>
    private static bool Separates(InteriorPoint solver, WeightedRows rows, ReadOnlySpan<double> point, Span<double> scales)
    {
        double multiplierLength = 0;
        for (int j = 0; j < scales.Length; j++)
            multiplierLength += Math.Abs(solver.Variables[j]) / scales[j];
        for (int i = 0; i < rows.Count; i++)
        {
            double rowLength = 0;
            for (int j = 0; j < scales.Length; j++)
                rowLength += Math.Abs(rows[i, j] - (point.IsEmpty ? 0 : point[j])) * scales[j];
            if (1 - solver.Slacks[i] > Resolution * multiplierLength * rowLength)
                return false;
        }
        return multiplierLength > 0;
    }
}
