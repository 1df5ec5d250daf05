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
    private readonly Scratch rowStorage = new(),
        weightStorage = new(),
        massStorage = new();
    private readonly Cloud rows = new();
    private double[] multiplier = [];
    private int dimension;
    private bool tookInterior;

    public DualSolver()
    {
        (newton, interior, coreset) = (new(Moments), new(Moments), new(Moments));
        path = new(interior);
    }

    private Moments Moments { get; } = new();

    public Span<double> Multiplier => multiplier.AsSpan(0, dimension);

    /// <summary>The passes over the rows that the last solution took.</summary>
    public int Passes { get; private set; }

    /// <summary>Whether the multiplier is for the exact rows given to <see cref="Evaluate"/>, not the white ones.</summary>
    public bool UsedExactRows { get; private set; }

    /// <summary>Scratch rows for the caller to fill and then solve.</summary>
    public Cloud Rows(int count, int d)
    {
        rows.Reshape(count, d, rowStorage.Take(Kernels.Pad(count) * d));
        return rows;
    }

    /// <summary>Scratch rows that weigh as another cloud's do, followed by extra ones of weight 1.</summary>
    public Cloud Rows(Cloud like, int extra, int d)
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
    public double TrySolve(Cloud g, ReadOnlySpan<double> start, in Accuracy accuracy)
    {
        Begin(g.Dimension, accuracy);
        if (start.IsEmpty)
            Multiplier.Clear();
        else
            start.CopyTo(Multiplier);
        return Newton(new(g), Goal.At(0), 0, isWarm: true, accuracy)?.Value ?? Centre(g, default, Multiplier, accuracy);
    }

    /// <summary>Solves for rows g as they are.</summary>
    public double Solve(Cloud g, ReadOnlySpan<double> start, in Accuracy accuracy) =>
        Converged(TrySolve(g, start, accuracy), accuracy);

    /// <summary>
    /// Solves at a distance along a ray from the mean of white rows. Whitening rounds, so near the hull's edge the
    /// answer comes from the <paramref name="exact"/> rows and point instead.
    /// </summary>
    public double Evaluate(in Ray ray, double distance, Cloud exact, ReadOnlySpan<double> point, in Accuracy accuracy)
    {
        Begin(exact.Dimension, accuracy);
        if (distance > 1.001 * ray.Radius)
            return double.PositiveInfinity;
        if (TryCross(ray, Goal.At(distance), accuracy) is { } crossing)
            return crossing.Value;
        UsedExactRows = true;
        return Converged(Centre(exact, point, default, accuracy), accuracy);
    }

    /// <summary>Finds a goal along a ray from the mean of white rows.</summary>
    public Crossing Cross(in Ray ray, in Goal goal, in Accuracy accuracy)
    {
        if (goal.IsFixed)
        {
            Span<double> point = stackalloc double[ray.Direction.Length];
            ray.PointAt(goal.Limit, point);
            double value = Evaluate(ray, goal.Limit, ray.Cloud, point, accuracy);
            return new(goal.Limit, value, -0.5 / (ray.Cloud.Total * Vectors.Dot(ray.Direction, Multiplier)));
        }
        if (TryCross(ray, goal, accuracy) is { } quick)
            return quick;

        if (Coreset.Suits(ray.Cloud) && FromCoreset(ray, goal, accuracy) is { } large)
            return large;

        path.Start(ray.Cloud, ray.Direction, isCentred: true);
        return Follow(ray, goal, Remaining(accuracy)) ?? throw NotConverged(accuracy);
    }

    /// <summary>Finds a goal by Newton's method alone, for rows that are nearly white. Returns null on giving up.</summary>
    public Crossing? TryCross(in Ray ray, in Goal goal, in Accuracy accuracy)
    {
        Begin(ray.Direction.Length, accuracy);

        // For white rows the first Newton step from λ = 0 is known, and l is about n t².
        double t = goal.Guess(ray.Cloud.Total);
        if (t > 1.25 && goal.Limit > ray.Radius)
            return null;
        Vectors.Scale(ray.Direction, -t / (1 + t * t), Multiplier);

        // This near the mean, that is more exact than a pass, which rounds at the scale of the rows.
        return t * ray.Radius < 1e-9
            ? new(t, ray.Cloud.Total * t * t, 0.5 / (ray.Cloud.Total * t))
            : Newton(ray, goal, t, isWarm: false, accuracy);
    }

    /// <inheritdoc cref="CentralPath.Penalize"/>
    public double Penalize(Cloud white, ReadOnlySpan<double> point, double bandwidth, in Accuracy accuracy)
    {
        Begin(white.Dimension, accuracy);
        double value = CentralPath.Penalize(interior, white, point, bandwidth, accuracy);
        interior.X.Slice(0, dimension).CopyTo(Multiplier);
        EndInterior();
        return Converged(value, accuracy);
    }

    /// <summary>For each row of the last solution, f/(1 + λ·g): its weight times the sample size. Padded scratch.</summary>
    public Span<double> Masses(Cloud cloud, ReadOnlySpan<double> shift)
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
    public double[] Weights(Cloud cloud, ReadOnlySpan<double> shift)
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

    private static double Converged(double value, in Accuracy accuracy) =>
        double.IsNaN(value) ? throw NotConverged(accuracy) : value;

    private static MathNet.Numerics.NonConvergenceException NotConverged(in Accuracy accuracy) =>
        Failure.NotConverged("The solver for the Lagrange multiplier", accuracy.MaxIterations);

    private void Begin(int d, in Accuracy accuracy)
    {
        Moments.Threads = accuracy.Threads;
        if (tookInterior)
            interior.Release();
        (dimension, Passes, tookInterior, UsedExactRows) = (d, 0, false, false);
        Buffers.Reserve(ref multiplier, d);
    }

    private Crossing? Newton(in Ray ray, in Goal goal, double t, bool isWarm, in Accuracy accuracy)
    {
        Crossing? crossing = newton.Run(ray, goal, t, Multiplier, isWarm, accuracy);
        Passes += newton.Passes;
        return crossing;
    }

    private Crossing? FromCoreset(in Ray ray, in Goal goal, in Accuracy accuracy)
    {
        if (coreset.Solve(ray.Cloud, ray.Direction, goal, accuracy, out Span<double> slacks) is not { } few)
            return null;

        // At the edge itself, only the rows that pin it matter, unless the others' weights are wanted.
        if (coreset.Path.EndedAtEdge)
            return accuracy.Polished ? null : few;

        // One dimension cannot be ill conditioned, so Newton's cheaper passes will do until 1 + λ·g cancels.
        coreset.Path.Multiplier(ray.Direction, Multiplier);
        if (
            dimension == 1
            && !accuracy.Polished
            && Math.Abs(Multiplier[0]) * ray.Cloud.Total < 1e11
            && Newton(ray, goal, coreset.Path.Distance, isWarm: true, Remaining(accuracy)) is { } quick
        )
        {
            return quick;
        }

        path.Resume(ray.Cloud, ray.Direction, coreset.Path, slacks);
        return Follow(ray, goal, accuracy with { MaxIterations = Math.Min(100, accuracy.MaxIterations - Passes) });
    }

    private Crossing? Follow(in Ray ray, in Goal goal, in Accuracy accuracy)
    {
        Crossing? crossing = path.Follow(goal, accuracy);
        path.Multiplier(ray.Direction, Multiplier);
        EndInterior();
        return crossing;
    }

    private double Centre(Cloud cloud, ReadOnlySpan<double> shift, ReadOnlySpan<double> start, in Accuracy accuracy)
    {
        double value = CentralPath.Centre(interior, cloud, shift, start, Remaining(accuracy));
        interior.X.CopyTo(Multiplier);
        EndInterior();
        return value;
    }

    private Accuracy Remaining(in Accuracy accuracy) => accuracy with { MaxIterations = accuracy.MaxIterations - Passes };

    private void EndInterior() => (tookInterior, Passes) = (true, Passes + interior.Passes);
}
