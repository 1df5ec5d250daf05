using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Walks under other frequencies than the true ones. They have another estimate, from which a branch can be led to minima that a
/// ridge or a gap in the hull cuts off from its own. Borrowed from the thread.
/// </summary>
internal sealed class Detour : IDisposable
{
    /// <summary>Each failure cuts a walk's step to a third.</summary>
    private const int MaxFailures = 8;

    /// <summary>The longest and the shortest step along a line of weights, as shares of it.</summary>
    private const double MaxShare = 1.0 / 8,
        LeastShare = 1e-6;

    /// <summary>An estimate that moves by more than this share of its distance, and of a white unit, may have changed roots.</summary>
    private const double MaxMove = 0.2;

    /// <summary>Rough minima that are this near, in the same units, are the same.</summary>
    private const double SamePoint = 0.01;

    private readonly Objective objective = new();
    private readonly NuisanceMinimizer minimizer;
    private readonly ReusableVector x = new(),
        reached = new();

    public Detour() => minimizer = new(objective);

    public static Detour Rent(NestedProblem problem, SolverOptions options)
    {
        Detour detour = ThreadLocalPool<Detour>.Rent();
        detour.objective.Pose(problem.Model, options);
        detour.objective.Values.IsExploring = true;
        return detour;
    }

    /// <summary>Takes a branch to the minimum at a distance that these factors on the frequencies lead to. Returns false if there is none.</summary>
    public bool Lead(Branch branch, ReadOnlySpan<double> factors, double distance)
    {
        x.Reset(branch.Problem.Model.Coordinates);
        if (!Estimate(factors) || !WalkTo(branch.Direction, distance))
            return false;
        bool wasExploring = branch.IsExploring;
        branch.IsExploring = true;
        bool isSolved = branch.ProbeFrom(distance, x.Span.Slice(branch.Problem.Kept)).IsSolved;
        branch.IsExploring = wasExploring;
        return isSolved;
    }

    /// <summary>
    /// Whether the estimate turns into a point of a branch as the frequencies move straight to that point's weights. The statistic is
    /// convex in the weights, so it is no higher anywhere on the way, though the way need not keep to any valley.
    /// </summary>
    public bool Joins(Branch branch, BranchPoint point)
    {
        WeightedRows units = branch.Problem.Model.Units;
        double[] goal = [.. branch.Direction, .. point.Nuisance];
        Vectors.Scale(branch.Direction, point.Distance, goal);
        objective.Reweigh(default);
        if (branch.Problem.Model.IsAugmented || !objective.Evaluate(goal).IsSolved)
            return false;

        double[] ratios = [.. Enumerable.Range(0, units.Count).Select(i => objective.Masses[i] / units.Weight(i))];
        reached.Reset(goal.Length);
        var (done, step) = (0.0, MaxShare);
        while (done < 1)
        {
            double share = Math.Min(1, done + step);
            x.Set(reached);
            if (Estimate(Array.ConvertAll(ratios, ratio => 1 + share * (ratio - 1))) && Gap(x, reached) < MaxMove)
            {
                reached.Set(x);
                (done, step) = (share, Math.Min(MaxShare, 2 * step));
            }
            else if ((step /= 4) < LeastShare)
            {
                return false;
            }
        }
        return Gap(goal, reached) < SamePoint;
    }

    public void Dispose()
    {
        objective.Release();
        ThreadLocalPool<Detour>.Return(this);
    }

    private static double Gap(ReadOnlySpan<double> point, ReadOnlySpan<double> from)
    {
        double[] change = point.ToArray();
        Vectors.AddScaled(from, -1, change);
        return Vectors.Length(change) / (1 + Vectors.Length(from));
    }

    /// <summary>Moves x to the least statistic over all the parameters.</summary>
    private bool Estimate(ReadOnlySpan<double> factors)
    {
        objective.Reweigh(factors);
        minimizer.Reset(0);
        return Minimize();
    }

    /// <summary>Moves the kept coordinates straight to a point of a ray, and the others along their valley.</summary>
    private bool WalkTo(ReadOnlySpan<double> direction, double distance)
    {
        int kept = direction.Length;
        Span<double> way = stackalloc double[x.Length];
        way.Clear();
        Vectors.Scale(direction, distance, way);
        Vectors.AddScaled(x.Span.Slice(0, kept), -1, way);
        minimizer.Reset(kept);
        double left = 1,
            step = RaySearch.MaxFirstStep / Vectors.Length(way);
        for (int failures = 0, steps = 0; left > 0 && failures < MaxFailures && steps < Effort.Rough.MaxIterations; steps++)
        {
            step = Math.Min(step, left);
            reached.Set(x);
            Vectors.AddScaled(way, step, x);
            if (Minimize())
            {
                minimizer.WriteTangent(way.Slice(0, kept), way.Slice(kept));
                (left, step) = (left - step, 2 * step);
            }
            else
            {
                x.Set(reached);
                (step, failures) = (step / 3, failures + 1);
            }
        }
        return left == 0;
    }

    private bool Minimize() => minimizer.Minimize(x, Effort.Rough.Fall, Effort.Rough.MaxIterations).IsSolved;
}
