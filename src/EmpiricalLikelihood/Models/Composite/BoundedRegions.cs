using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>
/// Checks what a search in root coordinates takes for granted: that each sample's region is bounded, and in one piece. That of a
/// caller's equations need be neither, and an adjusted one may have no end. Thread-safe.
/// </summary>
internal sealed class BoundedRegions(CompositeProblem problem)
{
    private Parameter[]? doubtful;

    /// <summary>Throws unless each parameter's own set at a level is a bounded interval.</summary>
    /// <remarks>A resample is spared the check, since what its search misses can only make its statistic larger.</remarks>
    public void Require(double level, SolverOptions options)
    {
        if (level == 0 || options.IsForResample)
            return;
        if (!Array.TrueForAll(doubtful ??= [.. Doubtful()], parameter => parameter.HasInterval(level, options)))
            throw Refusal();
    }

    /// <summary>The same for a test. Nearly any ratio has a second piece at some level, so only the usual critical values count.</summary>
    public void RequireBelow(double statistic, SolverOptions options) =>
        Require(Math.Min(statistic, Survey.HighestRivalLevel), options);

    /// <summary>The error for an answer that rests on any other set.</summary>
    public NotSupportedException Refusal()
    {
        string remedy = problem.IsAugmented
            ? "Use LikelihoodMethod.Extended(), or bound it with Within."
            : "Use Within to keep one bounded piece. For a ratio of means, use ForMean and Profile(m => m[0] / m[1]), which follows a pole.";
        return Failure.MarkAbsence(
            new NotSupportedException(
                $"A sample's own region has no end at this level, or is in pieces, so the range of what rests on it cannot be found. {remedy}"
            )
        );
    }

    private IEnumerable<Parameter> Doubtful() =>
        from j in Enumerable.Range(0, problem.Ratios.Count)
        let sample = problem.Composition.Samples[j]
        where IsDoubtful(sample)
        from k in Enumerable.Range(0, sample.Dimension)
        let own = sample.Dimension == 1 ? sample : sample.Project([Vectors.Axis(sample.Dimension, k)])
        where IsDoubtful(own)
        select new Parameter(
            own,
            own == sample ? problem.Ratios[j] : CompositeProblem.RatioOf(own, problem.Extra),
            problem.Composition.Box.Range(problem.Composition.Start(j) + k)
        );

    /// <summary>A linear function has no need of an end: it goes to infinity with the region.</summary>
    private bool IsDoubtful(SampleModel sample) =>
        !sample.RisesAlongRays || (problem.IsAugmented && !problem.Composition.IsLinear);

    /// <summary>One parameter of a sample, with its statistic and its known bounds.</summary>
    private sealed record Parameter(SampleModel Model, LikelihoodRatio Ratio, ValueRange Bounds)
    {
        public bool HasInterval(double level, SolverOptions options) =>
            Bounds.Cut(Ratio.Set(Model, level, 0, options)) is [var only] && Doubles.IsFinite(only.Upper - only.Lower);
    }
}
