namespace EmpiricalLikelihood.Solvers;

/// <summary>The model l = size · t², which holds near the estimate with size = n.</summary>
internal static class Parabola
{
    /// <summary>The farthest start, so that a power of size · t² does not overflow.</summary>
    private const double MaxStart = 1e20;

    /// <summary>The answer is only a first guess, so a few steps do.</summary>
    private const int MaxSteps = 8;

    public static RayPoint At(double distance, double size) => new(distance, size * distance * distance, 0.5 / (size * distance));

    /// <summary>Roughly the target's distance if l were size · t².</summary>
    public static double DistanceTo(in RayTarget target, double size)
    {
        if (target.IsLevel)
            return Math.Sqrt(target.Value / size);
        if (target.IsFixed)
            return target.Value;

        // t + excess · t is convex in log t, so Newton's method from the right is monotone.
        double t = Math.Min(target.Value, MaxStart);
        for (int i = 0; i < MaxSteps; i++)
        {
            double excess = target.Expansion.Excess(size * t * t),
                ratio = t * (1 + excess) / target.Value;
            if (!(ratio > 1 && ratio < double.MaxValue))
                break;
            double order = 1 + 2 * target.Expansion.Power * excess / (1 + excess);

            // The last step takes a Padé approximation in place of the power.
            if (ratio < 2)
                return t / (1 + 2 * (ratio - 1) / (order * (ratio + 1) - (ratio - 1)));
            t *= Math.Pow(ratio, -1 / order);
        }
        return t;
    }
}
