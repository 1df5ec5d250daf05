namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// What lies behind a statistic. Whoever finds a finite statistic writes its gradient, which allocates nothing, and the rest
/// only if <see cref="WantsWeights"/>.
/// </summary>
internal sealed class StatisticDetails
{
    private readonly ReusableVector gradient = new();

    /// <summary>Whether the weights are wanted, and with them the multiplier and the preimage.</summary>
    public bool WantsWeights { get; private set; } = true;

    /// <summary>In white coordinates; empty until it is set.</summary>
    public Span<double> Gradient => gradient;

    /// <summary>In the units of the caller's estimating values.</summary>
    public double[] Multiplier { get; set; } = [];

    public double[] Weights { get; set; } = [];

    /// <summary>Null if it is θ itself.</summary>
    public double[]? Preimage { get; set; }

    public double ExpansionFactor { get; set; } = 1;

    /// <summary>This thread's details for the gradient alone. Hand them back with <see cref="Return"/>.</summary>
    public static StatisticDetails RentForGradient()
    {
        StatisticDetails details = ThreadLocalPool<StatisticDetails>.Rent();
        details.WantsWeights = false;
        details.SetGradient([]);
        return details;
    }

    public void Return() => ThreadLocalPool<StatisticDetails>.Return(this);

    public void SetGradient(ReadOnlySpan<double> values, double factor = 1) =>
        Vectors.Scale(values, factor, gradient.Reset(values.Length));
}
