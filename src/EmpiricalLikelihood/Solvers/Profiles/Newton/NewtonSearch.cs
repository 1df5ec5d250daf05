namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Newton's method on the Lagrange conditions of a profile. It moves some independent samples onto a local minimum of their summed
/// statistic, and along that to a target, in the same steps. See docs/maintainers/search.md. Borrowed from the thread.
/// </summary>
internal sealed class NewtonSearch : IDisposable
{
    /// <summary>The multiplications that a search may take: a few seconds' worth. It is allowed between so many steps.</summary>
    private const double Budget = 2e10;
    private const int LeastSteps = 50,
        MostSteps = 300;

    /// <summary>In white units. A first step no longer than this stays with the minimum that starts at the estimate.</summary>
    private const double FirstReach = 0.5;

    /// <summary>After a whole step, the next may be this many times as long.</summary>
    private const double ReachGrowth = 3;

    /// <summary>A step along the profile that must be halved more often than this was planned from too far off it.</summary>
    private const int MaxTrialsAlong = 6,
        MaxTrialsOnto = 30;

    /// <summary>A step of less than this share of the statistic cannot go wrong, and its gain may be lost in the merit's rounding.</summary>
    private const double TrustedSize = 1e-7;

    /// <summary>A start need only be led into its valley: to this relative error, within so many steps.</summary>
    private const double RoughTolerance = 1e-3;
    private const int RoughSteps = 20;

    private readonly ReusableVector trial = new();
    private Constraints? constraints;
    private double merit;

    public NewtonSearch() => Direction = new(Samples);

    /// <summary>Each must be at its start before a search, which leaves them at its last iterate.</summary>
    public List<SampleIterate> Samples { get; } = [];

    /// <summary>The last step planned, which leads from the last iterate to the answer.</summary>
    public NewtonDirection Direction { get; }

    public static NewtonSearch Rent() => ThreadLocalPool<NewtonSearch>.Rent();

    /// <summary>Adds a sample of equations.</summary>
    public EquationIterate Add(ProfileProblem problem, SolverOptions options, bool byWeights, bool isExploring = false) =>
        byWeights ? Add<WeightIterate>(problem, options, isExploring) : Add<ParameterIterate>(problem, options, isExploring);

    public T Add<T>(ProfileProblem problem, SolverOptions options, bool isExploring = false)
        where T : EquationIterate, new()
    {
        T iterate = ThreadLocalPool<T>.Rent();
        Samples.Add(iterate);
        iterate.Pose(problem, options, isExploring);
        return iterate;
    }

    /// <summary>Moves the samples to near a target. Returns false if they do not get there.</summary>
    public bool SolveRoughly(Constraints held, RayTarget target, SolverOptions options) =>
        Solve(held, target, options.StoppingRule() with { Tolerance = RoughTolerance, MaxIterations = RoughSteps }).IsFound;

    public void Dispose()
    {
        Samples.ForEach(static sample => sample.Dispose());
        Samples.Clear();
        Direction.Release();
        constraints = null;
        ThreadLocalPool<NewtonSearch>.Return(this);
    }

    /// <summary>Finds where the profile meets a target.</summary>
    /// <remarks>If it may not fall, it keeps to the minimum that is joined to the start: see <see cref="Continuation"/>.</remarks>
    public ProfileResult Solve(Constraints held, RayTarget target, in StoppingRule rule, bool mayNotFall = false)
    {
        constraints = held;
        var (statistic, work, size) = Totals();
        var (progress, path) = (new Convergence(rule, size, held.Ray.Length), new Continuation());
        var (reach, isHeld, hasLeftSaddle) = (FirstReach, false, false);
        for (int steps = 0; steps < Doubles.Clamp(Budget / work, LeastSteps, MostSteps); steps++, statistic = Totals().Statistic)
        {
            if (!rule.AllowsPassAfter(steps))
                return ProfileResult.Stalled;
            double expected = steps == 0 ? statistic : Direction.Aim.Value,
                radius = mayNotFall ? path.Reach : reach;
            if (!Plan(ref target, statistic, expected, isHeld ? 0 : radius))
                break;
            if (held.IsMet)
                return ProfileResult.At(new(Direction.Profile.Distance, statistic, 0));
            if (mayNotFall && !path.Accepts(Direction, statistic))
            {
                if (path.IsAtSummit || !Move(0))
                    return path.Summit(target);
                continue;
            }
            if (progress.Judge(Direction, target, statistic) is { } result)
            {
                if (hasLeftSaddle || result is not { IsConverged: true, Point.InverseSlope: > 0 } || !Direction.TryLeaveSaddle())
                    return result;
                if (Advance(statistic, isTrusted: false) == 0)
                    return Move(0) ? result : ProfileResult.Stalled;
                (progress, hasLeftSaddle) = (new(rule, size, held.Ray.Length), true);
                continue;
            }

            double length = Advance(statistic, progress.Size < TrustedSize * statistic);
            if (length == 0 && (!Move(0) || held.IsMet || Direction.Advance == 0))
                break;
            (reach, isHeld) = (NextReach(reach, length), length == 0 || Convergence.IsSlopeLost(Direction.Profile, statistic));

            // A long search whose constraint points back at the estimate is stepping to and fro across a ridge.
            if (steps > RoughSteps && Direction.Profile.Distance < 0 && Direction.Advance != 0)
                reach = Math.Abs(Direction.Advance) / (1 + ReachGrowth);
        }
        return progress.Stop(target);
    }

    private bool Plan(ref RayTarget target, double statistic, double expected, double reach)
    {
        Direction.Gather(Direction.Position, static sample => sample.Position);
        bool hasTangent = constraints!.Linearize(Direction.Position, statistic, expected, ref target);
        if (!hasTangent || !Samples.TrueForAll(static sample => sample.Expand()))
            return false;
        Direction.Plan(constraints, target, reach);
        return true;
    }

    /// <summary>The trust region's radius after a share of a step. A failure does not bring it far below a standard error at once.</summary>
    private double NextReach(double reach, double length)
    {
        double advance = Math.Abs(Direction.Advance);
        if (length == 1 || advance == 0)
            return Math.Max(reach, ReachGrowth * advance);
        double share = Math.Max(2 * length, 1.0 / (1 << MaxTrialsAlong));
        return Math.Max(share * advance, Math.Min(reach / 2, Direction.Profile.StandardError / 4));
    }

    private (double Statistic, double Work, double SampleSize) Totals()
    {
        var (statistic, work, size) = (0.0, 0.0, 0.0);
        foreach (SampleIterate sample in Samples)
            (statistic, work, size) = (statistic + sample.Statistic, work + sample.Work, size + sample.SampleSize);
        return (statistic, work, size);
    }

    /// <summary>Takes as much of the planned step as lowers the merit, and returns that share.</summary>
    private double Advance(double statistic, bool isTrusted)
    {
        var (longest, first, growth) = (1.0, 0, Direction.Profile.Growth(Direction.Advance));
        foreach (SampleIterate sample in Samples)
        {
            int size = sample.Gradient.Length;
            Span<double> step = Direction.Step.Span.Slice(first, size);
            longest = Math.Min(longest, sample.Prepare(step, Direction.Slope.Span.Slice(first, size), growth));
            first += size;
        }
        merit = isTrusted ? double.PositiveInfinity : Direction.Merit(Direction.Position, statistic);
        int trials = Direction.Advance == 0 || statistic <= 0 ? MaxTrialsOnto : MaxTrialsAlong;
        return longest > 0 ? LineSearch.Backtrack(this, static (search, length) => search.Lowers(length), longest, trials) : 0;
    }

    private bool Lowers(double length)
    {
        if (constraints!.IsMet || !Move(length))
            return false;
        Direction.Gather(trial, static sample => sample.Position);
        return Direction.Merit(trial, Totals().Statistic) < merit;
    }

    private bool Move(double length)
    {
        foreach (SampleIterate sample in Samples)
        {
            if (!sample.Move(length))
                return false;
        }
        return true;
    }
}
