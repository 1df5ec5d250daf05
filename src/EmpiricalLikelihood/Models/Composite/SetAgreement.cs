using EmpiricalLikelihood.Data;
using MathNet.Numerics;

namespace EmpiricalLikelihood.Models;

/// <summary>Holds a function's confidence set to its test, whose climbs can end elsewhere than the set's. Then neither is sure.</summary>
/// <param name="statistic">The test's statistic at a value.</param>
/// <param name="level">The critical value.</param>
/// <param name="estimate">The function's estimate.</param>
internal sealed class SetAgreement(Func<double, double> statistic, double level, double estimate)
{
    /// <summary>A statistic within this share of a level is at it; and so is one that jumps across it within this share of a distance.</summary>
    private const double SameLevel = 1e-6,
        JumpWidth = 1e-6;

    /// <summary>So many times an end's distance beyond it, a test comes by way of infinity if it can.</summary>
    private const double FarBeyond = 10;

    /// <summary>Throws unless the test agrees with the ends that a side needs: −1 the lower, 1 the upper, and 0 both.</summary>
    public void Require(ValueRange[] set, int side)
    {
        if (!set.All(piece => (side > 0 || Crosses(piece.Lower)) && (side < 0 || Crosses(piece.Upper))))
            throw Disagreement();

        // A climb that ends at one infinity does not show whether the other is in reach, as it is beside a point like 0/0.
        var (lowest, highest) = (set[0].Lower, set[^1].Upper);
        bool isHalfLine = double.IsInfinity(lowest) != double.IsInfinity(highest);
        if (side == 0 && isHalfLine && AcceptsFarBeyond(double.IsInfinity(lowest) ? highest : lowest))
            throw Disagreement();
    }

    private static NonConvergenceException Disagreement() =>
        Failure.NotConverged(
            "The search for the function's extreme",
            "its set and its test disagree, as they can where a small sample's region is not convex. "
                + "If the method is an adjusted one, use LikelihoodMethod.Extended()."
        );

    private bool Crosses(double end)
    {
        double step = JumpWidth * Math.Abs(end - estimate);
        return !Doubles.IsFinite(step)
            || step == 0
            || Math.Abs(Excess(end)) <= SameLevel * level
            || Excess(end - step) * Excess(end + step) < 0;
    }

    private bool AcceptsFarBeyond(double end) =>
        Doubles.IsFinite(estimate) && end != estimate && Excess(end + FarBeyond * (end - estimate)) < 0;

    private double Excess(double value) => statistic(value) - level;
}
