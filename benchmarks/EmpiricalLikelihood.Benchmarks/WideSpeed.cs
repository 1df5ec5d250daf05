using System.Numerics;

namespace EmpiricalLikelihood.Benchmarks;

/// <summary>The test of a wide mean, beside the two things that it cannot do without: the rows' products, and the replicates.</summary>
internal static class WideSpeed
{
    private const int Rows = 100,
        Columns = 20_000;

    public static void Run()
    {
        double[][] rows = Question.Skewed(Rows, Columns);
        Action Test(int columns, int replicates)
        {
            double[][] cut = Array.ConvertAll(rows, row => row[..columns]);
            return () => Likelihood.TestWideMean(cut, Enumerable.Repeat(1.0, columns), replicates);
        }

        Action replicates = Test(Rows, 999);
        var (time, floor, ratio) = Clock.Compare(
            Test(Columns, 999),
            () =>
            {
                WriteProducts(rows);
                replicates();
            },
            warmUp: 1,
            batch: 0.2,
            turns: 5
        );
        double growth = DependenceSpeed.Allocation(Test(Columns, 1)) / DependenceSpeed.Allocation(Test(Columns / 10, 1));
        Console.WriteLine(
            $"100 rows of 20,000 columns: {Clock.Format(time)}, or {ratio:F1} times their products and a narrow test's replicates ({Clock.Format(floor)})."
        );
        Console.WriteLine($"Ten times the columns allocate {growth:F1} times as much.");
    }

    private static double[,] WriteProducts(double[][] rows)
    {
        var products = new double[Rows, Rows];
        for (int i = 0; i < Rows; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                Vector<double> sum = Vector<double>.Zero;
                for (int k = 0; k < Columns; k += Vector<double>.Count)
                    sum += new Vector<double>(rows[i], k) * new Vector<double>(rows[j], k);
                products[i, j] = Vector.Sum(sum);
            }
        }

        return products;
    }
}
