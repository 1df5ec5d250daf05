using MathNet.Numerics.Distributions;

namespace Hamiltonian;

/// <summary>Hamiltonian Monte Carlo with unit mass.</summary>
internal sealed class Sampler(Posterior posterior, double stepSize, int leapfrogSteps, Random random)
{
    public IEnumerable<double> Chain(double theta)
    {
        while (true)
            yield return theta = Next(theta);
    }

    private double Next(double start)
    {
        // With one fixed step size, a path could come round to its start every time.
        double step = stepSize * (0.5 + random.NextDouble()),
            momentum = Normal.Sample(random, 0, 1),
            theta = start;
        var (potential, slope) = posterior.Potential(theta);
        double energy = potential + momentum * momentum / 2;
        for (int i = 0; i < leapfrogSteps; i++)
        {
            momentum -= step / 2 * slope;
            theta += step * momentum;
            (potential, slope) = posterior.Potential(theta);
            momentum -= step / 2 * slope;
        }
        return Math.Log(random.NextDouble()) < energy - (potential + momentum * momentum / 2) ? theta : start;
    }
}
