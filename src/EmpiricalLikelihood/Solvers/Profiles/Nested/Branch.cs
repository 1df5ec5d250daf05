using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// One local minimum over the nuisance parameters, followed along a ray of the others. It sets out from the estimate and
/// so is always inside the hull, wherever it is asked to go. One thread's workspace.
/// </summary>
internal sealed class Branch(Objective objective, int kept, double baseline) : IRay
{
    private readonly NuisanceMinimizer minimizer = new(objective, kept);
    private readonly double[] direction = new double[kept],
        point = new double[objective.Gradient.Length];
    private readonly double[] blocked = new double[objective.Gradient.Length];
    private double lastValue,
        slope,
        blockedDistance;
    private bool blockedByUndefined;
    private (double Distance, double Value) plateau;

    /// <summary>A minimisation that fails is slow, so a walk is given up after a few.</summary>
    private int stallsLeft = int.MaxValue;

    public Objective Objective => objective;

    public bool HasNuisance => point.Length > kept;

    /// <inheritdoc cref="NuisanceMinimizer.Minimize" path="/param[@name='tolerance']/node()"/>
    public double Tolerance { get; set; }

    /// <summary>The most probes in a walk, and the most steps in a probe.</summary>
    public int MaxIterations { get; set; }

    /// <summary>The last distance solved, the nuisance parameters there, and their tangent. Copy it to come back later.</summary>
    public double[] State { get; } = new double[1 + 2 * (objective.Gradient.Length - kept)];

    public double Distance => State[0];

    public Span<double> Nuisance => State.AsSpan(1, point.Length - kept);

    public Span<double> Tangent => State.AsSpan(1 + point.Length - kept);

    public void Aim(ReadOnlySpan<double> unitDirection) => unitDirection.CopyTo(direction);

    /// <summary>Goes back to the estimate, with the rows' frequencies multiplied by any factors given.</summary>
    public void Restart(ReadOnlySpan<double> factors = default)
    {
        Array.Clear(State, 0, State.Length);
        objective.Reweigh(factors);
        minimizer.Reset();
        stallsLeft = int.MaxValue;
        plateau = (double.PositiveInfinity, 0);
    }

    public (double Value, double Slope) Probe(double distance)
    {
        if (distance > plateau.Distance)
            return (plateau.Value, 0);
        if (stallsLeft <= 0)
            return (double.PositiveInfinity, 0);
        Vectors.Scale(direction, distance, point);
        Nuisance.CopyTo(point.AsSpan(kept));
        Vectors.AddScaled(Tangent, distance - Distance, point.AsSpan(kept));

        double value = minimizer.Minimize(point, Tolerance, MaxIterations);
        if (!Doubles.IsFinite(value))
        {
            if (double.IsNaN(value) && HasNuisance)
                stallsLeft--;
            (blockedDistance, blockedByUndefined) = (distance, objective.IsUndefined);
            point.CopyTo(blocked, 0);
            return (double.PositiveInfinity, 0);
        }

        State[0] = distance;
        point.AsSpan(kept).CopyTo(Nuisance);
        minimizer.Tangent(direction, Tangent);
        (value, slope) = (Math.Max(0, value - baseline), Vectors.Dot(direction, objective.Gradient));

        if (objective.IsAugmented && distance > 0.1 && HasLevelledOff(Math.Abs(slope) * distance / value))
            plateau = (distance, value);
        return (lastValue = value, slope);
    }

    /// <summary>Probes a point that the caller asked for by name, where a fault in their function is theirs to hear of.</summary>
    public (double Value, double Slope) Visit(double distance)
    {
        var probe = Probe(distance);
        if (double.IsInfinity(probe.Value) && blockedByUndefined)
            objective.ReportFault(blocked);
        return probe;
    }

    /// <summary>
    /// Follows the branch from where it is to a goal. Returns null if it runs out of probes or stalls short of any edge.
    /// </summary>
    public RayPoint? Follow(in RayTarget target, double guess, double tolerance)
    {
        for (int attempt = 0; attempt < 5; attempt++)
        {
            stallsLeft = MaxIterations > 100 ? 8 : 2;
            RayPoint? found = RayRootFinder.TryFind(this, target, Distance, guess, tolerance, MaxIterations);
            bool stalled = stallsLeft <= 0;
            stallsLeft = int.MaxValue;
            if (stalled && blockedByUndefined)
                objective.ReportFault(blocked);
            if (stalled || found is not { } crossing)
                break;
            if (crossing.InverseSlope != 0 || slope * Distance > 1e4)
                return crossing;
            if (blockedByUndefined && Math.Abs(blockedDistance - crossing.Distance) <= 1e-6 * blockedDistance)
            {
                objective.ReportFault(blocked);
                return crossing;
            }

            // A parameter with a large offset moves in steps of its own rounding.
            if (Math.Abs(lastValue - crossing.Value) <= 1e-5 * crossing.Value)
                return crossing with { InverseSlope = 1 / slope };

            // A smooth statistic has no other jumps: the branch has folded into a lower one, and the bracket was stale.
            guess = 1.001 * Distance;
        }
        return null;
    }

    /// <summary>
    /// With pseudo-observations, a statistic tends to a limit as one row comes to dwarf the others. Only noise lies beyond
    /// the point where it has stopped rising, or where that row has taken most of the others' digits.
    /// </summary>
    private bool HasLevelledOff(double elasticity) =>
        elasticity < 1e-7 || (HasNuisance ? elasticity < 1e-4 && objective.Cancellation() > 1e8 : objective.Cancellation() > 1e6);
}
