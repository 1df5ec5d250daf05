namespace EmpiricalLikelihood.Simulation;

/// <summary>Draws counts with one mode by inverting a table of their distribution, which needs no normalising constant.</summary>
internal static class CountTable
{
    /// <summary>Counts that are this much less likely than the mode are beyond the reach of a uniform draw.</summary>
    private const double Negligible = 1e-20;

    /// <summary>On each side of the mode: 80 MB.</summary>
    private const int MaxCounts = 10_000_000;

    private const string TooSpread =
        "population is spread over too many counts to sample. Give ForMean a function that draws one row.";

    /// <param name="mode">The likeliest count.</param>
    /// <param name="ratio">The probability of k + 1 over that of k.</param>
    public static Func<Random, double> Of(double mode, Func<double, double> ratio)
    {
        List<double> below = Tail(step => step < mode ? 1 / ratio(mode - step - 1) : 0),
            above = Tail(step => ratio(mode + step));
        double least = mode - below.Count;
        below.Reverse();
        double[] cumulative = [.. below, 1, .. above];
        for (int i = 1; i < cumulative.Length; i++)
            cumulative[i] += cumulative[i - 1];
        return random =>
        {
            int found = Array.BinarySearch(cumulative, random.NextDouble() * cumulative[cumulative.Length - 1]);
            return least + (found < 0 ? ~found : found);
        };
    }

    /// <summary>Probabilities over the mode's, from the mode outwards. A ratio outside the support is 0, or not finite.</summary>
    private static List<double> Tail(Func<int, double> ratio)
    {
        var masses = new List<double>();
        for (double mass = ratio(0); mass > Negligible && Doubles.IsFinite(mass); mass *= ratio(masses.Count))
        {
            if (masses.Count == MaxCounts)
                throw new ArgumentException(TooSpread, "population");
            masses.Add(mass);
        }
        return masses;
    }
}
