using EmpiricalLikelihood.Models;
using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Inference;

/// <summary>Draws a model's rows with replacement, from a world in which its estimate is the truth. Immutable.</summary>
internal sealed class Resampler
{
    /// <summary>The grid on which probabilities that are not whole frequencies are drawn.</summary>
    private const int FineGrid = 1 << 30;

    private readonly Sample sample;
    private readonly Stratum[] strata;

    /// <summary>The running sum of the rows' masses, or null if they are all equal.</summary>
    private readonly double[]? cumulative;

    public Resampler(Model model, SolverOptions options)
    {
        sample = model.Sample;
        Cloud rows = sample.Rows;
        Masses = [.. Enumerable.Range(0, rows.Count).Select(rows.Weight)];
        int[] starts = sample.Split == 0 ? [0, rows.Count] : [0, sample.Split, rows.Count];
        strata = [.. starts.Zip(starts.Skip(1), (first, end) => new Stratum(first, end, Size(Masses.Take(end).Skip(first).Sum(), rows.Dimension)))];

        if (model.ExtraEquations.Count > 0)
        {
            var solution = new Solution();
            model.Statistic(model.Frame.Origin(), options, solution);
            Masses = solution.Weights;
        }
        double sum = 0;
        cumulative = Array.TrueForAll(Masses, mass => mass == 1) ? null : [0, .. Masses.Select(mass => sum += mass)];
        IsWhole = Array.TrueForAll(Masses, mass => mass == Math.Round(mass));
    }

    /// <summary>Each row's chance of being drawn, up to a factor in each sample.</summary>
    public double[] Masses { get; }

    public IReadOnlyList<Stratum> Strata => strata;

    /// <summary>The rows in a resample.</summary>
    public int Count => strata.Sum(stratum => stratum.Size);

    private bool IsWhole { get; }

    /// <summary>The rows to simulate for a total weight.</summary>
    public static int Size(double total, int columns) => total * columns <= Guard.MaxValues
        ? (int)Math.Round(total)
        : throw new NotSupportedException("The weights stand for too many rows to simulate. At that size, use Calibration.ChiSquare().");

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

    /// <summary>The rows drawn, each once, with the times it was drawn as its frequency.</summary>
    public Sample Collect(ReadOnlySpan<int> indices)
    {
        var counts = new double[sample.Rows.Count];
        foreach (int index in indices) counts[index]++;
        return sample.Reweigh(counts);
    }

    /// <summary>The rows [First, End) of one independent sample, and how many are drawn from them.</summary>
    internal readonly record struct Stratum(int First, int End, int Size);
}
