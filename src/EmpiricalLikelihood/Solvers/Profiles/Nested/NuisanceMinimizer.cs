using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>Damped Newton steps to a local minimum of an objective over all but its first coordinates. One thread's workspace.</summary>
internal sealed class NuisanceMinimizer(Objective objective)
{
    /// <summary>A fall this small is the rounding error of a statistic of 0.</summary>
    private const double LeastFall = 1e-24;

    /// <summary>
    /// Rounding near the hull's edge, or in numerical derivatives, can put a floor under the fall. One below this share of the
    /// value that has stopped halving is that floor.
    /// </summary>
    private const double Floor = 1e-8;

    /// <summary>
    /// The floor once no step lowers the value at all, or a run of <see cref="ManySteps"/> has gained less than this. In a thin, curved
    /// valley each step promises and gains little, but they add up.
    /// </summary>
    private const double HighFloor = 1e-6;

    private const int ManySteps = 20;

    /// <summary>Below this fall a convex Newton step is surer than the values, and stands unless they rise by <see cref="Noise"/>.</summary>
    private const double TrustedFall = 1e-4;

    /// <summary>The share of the fall promised that a step must bring: Armijo's rule.</summary>
    private const double Armijo = 1e-4;

    /// <summary>A change in the statistic of this share cannot be told from its error near the hull's edge.</summary>
    private const double Noise = 1e-7;

    /// <summary>Enough to shorten a step to 1e-12 of itself.</summary>
    private const int MaxHalvings = 40;

    /// <summary>The white length of a step off a saddle, which has no natural one, and how often it is halved to no purpose.</summary>
    private const double SaddleStep = 0.25;

    private const int MaxSaddleHalvings = 12;

    /// <summary>
    /// With pseudo-observations the least value can lie at infinity, where one row dwarfs the others. It is reached to rounding long
    /// before this much cancels, so the search stays out of where it does.
    /// </summary>
    private const double MaxCancellation = 1e11;

    /// <summary>Nuisance coordinates this many times farther out than the kept ones, and than 1, are running off.</summary>
    private const double RunOff = 10;

    private readonly NuisanceHessian hessian = new();
    private readonly ReusableVector trial = new(),
        step = new();
    private int kept;

    private Span<double> Gradient => objective.Gradient.Span.Slice(kept);

    /// <summary>Starts afresh, with so many coordinates held fixed.</summary>
    public void Reset(int keptCoordinates)
    {
        kept = keptCoordinates;
        step.Reset(objective.Gradient.Length - kept);
        hessian.Reset(objective.Gradient.Length, kept);
        objective.Forget();
    }

    /// <summary>Moves x to a point whose gradient vanishes and from which no direction curves down.</summary>
    /// <param name="x">The start, and then the lowest point reached.</param>
    /// <param name="tolerance">The fall still to be had, as a share of the value, at which one more step is taken on trust.</param>
    /// <param name="maxSteps">The most steps. A thin, curved valley can take hundreds.</param>
    public Minimum Minimize(Span<double> x, double tolerance, int maxSteps)
    {
        Minimum here = EvaluateInValley(x, double.PositiveInfinity);
        var (lastFall, beforeRun, floor) = (double.PositiveInfinity, double.PositiveInfinity, Floor);
        for (int steps = 0; here.IsSolved; steps++)
        {
            if ((steps < maxSteps ? Differentiate() : Outcome.Stalled) is var outcome and not Outcome.Solved)
                return new(outcome);
            if (step.Length == 0)
                return here;

            bool isConvex = hessian.Factor(objective.Hessian);
            double value = here.Value,
                fall = hessian.Step(Gradient, step);
            if (steps % ManySteps == 0)
                (floor, beforeRun) = (beforeRun - value < HighFloor * (1 + value) ? HighFloor : Floor, value);
            bool isAtFloor = fall < floor * (1 + value) && fall > lastFall / 2,
                isStationary = fall <= tolerance * value + LeastFall || isAtFloor;
            if (isStationary && isConvex)
                return TakeLastStep(x, value - fall);

            here = isStationary ? LeaveSaddle(x, value) : Descend(x, value, fall, isConvex);
            if (!here.IsSolved)
                return isStationary || fall < HighFloor * (1 + value) ? Stay(x) : here;
            hessian.TurnIfNeeded();
            lastFall = fall;
        }
        return here;
    }

    /// <summary>How the last minimum moves as the kept coordinates move along a direction.</summary>
    public void WriteTangent(ReadOnlySpan<double> direction, Span<double> destination)
    {
        for (int j = 0; j < step.Length; j++)
            step[j] = Vectors.Dot(direction, objective.Hessian.Row(kept + j, objective.Gradient.Length));
        hessian.Step(step, step);
        hessian.InCoordinates(step).CopyTo(destination);
    }

    private Outcome Differentiate() => objective.Differentiate(step.Length > 0, hessian.Directions, !hessian.IsTurned);

    private Minimum Evaluate(ReadOnlySpan<double> x)
    {
        Minimum point = objective.Evaluate(x);
        bool canRunOff = step.Length > 0 && objective.Values.Model.IsAugmented;
        return point.IsSolved && canRunOff && objective.Cancellation() > MaxCancellation ? new(Outcome.Stalled) : point;
    }

    /// <summary>Brings x back to the valley: at once if that is known to be thin, and otherwise only if x is not low enough.</summary>
    private Minimum EvaluateInValley(Span<double> x, double enough)
    {
        if (hessian.IsTurned)
            objective.Correction.Rejoin(x, kept);
        Minimum point = Evaluate(x);
        return !point.IsBelow(enough) && !hessian.IsTurned && objective.Correction.Rejoin(x, kept) ? Evaluate(x) : point;
    }

    private Minimum TakeLastStep(Span<double> x, double value)
    {
        Vectors.AddScaled(hessian.InCoordinates(step), 1, x.Slice(kept));
        CorrectSlopes();
        return Minimum.Solved(Math.Max(0, value));
    }

    /// <summary>Nothing lower was found and little was promised, so x is the minimum. The trials have overwritten its derivatives.</summary>
    private Minimum Stay(Span<double> x)
    {
        Minimum here = Evaluate(x);
        if (!here.IsSolved || Differentiate() != Outcome.Solved)
            return new(Outcome.Stalled);
        hessian.Step(Gradient, step);
        CorrectSlopes();
        return here;
    }

    /// <summary>The slopes in the kept coordinates once the step has been taken.</summary>
    private void CorrectSlopes()
    {
        for (int j = 0; j < kept; j++)
            objective.Gradient[j] += Vectors.Dot(step, objective.Hessian.Row(j, objective.Gradient.Length).Slice(kept));
    }

    private Minimum LeaveSaddle(Span<double> x, double value)
    {
        hessian.LeastCurved(step);
        Vectors.Scale(step, Vectors.Dot(Gradient, step) > 0 ? -SaddleStep : SaddleStep, step);
        return Backtrack(x, value, Noise, MaxSaddleHalvings);
    }

    private Minimum Descend(Span<double> x, double value, double fall, bool isConvex)
    {
        if (Reflect(x, value) is { IsSolved: true } reflected)
            return reflected;
        return Backtrack(x, value, isConvex && fall < TrustedFall ? -Noise * (1 + value) : Armijo * fall, MaxHalvings);
    }

    /// <summary>
    /// The statistic of equations that are linear in the parameters is the same at opposite infinities. So a minimum that runs off,
    /// as with weak instruments, comes back from the other side.
    /// </summary>
    private Minimum Reflect(Span<double> x, double value)
    {
        Span<double> nuisance = x.Slice(kept);
        if (
            Vectors.Length(nuisance) < RunOff * (1 + Vectors.Length(x.Slice(0, kept)))
            || Vectors.Dot(nuisance, hessian.InCoordinates(step)) < 0
        )
        {
            return new(Outcome.Stalled);
        }
        trial.Set(x);
        Vectors.Scale(nuisance, -1, trial.Span.Slice(kept));
        return AcceptIfBelow(x, Evaluate(trial), value);
    }

    /// <summary>Halves the step until the value falls by at least so much for each unit of it. Stalls if it never does.</summary>
    private Minimum Backtrack(Span<double> x, double value, double leastFall, int halvings)
    {
        // The coordinates are white, so a longer step than this leaves the data behind.
        Span<double> change = hessian.InCoordinates(step);
        double length = Math.Min(1, (1 + Vectors.Length(x)) / Vectors.Length(change));
        Minimum next = new(Outcome.Stalled);
        for (int i = 0; i < halvings && !next.IsSolved; i++, length /= 2)
        {
            trial.Set(x);
            Vectors.AddScaled(change, length, trial.Span.Slice(kept));
            double enough = value - length * leastFall;
            next = AcceptIfBelow(x, EvaluateInValley(trial, enough), enough);
        }
        return next;
    }

    private Minimum AcceptIfBelow(Span<double> x, Minimum atTrial, double enough)
    {
        if (!atTrial.IsBelow(enough))
            return new(Outcome.Stalled);
        trial.Span.CopyTo(x);
        return atTrial;
    }
}
