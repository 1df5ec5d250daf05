using MathNet.Numerics.Distributions;
using static EmpiricalLikelihood.Samples.Question;

namespace EmpiricalLikelihood.Samples;

/// <summary>
/// Coverage at 95% for exponential lifetimes of mean 1 with exponential censoring. Beside it is Greenwood's interval: Wald's for
/// the curve and its area, and that test of the curve's height for the median. A hazard ratio has Wald's, with the robust error.
/// </summary>
internal static class SurvivalStudy
{
    private const double Horizon = 0.7,
        Effect = 0.5;

    public static bool Print(int samples)
    {
        CoverageTable.Print("Censored data", "Greenwood or Wald", Questions(), samples);
        return true;
    }

    private static IEnumerable<Question> Questions() =>
        from model in new (string Name, double Truth, Func<Dataset, double, Trial> Fit)[]
        {
            ("Survival", Math.Exp(-Horizon), (data, truth) =>
                StatisticStudy.Wald(Likelihood.ForSurvival(data.Numbers("Time"), Events(data), Horizon), truth)
            ),
            ("Restricted mean", 1 - Math.Exp(-Horizon), (data, truth) =>
                StatisticStudy.Wald(Likelihood.ForRestrictedMean(data.Numbers("Time"), Events(data), Horizon), truth)
            ),
            ("Median", Math.Log(2), (data, truth) =>
                StatisticStudy.Wald(Likelihood.ForSurvival(data.Numbers("Time"), Events(data), truth), 0.5) with
                {
                    Likelihood = Likelihood.ForSurvivalQuantile(data.Numbers("Time"), Events(data), 0.5),
                }
            ),
            ("Hazard ratio", Effect, (data, truth) =>
                StatisticStudy.Wald(Likelihood.ForProportionalHazards(data, "Surv(Time, Died) ~ X"), truth)
            ),
        }
        from censored in new[] { 0.2, 0.5 }
        from n in new[] { 20, 50, 200 }
        select new Question($"{model.Name}, {100 * censored}% censored, {n} rows", [model.Truth], random =>
            model.Fit(Draw(random, n, censored, model.Truth == Effect ? Effect : 0), model.Truth)
        );

    private static IEnumerable<bool> Events(Dataset data) => data.Numbers("Died").Select(died => died == 1);

    /// <summary>A sample that is not followed to the horizon, or has no event by then, is drawn again.</summary>
    private static Dataset Draw(Random random, int n, double censored, double effect)
    {
        var rows = Many(n, () =>
        {
            double x = Normal.Sample(random, 0, 1),
                life = Exponential.Sample(random, Math.Exp(effect * x)),
                end = Exponential.Sample(random, censored / (1 - censored));
            return new
            {
                X = x,
                Time = Math.Min(life, end),
                Died = life <= end,
            };
        });
        return rows.Any(row => row.Time > Horizon) && rows.Any(row => row.Died && row.Time < Horizon)
            ? Dataset.FromRecords(rows)
            : Draw(random, n, censored, effect);
    }
}
