using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Damped Newton steps to a local minimum of an objective over all but its first coordinates. One thread's workspace.
/// </summary>
/// <remarks>Near the hull's edge the minimum lies in a thin valley. Derivatives are then taken along and across it.</remarks>
internal sealed class NuisanceMinimizer
{
    private readonly Objective objective;
    private readonly int kept,
        p,
        m;
    private readonly double[] trial,
        step,
        move,
        factor,
        whitener,
        directions;
    private bool isTurned;

    public NuisanceMinimizer(Objective objective, int kept)
    {
        (this.objective, this.kept, p, m) = (objective, kept, objective.Gradient.Length, objective.Gradient.Length - kept);
        (trial, move, step, factor, whitener, directions) = (
            new double[p],
            new double[p],
            new double[m],
            new double[m * m],
            new double[m * m],
            new double[p * p]
        );
    }

    /// <summary>Goes back to differentiating along the axes.</summary>
    public void Reset() => isTurned = false;

    /// <summary>Moves x to a point whose gradient vanishes and from which no direction curves down.</summary>
    /// <param name="x">The start, and then the minimum.</param>
    /// <param name="tolerance">
    /// The fall still to be had, as a share of the value, at which one more step is taken on trust.
    /// </param>
    /// <param name="maxSteps">The most steps. A thin, curved valley can take hundreds.</param>
    /// <returns>The minimum; +∞ if the start is outside the hull; NaN if the steps did not converge.</returns>
    public double Minimize(Span<double> x, double tolerance, int maxSteps)
    {
        Span<double> gradient = objective.Gradient.AsSpan(kept);
        if (isTurned)
            Rejoin(x);
        double value = Evaluate(x),
            lastFall = double.PositiveInfinity;
        if (double.IsInfinity(value) && !isTurned && Rejoin(x))
            value = Evaluate(x);
        for (int iteration = 0; Doubles.IsFinite(value); iteration++)
        {
            if (iteration == maxSteps || !Differentiate())
                return double.NaN;
            if (m == 0)
                return value;

            var (convex, pivot) = Factor();
            double fall = Cholesky.Solve(factor, gradient, step) / 2;
            Vectors.Scale(step, -1, step);

            // Rounding near the hull's edge, or in numerical derivatives, can put a floor under the fall.
            bool atFloor = fall < (iteration < 25 ? 1e-8 : 1e-6) * (1 + value) && fall > lastFall / 2;
            bool stationary = fall <= tolerance * value + 1e-24 || atFloor;
            if (stationary && convex)
            {
                Vectors.AddScaled(InCoordinates(step), 1, x.Slice(kept));
                CorrectSlopes();
                return Math.Max(0, value - fall);
            }

            if (stationary)
                AimDownhill(gradient);
            double next = Descend(
                x,
                value,
                stationary ? 1e-3
                    : convex && fall < 1e-4 ? -1e-3 * (1 + value)
                    : fall,
                stationary ? 12 : 40
            );
            if (double.IsNaN(next))
            {
                // Nothing lower lies that way: this is a minimum if little was promised.
                if (!(stationary || fall < 1e-6 * (1 + value)) || !Doubles.IsFinite(Evaluate(x)) || !Differentiate())
                    return double.NaN;
                Cholesky.Solve(factor, gradient, step);
                Vectors.Scale(step, -1, step);
                CorrectSlopes();
                return value;
            }
            if (pivot < 1e-6)
                Turn();
            (value, lastFall) = (next, fall);
        }
        return value;
    }

    /// <summary>How the last minimum moves as the kept coordinates move along a direction.</summary>
    public void Tangent(ReadOnlySpan<double> direction, Span<double> destination)
    {
        for (int j = 0; j < m; j++)
            step[j] = -Vectors.Dot(direction, objective.Hessian.AsSpan((kept + j) * p));
        Cholesky.Solve(factor, step, step);
        InCoordinates(step).CopyTo(destination);
    }

    /// <summary>
    /// With pseudo-observations the least value can lie at infinity, where one row dwarfs the others. It is reached to
    /// rounding long before the values lose their digits, so the search stays out of where they do.
    /// </summary>
    private double Evaluate(ReadOnlySpan<double> x)
    {
        double value = objective.Evaluate(x);
        return m > 0 && objective.IsAugmented && objective.Cancellation() > 1e11 ? double.PositiveInfinity : value;
    }

    private bool Rejoin(Span<double> x) => objective.SecondOrderCorrection?.Rejoin(x, kept) ?? false;

    private bool Differentiate() => objective.Differentiate(hessian: m > 0, isTurned ? directions : default);

    /// <summary>The slopes in the kept coordinates once the step has been taken.</summary>
    private void CorrectSlopes()
    {
        for (int j = 0; j < kept; j++)
            objective.Gradient[j] += Vectors.Dot(step, objective.Hessian.AsSpan(j * p + kept));
    }

    /// <summary>The change in the nuisance coordinates for a step along the directions of differentiation.</summary>
    private Span<double> InCoordinates(double[] along)
    {
        if (!isTurned)
            return along;
        Matrices.MultiplyTransposed(directions.AsSpan(kept * p), along, move);
        return move.AsSpan(kept);
    }

    /// <summary>Takes as nuisance directions those in which the last Hessian is the identity.</summary>
    private void Turn()
    {
        for (int i = 0; !isTurned && i < p * p; i++)
            directions[i] = i % (p + 1) == 0 ? 1 : 0;
        isTurned = true;
        Cholesky.Whitener(factor, m, whitener);
        for (int j = m - 1; j >= 0; j--)
        {
            Matrices.MultiplyTransposed(directions.AsSpan(kept * p), whitener.AsSpan(j * m, j + 1), move);
            move.CopyTo(directions, (kept + j) * p);
        }
    }

    /// <summary>Factors the Hessian, after adding a multiple of the identity if it is not positive definite.</summary>
    private (bool Convex, double Pivot) Factor()
    {
        if (Factor(0) is var pivot and > 1e-14)
            return (true, pivot);
        double ridge = 1e-270;
        for (int j = kept; j < p; j++)
            ridge = Math.Max(ridge, 1e-13 * Math.Abs(objective.Hessian[j * p + j]));
        while (!(Factor(ridge) > 1e-14) && ridge < 1e270)
            ridge *= 4;
        return (false, Factor(1.5 * ridge));
    }

    private double Factor(double ridge)
    {
        for (int j = 0; j < m; j++)
        {
            Array.Copy(objective.Hessian, (kept + j) * p + kept, factor, j * m, m);
            factor[j * m + j] += ridge;
        }
        return Cholesky.Factor(factor, m);
    }

    /// <summary>At a saddle, aims the step along the most negative curvature, by inverse iteration.</summary>
    private void AimDownhill(ReadOnlySpan<double> gradient)
    {
        for (int j = 0; j < m; j++)
            step[j] = 1.0 / (j + 1);
        for (int i = 0; i < 30; i++)
        {
            Cholesky.Solve(factor, step, step);
            Vectors.Normalize(step);
        }
        Vectors.Scale(step, Vectors.Dot(gradient, step) > 0 ? -0.25 : 0.25, step);
    }

    /// <summary>Halves the step until the value falls by a little of what was promised. Returns that value, or NaN.</summary>
    private double Descend(Span<double> x, double value, double promise, int halvings)
    {
        // The coordinates are white, so a longer step than this leaves the data behind.
        Span<double> change = InCoordinates(step);
        double length = Math.Min(1, (1 + Math.Sqrt(Vectors.Dot(x, x))) / Math.Sqrt(Vectors.Dot(change, change)));
        for (int i = 0; i < halvings; i++, length /= 2)
        {
            x.CopyTo(trial);
            Vectors.AddScaled(change, length, trial.AsSpan(kept));
            if (isTurned)
                Rejoin(trial);
            double next = Evaluate(trial),
                enough = value - 1e-4 * length * promise;
            if (!(next < enough) && !isTurned && Rejoin(trial))
                next = Evaluate(trial);
            if (!(next < enough))
                continue;
            trial.CopyTo(x);
            return next;
        }
        return double.NaN;
    }
}
