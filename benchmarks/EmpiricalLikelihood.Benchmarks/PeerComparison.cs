using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using MathNet.Numerics.Statistics;

namespace EmpiricalLikelihood.Benchmarks;

/// <summary>Runs the R script, which times the peers and writes out its data, and then times the library on that data.</summary>
internal sealed class PeerComparison(string folder, Dictionary<string, double> peers)
{
    private static readonly (int N, int D)[] Shapes = [(30, 1), (100, 5), (10_000, 10), (100_000, 10), (1_000_000, 1)];

    private readonly List<Timing> timings = [];

    /// <summary>Prints the medians of several runs, and says whether each median ratio reaches its floor.</summary>
    public static bool Run(string script, int runs = 5)
    {
        List<Timing> all = [];
        for (int run = 0; run < runs; run++)
        {
            if (RunOnce(script) is not { } timings)
                return false;
            all.AddRange(timings);
        }

        bool met = true;
        Console.WriteLine(
            $"| Workload | Peer | This library | Median ratio | Range of {runs} | Floor |\n|---|--:|--:|--:|--:|--:|"
        );
        foreach (var row in all.GroupBy(timing => (timing.Title, timing.Floor)))
        {
            var (title, floor) = row.Key;
            double[] ratios = [.. row.Select(timing => timing.Peer / timing.Library)];
            met &= floor is null || ratios.Median() >= floor;
            Console.WriteLine(
                $"| {title} | {Clock.Format(row.Select(timing => timing.Peer).Median())} "
                    + $"| {Clock.Format(row.Select(timing => timing.Library).Median())} "
                    + $"| {Times(ratios.Median())} | {Times(ratios.Min())} to {Times(ratios.Max())} | {(floor is null ? "none" : $"{floor:N0}×")} |"
            );
        }
        return met;
    }

    private static string Times(double ratio) => ratio < 10 ? $"{ratio:G2}×" : $"{ratio:N0}×";

    private static List<Timing>? RunOnce(string script)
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
                .ToDictionary(fields => fields[0], fields => double.Parse(fields[2], CultureInfo.InvariantCulture));
            r.WaitForExit();
            return r.ExitCode == 0 ? new PeerComparison(folder.FullName, peers).TimeLibrary() : null;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private List<Timing> TimeLibrary()
    {
        LikelihoodMethod original = LikelihoodMethod.Original();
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

        // A row is an error and nine predictors. R is given its data frame ready made, and so is the library its arrays.
        double[][] rows = Read("sandwich-100000-10", 10),
            x = Array.ConvertAll(rows, row => row[1..]);
        double[] y = Array.ConvertAll(rows, row => row[0] + row[1..].Sum() / 2);
        Time("Fit and ten EEL intervals, n = 100,000, against lm with sandwich errors", "sandwich-100000-10", null, () =>
            Likelihood.ForLinearRegression(x, y).With(Workload.OneThread).ConfidenceIntervals()
        );
        return timings;
    }

    private void Row(string title, string name, int d, double floor, Action<Workload> action)
    {
        var work = new Workload(Read(name, d));
        Time(title, name, floor, () => action(work));
    }

    private void Time(string title, string name, double? floor, Action action) =>
        timings.Add(new(title, floor, peers[name], Clock.Time(action, warmUp: 1)));

    private double[][] Read(string name, int d) =>
        [.. MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(Path.Combine(folder, name + ".f64"))).ToArray().Chunk(d)];

    /// <summary>Seconds a call on each side, in one run.</summary>
    private sealed record Timing(string Title, double? Floor, double Peer, double Library);
}
