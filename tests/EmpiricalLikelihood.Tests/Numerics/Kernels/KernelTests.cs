using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Tests.Numerics;

/// <summary>Every kernel against plain scalar code. NaN lies beyond each buffer, so a stray read shows.</summary>
public class KernelTests
{
    private const double Rounding = 1e-12;

    private static readonly int[] Lengths = [.. Enumerable.Range(0, 71), 127, 128, 129, 255, 256, 257, 600];

    private static Kernels Kernels => Kernels.Widest;

    [Fact]
    public void ElementwiseKernelsMatch()
    {
        Random random = Draw.Source(1);
        foreach (int n in Lengths)
        {
            WeightedRows table = Guarded(n, 3, random.Gaussian);
            double[] a = table[0].ToArray(),
                b = table[1].ToArray(),
                c = table[2].ToArray(),
                result = new double[table.Stride];

            Kernels.Sum(table[2]).ShouldBeNear(c.Sum(), 0, Rounding);
            Kernels.Dot(table[1], table[2]).ShouldBeNear(b.Zip(c, (x, y) => x * y).Sum(), 0, Rounding);
            Kernels.RangeWithZero(table[2]).Should().Be((c.Append(0).Min(), c.Append(0).Max()));

            Kernels.Multiply(table[1], table[2], result);
            result.Should().Equal(b.Zip(c, (x, y) => x * y));
            table.Combine([2, -3, 0.5], 7, result);
            result.ShouldBeNear(a.Select((x, i) => i < n ? 7 + 2 * x - 3 * b[i] + 0.5 * c[i] : 0), 0, Rounding);
            Kernels.AddScaled(table[2], 3, table[0]);
            table[0].ToArray().ShouldBeNear(a.Zip(c, (x, y) => x + 3 * y), 0, Rounding);
        }
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(1, true)]
    [InlineData(1e30, false)]
    [InlineData(1e-30, false)]
    public void SumOfLogsMatches(double size, bool weighted)
    {
        Random random = Draw.Source(2);
        foreach (int n in Lengths)
        {
            double[] values = Guarded(n, 1, () => size * random.Skewed()).Values,
                weights = Draw.Vector(n, random.Skewed);
            Kernels
                .SumOfLogs(values, weighted ? weights : default, n)
                .ShouldBeNear(weights.Select((w, i) => (weighted ? w : 1) * Math.Log(values[i])).Sum(), Rounding, Rounding);
        }
    }

    [Theory]
    [InlineData(0.3, false)]
    [InlineData(0.3, true)]
    [InlineData(1e-9, false)]
    [InlineData(1e40, false)]
    public void TheNewtonPassMatches(double size, bool weighted)
    {
        Random random = Draw.Source(3);
        foreach (int n in Lengths)
        {
            for (int d = 1; d <= 8; d++)
            {
                WeightedRows table = Guarded(n, d, random.Skewed);
                if (weighted)
                    table.SetWeights(Guarded(n, 1, random.Skewed).Values);
                double[] shift = Draw.Vector(d, () => size > 1 ? 0 : random.NextDouble()),
                    sums = new double[d + d * d];
                double[] lambda = Draw.Vector(d, () => size * random.NextDouble() / d);
                double[][] g = [.. Enumerable.Range(0, n).Select(i => shift.Select((s, j) => table[i, j] - s).ToArray())];
                double[] tilt = [.. g.Select(row => row.Zip(lambda, (x, y) => x * y).Sum())];

                var (logs, least) = Kernels.NewtonPass(table, 0, n, shift, lambda, Scratch(d), sums);

                double expected = tilt.Select((x, i) => table.Weight(i) * MathNet.Numerics.SpecialFunctions.Log1p(x)).Sum();
                logs.ShouldBeNear(expected, Rounding, Rounding * Math.Min(1, size));
                least.ShouldBeNear(tilt.Append(double.PositiveInfinity).Min(), 0, Rounding * size);
                ShouldBeMoments(
                    sums,
                    g,
                    i => Math.Sqrt(table.Weight(i)) / (1 + tilt[i]),
                    i => table.Weight(i) / (1 + tilt[i]),
                    d
                );
            }
        }
    }

    [Fact]
    public void TheNewtonPassFindsAnyOneRowOutsideTheDomain()
    {
        foreach (int n in Lengths)
        {
            for (int row = 0; row < n; row++)
            {
                WeightedRows table = Guarded(n, 1, () => 1);
                table[row, 0] = -2;
                Kernels.NewtonPass(table, 0, n, [0], [1], Scratch(1), new double[2]).Least.Should().Be(-2);
            }
        }
    }

    [Fact]
    public void WeightedMomentsMatch()
    {
        Random random = Draw.Source(4);
        foreach (int n in Lengths)
        {
            for (int d = 1; d <= 8; d++)
            {
                WeightedRows table = Guarded(n, d, random.Gaussian),
                    factors = Guarded(n, 2, random.Skewed);
                double[][] rows =
                [
                    .. Enumerable.Range(0, n).Select(i => Enumerable.Range(0, d).Select(j => table[i, j]).ToArray()),
                ];
                double[] weighted = new double[d + d * d],
                    plain = new double[d + d * d];
                Kernels.Accumulate(table, 0, n, factors[0], factors[1], Scratch(d), weighted);
                Kernels.Accumulate(table, 0, n, default, default, Scratch(d), plain);
                ShouldBeMoments(weighted, rows, i => factors[i, 0], i => factors[i, 1], d);
                ShouldBeMoments(plain, rows, _ => 1, _ => 1, d);
            }
        }
    }

    [Fact]
    public void InteriorPointKernelsMatch()
    {
        Random random = Draw.Source(5);
        foreach (int n in Lengths)
        {
            int length = Kernels.Pad(n);
            double[] Padded(Func<double> draw, double padding) =>
                [.. Draw.Vector(n, draw), .. Enumerable.Repeat(padding, length - n)];
            double[] f = Padded(random.Skewed, 0),
                y = Padded(random.Skewed, 1),
                w = Padded(random.Skewed, 1),
                dy = Padded(random.Gaussian, 0);
            double[] scale = new double[length],
                gain = new double[length],
                dw = new double[length];

            Kernels.InteriorPointFactors(f, y, w, scale, gain).ShouldBeNear(f.Select((x, i) => x * w[i] * y[i]).Sum(), Rounding);
            scale.ShouldBeNear(f.Select((x, i) => Math.Sqrt(x * w[i] / y[i])), Rounding);
            gain.ShouldBeNear(f.Select((x, i) => x / y[i]), Rounding);

            StepRange range = Kernels.DualStep(f, y, w, dy, 0.5, dw);
            dw.ShouldBeNear(y.Select((x, i) => i < n ? (0.5 - w[i] * (x + dy[i])) / x : 0), 1e-10, Rounding);
            double[] inY = [0, .. dy.Zip(y, (a, b) => a / b)],
                inW = [0, .. dw.Zip(w, (a, b) => a / b)];
            new[] { range.LeastSlack, range.GreatestSlack, range.LeastDual, range.GreatestDual }.ShouldBeNear(
                [inY.Min(), inY.Max(), inW.Min(), inW.Max()],
                Rounding
            );
        }
    }

    [Fact]
    public void RatioKernelsMatch()
    {
        Random random = Draw.Source(6);
        foreach (int n in Lengths)
        {
            WeightedRows positive = Guarded(n, 2, random.Skewed),
                signed = Guarded(n, 1, random.Gaussian);
            positive[1].Slice(n).Fill(1);
            double[] f = positive[0].ToArray(),
                r = positive[1].ToArray(),
                u = signed[0].ToArray(),
                result = new double[f.Length];
            double Sum(Func<int, double> term) => Enumerable.Range(0, n).Sum(i => f[i] * term(i));

            Kernels.Divergence(positive[0], positive[1]).ShouldBeNear(Sum(i => r[i] - 1 - Math.Log(r[i])), Rounding, Rounding);

            double[] residuals = [.. u];
            Kernels
                .ResidualFactors([.. f.Zip(r, (frequency, ratio) => frequency * ratio)], positive[1], residuals, result)
                .ShouldBeNear(Sum(i => u[i] * u[i]), Rounding);
            residuals.ShouldBeNear(u.Select((e, i) => f[i] * r[i] * e), Rounding);
            result.ShouldBeNear(r.Zip(f, (ratio, frequency) => ratio * Math.Sqrt(frequency)), Rounding);

            // Changes of this size take each of the three branches.
            static double Factor(double e) => e > 0 ? 1 + e : Math.Max(1 + e, 1 / (1 - 4 * e));
            Kernels.Reweigh(positive[1], signed[0], 0.9, 4, result);
            result.ShouldBeNear(r.Zip(u, (ratio, change) => ratio * Factor(0.9 * change)), Rounding);

            Kernels.RootOfPositivePart(signed[0], -2, result);
            result.Should().Equal(u.Select(x => x < 0 ? Math.Sqrt(-2 * x) : 0));

            Kernels.RelativeChange(positive[1], signed[0]);
            signed[0].ToArray().ShouldBeNear(r.Zip(u, (ratio, value) => 1 + ratio * (value - 1)), Rounding, Rounding);

            Kernels.ScaleRatios(positive[0], 0.7, positive[1], result);
            positive[1].ToArray().Should().Equal(r.Select(ratio => 0.7 * ratio));
            result.ShouldBeNear(r.Zip(f, (ratio, frequency) => 0.7 * ratio * frequency), Rounding);
        }
    }

    private static void ShouldBeMoments(double[] sums, double[][] rows, Func<int, double> scale, Func<int, double> gain, int d)
    {
        double[] expected = new double[sums.Length],
            size = new double[sums.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            for (int j = 0; j < d; j++)
            {
                Add(j, gain(i) * rows[i][j]);
                for (int k = 0; k <= j; k++)
                    Add(d + j * d + k, scale(i) * scale(i) * rows[i][j] * rows[i][k]);
            }
        }
        sums.Where((sum, i) => !(Math.Abs(sum - expected[i]) <= Rounding * size[i])).Should().BeEmpty();

        void Add(int index, double term) =>
            (expected[index], size[index]) = (expected[index] + term, size[index] + Math.Abs(term));
    }

    private static double[] Scratch(int d) => [.. Enumerable.Repeat(double.NaN, Kernels.ScratchLength(d))];

    private static WeightedRows Guarded(int n, int d, Func<double> draw)
    {
        var table = new WeightedRows();
        table.Reshape(n, d, [.. Enumerable.Repeat(double.NaN, Kernels.Pad(n) * d + 16)]);
        table.SetRows(Draw.Vector(n * d, draw));
        return table;
    }
}
