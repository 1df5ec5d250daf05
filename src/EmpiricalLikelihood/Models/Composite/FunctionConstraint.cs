namespace EmpiricalLikelihood.Models;

/// <summary>
/// A single quantity over the region at one level, as the distance that a <see cref="NewtonSearch"/> takes as far as it can. Its row is
/// the unit normal of its contour, and its changes are those of an angle. Both are continuous through a pole. Nothing beyond the goal
/// matters.
/// </summary>
internal sealed class FunctionConstraint(CompositeProblem problem, PoleCounter poles, double level, Height goal)
    : Constraints([1], poles.Steepest)
{
    /// <summary>The angle is nearly linear in the quantity within this many times its reach over the region.</summary>
    private const double LinearReach = 4;

    /// <summary>A gradient whose direction changes by this much, as 1 − cosine, over the last of so many bisections of a move has a kink there.</summary>
    private const double LeastKink = 1e-3;
    private const int KinkBisections = 12;

    /// <summary>Iterates come onto the region's boundary from outside, by up to this multiple of the level.</summary>
    private const double NearlyInside = 1.01;

    private readonly double gamma = problem.Gamma.At(level);
    private double[] origin = [];
    private Height here;
    private bool isFlat;

    /// <summary>The highest point of the region that has been tried.</summary>
    public Extreme? Best { get; private set; }

    public Doubts Doubts { get; private set; }

    /// <summary>The expanded θ of the last iterate in the region, and its height. The next is measured from there, so a search can go round a point like 0/0.</summary>
    public (double[] Theta, Height Height)? Last { get; private set; }

    /// <summary>The length of the quantity's gradient in the expanded x, at the last iterate.</summary>
    public double Steepness { get; private set; } = 1;

    public override bool IsMet =>
        Best is { } best && (isFlat || best.Undefined is not null || best.Height.Reaches(goal) || poles.IsSummit(best.Height));

    private Composition Composition => problem.Composition;

    public override bool Linearize(ReadOnlySpan<double> position, double statistic, double expected, ref RayTarget target)
    {
        origin = position.ToArray();
        if (Try(origin, statistic) is not { } height)
            return false;

        // The estimate itself may be on a pole, or on a bound where the quantity is infinite or flat.
        bool isStart = Vectors.Length(position) == 0;
        double[] normal = Gradient(isStart ? problem.Model.Linear.Anchor : Composition.Theta(position, gamma));
        double steepness = Vectors.Normalize(normal);
        (here, isFlat) = (height, steepness == 0 && statistic <= level);
        Last = statistic <= level * NearlyInside ? (Composition.Theta(position, gamma), height) : Last;
        if (steepness is > 0 and <= double.MaxValue)
        {
            Rows.Set(normal);
            Steepness = steepness;
        }
        return true;
    }

    public override bool Correct(ReadOnlySpan<double> position, double statistic, Span<double> changes) =>
        Composition.IsLinear && !Composition.IsPressed
        || (Try(position.ToArray(), statistic) is { } height && !double.IsNaN(changes[0] = Gain(height)));

    public override bool TryBend(ReadOnlySpan<double> move, Span<double> destination) =>
        !Composition.IsLinear && Vectors.Length(origin) > 0 && Composition.TryBend(origin, gamma, Rows, move, destination);

    /// <summary>The box holds a sample's only parameter still beyond its bound, so there is no gain in going there.</summary>
    public override (double Least, double Greatest) Range(int coordinate) =>
        (Composition.WhiteBounds[coordinate].Least / gamma, Composition.WhiteBounds[coordinate].Greatest / gamma);

    /// <summary>Bisects towards the greater change in the gradient. A smooth peak, where that turns round, counts too.</summary>
    public override double? FindKink(ReadOnlySpan<double> move, Span<double> normal)
    {
        if (Composition.IsLinear || Vectors.Length(origin) == 0)
            return null;
        (double Share, double[] Gradient) near = (0, [.. Rows.Span.ToArray().Select(part => Steepness * part)]),
            far = (1, Gradient(Moved(move, 1)));
        for (int bisection = 0; Change(near.Gradient, far.Gradient) > LeastKink; bisection++)
        {
            if (bisection == KinkBisections)
            {
                near.Gradient.CopyTo(normal);
                Vectors.AddScaled(far.Gradient, -1, normal);
                return Vectors.Dot(normal, move) is var rise and > 0 ? rise * (near.Share + far.Share) / 2 : null;
            }
            double share = (near.Share + far.Share) / 2;
            (double, double[] Gradient) middle = (share, Gradient(Moved(move, share)));
            (near, far) =
                Change(near.Gradient, middle.Gradient) > Change(middle.Gradient, far.Gradient) ? (near, middle) : (middle, far);
        }
        return null;

        static double Change(double[] one, double[] other) =>
            1 - Vectors.Dot(one, other) / (Vectors.Length(one) * Vectors.Length(other));
    }

    /// <summary>The height at a position; null if the quantity is NaN there. One within the region may be the best.</summary>
    private Height? Try(double[] position, double statistic)
    {
        double[] theta = Composition.Theta(position, gamma);
        Height? found = poles.At(theta, isEndless: false, Last);
        if (statistic > level)
            return found;

        Doubts |= poles.HasJump ? Doubts.Jump : Doubts.None;
        Height height = found ?? poles.AtDomainEdge(theta);
        if (Best is null || !Best.Height.Reaches(height))
            Best = new(height, position);
        if (found is null)
            Best = Best with { Undefined = Composition.Box.Clamp(theta) };
        return found;
    }

    /// <summary>The expanded θ a share of a move from the last iterate.</summary>
    private double[] Moved(ReadOnlySpan<double> move, double share)
    {
        double[] position = [.. origin];
        Vectors.AddScaled(move, share, position);
        return Composition.Theta(position, gamma);
    }

    /// <summary>The height's gradient in the expanded x, from inside the box.</summary>
    private double[] Gradient(double[] theta) => Array.ConvertAll(Composition.WhiteGradient(0, theta), part => poles.Side * part);

    /// <summary>The rise in the angle from the last iterate, as a distance along the normal.</summary>
    private double Gain(Height height)
    {
        const double Infinite = 1e100;
        double unit = LinearReach * poles.Error * gamma * Math.Max(1, Math.Sqrt(level)),
            from = Doubles.Clamp((here.Value - poles.Start.Value) / unit, -Infinite, Infinite),
            to = Doubles.Clamp((height.Value - poles.Start.Value) / unit, -Infinite, Infinite),
            angle = Math.Atan2(to - from, 1 + to * from) + Math.PI * (height.Turns - here.Turns);
        return angle * (1 + from * from) * unit / (gamma * Steepness);
    }
}
