#nullable enable
using static EmpiricalLikelihood.Likelihood;

namespace EmpiricalLikelihood.Benchmarks.Released;

/// <summary>A caller's own equations, with no Jacobian.</summary>
internal static class Equations
{
    public static void Instruments(Draws draws, Questions ask, double strength)
    {
        Func<Likelihood> fit = Instrumented(draws, instruments: 1, strength);
        ask.Scalar(() => fit().Profile(1));
    }

    public static void ExtraInstruments(Draws draws, Questions ask)
    {
        Func<Likelihood> fit = Instrumented(draws, instruments: 2, strength: 0.8);
        ask.Scalar(() => fit().Profile(1));
        ask.Test("extra equations", fit, likelihood => likelihood.OveridentificationTest());
    }

    /// <summary>Least squares for y = a exp(−b t).</summary>
    public static void Decay(Draws draws, Questions ask)
    {
        double[][] rows =
        [
            .. draws.Each(() => draws.Uniform(0, 4)).Select(t => new[] { t, 5 * Math.Exp(-0.6 * t) + 0.4 * draws.Error() }),
        ];
        int index = draws.Below(2);
        ask.Scalar(() => ForEquations(rows, DecayScores, [4, 0.5]).Profile(index));
    }

    public static double[] DecayScores(double[] row, double[] theta)
    {
        double decay = Math.Exp(-theta[1] * row[0]),
            residual = row[1] - theta[0] * decay;
        return [residual * decay, -residual * theta[0] * row[0] * decay];
    }

    public static void MeanIsVariance(Draws draws, Questions ask)
    {
        double mean = draws.OneOf(1.5, 4, 10);
        double[][] rows = draws.Each(() => new[] { draws.Count(mean) });
        Likelihood Fit() => ForEquations(rows, (x, t) => [x[0] - t[0], (x[0] - t[0]) * (x[0] - t[0]) - t[0]], [mean]);
        ask.Scalar(Fit, least: 0);
        ask.Test("extra equations", Fit, likelihood => likelihood.OveridentificationTest());
    }

    /// <summary>The parameters are the ratio and the logarithm of the standard deviation.</summary>
    public static void Sharpe(Draws draws, Questions ask)
    {
        double[][] rows = draws.Each(() => new[] { 0.8 + 2 * draws.Error() });
        ask.Scalar(() => ForEquations(rows, Standardised, [0.5, 0.5]).Profile(0));

        static double[] Standardised(double[] row, double[] theta)
        {
            double deviation = Math.Exp(theta[1]),
                residual = row[0] - theta[0] * deviation;
            return [residual, residual * residual - deviation * deviation];
        }
    }

    /// <summary>A row is y, x, a constant and the instruments. The error of y is part of x.</summary>
    private static Func<Likelihood> Instrumented(Draws draws, int instruments, double strength)
    {
        double[][] rows = draws.Each<double[]>(() =>
        {
            double[] z = Draws.Repeat(instruments, draws.Gaussian);
            double error = draws.Error(),
                x = strength * z.Sum() + 0.6 * error + 0.8 * draws.Gaussian();
            return [1 + x + error, x, 1, .. z];
        });
        return () => ForEquations(rows, (row, b) => Array.ConvertAll(row[2..], z => z * (row[0] - b[0] - b[1] * row[1])), [0, 0]);
    }
}
