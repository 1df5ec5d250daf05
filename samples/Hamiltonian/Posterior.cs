using EmpiricalLikelihood;

namespace Hamiltonian;

/// <summary>An empirical likelihood of one parameter, times a normal prior about 0.</summary>
internal sealed class Posterior(Likelihood likelihood, double priorDeviation)
{
    /// <summary>Minus the log density, up to a constant, and its slope. The statistic is −2 log R, so it is halved.</summary>
    public (double Value, double Slope) Potential(double theta)
    {
        Span<double> gradient = stackalloc double[1];
        double statistic = likelihood.StatisticAndGradient([theta], gradient),
            z = theta / priorDeviation;
        return (statistic / 2 + z * z / 2, gradient[0] / 2 + z / priorDeviation);
    }

    /// <summary>The mean and the 2.5% and 97.5% quantiles, by the midpoint rule.</summary>
    public double[] Integrate(double lower, double upper, int cells)
    {
        double width = (upper - lower) / cells;
        double[] points = [.. Enumerable.Range(0, cells).Select(i => lower + (i + 0.5) * width)];
        double[] masses = [.. points.Select(theta => Math.Exp(-Potential(theta).Value))];
        double total = masses.Sum();
        return [points.Zip(masses, (theta, mass) => theta * mass).Sum() / total, Quantile(0.025), Quantile(0.975)];

        double Quantile(double probability)
        {
            var (cell, remaining) = (0, probability * total);
            while (remaining > masses[cell])
                remaining -= masses[cell++];
            return lower + (cell + remaining / masses[cell]) * width;
        }
    }
}
