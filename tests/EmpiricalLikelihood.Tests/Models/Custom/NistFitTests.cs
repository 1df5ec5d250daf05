namespace EmpiricalLikelihood.Tests.Models;

/// <summary>
/// Nonlinear regressions as equations, residual × gradient. The data, the starts and the certified values are those of NIST's Statistical
/// Reference Datasets: Rat43 is from Ratkowsky (1983), and Roszman1 from L. Roszman of NIST.
/// </summary>
public class NistFitTests
{
    private static readonly double[] Roszman1Values = [0.20196866396, -6.1953516256e-6, 1204.4556708, -181.34269537];
    private static readonly double[] Rat43Values = [699.6415127, 5.2771253025, 0.75962938329, 1.2792483859];

    [Theory]
    [InlineData(100, 10, 1, 1)]
    [InlineData(95, 10.5, 1.05, 0.95)]
    [InlineData(700, 5, 0.75, 1.3)]
    [InlineData(699.6415127, 5.2771253025, 0.75962938329, 1.2792483859)]
    public void Rat43HasItsCertifiedValues(double b1, double b2, double b3, double b4) =>
        Rat43([b1, b2, b3, b4]).Estimate.ShouldBeNear(Rat43Values, 1e-9);

    [Fact]
    public void Rat43HasASummary() => ShouldHaveEveryRow(Rat43(Rat43Values));

    [Theory]
    [InlineData(0.1, -1e-5, 1000, -100)]
    [InlineData(0.2, -5e-6, 1200, -150)]
    [InlineData(0.20196866396, -6.1953516256e-6, 1204.4556708, -181.34269537)]
    public void Roszman1HasItsCertifiedValues(double b1, double b2, double b3, double b4) =>
        Roszman1([b1, b2, b3, b4]).Estimate.ShouldBeNear(Roszman1Values, 1e-9);

    [Fact]
    public void Roszman1HasASummary() => ShouldHaveEveryRow(Roszman1(Roszman1Values));

    private static void ShouldHaveEveryRow(Likelihood fit)
    {
        foreach (SummaryRow row in fit.Summary().Rows)
        {
            row.Interval.Contains(row.Estimate).Should().BeTrue($"{row.Interval}");
            row.Test.PValue.Should().BeInRange(0, 1, $"{row.Test}");
            if (row.Interval.Contains(0) != row.Test.PValue >= 0.05)
                row.Interval.Remarks.Concat(row.Test.Remarks).Should().ContainMatch("The search*", $"{row.Interval} {row.Test}");
        }
    }

    private static Likelihood Rat43(double[] start)
    {
        double[] y =
        [
            16.08,
            33.83,
            65.8,
            97.2,
            191.55,
            326.2,
            386.87,
            520.53,
            590.03,
            651.92,
            724.93,
            699.56,
            689.96,
            637.56,
            717.41,
        ];
        return Likelihood.ForEquations(y.Select((value, i) => new[] { value, i + 1 }), Scores, start);

        static double[] Scores(double[] row, double[] b)
        {
            double odds = Math.Exp(b[1] - b[2] * row[1]),
                share = Math.Pow(1 + odds, -1 / b[3]),
                error = row[0] - b[0] * share,
                slope = -b[0] * share / b[3] * odds / (1 + odds);
            return
            [
                error * share,
                error * slope,
                -error * slope * row[1],
                error * b[0] * share * Math.Log(1 + odds) / (b[3] * b[3]),
            ];
        }
    }

    private static Likelihood Roszman1(double[] start)
    {
        double[] y =
        [
            0.252429,
            0.252141,
            0.251809,
            0.297989,
            0.296257,
            0.295319,
            0.339603,
            0.337731,
            0.33382,
            0.38951,
            0.386998,
            0.438864,
            0.434887,
            0.427893,
            0.471568,
            0.461699,
            0.461144,
            0.513532,
            0.506641,
            0.505062,
            0.535648,
            0.533726,
            0.568064,
            0.612886,
            0.624169,
        ];
        double[] x =
        [
            -4868.68,
            -4868.09,
            -4867.41,
            -3375.19,
            -3373.14,
            -3372.03,
            -2473.74,
            -2472.35,
            -2469.45,
            -1894.65,
            -1893.4,
            -1497.24,
            -1495.85,
            -1493.41,
            -1208.68,
            -1206.18,
            -1206.04,
            -997.92,
            -996.61,
            -996.31,
            -834.94,
            -834.66,
            -710.03,
            -530.16,
            -464.17,
        ];
        return Likelihood.ForEquations(y.Zip(x, (first, second) => new[] { first, second }), Scores, start);

        static double[] Scores(double[] row, double[] b)
        {
            double gap = row[1] - b[3],
                spread = Math.PI * (gap * gap + b[2] * b[2]),
                error = row[0] - b[0] + b[1] * row[1] + Math.Atan(b[2] / gap) / Math.PI;
            return [error, -error * row[1], -error * gap / spread, -error * b[2] / spread];
        }
    }
}
