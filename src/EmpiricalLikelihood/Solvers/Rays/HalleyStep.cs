namespace EmpiricalLikelihood.Solvers;

/// <summary>A third-order step along a ray.</summary>
internal static class HalleyStep
{
    /// <summary>Halley's step in t towards a target that is not fixed, from l and its first two derivatives.</summary>
    public static double Towards(in RayTarget target, double distance, double value, double slope, double curvature)
    {
        double inverse = 1 / value,
            growth = slope * inverse,
            bend = curvature * inverse;
        if (target.IsLevel)
        {
            // The equation is √l = √level, divided through by the present √l, because √l is nearly a straight line.
            double half = growth / 2;
            return Step(1 - Math.Sqrt(target.Value * inverse), half, bend / 2 - half * half);
        }

        // The equation is t γ(l(t)) = the target's distance.
        double excess = target.Expansion.Excess(value),
            rise = excess * target.Expansion.Power;
        return Step(
            residual: distance - target.Value + distance * excess,
            first: 1 + excess + distance * rise * growth,
            second: rise * (2 * growth + distance * ((target.Expansion.Power - 1) * growth * growth + bend))
        );
    }

    /// <summary>Halley's step from a residual and its derivatives; Newton's where the correction is too large to trust.</summary>
    private static double Step(double residual, double first, double second)
    {
        double square = first * first,
            correction = residual * second / 2;
        return Math.Abs(correction) < square / 2 ? -residual * first / (square - correction) : -residual / first;
    }
}
