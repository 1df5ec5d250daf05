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

    /// <summary>Beyond this total, the chance of a rare unit is lost in the rounding of the others'.</summary>
    private const double MaxSize = 1e13;

    /// <summary>The strata, each with a whole number of draws as its size.</summary>
    private readonly Stratum[] strata;

    /// <summary>The running sum of the units' masses, or null if they are all equal.</summary>
    private readonly double[]? cumulative;

    public Resampler(Model model, SolverOptions options)
    {
        Masses = model.ResamplingMasses(options);
        strata = [.. model.Units.Strata.Select(stratum => stratum with { Size = Math.Round(stratum.Size) })];
        Size = strata.Sum(stratum => stratum.Size);
        CheckSize(Size);

        double sum = 0;
        cumulative = Array.TrueForAll(Masses, mass => mass == 1) ? null : [0, .. Masses.Select(mass => sum += mass)];
        IsWhole = Array.TrueForAll(Masses, mass => mass == Math.Round(mass));
    }

    /// <summary>Each unit's chance of being drawn, up to a factor in each stratum.</summary>
    public double[] Masses { get; }

    public IReadOnlyList<Stratum> Strata => strata;

    /// <summary>The draws in a resample.</summary>
    public double Size { get; }

    /// <summary>Whether frequencies are so large that counts are drawn in place of rows.</summary>
    public bool DrawsCounts => Size > ManyDraws && Size > Math.Min(Guard.MaxValues, DrawsPerBinomial * Masses.Length);

    private bool IsWhole { get; }

    /// <summary>Refuses a total weight that is too large to simulate.</summary>
    public static void CheckSize(double total, double most = MaxSize)
    {
        const string Advice = "At that size, use Calibration.ChiSquare().";
        if (total > most)
            throw new NotSupportedException($"The weights stand for too many rows to simulate. {Advice}");
    }

    /// <summary>With whole frequencies, this draws just the rows that it would draw from the repeated ones.</summary>
    public void Draw(RandomStream stream, Span<int> indices)
    {
        foreach (var (first, end, draws) in strata)
        {
            int size = (int)draws;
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
            double left = size;
            for (int i = first; i < end; left -= counts[i++])
            {
                counts[i] =
                    i == end - 1 ? left : Binomial(random, left, Math.Min(1, Masses[i] / (cumulative![end] - cumulative[i])));
            }
        }
    }

    /// <summary>Math.NET draws every trial. This draws the middle one of the sorted uniforms, and halves the trials each time.</summary>
    public static double Binomial(Random random, double trials, double chance)
    {
        double successes = 0;
        while (trials > 0)
        {
            double rank = Math.Ceiling(trials / 2);
            double middle = Beta.Sample(random, rank, trials + 1 - rank);
            (successes, trials, chance) =
                middle < chance
                    ? (successes + rank, trials - rank, (chance - middle) / (1 - middle))
                    : (successes, rank - 1, chance / middle);
        }
        return successes;
    }
}
