using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Finds 2 max Σ f log(1 + λ·g): by <see cref="NewtonSolver"/> where that is safe, and otherwise along the
/// <see cref="CentralPath"/> or a <see cref="RayPath"/>. The multiplier and the weights of the last solution stay available.
/// </summary>
internal sealed class DualSolver : IDisposable
{
    private readonly NewtonSolver newton;
    private readonly InteriorPoint interior;
    private readonly RayPath path;
    private readonly Coreset coreset;
    private readonly ScratchBuffer rowStorage = new(),
        weightStorage = new(),
        massStorage = new();
    private readonly WeightedRows rows = new();
    private double[] multiplier = [];
    private int dimension;
    private bool tookInterior;

    public DualSolver()
    {
        (newton, interior, coreset) = (new(Moments), new(Moments), new(Moments));
        path = new(interior);
    }

    private MomentSums Moments { get; } = new();

    public Span<double> Multiplier => multiplier.AsSpan(0, dimension);

    /// <summary>The passes over the rows that the last solution took.</summary>
    public int Passes { get; private set; }

    /// <summary>Whether the multiplier is for the exact rows given to <see cref="Evaluate"/>, not the white ones.</summary>
    public bool UsedExactRows { get; private set; }

    /// <summary>Scratch rows for the caller to fill and then solve.</summary>
    public WeightedRows Rows(int count, int d)
    {
        rows.Reshape(count, d, rowStorage.Take(Kernels.Pad(count) * d));
        return rows;
    }

    /// <summary>Scratch rows that weigh as another cloud's do, followed by extra ones of weight 1.</summary>
    public WeightedRows Rows(WeightedRows like, int extra, int d)
    {
        Rows(like.Count + extra, d);
        if (like.Weights is null)
            return rows;

        double[] weights = RowWeights();
        Array.Copy(like.Weights, weights, like.Count);
        rows.SetWeights(weights);
        return rows;
    }

    /// <summary>Padded weights of 1, for the caller to change and give to the scratch rows.</summary>
    public double[] RowWeights()
    {
        double[] weights = weightStorage.Take(rows.Stride);
        for (int i = 0; i < rows.Stride; i++)
            weights[i] = i < rows.Count ? 1 : 0;
        return weights;
    }

    /// <summary>Solves for rows g as they are, from a start that may be empty. Returns NaN if it does not converge.</summary>
    public double TrySolve(WeightedRows g, ReadOnlySpan<double> start, in StoppingRule rule)
    {
        Begin(g.Dimension, rule);
        if (start.IsEmpty)
            Multiplier.Clear();
        else
            start.CopyTo(Multiplier);
        return Newton(new(g), RayTarget.At(0), 0, isWarm: true, rule)?.Value ?? Centre(g, default, rule);
    }

    /// <summary>Solves for rows g as they are.</summary>
    public double Solve(WeightedRows g, ReadOnlySpan<double> start, in StoppingRule rule) =>
        Converged(TrySolve(g, start, rule), rule);

    /// <summary>
    /// Solves at a distance along a ray from the mean of white rows. Whitening rounds, so near the hull's edge the
    /// answer comes from the <paramref name="exact"/> rows and point instead.
    /// </summary>
    public double Evaluate(in Ray ray, double distance, WeightedRows exact, ReadOnlySpan<double> point, in StoppingRule rule)
    {
        Begin(exact.Dimension, rule);
        if (distance > 1.001 * ray.Radius)
            return double.PositiveInfinity;
        if (TryFindOnRay(ray, RayTarget.At(distance), rule) is { } crossing)
            return crossing.Value;
        UsedExactRows = true;
        return Converged(Centre(exact, point, rule), rule);
    }

    /// <summary>Finds a goal along a ray from the mean of white rows.</summary>
    public RayPoint FindOnRay(in Ray ray, in RayTarget target, in StoppingRule rule)
    {
        if (target.IsFixed)
        {
            Span<double> point = stackalloc double[ray.Direction.Length];
            ray.PointAt(target.Limit, point);
            double value = Evaluate(ray, target.Limit, ray.Rows, point, rule);
            return new(target.Limit, value, -0.5 / (ray.Rows.Total * Vectors.Dot(ray.Direction, Multiplier)));
        }
        if (TryFindOnRay(ray, target, rule) is { } quick)
            return quick;

        if (Coreset.Suits(ray.Rows) && FromCoreset(ray, target, rule) is { } large)
            return large;

        path.Start(ray.Rows, ray.Direction, isCentred: true);
        return Follow(ray, target, Remaining(rule)) ?? throw NotConverged(rule);
    }

    /// <summary>Finds a goal by Newton's method alone, for rows that are nearly white. Returns null on giving up.</summary>
    public RayPoint? TryFindOnRay(in Ray ray, in RayTarget target, in StoppingRule rule)
    {
        Begin(ray.Direction.Length, rule);

        // For white rows the first Newton step from λ = 0 is known, and l is about n t².
        double t = Parabola.DistanceTo(target, ray.Rows.Total);
        if (t > 1.25 && target.Limit > ray.Radius)
            return null;
        Vectors.Scale(ray.Direction, -t / (1 + t * t), Multiplier);

        // This near the mean, that is more exact than a pass, which rounds at the scale of the rows.
        return t * ray.Radius < 1e-9
            ? new(t, ray.Rows.Total * t * t, 0.5 / (ray.Rows.Total * t))
            : Newton(ray, target, t, isWarm: false, rule);
    }

    /// <inheritdoc cref="CentralPath.Penalize"/>
    public double Penalize(WeightedRows white, ReadOnlySpan<double> point, double bandwidth, in StoppingRule rule)
    {
        Begin(white.Dimension, rule);
        double value = CentralPath.Penalize(interior, white, point, bandwidth, rule);
        interior.X.Slice(0, dimension).CopyTo(Multiplier);
        EndInterior();
        return Converged(value, rule);
    }

    /// <summary>For each row of the last solution, f/(1 + λ·g): its weight times the sample size. Padded scratch.</summary>
    public Span<double> Masses(WeightedRows cloud, ReadOnlySpan<double> shift)
    {
        Span<double> masses = massStorage.Take(cloud.Stride).AsSpan(0, cloud.Stride);
        if (tookInterior)
        {
            Kernels.Best.Multiply(interior.F, interior.W, masses);
            Kernels.Best.Combine(masses, 0, stackalloc[] { cloud.Total / Kernels.Best.Sum(masses) }, 0, masses);
            return masses;
        }
        cloud.Combine(Multiplier, 1 - Vectors.Dot(shift, Multiplier), masses);
        for (int i = 0; i < cloud.Count; i++)
            masses[i] = cloud.Weight(i) / masses[i];
        return masses;
    }

    /// <summary>The weights of the last solution, which sum to 1.</summary>
    public double[] Weights(WeightedRows cloud, ReadOnlySpan<double> shift)
    {
        var weights = new double[cloud.Count];
        Vectors.Scale(Masses(cloud, shift).Slice(0, cloud.Count), 1 / cloud.Total, weights);
        return weights;
    }

    public static DualSolver Rent() => ThreadLocalPool<DualSolver>.Rent();

    public void Dispose()
    {
        if (tookInterior)
            interior.Release();
        if (rowStorage.Release() | weightStorage.Release())
            rows.Reshape(0, 0, []);
        massStorage.Release();
        coreset.Release();
        ThreadLocalPool<DualSolver>.Return(this);
    }

    private static double Converged(double value, in StoppingRule rule) => double.IsNaN(value) ? throw NotConverged(rule) : value;

    private static MathNet.Numerics.NonConvergenceException NotConverged(in StoppingRule rule) =>
        Failure.NotConverged("The solver for the Lagrange multiplier", rule.MaxIterations);

    private void Begin(int d, in StoppingRule rule)
    {
        Moments.Threads = rule.Threads;
        if (tookInterior)
            interior.Release();
        (dimension, Passes, tookInterior, UsedExactRows) = (d, 0, false, false);
        Buffers.Reserve(ref multiplier, d);
    }

    private RayPoint? Newton(in Ray ray, in RayTarget target, double t, bool isWarm, in StoppingRule rule)
    {
        RayPoint? crossing = newton.Run(ray, target, t, Multiplier, isWarm, rule);
        Passes += newton.Passes;
        return crossing;
    }

    private RayPoint? FromCoreset(in Ray ray, in RayTarget target, in StoppingRule rule)
    {
        if (coreset.Solve(ray.Rows, ray.Direction, target, rule, out Span<double> slacks) is not { } few)
            return null;

        // At the edge itself, only the rows that pin it matter, unless the others' weights are wanted.
        if (coreset.Path.EndedAtEdge)
            return rule.Polished ? null : few;

        // One dimension cannot be ill conditioned, so Newton's cheaper passes will do until 1 + λ·g cancels.
        coreset.Path.Multiplier(ray.Direction, Multiplier);
        if (
            dimension == 1
            && !rule.Polished
            && Math.Abs(Multiplier[0]) * ray.Rows.Total < 1e11
            && Newton(ray, target, coreset.Path.Distance, isWarm: true, Remaining(rule)) is { } quick
        )
        {
            return quick;
        }

        path.Resume(ray.Rows, ray.Direction, coreset.Path, slacks);
        return Follow(ray, target, rule with { MaxIterations = Math.Min(100, rule.MaxIterations - Passes) });
    }

    private RayPoint? Follow(in Ray ray, in RayTarget target, in StoppingRule rule)
    {
        RayPoint? crossing = path.Follow(target, rule);
        path.Multiplier(ray.Direction, Multiplier);
        EndInterior();
        return crossing;
    }

    private double Centre(WeightedRows cloud, ReadOnlySpan<double> shift, in StoppingRule rule)
    {
        double value = CentralPath.Centre(interior, cloud, shift, Remaining(rule));
        interior.X.CopyTo(Multiplier);
        EndInterior();
        return value;
    }

    private StoppingRule Remaining(in StoppingRule rule) => rule with { MaxIterations = rule.MaxIterations - Passes };

    private void EndInterior() => (tookInterior, Passes) = (true, Passes + interior.Passes);
}
