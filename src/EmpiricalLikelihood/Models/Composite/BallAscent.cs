using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Models;

/// <summary>
/// A climb to a local maximum of one quantity over the ball |z| ≤ r of a <see cref="RootChart"/>. Its variable w has one coordinate
/// more, a slack, with z = r w/|w|. So nothing constrains it, and a slack of 0 keeps it on the sphere, where most maxima are.
/// </summary>
internal sealed class BallAscent(CompositeProblem problem, Altimeter altimeter, SolverOptions options, bool byNormal)
{
    /// <summary>The solvers' own errors blur a gain of fewer tolerances than this.</summary>
    private const double Blur = 10;

    /// <summary>A climb may leave this share of the squared gap to its goal, which keeps Newton's method for the level quadratic.</summary>
    private const double RoughShare = 1e-3;

    /// <summary>Where the gradient is this near to radial, the point is a smooth maximum. Elsewhere a fresh descent must confirm it.</summary>
    private const double StationaryAngle = 1e-4;

    /// <summary>A start at which the quantity is NaN retreats ever faster, and is at the estimate within so many tries.</summary>
    private const int MaxRetreats = 11;

    /// <summary>The longest first try of a step: about half a right angle.</summary>
    private const double MaxTurn = 1;

    private readonly int count = problem.Composition.Parameters;
    private readonly RootChart chart = new(problem, options, byNormal);
    private double radius;
    private int steps;
    private Height goal,
        enough,
        level,
        brink;
    private Peak? best;
    private double[]? obstacle;

    private bool IsOver => best!.Height.Reaches(enough) || altimeter.IsSummit(best.Height);

    private bool IsStationary =>
        Vectors.Dot(best!.Gradient, best.Gradient)
        <= best.Scale * Math.Max(StationaryAngle * StationaryAngle * best.Scale, 2 * Negligible);

    /// <summary>The gain in the score that may be left.</summary>
    private double Negligible
    {
        get
        {
            double gap = goal == Height.Unreachable ? 0 : altimeter.Difference(goal, best!.Height),
                size = Math.Max(best!.Scale, Math.Min(1, Math.Abs(altimeter.Score(best.Height.Value))));
            return Math.Max(Blur * options.Tolerance * size, size > 0 ? RoughShare * Math.Min(best.Scale, gap * gap / size) : 0);
        }
    }

    /// <summary>Climbs from a direction.</summary>
    /// <param name="start">w.</param>
    /// <param name="root">r.</param>
    /// <param name="goal">The height to compare the maximum with. The farther off that is, the less exactly this is found.</param>
    /// <param name="enough">A height beyond which nothing matters.</param>
    public Peak Climb(double[] start, double root, Height goal, Height enough)
    {
        (radius, this.goal, this.enough, best, obstacle, steps) = (root, goal, enough, null, null, 0);
        brink = Height.Lowest;
        Begin(start);
        while (!IsOver)
        {
            Peak from = best!;
            Descend();
            if (IsOver || best!.Height.Turns != from.Height.Turns)
                continue;
            if (best.Outward < -Negligible && best.Variable[count] == 0)
                TryInside();
            if (IsStationary || altimeter.Difference(best.Height, from.Height) <= Negligible)
                break;
        }

        // The region holds the way to an obstacle, so the quantity's last value on that way counts too.
        return IsOver || best!.Height.Reaches(brink)
            ? best! with
            {
                Obstacle = IsOver || IsStationary ? null : obstacle,
            }
            : best with
            {
                Height = brink,
                Obstacle = obstacle,
            };
    }

    private void TryInside()
    {
        Peak onSphere = best!;
        best = null;
        Begin([.. onSphere.Variable.Take(count), 0.5]);
        Descend();
        best = best!.Height.Reaches(onSphere.Height) ? best : onSphere;
    }

    /// <summary>Takes the first point, nearer the estimate if the quantity does not exist at the start.</summary>
    private void Begin(double[] start)
    {
        double[] w = [.. start];
        Vectors.Normalize(w);
        for (int retreat = 0; retreat < MaxRetreats && best is null; retreat++, w[count] = w[count] * w[count] + 1)
            Evaluate(w, new double[w.Length]);
        if (best is null)
            throw problem.Composition.Quantities[0].Undefined(obstacle!);
    }

    /// <summary>One run of quasi-Newton steps from the best point, whose first would be exact for a linear function of z.</summary>
    private void Descend()
    {
        Peak from = best!;
        level = from.Height;
        CountStep();
        if (from.Scale == 0)
            return;
        var descent = new QuasiNewton(Evaluate, from.Variable, 0, from.Gradient, Matrices.Diagonal(count + 1, 1 / from.Scale));
        while (descent.TryStep(Negligible, MaxTurn, () => IsOver || best!.Height.Turns != level.Turns))
            CountStep();
    }

    private void CountStep()
    {
        if (++steps > options.MaxIterations)
            throw Failure.NotConverged("The search for the function's extreme", options.MaxIterations);
    }

    /// <summary>The fall in the score from where the descent began.</summary>
    private double Evaluate(double[] w, double[] gradient)
    {
        double[] unit = [.. w],
            z = new double[count];
        double length = Vectors.Normalize(unit);
        Vectors.Scale(unit.AsSpan(0, count), radius, z);
        chart.MoveTo(z);
        double[] theta = chart.Theta(problem.Gamma.At(radius * radius));

        // What a curved function does infinitely far out depends on how θ gets there, which a climb cannot tell.
        if (
            altimeter.At(theta, chart.IsEndless) is not { } height
            || (chart.IsEndless && !problem.Composition.IsLinear && !double.IsPositiveInfinity(height.Value))
        )
        {
            if (!chart.IsEndless && !byNormal && altimeter.Brink(theta) is var edge && edge.Reaches(brink))
                brink = edge;
            obstacle = problem.Composition.Box.Clamp(theta);
            return double.NaN;
        }

        Peak peak = Measure(new(height, z, unit, theta) { ByNormal = byNormal });
        best = best is null || !best.Height.Reaches(height) ? peak : best;
        Vectors.Scale(peak.Gradient, 1 / length, gradient);
        return altimeter.Difference(level, height);
    }

    private Peak Measure(Peak peak)
    {
        var gradient = new double[count + 1];
        if (!peak.IsFinite)
            return peak with { Gradient = gradient };

        double slope = altimeter.ScoreSlope(peak.Height.Value),
            squared = radius * radius,
            stretch =
                slope * chart.PullBack(problem.Composition.Gradient(0, peak.Theta, altimeter.Side * peak.Height.Value), gradient);
        Vectors.Scale(gradient, -slope * problem.Gamma.At(squared) * radius, gradient);
        double scale = Vectors.Length(gradient),
            outward = -Vectors.Dot(gradient, peak.Variable);
        Vectors.AddScaled(peak.Variable, outward, gradient);
        return peak with
        {
            Gradient = gradient,
            Scale = scale,
            Outward = outward,
            Slope = outward / radius + 2 * radius * problem.Gamma.Slope(squared) * stretch,
            IsAtEdge = chart.IsAtEdge,
        };
    }
}
