namespace EmpiricalLikelihood.Models;

/// <summary>
/// Checks what a <see cref="StepSearch"/> takes for granted: that over a region, the quantity does not turn as one parameter moves.
/// Its slopes show that where its values cannot, since a ratio leaps at a pole but keeps its slope's sign.
/// </summary>
internal static class Monotonicity
{
    /// <summary>A slope is taken over this share of the region's width, so only a turn that near its edge is missed.</summary>
    private const double Step = 1e-4;

    /// <summary>A change below this share of the value may be rounding.</summary>
    private const double Rounding = 1e-10;

    private const string Turns =
        "A function of quantiles must be monotone in each parameter, and this one turns within their region. "
        + "Profile a monotone one, such as a difference in place of its square.";

    /// <summary>Throws if a slope changes sign along an edge of the box between two corners, or along a line through the estimate.</summary>
    public static void Require(Composition composition, double[] lower, double[] upper)
    {
        double[][] stops = [.. lower.Select((least, j) => new[] { least, composition.Estimate[j], upper[j] })];
        for (int j = 0; j < stops.Length; j++)
        {
            foreach (int[] choice in Grid.Of(stops.Select((own, k) => k == j ? 1 : own.Length)))
            {
                double[] theta = [.. choice.Select((stop, k) => stops[k][stop])];
                int[] signs = Array.ConvertAll(stops[j], stop =>
                {
                    theta[j] = stop;
                    return SignOfSlope(composition, theta, j, Step * (upper[j] - lower[j]));
                });
                if (signs.Min() < 0 && signs.Max() > 0)
                    throw Failure.MarkAbsence(new NotSupportedException(Turns));
            }
        }
    }

    /// <summary>0 unless the steps to both sides agree, as they do not if one is across a pole.</summary>
    private static int SignOfSlope(Composition composition, double[] theta, int parameter, double step)
    {
        double value = composition.Probe(0, theta);
        int sign = SignOfChange(step);
        return sign == -SignOfChange(-step) ? sign : 0;

        int SignOfChange(double move)
        {
            double[] moved = [.. theta];
            moved[parameter] += move;
            double change = composition.Probe(0, moved) - value;
            return Math.Abs(change) > Rounding * Math.Abs(value) ? Math.Sign(change) : 0;
        }
    }
}
