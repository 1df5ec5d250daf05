namespace EmpiricalLikelihood.Models;

/// <summary>
/// Searches along rays of a statistic's profile, each from where the last one ended. One thread's workspace.
/// At each level of l it moves the masses towards the best ones for the linearized
/// statistic, as <see cref="SequentialLinearization"/> does. There is no other solver to fall back on, so a step must raise the Lagrangian, and
/// a test is the level whose end is its value.
/// </summary>
internal sealed class MassSearch : LikelihoodRatio
{
    /// <summary>A smooth statistic needs under ten steps at a level. More only cross a kink to and fro.</summary>
    private const int MaxSteps = 40,
        MaxHalvings = 8;

    /// <summary>The evaluations that one search may take. An ordinary test takes about twenty.</summary>
    private const int Budget = 600;

    /// <summary>At a kink, the linearized statistic always promises more. An end whose promise is below this share of its distance will do.</summary>
    private const double KinkShare = 0.01;

    /// <summary>Times n, the level at which the masses are on the edge of what the statistic can reach, but for rounding.</summary>
    private const double EdgeLevel = 60;

    /// <summary>Beyond so many units, one seldom leads to another maximum.</summary>
    private const int MaxUnitsForStarts = 200,
        StartsOfEachKind = 2;

    private readonly StatisticModel model;

    private readonly Anderson anderson = new();

    /// <summary>The whitener is row-major, from what the statistic writes to the white coordinates.</summary>
    private readonly double[] whitener,
        frequencies,
        weights;

    /// <summary>The units' masses, and the move from them to the best ones for the linearized statistic.</summary>
    private readonly double[] masses,
        move;

    /// <summary>The white influence values at the masses.</summary>
    private readonly WeightedRows influence;

    /// <summary>What the statistic writes at the masses, and its white position.</summary>
    private double[] estimate,
        position;

    private double[] direction;
    private SolverOptions options = SolverOptions.Default;

    /// <summary>The last end that was found.</summary>
    private ProfileResult end = ProfileResult.Stalled;

    private int evaluations;

    /// <summary>l of the masses.</summary>
    private double divergence;

    private bool metNegativeWeight;

    public MassSearch(StatisticModel model)
    {
        (this.model, direction) = (model, new double[model.Dimension]);
        (frequencies, weights) = (model.Source.Frequencies, new double[model.Source.Statistic.Rows]);
        (estimate, position) = (model.Centre, new double[direction.Length]);
        (masses, move, influence) = ([.. frequencies], new double[frequencies.Length], new(model.Sample.Rows, direction.Length));
        model.White.Rows.Values.AsSpan(0, direction.Length * influence.Stride).CopyTo(influence.Values);
        double[][] columns = Indices.Select(estimate.Length, j => Array.ConvertAll(model.Contrasts, contrast => contrast[j]));
        whitener = Matrices.FromColumns(Array.ConvertAll(columns, column => model.Coordinates.WhiteDisplacement(column)));
    }

    private double Size => influence.Total;

    public RayPoint Find(ReadOnlySpan<double> ray, RayTarget target, SolverOptions options, StatisticDetails? details)
    {
        (this.options, evaluations, metNegativeWeight) = (options, 0, false);
        if (end.IsFound && (Vectors.Dot(ray, direction) < 0 || !end.IsConverged || end.Point.Value > ProfileResult.FarLevel))
            (_, end) = (MoveTo(frequencies), ProfileResult.Stalled);

        direction = ray.ToArray();
        ProfileResult result = Meet(target);
        bool triesStarts = details is null && !options.IsForResample && influence.Count <= MaxUnitsForStarts;
        if (triesStarts && result.Outcome == Outcome.Solved && FindsFartherStart(result.Point.Value))
            result = Meet(target);

        if (!result.IsConverged && metNegativeWeight)
            throw Failure.MarkStall(StatisticModel.NoStrata("for this answer"));
        if (details is not null && result.Outcome == Outcome.Solved)
            Climb(Doubles.Clamp(result.Point.Value, Doubles.Epsilon * Doubles.Epsilon, EdgeLevel * Size), details);
        return result.Accept(options, direction.Length, "No weights may give that value.");
    }

    public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null) =>
        model.Statistic(theta, options, details);

    public override double StatisticAt(
        SampleModel sample,
        ReadOnlySpan<double> direction,
        double distance,
        SolverOptions options,
        StatisticDetails? details
    ) => Find(direction, RayTarget.At(distance), options, details).Value;

    public override double BoundaryDistance(ReadOnlySpan<double> direction, double level, SolverOptions options) =>
        model.BoundaryDistance(direction, level, options);

    /// <summary>For a value, Newton's method in the root of the level, in which the distance is nearly linear.</summary>
    private ProfileResult Meet(RayTarget target)
    {
        if (target.IsLevel)
            return end = Climb(Math.Min(target.Value, EdgeLevel * Size));

        double size = end.IsFound && end.Point.Distance > 0 ? end.Point.Value / Math.Pow(end.Point.Distance, 2) : Size,
            guess = Math.Sqrt(size) * Parabola.DistanceTo(target, size);
        if (guess < options.Tolerance)
            return ProfileResult.At(Parabola.At(target.Limit, Size));

        double root = RootFinder.Find(
            Excess,
            -target.Value,
            Math.Min(guess, Math.Sqrt(Size)),
            Math.Sqrt(EdgeLevel * Size),
            options.Tolerance,
            options.MaxIterations,
            jumpTolerance: KinkShare / 100
        );
        if (!end.IsFound)
            return end;
        RayPoint met = Doubles.IsFinite(root)
            ? new(target.DistanceFor(root * root), root * root, end.Point.InverseSlope)
            : target.AtJump(end.Point.Distance);
        return ProfileResult.At(met, end.Doubts);

        (double, double) Excess(double r)
        {
            end = Climb(r * r) is { IsFound: true } found ? found : end.With(Doubts.Unfinished);
            var (gamma, (distance, _, inverseSlope)) = (target.Expansion, end.Point);
            double factor = gamma.At(r * r);
            return (distance * factor - target.Value, 2 * r * (inverseSlope * factor + distance * gamma.Slope(r * r)));
        }
    }

    /// <summary>Starts again without each unit whose influence is greatest, or has changed most, and stays at the farthest end.</summary>
    private bool FindsFartherStart(double level)
    {
        if (level > ProfileResult.FarLevel || !end.IsFound)
            return false;

        WeightedRows first = model.White.Rows;
        IEnumerable<int> Largest(Func<int, double> size) =>
            Enumerable.Range(0, first.Count).OrderByDescending(unit => Math.Abs(size(unit))).Take(StartsOfEachKind);
        int[] units = [.. Largest(unit => first[unit, 0]).Union(Largest(unit => influence[unit, 0] - first[unit, 0]))];
        RayTarget target = RayTarget.Level(level);
        (ProfileResult End, double[] Masses) joined = (end, [.. masses]),
            best = Multistart.Best(
                units.Select(Without).Prepend(joined),
                (found, known) => found.End.IsConverged && found.End.Beats(known.End, target),
                _ => false
            );

        // A smaller gain may be only another stop at the same kink.
        if (best.End.Point.Distance > joined.End.Point.Distance * (1 + KinkShare))
            options.Note(Doubts.OtherMinimum);
        (end, evaluations) = (best.End, 0);
        return MoveTo(best.Masses) && best != joined;

        (ProfileResult End, double[] Masses) Without(int unit)
        {
            double[] start = [.. frequencies];
            start[unit] *= Math.Exp(-1 - level / 2);
            Vectors.Scale(start, Size / start.Sum(), start);
            return (MoveTo(start) ? Climb(level) : ProfileResult.Stalled, [.. masses]);
        }
    }

    /// <summary>The farthest point at a level, from the present masses, which it leaves there.</summary>
    private ProfileResult Climb(double level, StatisticDetails? details = null)
    {
        // The distance's error is of the second order in the move, and the weights' of the first.
        double enough = Vectors.Dot(frequencies, frequencies) * Math.Pow(options.Tolerance, details is null ? 1 : 1.5),
            promise = double.NaN;
        RayPoint reached = default;
        anderson.Reset();
        for (int step = 0; step < Math.Min(MaxSteps, options.MaxIterations) && Aim(level, details) is var (point, slopes); step++)
        {
            // The Lagrangian, in units of distance.
            double Merit() => Vectors.Dot(slopes, position) - point.InverseSlope * (divergence - level);
            double before = Merit();
            (reached, promise) = (point, point.Distance - before);
            bool gainsNoMore = details is null && step > 0 && promise <= options.Tolerance * point.Distance;
            if (gainsNoMore || Vectors.Dot(move, move) <= enough)
                return ProfileResult.At(reached);

            if (evaluations > Budget || !Advance(() => Merit() > before + promise / 100 - options.Tolerance * point.Distance))
                break;
        }

        return double.IsNaN(promise)
            ? ProfileResult.Stalled
            : ProfileResult.At(reached, promise <= KinkShare * reached.Distance ? Doubts.None : Doubts.Unfinished);
    }

    /// <summary>Solves the linearized problem, and writes the move. Returns its end, and that distance's derivative in the position.</summary>
    private (RayPoint End, double[] Slopes)? Aim(double level, StatisticDetails? details)
    {
        using var solver = DualSolver.Rent();
        using var scratch = ScratchRows.Rent();

        // The solver wants pseudo-values of size 1, whose ray begins near their mean.
        WeightedRows values = scratch.Take(influence, direction.Length);
        double shift = direction.Select((part, j) => part * (position[j] + influence.Mean(j))).Sum(),
            unit = Math.Sqrt(direction.Select((_, j) => Vectors.Dot(influence[j], influence[j])).Average() / influence.Count);
        if (!(unit > 0))
            return null;
        for (int j = 0; j < direction.Length; j++)
            influence.Map(j, 1 / unit, (position[j] - shift * direction[j]) / unit, values[j]);

        var ray = new Ray(values, default, direction, Ray.RadiusOf(values));
        DualSolution mean = solver.FindOnRay(ray, RayTarget.Level(level), options.StoppingRule(polished: true));
        if (mean.Outcome != Outcome.Solved)
            return null;

        double[] point = new double[direction.Length],
            multiplier = mean.Multiplier.ToArray();
        Vectors.Scale(direction, mean.Point.Distance, point);
        mean.WriteMasses(point, move);
        Vectors.AddScaled(masses, -1, move);
        Vectors.Scale(multiplier, 1 / unit, multiplier);
        details?.SetGradient(multiplier, -2 * Size);
        if (details is { WantsWeights: true })
            (details.Weights, details.Multiplier) = (mean.Weights(point), model.Coordinates.Covector(multiplier));

        Vectors.Scale(multiplier, 1 / Vectors.Dot(multiplier, direction), multiplier);
        return (new(shift + unit * mean.Point.Distance, level, unit * mean.Point.InverseSlope), multiplier);
    }

    /// <summary>Takes Anderson's step if that gains, and otherwise a share of the move. If none does, it stays and returns false.</summary>
    private bool Advance(Func<bool> gains)
    {
        using var scratch = ScratchRows.Rent();
        WeightedRows copies = scratch.Take(masses.Length, 2);
        masses.CopyTo(copies[0]);
        masses.CopyTo(copies[1]);
        anderson.Advance(copies[1], move);
        if (MoveTo(copies[1]) && gains())
            return true;

        anderson.Reset();
        double[] start = copies[0].ToArray();
        bool Try(int _, double length) => MoveTo([.. start.Zip(move, (mass, change) => mass + length * change)]) && gains();
        bool hasMoved = LineSearch.Backtrack(0, Try, maxTrials: MaxHalvings) > 0;
        if (!hasMoved)
            MoveTo(start);
        return hasMoved;
    }

    /// <summary>Linearizes the statistic at other masses. Returns false if they are not positive, or it does not exist there.</summary>
    private bool MoveTo(ReadOnlySpan<double> trial)
    {
        options.Cancellation.ThrowIfCancellationRequested();
        evaluations++;
        using var scratch = ScratchRows.Rent();
        double[] found = [.. estimate];
        WeightedRows own = scratch.Take(influence.Count, found.Length + 1);
        Span<double> ratios = own[found.Length];
        ratios.Fill(1);
        for (int i = 0; i < influence.Count; i++)
        {
            if (!((ratios[i] = trial[i] / frequencies[i]) > 0))
                return false;
        }

        if (!model.Source.Linearize(trial, weights, found, own))
        {
            metNegativeWeight |= weights.Min() < 0;
            return false;
        }

        trial.CopyTo(masses);
        (estimate, divergence) = (found, 2 * Kernels.Widest.Divergence(frequencies, ratios));
        position = Matrices.Product(whitener, [.. found.Zip(model.Centre, (to, from) => to - from)]);
        for (int j = 0; j < position.Length; j++)
            own.Combine(whitener.AsSpan(j * found.Length, found.Length), 0, influence[j]);
        return true;
    }
}
