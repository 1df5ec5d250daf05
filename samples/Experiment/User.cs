using MathNet.Numerics.Distributions;

namespace Experiment;

/// <summary>One simulated user of a shop. The user is what is randomised, so each is one row.</summary>
internal sealed record User(char Variant, double EarlierRevenue, double Revenue, int Sessions, int Clicks, double Latency)
{
    /// <summary>B raises revenue by a tenth, and C by a fifth. They raise clicks a session and latency by half as much.</summary>
    public static User Draw(Random random, int variant)
    {
        // Habits outlast the experiment's start, which is why earlier revenue predicts revenue.
        double chance = random.NextDouble() < 0.25 ? 0.8 : 0.02,
            basket = LogNormal.Sample(random, 3, 0.7),
            appetite = Gamma.Sample(random, 4, 2);
        double Spend(double factor) => random.NextDouble() < factor * chance ? basket * LogNormal.Sample(random, 0, 0.2) : 0;

        int sessions = 1 + Poisson.Sample(random, 2);
        return new(
            "ABC"[variant],
            EarlierRevenue: Spend(1),
            Revenue: Spend(1 + variant / 10.0),
            sessions,
            Clicks: Poisson.Sample(random, sessions * appetite * (1 + variant / 20.0)),
            Latency: LogNormal.Sample(random, 5, 0.5) * (1 + variant / 20.0)
        );
    }
}
