namespace EmpiricalLikelihood.Calibrations;

/// <summary>
/// The distribution of the largest of some correlated normal variables' squares or, for one side, of their signed squares.
/// </summary>
/// <remarks>
/// A standard normal vector is a uniform direction times a chi radius. So only the directions are simulated, each giving the largest
/// variable's multiple of the radius, and the radius is integrated exactly. Tail probabilities are good to about 1% of themselves.
/// </remarks>
internal sealed class LargestNormal
{
    /// <summary>The directions tried, unless that would take more than so many products.</summary>
    private const int MaxDirections = 40_000,
        LeastDirections = 2_000;

    private const double MaxProducts = 2e8;

    /// <summary>Multiples from −1 to 1 are gathered in so many bins, each at its mean.</summary>
    private const int Bins = 400;

    /// <summary>Smaller tails come from directions too rare to be drawn. There Bonferroni's bound is used, which is close.</summary>
    private const double LeastSimulatedTail = 1e-4;

    private readonly (double Multiple, double Share)[] bins;
    private readonly int count,
        dimension;
    private readonly bool isOneSided;

    /// <param name="rows">Each variable's coefficients on independent standard normal ones, up to a factor.</param>
    /// <param name="isOneSided">Whether the squares keep their signs.</param>
    /// <param name="cancellation">Stops the simulation.</param>
    public LargestNormal(double[][] rows, bool isOneSided, CancellationToken cancellation = default)
    {
        (int Index, double Value)[][] sparse =
        [
            .. rows.Where(row => Vectors.Normalize(row) > 0)
                .Select(row => row.Select((value, j) => (j, value)).Where(entry => entry.value != 0).ToArray()),
        ];
        (count, dimension, this.isOneSided) = (Math.Max(1, sparse.Length), rows[0].Length, isOneSided);
        bins = count == 1 ? [] : Simulate(sparse, cancellation);
    }

    /// <summary>The probability that the largest reaches a value. It lies between one variable's and Bonferroni's bound.</summary>
    public double Tail(double statistic)
    {
        double single = SingleTail(statistic),
            simulated = bins.Sum(bin => bin.Share * TailAlong(bin.Multiple, statistic));
        return Doubles.Clamp(Math.Max(simulated, LeastSimulatedTail), single, Math.Min(1, count * single));
    }

    /// <summary>The same for one variable.</summary>
    public double SingleTail(double statistic)
    {
        double both = TailProbabilities.ChiSquare(1, Math.Abs(statistic)).Upper;
        return !isOneSided ? both
            : statistic > 0 ? both / 2
            : 1 - both / 2;
    }

    /// <summary>The value that the largest stays below with a probability.</summary>
    public double Quantile(double level)
    {
        double atZero = Tail(0) - (1 - level),
            sign = atZero < 0 ? -1 : 1;
        return atZero == 0 ? 0 : sign * RootFinder.Find(Excess, -Math.Abs(atZero), 4, double.MaxValue, 1e-12, 1000);

        (double, double) Excess(double x) => (sign * (1 - level - Tail(sign * x)), double.NaN);
    }

    private double TailAlong(double multiple, double statistic)
    {
        if (multiple > 0 != statistic > 0)
            return multiple > 0 ? 1 : 0;
        var (lower, upper) = TailProbabilities.ChiSquare(dimension, Math.Abs(statistic) / (multiple * multiple));
        return multiple > 0 ? upper : lower;
    }

    private (double, double)[] Simulate((int Index, double Value)[][] rows, CancellationToken cancellation)
    {
        int directions = (int)
            Doubles.Clamp(MaxProducts / (dimension + rows.Sum(row => (double)row.Length)), LeastDirections, MaxDirections);
        var (sums, counts, direction) = (new double[Bins + 1], new int[Bins + 1], new double[dimension]);
        RandomStream stream = new RandomStream().Restart(0, 0);
        for (int i = 0; i < directions; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            stream.NextNormals(1, direction);
            Vectors.Normalize(direction);
            double largest = -1;
            foreach ((int Index, double Value)[] row in rows)
            {
                double part = 0;
                foreach (var (index, value) in row)
                    part += value * direction[index];
                part = isOneSided ? part : Math.Abs(part);
                largest = part > largest ? part : largest;
            }
            int bin = (int)(Bins * (largest + 1) / 2);
            (sums[bin], counts[bin]) = (sums[bin] + largest, counts[bin] + 1);
        }
        return [.. sums.Zip(counts, (sum, drawn) => (sum / drawn, (double)drawn / directions)).Where(bin => bin.Item2 > 0)];
    }
}
