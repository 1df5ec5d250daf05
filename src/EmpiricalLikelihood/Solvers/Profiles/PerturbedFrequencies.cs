using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Other frequencies for the rows, under which a profile is led to its other local minima. Those arise where weight can be
/// taken from, or piled on, rows of high leverage. The same for every call. One thread's workspace.
/// </summary>
/// <remarks>
/// At statistic l, a row's weight can change by a factor of about 1 + l. Its risk is that times its leverage: the share of
/// the Jacobian that it can sway. The thresholds come from comparing with a multi-start search on small regressions.
/// </remarks>
internal sealed class PerturbedFrequencies
{
    private const int MaxRows = 10;
    private const double LightenedRisk = 0.7,
        BurdenedRisk = 2;

    /// <summary>Rows times detours, beyond which a large sample would wait on minima that it is unlikely to have.</summary>
    private const int Budget = 20_000;

    private readonly double[] leverage;
    private readonly int[] order;
    private readonly RandomStream stream = new();
    private double[] factors = [];
    private int lightened,
        burdened;

    public PerturbedFrequencies(double[] leverage)
    {
        this.leverage = leverage;
        order =
        [
            .. Enumerable
                .Range(0, leverage.Length)
                .Where(i => Risk(i, double.MaxValue) > LightenedRisk)
                .OrderByDescending(i => leverage[i])
                .Take(MaxRows),
        ];
    }

    /// <summary>Chooses the detours worth taking to a point with this statistic, and returns how many there are.</summary>
    public int Plan(double value)
    {
        (lightened, burdened) = (0, 0);
        foreach (int row in order)
        {
            if (Risk(row, value) > LightenedRisk)
                lightened++;
            if (Risk(row, value) > BurdenedRisk)
                burdened++;
        }
        int scattered = burdened == 0 ? 0 : (int)Math.Min(40, 3 * Risk(order[0], value));
        return Math.Min(lightened + burdened + scattered, 2 + Budget / leverage.Length);
    }

    public ReadOnlySpan<double> Factors(int detour)
    {
        Buffers.Reserve(ref factors, leverage.Length);
        factors.AsSpan().Fill(1);
        if (detour < lightened)
            factors[order[detour]] = 0.02;
        else if (detour < lightened + burdened)
            factors[order[detour - lightened]] = 15;
        else
            Scatter(stream.Restart(0, detour - lightened - burdened));
        return factors;
    }

    private double Risk(int row, double value) => leverage[row] * (1 + Math.Min(value, 40));

    private void Scatter(Random random)
    {
        for (int i = 0; i < factors.Length; i++)
            factors[i] = 0.01 + Math.Pow(Math.Log(1 - random.NextDouble()), 2);
    }
}
