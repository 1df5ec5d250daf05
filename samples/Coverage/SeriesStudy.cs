using MathNet.Numerics.Distributions;
using static EmpiricalLikelihood.Samples.Question;

namespace EmpiricalLikelihood.Samples;

/// <summary>Coverage at 95% for time series in blocks of the default length, beside that of the same rows taken as independent.</summary>
internal static class SeriesStudy
{
    private const double Level = 0.95;

    /// <summary>How far coverage may be from that of a trial of the method, unless it is nearer to the level.</summary>
    private const double Allowance = 0.015;

    /// <summary>A recursion forgets its start within so many steps.</summary>
    private const int BurnIn = 200;

    /// <summary>The last of each is the coverage in a trial of 2,000 samples, made with another implementation.</summary>
    private static readonly (double Rho, int Rows, double Trial)[] Autoregressions =
    [
        (0, 100, 0.957),
        (0, 400, 0.950),
        (0.5, 100, 0.939),
        (0.5, 400, 0.958),
        (0.8, 100, 0.909),
        (0.8, 400, 0.948),
    ];

    private static readonly int[] Lengths = [100, 400];

    private static IEnumerable<Question> Questions =>
        [
            .. Autoregressions.Select(one =>
                Mean($"AR(1), ρ = {one.Rho}", one.Rows, random => Autoregression(random, one.Rho)) with
                {
                    Target = Near(one.Trial),
                }
            ),
            .. Lengths.Select(rows => Mean("MA(1), θ = 0.8", rows, random => MovingAverage(random, [1, 0.8]))),
            .. Lengths.Select(rows => Mean("MA(1), θ = −0.5", rows, random => MovingAverage(random, [1, -0.5]))),
            .. Lengths.Select(rows => Mean("Average of 5 shocks", rows, random => MovingAverage(random, [1, 1, 1, 1, 1]))),
            .. Lengths.Select(rows => Mean("GARCH(1, 1)", rows, Garch)),
            .. Lengths.Select(rows =>
                Mean("AR(1), ρ = 0.5, spread tripled halfway", rows, random =>
                    Autoregression(random, 0.5).Select((value, time) => time < rows / 2 ? value : 3 * value)
                )
            ),
            .. Lengths.Select(Slope),
        ];

    /// <summary>Prints the table, and says whether every target was met.</summary>
    public static bool Print(int samples) => CoverageTable.Print("Series", "Rows as independent", Questions, samples);

    private static Target Near(double trial)
    {
        double miss = Math.Abs(trial - Level);
        return new(Math.Min(trial - Allowance, Level - miss), Math.Max(trial + Allowance, Level + miss), IsAutomatic: false);
    }

    private static Question Mean(string name, int rows, Func<Random, IEnumerable<double>> series) =>
        Of($"{name}, {rows} rows", 0, random => Likelihood.ForMean(series(random).Take(rows)));

    private static Question Slope(int rows) => Of($"Slope, predictor and error AR(1) with ρ = 0.7, {rows} rows", 1, random =>
        {
            double[] x = [.. Autoregression(random, 0.7).Take(rows)],
                y = [.. x.Zip(Autoregression(random, 0.7), (value, error) => value + error)];
            return Likelihood.ForLinearRegression(x, y).Profile(1);
        });

    private static Question Of(string name, double truth, Func<Random, Likelihood> draw) => new(name, [truth], random =>
        {
            Likelihood rows = draw(random);
            return new(rows.InBlocks(), rows.ConfidenceRegion(Level).Contains(truth));
        });

    private static IEnumerable<double> Autoregression(Random random, double rho)
    {
        double last = 0;
        return Normal.Samples(random, 0, 1).Select(shock => last = rho * last + shock).Skip(BurnIn);
    }

    private static IEnumerable<double> MovingAverage(Random random, double[] coefficients)
    {
        double[] shocks = Many(coefficients.Length, () => Normal.Sample(random, 0, 1));
        while (true)
        {
            shocks = [Normal.Sample(random, 0, 1), .. shocks[..^1]];
            yield return shocks.Zip(coefficients, (shock, coefficient) => shock * coefficient).Sum();
        }
    }

    /// <summary>Uncorrelated values whose variance comes in bursts, as daily returns' does.</summary>
    private static IEnumerable<double> Garch(Random random)
    {
        var (variance, last) = (1.0, 0.0);
        return Normal
            .Samples(random, 0, 1)
            .Select(shock => last = shock * Math.Sqrt(variance = 0.05 + 0.15 * last * last + 0.8 * variance))
            .Skip(BurnIn);
    }
}
