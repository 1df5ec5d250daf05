using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Models;
using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;
using MathNet.Numerics.Distributions;

namespace EmpiricalLikelihood.Calibrations;

/// <summary>Draws a model's sampling units with replacement, from a world in which its estimate is the truth. Immutable.</summary>
internal sealed class Resampler
{
    /// <summary>The grid on which probabilities that are not whole frequencies are drawn.</summary>
    private const int FineGrid = 1 << 30;

    /// <summary>Up to so many, drawing the rows one by one is cheap, and gives what the repeated rows would give.</summary>
    private const int ManyDraws = 10_000;

    /// <summary>A binomial count for each row pays only where it replaces at least this many single draws.</summary>
    private const long DrawsPerBinomial = 20;

    /// <summary>The strata, each with the number of draws from it.</summary>
    private readonly (int First, int End, int Draws)[] strata;

    /// <summary>The running sum of the units' masses, or null if they are all equal.</summary>
    private readonly double[]? cumulative;

    public Resampler(Model model, SolverOptions options)
    {
        SamplingUnits units = model.Sample.Units;
        Masses = [.. Enumerable.Range(0, units.Count).Select(units.Frequency)];
        strata = [.. units.Strata.Select(stratum => (stratum.First, stratum.End, CheckedSize(stratum.Size, 1)))];
        Count = strata.Sum(stratum => stratum.Draws);

        if (model.ExtraEquations.Count > 0)
        {
            var details = new StatisticDetails();
            model.Statistic(model.Coordinates.Origin(), options, details);
            Masses = details.Weights;
        }
        double sum = 0;
        cumulative = Array.TrueForAll(Masses, mass => mass == 1) ? null : [0, .. Masses.Select(mass => sum += mass)];
        IsWhole = Array.TrueForAll(Masses, mass => mass == Math.Round(mass));
    }

    /// <summary>Each unit's chance of being drawn, up to a factor in each stratum.</summary>
    public double[] Masses { get; }

    public IReadOnlyList<(int First, int End, int Draws)> Strata => strata;

    /// <summary>The draws in a resample.</summary>
    public int Count { get; }

    /// <summary>Whether frequencies are so large that counts are drawn in place of rows.</summary>
    public bool DrawsCounts => Count > ManyDraws && Count > DrawsPerBinomial * Masses.Length;

    private bool IsWhole { get; }

    /// <summary>The rows to simulate for a total weight. Throws if they would not fit in memory.</summary>
    public static int CheckedSize(double total, int columns) =>
        total * columns <= Guard.MaxValues
            ? (int)Math.Round(total)
            : throw new NotSupportedException(
                "The weights stand for too many rows to simulate. At that size, use Calibration.ChiSquare()."
            );

    /// <summary>With whole frequencies, this draws just the rows that it would draw from the repeated ones.</summary>
    public void Draw(RandomStream stream, Span<int> indices)
    {
        foreach (var (first, end, size) in strata)
        {
            Span<int> drawn = indices.Slice(0, size);
            int grid = IsWhole ? size : FineGrid;
            stream.NextIndices(cumulative is null ? first : 0, grid, drawn);
            for (int i = 0; cumulative is not null && i < size; i++)
            {
                double place = cumulative[first] + (drawn[i] + 0.5) / grid * (cumulative[end] - cumulative[first]);
                int found = Array.BinarySearch(cumulative, first, end - first, place);
                drawn[i] = found >= 0 ? found : ~found - 1;
            }
            indices = indices.Slice(size);
        }
    }

    /// <summary>Writes how often each unit was drawn.</summary>
    public static void Tally(ReadOnlySpan<int> indices, Span<double> counts)
    {
        counts.Clear();
        foreach (int index in indices)
            counts[index]++;
    }

    /// <summary>Writes multinomial counts, as one binomial draw a unit.</summary>
    public void DrawCounts(Random random, Span<double> counts)
    {
        foreach (var (first, end, size) in strata)
        {
            for (int i = first, left = size; i < end; left -= (int)counts[i++])
            {
                counts[i] =
                    i == end - 1 ? left : Binomial(random, left, Math.Min(1, Masses[i] / (cumulative![end] - cumulative[i])));
            }
        }
    }

    /// <summary>
    /// Math.NET draws every trial. This draws the middle one of the sorted uniforms, and halves the trials each time.
    /// </summary>
    private static int Binomial(Random random, int trials, double chance)
    {
        int successes = 0;
        while (trials > 0)
        {
            int rank = (trials + 1) / 2;
            double middle = Beta.Sample(random, rank, trials + 1 - rank);
            (successes, trials, chance) =
                middle < chance
                    ? (successes + rank, trials - rank, (chance - middle) / (1 - middle))
                    : (successes, rank - 1, chance / middle);
        }
        return successes;
    }
}
