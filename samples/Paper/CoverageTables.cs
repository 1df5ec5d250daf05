using System.Diagnostics;
using System.Globalization;

namespace EmpiricalLikelihood.Samples;

/// <summary>Tables 1 to 3, checked against the larger independent simulation in coverage.csv.</summary>
internal static class CoverageTables
{
    private const int Replicates = 10_000;

    private static readonly string[] Columns = ["OEL", "EEL1", "BEL", "AEL", "EEL2", "BEL*", "AEL*", "EEL2*"];

    /// <summary>Prints the tables, and returns how many cells disagree.</summary>
    public static int Print(int? threads)
    {
        var cells = File.ReadLines(Path.Combine(AppContext.BaseDirectory, "coverage.csv"))
            .Skip(1)
            .Select(line => line.Split(','))
            .ToDictionary(f => (f[0], (int)Parse(f[2]), Parse(f[4]), f[5]), f => new Cell(Parse(f[3]), Parse(f[6]), Parse(f[7])));
        var deviations = new List<double>();
        int table = 0,
            seed = 0;
        var clock = Stopwatch.StartNew();
        foreach (Setting setting in Setting.All)
        {
            if (setting.Table > table)
            {
                Console.WriteLine($"\nTable {table = setting.Table}: coverage in {Replicates} samples (published)");
                Console.WriteLine($"{"",-9}{"n",4}{"Level",6}{string.Concat(Columns.Select(column => $"  {column,-15}"))}");
            }

            string name = setting.Population.Name;
            double b = cells[(name, setting.N, 0.9, "OEL")].Bartlett;
            CoverageResult result = setting
                .TableStudy(b)
                .Run(Replicates, ++seed, maxDegreeOfParallelism: threads, progress: new ProgressLine($"{name}, n = {setting.N}"));

            foreach (var level in result.Rows.GroupBy(row => row.Level))
            {
                Console.Write($"{name,-9}{setting.N,4}{level.Key,6:F2}");
                foreach (var (row, column) in level.Zip(Columns))
                {
                    Cell cell = cells[(name, setting.N, row.Level, column)];
                    deviations.Add(cell.Deviation(row.Coverage));
                    Console.Write($" {(deviations[^1] > 1 ? '!' : ' ')}{row.Coverage:F4} ({cell.Published:F4})");
                }
                Console.WriteLine();
            }
        }

        int wrong = cells.Count - deviations.Count(deviation => deviation <= 1);
        Console.WriteLine(
            $"\n{cells.Count - wrong} of {cells.Count} cells are within 4.5 standard errors plus 0.001 of the recomputed coverage; "
                + $"the worst uses {100 * deviations.Max():F0}% of that. The tables took {clock.Elapsed.TotalSeconds:F1} s."
        );
        return wrong;
    }

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private sealed record Cell(double Bartlett, double Published, double Recomputed)
    {
        /// <summary>The distance from the recomputed coverage, as a share of what is allowed.</summary>
        /// <remarks>
        /// The standard error is taken midway between the two, since at a coverage of exactly 1 it would vanish.
        /// </remarks>
        public double Deviation(double coverage)
        {
            double pooled = (coverage + Recomputed) / 2;
            return Math.Abs(coverage - Recomputed) / (4.5 * Math.Sqrt(pooled * (1 - pooled) / Replicates) + 0.001);
        }
    }
}
