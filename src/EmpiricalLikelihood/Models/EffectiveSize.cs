namespace EmpiricalLikelihood.Models;

/// <summary>The size of the one sample whose covariance would be as uncertain as that from several independent ones.</summary>
internal static class EffectiveSize
{
    /// <summary>1/n = Σ (tr A² + (tr A)²)/(nⱼ d (d + 1)), which for one quantity is Welch's Σ share²/nⱼ.</summary>
    /// <param name="d">The number of quantities.</param>
    /// <param name="samples">Each one's size nⱼ, and its part A of their white covariance, row-major. The parts sum to I.</param>
    public static double Of(int d, IEnumerable<(double Size, double[] Part)> samples) =>
        d
        * (d + 1.0)
        / samples.Sum(sample =>
        {
            double trace = Enumerable.Range(0, d).Sum(j => sample.Part[j * d + j]);
            return (sample.Part.Sum(entry => entry * entry) + trace * trace) / sample.Size;
        });
}
