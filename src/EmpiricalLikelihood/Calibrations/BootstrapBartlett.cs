namespace EmpiricalLikelihood.Calibrations;

/// <summary>The b for which the original statistic times 1 − b/n has, over resamples, the mean of its chi-square limit.</summary>
internal static class BootstrapBartlett
{
    /// <summary>With more infinite statistics than this, too much of the mean would be guessed from the limit.</summary>
    private const double MaxInfiniteShare = 0.1;

    public static double Estimate(Model model, SolverOptions options, SimulationPlan plan)
    {
        WeightedRows? influence = model.Influence();
        var resampler = new Resampler(model, options);
        double expected = influence is null ? 0 : Centre(influence, resampler);
        var quadratics = new double[plan.Replicates];
        double[] values = BootstrapRule.Simulate(new(model, LikelihoodMethod.Original(), options), plan, Observe).Values;

        int d = model.Dimension,
            finite = values.Count(Doubles.IsFinite);
        if (finite < (1 - MaxInfiniteShare) * values.Length)
        {
            const string Advice = "Use LikelihoodMethod.Extended() with Calibration.Automatic().";
            string fault = Text.Of($"{values.Length - finite} of {values.Length} resamples are singular or miss the estimate");
            throw Failure.MarkAbsence(new NotSupportedException($"{fault}, too many to estimate a Bartlett constant. {Advice}"));
        }

        // The statistic's leading term has a known mean, so taking its sampling error away leaves little. Infinite statistics
        // have no mean: the rest are then compared with the same lower share of the chi-square distribution.
        double sum = values.Take(finite).Sum() / values.Length;
        double ratio =
            finite == values.Length
                ? (sum - quadratics.Average() + expected) / d
                : sum / ChiSquarePartialMean(d, (double)finite / values.Length);
        return ratio > 1 ? model.EffectiveSampleSize * (1 - 1 / ratio) : 0;

        void Observe(int replicate, double[] counts)
        {
            for (int j = 0; j < influence?.Dimension; j++)
                quadratics[replicate] += Math.Pow(Vectors.Dot(counts, influence[j]), 2) / resampler.Size;
        }
    }

    /// <summary>The part of the chi-square distribution's mean that comes from a lower share of it.</summary>
    private static double ChiSquarePartialMean(int degrees, double share) =>
        degrees * TailProbabilities.ChiSquare(degrees + 2, TailProbabilities.ChiSquareQuantile(degrees, share)).Lower;

    /// <summary>Centres each sample's rows as they will be drawn. Returns the expected |Σ row|²/n of a resample.</summary>
    private static double Centre(WeightedRows rows, Resampler resampler)
    {
        double expected = 0;
        foreach (var (first, end, size) in resampler.Strata)
        {
            int[] members = [.. Enumerable.Range(first, end - first)];
            double total = members.Sum(i => resampler.Masses[i]);
            for (int j = 0; j < rows.Dimension; j++)
            {
                double mean = members.Sum(i => resampler.Masses[i] * rows[i, j]) / total;
                foreach (int i in members)
                    rows[i, j] -= mean;
                expected += members.Sum(i => resampler.Masses[i] * rows[i, j] * rows[i, j]) / total * size / resampler.Size;
            }
        }
        return expected;
    }
}
