using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

namespace EmpiricalLikelihood.Benchmarks;

/// <summary>Runs the R script, which times the peers and writes out its data, and then times the library on that data.</summary>
internal sealed class PeerComparison(string folder, Dictionary<string, double> peers)
{
    private static readonly (int N, int D)[] Shapes = [(30, 1), (100, 5), (10_000, 10), (100_000, 10), (1_000_000, 1)];

    private bool met = true;

    public static bool Run(string script)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        try
        {
            using Process r = Process.Start(
                new ProcessStartInfo("Rscript", [script, folder.FullName]) { RedirectStandardOutput = true }
            )!;
            var peers = r
                .StandardOutput.ReadToEnd()
                .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                .Select(line => line.Split(' '))
                .GroupBy(fields => fields[0])
                .ToDictionary(
                    group => group.Key,
                    group => group.Min(fields => double.Parse(fields[2], CultureInfo.InvariantCulture))
                );
            r.WaitForExit();
            return r.ExitCode == 0 && new PeerComparison(folder.FullName, peers).Print();
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private bool Print()
    {
        LikelihoodMethod original = LikelihoodMethod.Original();
        Console.WriteLine("| Workload | Peer | This library | Ratio | Floor |\n|---|--:|--:|--:|--:|");
        foreach (var (n, d) in Shapes)
            Row($"OEL statistic, {n:N0} × {d}", $"original-{n}-{d}", d, 10, work => work.Original.Statistic(work.Theta));
        foreach (var (n, d) in Shapes)
        {
            Row($"The same with construction, {n:N0} × {d}", $"original-{n}-{d}", d, 2, work =>
                work.Construct().With(original).Statistic(work.Theta)
            );
        }

        Calibration bootstrap = Calibration.Bootstrap(10_000);
        Row("EEL statistic, 50 × 2", "extended-50-2", 2, 10_000, work => work.Extended.Statistic(work.Theta));
        Row("OEL interval with construction, 1,000 × 1", "interval-1000-1", 1, 100, work =>
            work.Construct().With(original).ConfidenceInterval()
        );
        Row("OEL bootstrap, 10,000 resamples of 50 × 2", "bootstrap-50-2", 2, 8, work =>
            work.Original.With(bootstrap).Test(1, 1)
        );
        Row("The same for EEL, against the peer's OEL", "bootstrap-50-2", 2, 8, work => work.Extended.With(bootstrap).Test(1, 1));
        Row("Fit and five intervals of a regression, n = 1,000", "regression-1000-5", 5, 200, work =>
            Likelihood
                .ForLinearRegression(work.Rows.Select(row => row[1..]), work.Rows.Select(row => row.Sum()))
                .With(Workload.OneThread)
                .With(original)
                .ConfidenceIntervals()
        );
        return met;
    }

    private void Row(string title, string name, int d, double floor, Action<Workload> action)
    {
        double[] values = MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(Path.Combine(folder, name + ".f64"))).ToArray();
        var work = new Workload([.. values.Chunk(d)]);
        double seconds = Clock.Time(() => action(work), warmUp: 1),
            ratio = peers[name] / seconds;
        met &= ratio >= floor;
        Console.WriteLine($"| {title} | {Clock.Format(peers[name])} | {Clock.Format(seconds)} | {ratio:N0}× | {floor:N0}× |");
    }
}
