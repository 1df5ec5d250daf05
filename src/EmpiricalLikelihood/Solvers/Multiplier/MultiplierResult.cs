using System.Text.Json.Serialization;

namespace EmpiricalLikelihood;

/// <summary>How a <see cref="MultiplierSolver"/> ended.</summary>
public enum MultiplierStatus
{
    /// <summary>The iteration cap was reached first. Nothing is known about the statistic.</summary>
    NotConverged,

    /// <summary>The multiplier was found to the tolerance.</summary>
    Converged,

    /// <summary>Zero is not strictly inside the convex hull of the estimating values, so there is no multiplier.</summary>
    OutsideHull,
}

/// <summary>The outcome of a <see cref="MultiplierSolver"/>.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public readonly struct MultiplierResult
{
    private readonly double statistic;

    internal MultiplierResult(Outcome outcome, double statistic, int passes)
    {
        (this.statistic, Passes) = (statistic, passes);
        Status = outcome switch
        {
            Outcome.Solved => MultiplierStatus.Converged,
            Outcome.OutsideHull => MultiplierStatus.OutsideHull,
            _ => MultiplierStatus.NotConverged,
        };
    }

    /// <summary>How the solver ended.</summary>
    public MultiplierStatus Status { get; }

    /// <summary>2 Σ log(1 + λᵀgᵢ); +∞ outside the hull; NaN if the solver did not converge.</summary>
    public double Statistic => Status == MultiplierStatus.NotConverged ? double.NaN : statistic;

    /// <summary>The passes over the estimating values that the solver made, one an iteration.</summary>
    public int Passes { get; }

    /// <inheritdoc/>
    public override string ToString() => Text.Of($"{Status} after {Passes} passes, statistic {Text.Number(Statistic)}");
}
