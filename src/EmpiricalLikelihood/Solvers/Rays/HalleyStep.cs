namespace EmpiricalLikelihood.Solvers;

/// <summary>A third-order step along a ray.</summary>
internal static class HalleyStep
{
    /// <summary>Halley's step in t towards a target that is not fixed, from l and its first two derivatives.</summary>
    public static double Towards(in RayTarget target, double distance, double value, double slope, double curvature)
    {
        double residual,
            first,
            second,
            inverse = 1 / value,
            growth = slope * inverse,
            bend = curvature * inverse;
        if (target.IsLevel)
        {
            // √l is nearly a straight line.
            residual = 1 - Math.Sqrt(target.Value * inverse);
            first = growth / 2;
            second = bend / 2 - first * first;
        }
        else
        {
            double excess = target.Expansion.Excess(value),
                rise = excess * target.Expansion.Power;
            residual = distance - target.Value + distance * excess;
            first = 1 + excess + distance * rise * growth;
            second = rise * (2 * growth + distance * ((target.Expansion.Power - 1) * growth * growth + bend));
        }
        double square = first * first,
            correction = residual * second / 2;
        return Math.Abs(correction) < square / 2 ? -residual * first / (square - correction) : -residual / first;
    }
}
