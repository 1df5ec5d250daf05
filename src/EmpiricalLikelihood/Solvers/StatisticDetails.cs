namespace EmpiricalLikelihood.Solvers;

/// <summary>What lies behind a statistic.</summary>
internal sealed class StatisticDetails
{
    /// <summary>In the units of the caller's estimating values.</summary>
    public double[] Multiplier { get; set; } = [];

    public double[] Weights { get; set; } = [];

    /// <summary>In white coordinates.</summary>
    public double[] Gradient { get; set; } = [];

    /// <summary>Null if it is θ itself.</summary>
    public double[]? Preimage { get; set; }

    public double ExpansionFactor { get; set; } = 1;
}
