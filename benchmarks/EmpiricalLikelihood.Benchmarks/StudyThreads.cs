using System.Diagnostics;
using EmpiricalLikelihood.Samples;
using MathNet.Numerics.Statistics;

namespace EmpiricalLikelihood.Benchmarks;

/// <summary>The work of the paper's Tables 1 to 3 on one thread and on two, which take turns at each setting.</summary>
internal static class StudyThreads
{
    public static void Print()
    {
        double one = 0,
            two = 0;
        foreach (Setting setting in Setting.All)
        {
            // The constant of a normal population, which costs what any other does.
            double b = 1 + setting.Population.Mean.Length / 2.0;
            CoverageStudy study = setting.TableStudy(b);
            (double One, double Two)[] turns = [.. Enumerable.Range(0, 3).Select(_ => (Seconds(study, 1), Seconds(study, 2)))];
            one += turns.Select(turn => turn.One).Median();
            two += turns.Select(turn => turn.Two).Median();
        }
        Console.WriteLine($"One thread {one:F1} s, two threads {two:F1} s: {one / two:F2} times as fast.");
    }

    private static double Seconds(CoverageStudy study, int threads)
    {
        long start = Stopwatch.GetTimestamp();
        study.Run(10_000, maxDegreeOfParallelism: threads);
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
