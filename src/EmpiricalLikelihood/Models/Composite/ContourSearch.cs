namespace EmpiricalLikelihood.Models;

/// <summary>
/// The least statistic on the contour where one smooth quantity has a value. It first solves for the contour's tangent plane, which for a
/// difference or a ratio is the contour itself, on whichever side of a pole.
/// </summary>
internal static class ContourSearch
{
    /// <summary>A line is only worth following if it meets the contour within this share of the distance that another does.</summary>
    private const double Nearer = 0.5;

    /// <summary>A point that is nearer the contour than this share of its score, or a bound than this share of its distance, is on it.</summary>
    private const double Resolution = 1e-5;

    /// <summary>Null if it is not found so: at a bound, a kink, a jump or the edge of the function's domain, or if there is no contour.</summary>
    public static (double Level, Extreme Point)? Find(CompositeProblem problem, double value, SolverOptions options)
    {
        int side = value < problem.Model.Linear.Estimate[0] ? -1 : 1;
        bool isLinear = problem.Composition.IsLinear;
        var (height, start) = isLinear ? (new(0, side * value), null) : NearestCrossing(problem, value, options);
        if (start is null && !isLinear)
            return null;

        using var search = NewtonSearch.Rent();
        problem.AddSamples(search, options);
        ProfileResult result = search.Samples.TrueForAll(sample => sample.Restart()) ? Solve(start) : ProfileResult.Stalled;
        result = isLinear || !result.IsFound ? result : Solve(null);
        double[] position = search.Direction.Position.Span.ToArray();
        bool isRegular = result.Point.Distance < PoleCounter.Endless && Doubles.IsFinite(result.Point.InverseSlope);
        if (result.IsConverged && !search.Direction.Profile.IsNearEdge && isRegular)
            search.Direction.WritePosition(result.Point.Distance, position);

        bool isAnswer = result.IsConverged || (result.IsFound && result.Point.Value > ProfileResult.FarLevel);
        return isAnswer && IsInBox(problem, position, result.Point.Value)
            ? (Math.Max(0, result.Point.Value), new(height, position) { Doubts = result.Doubts })
            : null;

        ProfileResult Solve(double[]? tangentAt) =>
            search.Solve(new ContourConstraints(problem, [value], tangentAt), default, options.StoppingRule());
    }

    /// <summary>
    /// Where a line from the estimate meets the contour, directly or through a pole, in expanded white coordinates; null if none does. The
    /// lines are that of steepest ascent and those of each parameter.
    /// </summary>
    private static (Height, double[]?) NearestCrossing(CompositeProblem problem, double value, SolverOptions options)
    {
        int side = value < problem.Model.Linear.Estimate[0] ? -1 : 1;
        var (composition, poles) = (problem.Composition, new PoleCounter(problem.Model, side));
        Height direct = new(0, side * value),
            around = new(-1, side * value);
        double atEstimate = poles.Difference(poles.Start, direct),
            reach = PoleCounter.Endless;
        (Height, double[]?) nearest = (direct, null);
        double[] steepest = poles.Steepest,
            opposite = Array.ConvertAll(steepest, part => -part);
        foreach (double[] line in composition.ParameterDirections().Prepend(opposite).Prepend(steepest))
        {
            if (!(atEstimate < 0) || (nearest.Item2 is not null && !(Excess(reach) > 0)))
                continue;
            double guess = Math.Min(1, (direct.Value - poles.Start.Value) / poles.Error),
                errors = RootFinder.Find(Crossing, atEstimate, guess, reach, options.Tolerance, options.MaxIterations);
            if (Math.Abs(Excess(errors)) < Resolution * (1 + Math.Abs(poles.Score(direct.Value))))
            {
                nearest = (At(errors)!.Value.Turns == 0 ? direct : new(1, -side * value), composition.OnEllipsoid(line, errors));
                reach = Nearer * errors;
            }

            (double, double) Crossing(double distance) =>
                (Excess(distance) is var excess and (< 0 or > 0) ? excess : double.PositiveInfinity, double.NaN);

            Height? At(double distance) =>
                Doubles.IsFinite(distance) ? poles.Probe(composition.Theta(composition.OnEllipsoid(line, distance), 1)) : null;

            double Excess(double distance) =>
                At(distance) is { } height
                    ? Math.Max(poles.Difference(height, direct), poles.Difference(around, height))
                    : double.NaN;
        }
        return nearest;
    }

    /// <summary>Beyond a bound the quantity is not the one that the tangent describes.</summary>
    private static bool IsInBox(CompositeProblem problem, double[] position, double level) =>
        position
            .Zip(problem.Composition.WhiteBounds, (x, bounds) =>
                (Expanded: (1 - Resolution) * x * (Doubles.IsFinite(level) ? problem.Gamma.At(level) : 1), bounds)
            )
            .All(one => one.bounds.Least <= one.Expanded && one.Expanded <= one.bounds.Greatest);
}
