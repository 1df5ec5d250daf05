namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Finds which rows of a large sample pin a ray's solution, by solving for a few: the rows nearest the plane so far, and a
/// thin sample that stands for the rest. On all the rows, nearly every step would be cut short by one more of them.
/// </summary>
/// <remarks>This gains 4× on the worst EEL statistic outside the hull at 100,000 × 10.</remarks>
internal sealed class Coreset(MomentSums moments)
{
    /// <summary>Caps far above the usual need. Reaching one only hands the problem to all the rows.</summary>
    private const int MaxRounds = 40,
        MaxPassesARound = 200;

    /// <summary>Sizes are in units of d plus this, since even one column needs a fair number of rows.</summary>
    private const int ExtraColumns = 5;

    /// <summary>The thin sample has at least this many units of rows, so that it spans every column well.</summary>
    private const int LeastSampled = 16;

    /// <summary>With fewer units of rows than this, the rounds together would handle about as many rows as there are.</summary>
    private const int LeastRows = 300;

    /// <summary>The thin sample grows as one row in so many, up to a size whose passes still cost next to nothing.</summary>
    private const int Thinning = 100,
        MostSampled = 8192;

    /// <summary>At most d + 1 rows pin a plane. A round adds this many times that, since most candidates do not.</summary>
    private const int CandidatesAPin = 4;

    /// <summary>The rounding error of a y computed afresh, beside its terms.</summary>
    private const double Rounding = 16 * Doubles.Epsilon;

    private readonly ReusableRows memberStorage = new();
    private readonly ScratchBuffer slackStorage = new();
    private readonly RandomStream stream = new();
    private double[] nearestSlacks = [];
    private int[] members = [],
        nearestRows = [];
    private int sampledCount,
        memberCount,
        slackCount;

    /// <summary>The path on the few rows.</summary>
    public RayPath Path { get; } = new(new(moments));

    /// <summary>The positive y that the last solution gives every row, unless it ended at the edge.</summary>
    public Span<double> Slacks => slackStorage.Take(slackCount).AsSpan(0, slackCount);

    public static bool Suits(WeightedRows rows) =>
        rows.Count >= LeastRows * (rows.Dimension + ExtraColumns) && rows.Weights is null;

    public void Release() => slackStorage.Release();

    /// <summary>Finds the target for the few rows.</summary>
    public Attempt Solve(WeightedRows rows, ReadOnlySpan<double> direction, in RayTarget target, in StoppingRule rule)
    {
        int batch = CandidatesAPin * (rows.Dimension + 1);
        DrawThinSample(rows, batch);

        // The first plane is square to the ray.
        Span<double> normal = stackalloc double[rows.Dimension];
        Vectors.Scale(direction, -1, normal);
        slackCount = rows.Stride;
        rows.Combine(normal, 0, Slacks);

        StoppingRule roundRule = rule with { MaxIterations = Math.Min(MaxPassesARound, rule.MaxIterations), Polished = false };
        for (int round = 0; round < MaxRounds; round++)
        {
            AddNearest(Slacks.Slice(0, rows.Count), batch);
            Path.Start(GatherMembers(rows), direction, isCentred: false, lean: 0);
            Attempt attempt = Path.Follow(target, roundRule);
            if (attempt.IsStalled)
                return attempt;

            Path.WriteNormal(direction, normal);
            double floor = double.MaxValue;
            foreach (double slack in Path.Slacks.Slice(0, memberCount))
                floor = Math.Min(floor, slack / 2);
            if (OthersClear(rows, normal, floor))
            {
                CompleteSlacks(rows.Count, floor);
                return attempt;
            }
        }
        return Attempt.Stalled;
    }

    /// <summary>Draws the first members, from a fixed seed, and makes room for the rest.</summary>
    private void DrawThinSample(WeightedRows rows, int batch)
    {
        sampledCount = Math.Max(LeastSampled * (rows.Dimension + ExtraColumns), Math.Min(MostSampled, rows.Count / Thinning));
        memberCount = sampledCount;
        Buffers.Reserve(ref members, sampledCount + MaxRounds * batch);
        Buffers.Reserve(ref nearestRows, 2 * batch);
        Buffers.Reserve(ref nearestSlacks, 2 * batch);
        stream.Restart(0, 0).NextIndices(0, rows.Count, members.AsSpan(0, sampledCount));
    }

    /// <summary>Adds the rows of least slack, in one pass that seldom finds anything below its running cutoff.</summary>
    private void AddNearest(ReadOnlySpan<double> slacks, int wanted)
    {
        double cutoff = double.PositiveInfinity;
        int held = 0;
        for (int i = 0; i < slacks.Length; i++)
        {
            if (!(slacks[i] < cutoff))
                continue;
            (nearestSlacks[held], nearestRows[held]) = (slacks[i], i);
            if (++held < 2 * wanted)
                continue;
            Array.Sort(nearestSlacks, nearestRows, 0, held);
            (held, cutoff) = (wanted, nearestSlacks[wanted - 1]);
        }
        Array.Sort(nearestSlacks, nearestRows, 0, held);
        Array.Copy(nearestRows, 0, members, memberCount, wanted);
        memberCount += wanted;
    }

    /// <summary>The members, and then the mean, which keeps the ray inside their hull. The thin sample weighs for the rest.</summary>
    private WeightedRows GatherMembers(WeightedRows rows)
    {
        WeightedRows chosen = rows.Gather(members.AsSpan(0, memberCount), memberStorage.Take(memberCount + 1, rows.Dimension));
        for (int j = 0; j < rows.Dimension; j++)
            chosen[memberCount, j] = 0;

        int singles = chosen.Count - sampledCount;
        double[] weights = memberStorage.UnitWeights();
        weights.AsSpan(0, sampledCount).Fill((rows.Total - singles) / sampledCount);
        chosen.SetWeights(weights);
        return chosen;
    }

    /// <summary>
    /// Whether every other row's y is above the floor, to within rounding. Leaves y − floor in the slacks, and for the
    /// members a value that keeps them from being chosen again.
    /// </summary>
    private bool OthersClear(WeightedRows rows, ReadOnlySpan<double> normal, double floor)
    {
        Span<double> slacks = Slacks;
        rows.Combine(normal, Path.Offset - floor, slacks);
        for (int i = 0; i < memberCount; i++)
            slacks[members[i]] = double.MaxValue;
        return !(Kernels.Widest.RangeWithZero(slacks).Least < -Rounding * Math.Max(Path.Offset, Vectors.Length(normal)));
    }

    /// <summary>Puts the floor back. The members keep their own y, which can be too small to survive being computed afresh.</summary>
    private void CompleteSlacks(int count, double floor)
    {
        if (Path.EndedAtEdge)
            return;
        Span<double> slacks = Slacks;
        for (int i = 0; i < count; i++)
            slacks[i] = slacks[i] > 0 ? slacks[i] + floor : floor;
        for (int i = 0; i < memberCount; i++)
            slacks[members[i]] = Path.Slacks[i];
    }
}
