using System.Text.Json.Serialization;

namespace EmpiricalLikelihood;

/// <summary>A statistic with what lies behind it. Immutable.</summary>
/// <remarks>
/// Where no weights meet the constraint (outside the hull for the original and Bartlett likelihoods, or outside a known
/// parameter space) the statistic is +∞, the multiplier, weights and gradient are empty, the preimage is θ and the
/// factor is 1. The extended likelihood has all of them outside the hull: they belong to the preimage, which is inside.
/// Where that is nearer the hull's edge than the tolerance, the multiplier and weights are those of the nearest point solved.
/// </remarks>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class Evaluation
{
    internal Evaluation(double statistic, StatisticDetails details, double[] weights, double[] gradient, double[] preimage)
    {
        (Statistic, ExpansionFactor) = (statistic, details.ExpansionFactor);
        (Multiplier, Weights) = (Array.AsReadOnly(details.Multiplier), Array.AsReadOnly(weights));
        (Gradient, Preimage) = (Array.AsReadOnly(gradient), Array.AsReadOnly(preimage));
    }

    /// <summary>−2 log R(θ).</summary>
    public double Statistic { get; }

    /// <summary>The Lagrange multiplier λ at the preimage, in the inverse units of the estimating values.</summary>
    public IReadOnlyList<double> Multiplier { get; }

    /// <summary>
    /// The probability of each row, cluster or block at the preimage, followed by those of any pseudo-observations. They sum to 1.
    /// </summary>
    public IReadOnlyList<double> Weights { get; }

    /// <summary>The derivative of <see cref="Statistic"/> with respect to θ.</summary>
    public IReadOnlyList<double> Gradient { get; }

    /// <summary>
    /// The parameter that the weights give, the paper's θ′. It is θ itself except for the extended and penalized likelihoods.
    /// </summary>
    public IReadOnlyList<double> Preimage { get; }

    /// <summary>The paper's γ, with θ = estimate + γ (preimage − estimate), for the extended likelihood; otherwise 1.</summary>
    public double ExpansionFactor { get; }

    /// <inheritdoc/>
    public override string ToString() =>
        Weights.Count == 0
            ? $"statistic {Text.Number(Statistic)}: no weights meet the constraint"
            : $"statistic {Text.Number(Statistic)}, gradient {Text.Vector(Gradient)}, multiplier {Text.Vector(Multiplier)}, "
                + $"preimage {Text.Vector(Preimage)}, expansion factor {Text.Number(ExpansionFactor)}";
}
