namespace EmpiricalLikelihood.Calibrations;

/// <summary>Simulated statistics in rising order, and how many of the infinite ones stand for singular samples.</summary>
internal sealed record SimulatedStatistics(double[] Values, int Singular)
{
    /// <summary>Says how they were drawn, if that is not as the caller asked.</summary>
    public string? Remark { get; init; }

    /// <summary>These for two sides; for one, as many quantiles of the signed statistic, if either sign is as likely.</summary>
    public SimulatedStatistics For(int side) => side == 0 ? this : this with { Values = Indices.Select(Values.Length, Signed) };

    private double Signed(int index)
    {
        int rank = 2 * index + 1 - Values.Length;
        return rank == 0 ? 0 : Math.Sign(rank) * Values[Math.Abs(rank) - 1];
    }
}
