using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Finds which rows of a large cloud pin a ray's solution, by solving for a few: the rows nearest the plane so far, and a
/// thin sample that stands for the rest. On all the rows, nearly every step would be cut short by one more of them.
/// </summary>
internal sealed class Coreset(MomentSums moments)
{
    private const int MaxRounds = 40,
        MaxPassesARound = 200;

    private readonly WeightedRows rows = new();
    private readonly ScratchBuffer slackStorage = new();
    private readonly RandomStream stream = new();
    private double[] weights = [],
        keys = [];
    private int[] members = [],
        found = [];

    public RayPath Path { get; } = new(new(moments));

    public static bool Suits(WeightedRows cloud) => cloud.Count >= 300 * (cloud.Dimension + 5) && cloud.Weights is null;

    public void Release() => slackStorage.Release();

    /// <summary>
    /// Returns the crossing for the few rows, and the y that it gives every row, all positive. Null on giving up.
    /// </summary>
    public RayPoint? Solve(
        WeightedRows cloud,
        ReadOnlySpan<double> direction,
        in RayTarget target,
        in StoppingRule rule,
        out Span<double> slacks
    )
    {
        int d = cloud.Dimension,
            sampled = Math.Max(16 * (d + 5), Math.Min(8192, cloud.Count / 100)),
            batch = 4 * (d + 1),
            count = sampled;
        if (members.Length < sampled + MaxRounds * batch)
            (members, found) = (new int[sampled + MaxRounds * batch], new int[2 * batch]);
        if (found.Length < 2 * batch)
            found = new int[2 * batch];
        Buffers.Reserve(ref keys, 2 * batch);
        stream.Restart(0, 0).NextIndices(0, cloud.Count, members.AsSpan(0, sampled));

        Span<double> normal = stackalloc double[d];
        slacks = slackStorage.Take(cloud.Stride).AsSpan(0, cloud.Stride);
        Vectors.Scale(direction, -1, normal);
        cloud.Combine(normal, 0, slacks);
        for (int round = 0; round < MaxRounds; round++)
        {
            Nearest(slacks.Slice(0, cloud.Count), batch).CopyTo(members.AsSpan(count));
            Gather(cloud, sampled, count += batch);
            Path.Start(rows, direction, isCentred: false);
            if (
                Path.Follow(target, rule with { MaxIterations = Math.Min(MaxPassesARound, rule.MaxIterations), Polished = false })
                is not { } crossing
            )
            {
                return null;
            }

            // Done when no other row is much nearer the plane than the nearest in hand, to within rounding.
            ReadOnlySpan<double> own = Path.Solver.Y;
            double floor = double.MaxValue;
            for (int i = 0; i < count; i++)
                floor = Math.Min(floor, own[i] / 2);
            double offset = Path.Plane(direction, normal),
                rounding = 16 * Doubles.Epsilon * Math.Max(offset, Math.Sqrt(Vectors.Dot(normal, normal)));
            cloud.Combine(normal, offset - floor, slacks);
            for (int i = 0; i < count; i++)
                slacks[members[i]] = double.MaxValue;
            if (Kernels.Best.Range(slacks).Least < -rounding)
                continue;

            // The rows in hand keep their own y, which can be too small to survive being computed afresh.
            for (int i = 0; !Path.EndedAtEdge && i < cloud.Count; i++)
                slacks[i] = slacks[i] > 0 ? slacks[i] + floor : floor;
            for (int i = 0; i < count; i++)
                slacks[members[i]] = own[i];
            return crossing;
        }
        return null;
    }

    /// <summary>The members, and then the mean, which keeps the ray inside their hull.</summary>
    private void Gather(WeightedRows cloud, int sampled, int count)
    {
        rows.Reshape(count + 1, cloud.Dimension);
        cloud.Gather(members.AsSpan(0, count), rows);
        for (int j = 0; j < cloud.Dimension; j++)
            rows[count, j] = 0;

        Buffers.Reserve(ref weights, Kernels.Pad(members.Length + 1));
        weights.AsSpan(0, sampled).Fill((cloud.Total - (count - sampled) - 1) / sampled);
        weights.AsSpan(sampled, count + 1 - sampled).Fill(1);
        weights.AsSpan(count + 1, rows.Stride - count - 1).Clear();
        rows.SetWeights(weights);
    }

    /// <summary>The indices of the least values, in one pass that seldom finds anything below its running cutoff.</summary>
    private Span<int> Nearest(ReadOnlySpan<double> values, int wanted)
    {
        double cutoff = double.PositiveInfinity;
        int held = 0;
        for (int i = 0; i < values.Length; i++)
        {
            if (!(values[i] < cutoff))
                continue;
            (keys[held], found[held]) = (values[i], i);
            if (++held < 2 * wanted)
                continue;
            Array.Sort(keys, found, 0, held);
            (held, cutoff) = (wanted, keys[wanted - 1]);
        }
        Array.Sort(keys, found, 0, held);
        return found.AsSpan(0, wanted);
    }
}
