namespace EmpiricalLikelihood.Models;

/// <summary>The size of the one sample whose covariance would be as uncertain as that from several independent ones.</summary>
internal static class EffectiveSize
{
    /// <summary>1/n = Σ (tr A² + (tr A)²)/(nⱼ d (d + 1)), which for one quantity is Welch's Σ share²/nⱼ.</summary>
    /// <param name="d">The number of quantities.</param>
    /// <param name="samples">Each one's size nⱼ, and its part A of their white covariance, row-major, or a symmetric matrix with the same traces.</param>
    public static double Of(int d, IEnumerable<(double Size, double[] Part)> samples) =>
        d
        * (d + 1.0)
        / samples.Sum(sample =>
        {
            int order = (int)Math.Sqrt(sample.Part.Length);
            double trace = Enumerable.Range(0, order).Sum(j => sample.Part[j * order + j]);
            return (sample.Part.Sum(entry => entry * entry) + trace * trace) / sample.Size;
        });
}
