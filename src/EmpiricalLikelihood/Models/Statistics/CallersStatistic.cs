namespace EmpiricalLikelihood.Models;

/// <summary>A caller's function of the weights, checked once for steps and for a wrong gradient.</summary>
internal sealed class CallersStatistic : WeightedStatistic
{
    /// <summary>With no gradient, this many rows are too slow in any number of clusters.</summary>
    public const int MaxRows = 100_000;

    /// <summary>The checks follow so many random paths from equal weights, in so many strides. Each path changes a weight by up to about e.</summary>
    private const int Paths = 3,
        Strides = 8;

    /// <summary>The share of a path over which a slope is taken.</summary>
    private const double Nudge = 1e-4;

    /// <summary>The share of its change that slopes may leave unexplained. Kinks leave a few hundredths, and steps all that they make.</summary>
    private const double MaxUnexplained = 0.15;

    /// <summary>The share by which a gradient may miss the slopes.</summary>
    private const double MaxGradientError = 0.005;

    private readonly Func<double[], double> statistic;
    private readonly Func<double[], double[]>? gradient;

    public CallersStatistic(int rows, Func<double[], double> statistic, Func<double[], double[]>? gradient)
        : base(rows, nameof(statistic), "statistic")
    {
        (this.statistic, this.gradient) = (statistic, gradient);
        if (gradient is null && rows >= MaxRows)
            throw StatisticSubject.TooManyUnits(rows);

        // Forward differences are best at the root of the rounding error, which grows with the statistic's distance from 0.
        double size = Math.Abs(Value([.. Enumerable.Repeat(1.0 / rows, rows)])),
            spread = CheckPaths() * Math.Sqrt(rows);
        DifferenceStep = gradient is null ? Math.Min(0.01 / rows, Math.Sqrt(Doubles.Epsilon * (1 + size / spread))) : 0;
    }

    public override double Rounding => 0;

    public override double DifferenceStep { get; }

    public override bool Evaluate(double[] weights, double[] estimate, WeightedRows gradients)
    {
        estimate[0] = Value(weights);
        if (gradient is not null)
            Gradient(weights).CopyTo(gradients[0]);
        return true;
    }

    /// <summary>A resample or a far test can leave so few rows that a sound statistic has no value, so this error is about the sample.</summary>
    private double Value(double[] weights) =>
        statistic([.. weights]) is var value && Doubles.IsFinite(value)
            ? value
            : throw Failure.NoValue(
                $"statistic returned {Text.Number(value)}, for weights from {Text.Number(weights.Min())} to {Text.Number(weights.Max())}.",
                nameof(statistic)
            );

    private double[] Gradient(double[] weights)
    {
        double[]? slopes = gradient!([.. weights]);
        if (slopes?.Length != Rows)
            throw Failure.Argument(nameof(gradient), $"gradient returned {slopes?.Length ?? 0} values for {Rows} rows.");
        if (Array.FindIndex(slopes, slope => !Doubles.IsFinite(slope)) is not (>= 0 and var row))
            return slopes;
        string fault = Text.Of($"gradient returned {Text.Number(slopes[row])} at row {row} (counted from 0).");
        throw Failure.NoValue(fault, nameof(gradient));
    }

    /// <summary>Compares the statistic's slopes with its changes, and with the gradient. Returns its usual change along a path.</summary>
    private double CheckPaths()
    {
        double change = 0,
            unexplained = 0,
            steepness = 0;
        var (stream, misses) = (new RandomStream(), new List<double>());
        for (int path = 0; path < Paths; path++)
        {
            stream.Restart(0, path);
            double[] way = [.. Enumerable.Range(0, Rows).Select(_ => Math.Exp(2 * stream.NextDouble()))];
            double total = way.Sum();
            way = Array.ConvertAll(way, weight => weight / total - 1.0 / Rows);
            double[] At(double share) => Array.ConvertAll(way, move => 1.0 / Rows + share * move);

            var (before, slopeBefore) = (0.0, 0.0);
            for (int stride = 0; stride <= Strides; stride++)
            {
                // Equal weights are left out, since a kink or a step is likeliest there.
                double share = (stride + 0.371) / (Strides + 1),
                    low = Value(At(share - Nudge)),
                    high = Value(At(share + Nudge)),
                    value = (low + high) / 2,
                    slope = (high - low) / (2 * Nudge);
                change += stride == 0 ? 0 : Math.Abs(value - before);
                unexplained += stride == 0 ? 0 : Math.Abs(value - before - (slope + slopeBefore) / (2 * (Strides + 1)));
                (before, slopeBefore, steepness) = (value, slope, Math.Max(steepness, Math.Abs(slope)));
                if (gradient is not null && stride % (Strides / 2) == 0)
                    misses.Add(Math.Abs(Vectors.Dot(Gradient(At(share)), way) - slope));
            }
        }

        const string Steps = "statistic is flat in the weights, or has steps, as a median does.",
            Smooth = "It must change smoothly, or with kinks. For a quantile, use ForQuantile.",
            Advice = "It must be the derivative in each weight, but for a constant.";
        if (!(unexplained < MaxUnexplained * change))
            throw Failure.Argument(nameof(statistic), $"{Steps} {Smooth}");
        if (misses.Count(miss => miss > MaxGradientError * steepness) > 1)
            throw Failure.Argument(nameof(gradient), $"gradient disagrees with the differences of statistic. {Advice}");
        return change / Paths;
    }
}
