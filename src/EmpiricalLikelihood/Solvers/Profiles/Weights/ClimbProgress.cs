namespace EmpiricalLikelihood.Solvers;

/// <summary>Decides when a climb is over, and with what result.</summary>
/// <param name="target">Where to stop.</param>
/// <param name="rule">The tolerance in the distance.</param>
/// <param name="incumbent">A result that is already in hand, if any.</param>
internal struct ClimbProgress(RayTarget target, StoppingRule rule, RayPoint? incumbent)
{
    /// <summary>The relative error in the distance at which a climb that rounding has stopped is accepted.</summary>
    private const double NoiseFloor = 1e-7;

    /// <summary>Steps that do not halve an error within <see cref="NoiseFloor"/>, before rounding is taken to be the cause.</summary>
    private const int Patience = 8;

    /// <summary>A profile whose statistic grows by less than this share when the distance doubles has levelled off.</summary>
    private const double LevelElasticity = 1e-9;

    /// <summary>Within this error and this decrement, the climb ends within <see cref="SettledMargin"/> errors of its aim.</summary>
    private const double SettledError = 0.01,
        SettledDecrement = 0.05,
        SettledMargin = 10;

    /// <summary>The last contraction only estimates the next, so a first-order step is taken to leave this many times as much.</summary>
    private const double ContractionMargin = 3;

    private RayPoint best;
    private double leastError = double.PositiveInfinity;
    private double farthest;

    /// <summary>The farthest that any masses have gone without passing the target, which the answer cannot fall short of.</summary>
    private double proven;
    private int waited;

    /// <summary>The result if the step need not be taken, and otherwise null.</summary>
    public ProfileResult? Judge(in ClimbStep step, WeightPoint point)
    {
        farthest = Math.Max(farthest, point.Distance);
        if (!target.IsPassed(point.Distance, point.Statistic))
            proven = Math.Max(proven, point.Distance - point.DistanceError - point.Noise);
        if (HasLevelledOff(step))
            return ProfileResult.At(target.OnPlateau(step.Model.Value));
        if (step.Model.IsAtEstimate && point.IsFlat)
            return Stop(point);

        leastError = IsRefuted(best) ? double.PositiveInfinity : leastError;
        double error = IsRefuted(step.Aim) ? double.PositiveInfinity : Error(step, point);
        if (error <= (rule.Polished ? rule.Tolerance * rule.Tolerance : rule.Tolerance) || CannotWin(step, error))
            return ProfileResult.At(step.Aim);
        if (error < leastError)
            (best, leastError, waited) = (step.Aim, error, error < leastError / 2 ? 0 : waited);
        return leastError < NoiseFloor && ++waited >= Patience ? Stop(point) : null;
    }

    /// <summary>The result of a climb that no step takes any further.</summary>
    public readonly ProfileResult Stop(WeightPoint point) =>
        leastError < NoiseFloor ? ProfileResult.At(best)
        : IsAtEnd(point) ? ProfileResult.At(target.AtJump(Math.Max(0, point.Distance)))
        : ProfileResult.Stalled;

    /// <summary>A flat place is where the profile ends short of the target, unless it or the climb has been beyond that.</summary>
    private readonly bool IsAtEnd(WeightPoint point) =>
        point.IsFlat
        && point.Distance >= farthest - NoiseFloor * (1 + farthest)
        && !target.IsPassed(point.Distance, point.Statistic);

    /// <summary>One huge value makes a profile look as if it had an edge, beyond which the others carry it a little farther.</summary>
    private readonly bool IsRefuted(RayPoint aim) => aim.Distance < proven * (1 - NoiseFloor);

    private static bool HasLevelledOff(in ClimbStep step) =>
        step.Model is { IsRising: true, Distance: > 1 } model
        && step.Z > 0
        && model.Elasticity < LevelElasticity * model.Value
        && model.Decrement < LevelElasticity * model.Value;

    /// <summary>
    /// The relative error in the distance of the point aimed at. The model's error is of third order, so it is the step's size
    /// times a measure of how far the model is from the truth. Towards an edge it is never more than the gap that is left.
    /// </summary>
    private readonly double Error(in ClimbStep step, WeightPoint point)
    {
        LocalProfile model = step.Model;
        if (!model.IsRising)
            return model.IsAtEstimate && (step.Z > 0 || step.Aim.Value <= model.Value) ? step.Change : double.PositiveInfinity;

        // Beside an edge, a long way back in the statistic is no way at all in the distance.
        if (!(step.Aim.Value > model.Value / 2))
            return double.PositiveInfinity;

        // A saddle's model knows no slope of its own. It is an answer only where the masses hardly move the distance.
        return model.IsConvex
            ? step.Size * Inexactness(step) / model.Elasticity + point.DistanceError / model.Distance
            : (1 + step.Size) * model.StandardError / model.Distance;
    }

    private readonly double Inexactness(in ClimbStep step) =>
        rule.Polished ? 1
        : step.Contraction is { } contraction ? Math.Max(step.Change, ContractionMargin * contraction)
        : Math.Min(1, Math.Max(step.Change, Math.Abs(step.Reach) * Math.Max(1, step.Model.Curvature) / step.Model.Pull));

    private readonly bool CannotWin(in ClimbStep step, double error) =>
        incumbent is { } other
        && error < SettledError
        && step.Model.Decrement < SettledDecrement
        && (
            target.IsFixed && Doubles.IsFinite(other.Value)
                ? step.Aim.Value - SettledMargin * error * step.Model.Elasticity > other.Value
                : step.Aim.Distance * (1 + SettledMargin * error) < other.Distance
        );
}
