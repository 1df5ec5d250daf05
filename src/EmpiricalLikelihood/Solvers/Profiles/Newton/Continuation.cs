namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Keeps a <see cref="NewtonSearch"/> to the minimum that is joined to its start, for as long as that rises. A long step could pass a
/// summit unseen or, since an adjusted statistic falls as nuisance parameters run off, land on a slope that leads to no minimum at all.
/// </summary>
internal struct Continuation()
{
    /// <summary>The longest step, as a change in the arc tangent of the white distance.</summary>
    private const double MaxAngle = 0.25;

    /// <summary>A summit is found once steps of this share of the distance have failed.</summary>
    private const double LeastShare = 1e-4;

    /// <summary>An iterate is beside the profile if its step onto that is below this share of the statistic.</summary>
    private const double Beside = 0.003;

    /// <summary>A profile that loses less than this share as the distance doubles is level, to rounding.</summary>
    private const double Flat = 1e-7;

    private double share = 1;
    private LocalProfile last;

    /// <summary>How far the next step may go.</summary>
    public readonly double Reach => share * Math.Min(MaxAngle * (1 + last.Distance * last.Distance), 1 + 2 * last.Distance);

    public readonly bool IsAtSummit => Reach < LeastShare * last.Distance;

    /// <summary>Whether the last step stayed with a rising minimum. If not, it must be taken back, and the next is shorter.</summary>
    public bool Accepts(NewtonDirection step, double statistic)
    {
        LocalProfile profile = step.Profile;

        // With extra equations, the adjusted statistic is least a little way from the estimate, so it may fall at first.
        bool isInDip = last.Value < -Flat,
            isBeside = Math.Abs(statistic - profile.Value) < Beside * (isInDip ? Math.Max(1, statistic) : statistic),
            rises = isInDip || profile.Slope * profile.Distance > -Flat * statistic,
            isOnPath = profile.Distance == 0 || profile.Distance == last.Distance || (step.IsConvex && isBeside && rises);
        (last, share) = isOnPath ? (profile, Math.Min(1, 1.5 * share)) : (last, share / 4);
        return isOnPath;
    }

    /// <summary>Beyond its summit, the profile keeps that value.</summary>
    public readonly ProfileResult Summit(in RayTarget target) => ProfileResult.At(target.OnPlateau(last.Value), Doubts.Fold);
}
