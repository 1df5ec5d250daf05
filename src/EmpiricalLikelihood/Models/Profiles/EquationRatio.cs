namespace EmpiricalLikelihood.Models;

/// <summary>The profile statistic of fitted equations, with or without pseudo-observations.</summary>
internal sealed class EquationRatio : LikelihoodRatio
{
    /// <summary>A white distance beyond every edge, whose square is still a double.</summary>
    public const double MaxDistance = 1e100;

    /// <summary>
    /// At a statistic l, a unit's weight can change by a factor of about 1 + l. Where that times its leverage is below this, a search
    /// from many starts in small regressions found no second minimum.
    /// </summary>
    private const double LeastSway = 0.7;

    /// <summary>Far out, only the units that would count at this statistic are left out: a sample of a few rows has a false edge by each.</summary>
    private const double FarStatistic = 1.5;

    /// <summary>The first few starts find nearly all other minima, and the rest would move a quantile far less than resampling does.</summary>
    private const int MaxStartsOfResample = 2;

    private OtherRoot[]? otherRoots;

    public EquationRatio(EquationModel model, PseudoRow[] extra)
    {
        EquationFit fit = model.Fit;
        (Model, IsAugmented) = (model, extra.Length > 0);
        Equations equations = IsAugmented ? new AugmentedEquations(fit.Equations, fit.Units, extra) : fit.Equations;
        Problem = new(equations, IsAugmented ? equations.Units : fit.Units, fit.Centre, model.Axes.Rows)
        {
            Baseline = IsAugmented && fit.Minimum > 0 ? AtEstimate(equations, fit.Centre) : fit.Minimum,
            ByWeights = fit.HasDependentEquations || (equations.Landscape == Landscape.Connected && model.HasNuisance),
        };
    }

    public EquationModel Model { get; }

    public ProfileProblem Problem { get; }

    public bool IsAugmented { get; }

    /// <summary>Whether the statistic rises along every ray. An adjusted one falls as nuisance parameters run off, which does not count.</summary>
    public bool Rises => IsAugmented ? Problem.HasNuisance : Model.RisesAlongRays;

    /// <summary>Found once, and only for a single quantity.</summary>
    public OtherRoot[] OtherRoots => otherRoots ??= Rises || Model.Dimension > 1 ? [] : OtherRoot.Of(Model, Problem);

    public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null)
    {
        Span<double> direction = stackalloc double[theta.Length];
        double distance = Model.Coordinates.Locate(theta, direction);
        return FindOnRay(direction, RayTarget.At(Math.Min(distance, MaxDistance)), options, details).Value;
    }

    public override double BoundaryDistance(ReadOnlySpan<double> direction, double level, SolverOptions options) =>
        FindOnRay(direction, RayTarget.Level(level), options, null).Distance;

    public override ValueRange[] Pieces(ReadOnlySpan<double> direction, double level, SolverOptions options) =>
        Pieces(direction[0], level, Expansion.One, options);

    public override SampleIterate Iterate(SampleModel sample, NewtonSearch search, SolverOptions options) =>
        search.Add(Problem, options, Problem.ByWeights);

    /// <inheritdoc cref="SampleModel.ExpandedPieces"/>
    public ValueRange[] Pieces(double side, double level, Expansion gamma, SolverOptions options)
    {
        double end = BoundaryDistance([side], level, options);
        List<ValueRange> pieces = [new(0, gamma.At(level) * end)];
        foreach (OtherRoot root in OtherRoots.Where(root => side * root.Distance > end && root.Statistic < level))
        {
            CheckEstimate([1], root.Distance, root.Statistic);

            // Beyond the distance that stands for infinity, a search can stall on the rounding of a profile that is flat.
            ProfileResult outward = From(root, side, RayTarget.Level(level), options);
            double far = root.IsAtInfinity && !outward.IsConverged ? double.PositiveInfinity : Accept(outward, options).Distance;
            RayPoint near = NearEnd(root, side, end, level, options);
            pieces.Add(new(NearestImage(root, side, near, gamma, options), gamma.At(level) * far));
            options.Note(root.Doubts);
        }
        return ValueRange.Union(pieces);
    }

    public RayPoint FindOnRay(
        ReadOnlySpan<double> direction,
        in RayTarget target,
        SolverOptions options,
        StatisticDetails? details
    )
    {
        RayPoint point = Accept(ProfileSearch.Find(this, direction, target, options, details), options);
        CheckEstimate(direction, point.Distance, point.Value);
        return point with { Value = Math.Max(0, point.Value) };
    }

    /// <summary>How many of the units of highest leverage a search should start without, given the statistic that it has found.</summary>
    public int CountInfluentialUnits(double statistic, SolverOptions options)
    {
        int count = 0,
            affordable = ProfileProblem.AffordableStarts(Problem.Work),
            most = options.IsForResample ? Math.Min(affordable, MaxStartsOfResample) : affordable;
        if (most == 0 || IsAugmented || Model.Fit.Equations.Landscape == Landscape.Convex)
            return 0;
        statistic = ProfileResult.IsFarOut(statistic / ProfileResult.RivalRatio, Model.Dimension) ? FarStatistic : statistic;
        foreach (double leverage in Model.Fit.Leverage.Values)
            count += leverage * (1 + statistic) > LeastSway ? 1 : 0;
        return Math.Min(count, most);
    }

    private static double AtEstimate(Equations equations, double[] centre)
    {
        using var buffers = EquationBuffers.Rent(equations, equations.Units);
        using var solver = DualSolver.Rent();
        equations.Evaluate(centre, buffers);
        return solver.Solve(buffers.Values, default, SolverOptions.Default.StoppingRule()).Statistic;
    }

    /// <summary>Where a root's piece begins. The gap may be narrow, so this closes in on the end of the estimate's piece without passing it.</summary>
    private RayPoint NearEnd(OtherRoot root, double side, double end, double level, SolverOptions options)
    {
        double room = side * root.Distance - end;
        ProfileResult At(double x) => From(root, side, RayTarget.At(end + room / (1 + x)), options);
        (double, double) Excess(double x) =>
            (At(x) is { IsConverged: true } found ? found.Point.Value - level : double.PositiveInfinity, double.NaN);

        double limit = room / (end * ProfileResult.SameMinimum),
            crossing = RootFinder.Find(Excess, root.Statistic - level, 1, limit, options.Tolerance, options.MaxIterations);
        return crossing < limit ? Accept(At(crossing), options) : new(end, level, 1);
    }

    /// <summary>A point at t with statistic l brings in the distances from t γ(l). Just inside a piece's near end, that can still fall.</summary>
    private double NearestImage(OtherRoot root, double side, RayPoint near, Expansion gamma, SolverOptions options)
    {
        RayPoint At(double beyond) => Accept(From(root, side, RayTarget.At(near.Distance + beyond), options), options);
        double Slope(RayPoint point) => gamma.At(point.Value) + point.Distance * gamma.Slope(point.Value) / point.InverseSlope;
        (double, double) Rise(double beyond) => (Slope(At(beyond)), double.NaN);

        if (Slope(near) < 0)
        {
            double room = side * root.Distance - near.Distance,
                guess = Math.Min(room, near.Distance) / 4,
                beyond = RootFinder.Find(Rise, Slope(near), guess, room, Math.Sqrt(options.Tolerance), options.MaxIterations);
            near = At(Math.Min(room, beyond));
        }
        return near.Distance * gamma.At(Math.Max(0, near.Value));
    }

    private ProfileResult From(OtherRoot root, double side, RayTarget target, SolverOptions options)
    {
        using var search = NewtonSearch.Rent();
        search.Add<ParameterIterate>(Problem, options, isExploring: true).StartAt(root.Phi);
        return search.Solve(new Constraints().Along([side]), target, options.StoppingRule());
    }

    private RayPoint Accept(ProfileResult result, SolverOptions options) =>
        result.Accept(
            options,
            Model.Dimension,
            IsAugmented && Problem.HasNuisance
                ? "The adjusted likelihood may have no minimum there: use LikelihoodMethod.Extended()."
                : "The model may degenerate there, or theta may be so far out that its values lose all precision."
        );

    /// <summary>A statistic below the estimate's shows that the fit ended at a local minimum.</summary>
    private void CheckEstimate(ReadOnlySpan<double> direction, double distance, double fall)
    {
        if (IsAugmented || !(fall < -ProfileResult.SameMinimum * (1 + Problem.Baseline)))
            return;
        throw Failure.NotConverged(
            "The search for the estimate",
            $"it ended at a local minimum, where the statistic is {Text.Number(Problem.Baseline)}. It is {Text.Number(Problem.Baseline + fall)} at "
                + $"theta = {Text.Vector(Model.Point(direction, distance), 12)}: start from there."
        );
    }
}
