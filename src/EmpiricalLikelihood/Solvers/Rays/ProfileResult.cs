using static MathNet.Numerics.SpecialFunctions;

namespace EmpiricalLikelihood.Solvers;

/// <summary>How a search along a profile ended, what it saw on the way and, unless it stalled, where it met the target.</summary>
/// <remarks>Outside the hull, the point's distance is that of the edge.</remarks>
internal readonly record struct ProfileResult(Outcome Outcome, RayPoint Point, Doubts Doubts = Doubts.None)
{
    /// <summary>Below this p-value no verdict depends on a statistic, so it may be too large without a remark.</summary>
    private const double NegligiblePValue = 1e-10;

    /// <summary>The statistic that has that p-value, on one degree of freedom.</summary>
    public const double FarLevel = 41.82;

    /// <summary>Another minimum is seldom lower than the first found by more than this factor.</summary>
    public const double RivalRatio = 2.5;

    /// <summary>Two searches that end at one minimum differ by less than this share.</summary>
    public const double SameMinimum = 1e-6;

    /// <summary>The end of a search that has not converged may be off by this share, so one that has is preferred within it.</summary>
    private const double UnfinishedError = 0.01;

    public static ProfileResult Stalled => new(Outcome.Stalled, default);

    public bool IsFound => Outcome is Outcome.Solved or Outcome.OutsideHull;

    public bool IsConverged => IsFound && (Doubts & Doubts.Unfinished) == 0;

    public static ProfileResult At(RayPoint point, Doubts doubts = Doubts.None) =>
        new(double.IsPositiveInfinity(point.Value) ? Outcome.OutsideHull : Outcome.Solved, point, doubts);

    /// <summary>Whether a statistic is so large that no verdict rests on its value.</summary>
    public static bool IsFarOut(double statistic, int degreesOfFreedom) =>
        double.IsInfinity(statistic)
        || (statistic > degreesOfFreedom && GammaUpperRegularized(degreesOfFreedom / 2.0, statistic / 2) < NegligiblePValue);

    public ProfileResult With(Doubts doubts) => this with { Doubts = Doubts | doubts };

    /// <summary>Notes the doubts and returns the point. A bare number that has not converged is refused, unless it is far out.</summary>
    /// <remarks>There is one degree of freedom a quantity, and the advice says what a failure may mean.</remarks>
    public RayPoint Accept(SolverOptions options, int degreesOfFreedom, string advice)
    {
        options.Note(Doubts);
        bool mayBeUnfinished = options.Findings is not null || options.IsForResample;
        if (IsConverged || (IsFound && (mayBeUnfinished || IsFarOut(Point.Value, degreesOfFreedom))))
            return Point;
        string reason = Text.Of(
            $"it reached neither its goal nor the hull's edge, with a cap of {options.MaxIterations} iterations. "
        );
        throw Failure.NotConverged("The search for the profile", reason + advice);
    }

    /// <summary>Whether this shows the profile to be clearly lower than another result does.</summary>
    public bool Beats(in ProfileResult other, in RayTarget target)
    {
        if (!IsFound || !other.IsFound)
            return IsFound;
        if (Outcome == Outcome.OutsideHull || other.Outcome == Outcome.OutsideHull)
            return Outcome == Outcome.Solved || (Outcome == other.Outcome && IsConverged && !other.IsConverged);
        double margin =
            IsConverged == other.IsConverged ? SameMinimum
            : IsConverged ? -UnfinishedError
            : UnfinishedError;
        return target.IsLevel
            ? Point.Distance > other.Point.Distance * (1 + margin)
            : Point.Value < other.Point.Value * (1 - margin);
    }
}
