using MathNet.Numerics.Distributions;

namespace Experiment;

/// <summary>One simulated user of a shop. The user is what is randomised, so each is one row.</summary>
internal sealed record User(bool Treated, double EarlierRevenue, double Revenue, int Sessions, int Clicks, double Latency)
{
    /// <summary>What the treatment multiplies by: the chance of buying, and so revenue; clicks a session; and latency.</summary>
    public const double Buying = 1.1,
        Clicking = 1.05,
        Slowing = 1.04;

    public static User Draw(Random random, bool treated)
    {
        // Habits outlast the experiment's start, which is why earlier revenue predicts revenue.
        double chance = random.NextDouble() < 0.25 ? 0.8 : 0.02,
            basket = LogNormal.Sample(random, 3, 0.7),
            appetite = Gamma.Sample(random, 4, 2);
        double Spend(double factor) => random.NextDouble() < factor * chance ? basket * LogNormal.Sample(random, 0, 0.2) : 0;

        int sessions = 1 + Poisson.Sample(random, 2);
        return new(
            treated,
            EarlierRevenue: Spend(1),
            Revenue: Spend(treated ? Buying : 1),
            sessions,
            Clicks: Poisson.Sample(random, sessions * appetite * (treated ? Clicking : 1)),
            Latency: LogNormal.Sample(random, 5, 0.5) * (treated ? Slowing : 1)
        );
    }
}
