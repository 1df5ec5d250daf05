using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Tests.Numerics;

/// <summary>The vectorised quasi-likelihoods against the links' own scalar code.</summary>
public class JetKernelTests
{
    [Theory]
    [InlineData(true, 1)]
    [InlineData(true, 30)]
    [InlineData(true, 1000)]
    [InlineData(false, 1)]
    [InlineData(false, 100)]
    public void TheyMatchInBothTailsAtEveryLength(bool logistic, double spread)
    {
        Random random = Draw.Source(4);
        GlmLink logit = GlmLink.Logit();
        foreach (int n in Enumerable.Range(1, 40))
        {
            var table = new WeightedRows(n, 6);
            for (int i = 0; i < n; i++)
                (table[i, 0], table[i, 1]) = (random.Next(3) / 2.0, spread * random.Gaussian());
            GlmFamily family = logistic ? GlmFamily.Binomial() : GlmFamily.Poisson();
            family.QuasiLikelihood(table[0], table[1], n, new(table[2], table[3], table[4], table[5]));

            for (int i = 0; i < table.Stride; i++)
            {
                var (y, eta) = (table[i, 0], table[i, 1]);
                Jet expected =
                    i >= n ? default
                    : logistic ? y * logit.LogMean(eta) + (1 - y) * logit.LogComplement(eta)
                    : y * new Jet(eta, 1, 0, 0) + -1 * Jet.Exp(eta);
                table[i, 2].ShouldBeNear(expected.Value, 1e-13, 1e-15 * (1 + Math.Abs(eta)));
                new[] { table[i, 3], table[i, 4], table[i, 5] }.ShouldBeNear(
                    [expected.First, expected.Second, expected.Third],
                    1e-11,
                    1e-300
                );
            }
        }
    }
}
