#nullable enable

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>Weights of all the samples' units, the samples' parameters there, and the quantity with its derivative in each weight.</summary>
internal sealed record WeightedPoint(double[] Weights, double[][] Thetas, double Value, double[] Influence);

/// <summary>A problem's quantity as a function of its units' weights, worked out without the library.</summary>
internal sealed class Reweighting
{
    private readonly Problem problem;
    private readonly (int[] Rows, double Frequency)[][] units;
    private readonly double[] estimate;

    /// <param name="problem">The samples and the quantity.</param>
    /// <param name="estimate">The point about which the extended likelihood expands, and from which refits start.</param>
    public Reweighting(Problem problem, double[]? estimate = null)
    {
        this.problem = problem;
        this.estimate = estimate ?? [.. problem.Samples.SelectMany(sample => sample.Start)];
        units = Array.ConvertAll(problem.Samples, sample => sample.Units());
        Frequencies = [.. units.SelectMany(own => own.Select(unit => unit.Frequency))];
    }

    public double[] Frequencies { get; }

    /// <summary>The extended likelihood's γ.</summary>
    public double Expansion { get; set; } = 1;

    public WeightedPoint? Centre() =>
        At(Arrays.Shares(Frequencies), Split(estimate, problem.Samples.Select(sample => sample.Start.Length)));

    public double StandardError(WeightedPoint centre) =>
        Math.Sqrt(Arrays.Dot(Arrays.Times(centre.Influence, centre.Influence), centre.Weights) / Frequencies.Sum());

    /// <summary>The sum of the samples' statistics, for weights of any total in each.</summary>
    public double Statistic(double[] weights) =>
        BySample(weights)
            .Zip(BySample(Frequencies), (own, counts) =>
                -2 * Arrays.Dot(counts, [.. Arrays.Shares(own).Zip(Arrays.Shares(counts), (w, equal) => Math.Log(w / equal))])
            )
            .Sum();

    public WeightedPoint? At(double[] weights, double[][] starts)
    {
        double[][] own = BySample(weights);
        var (fits, masses, theta) = (new WeightedFit[own.Length], new double[own.Length][], new List<double>());
        foreach (var (k, sample) in problem.Samples.Index())
        {
            masses[k] = new double[sample.Rows.Length];
            foreach (var (u, unit) in units[k].Index())
            {
                foreach (int i in unit.Rows)
                    masses[k][i] += own[k][u] / unit.Frequency * sample.Frequencies[i];
            }
            if (sample.Model.Refit?.Invoke(sample.Rows, Arrays.Shares(masses[k]), starts[k]) is not { } fit)
                return null;
            fits[k] = fit;
            foreach (double value in fit.Theta)
            {
                double expanded = value + (Expansion - 1) * (value - estimate[theta.Count]);
                theta.Add(Math.Clamp(expanded, sample.Model.Space.Lower, sample.Model.Space.Upper));
            }
        }
        double[][] gradients = Split(problem.Gradient([.. theta]), starts.Select(start => start.Length));
        var influence = new List<double>(weights.Length);
        foreach (var (k, sample) in problem.Samples.Index())
        {
            double[] ofRows = Arrays.Centred(fits[k].Influence(gradients[k]), Arrays.Shares(masses[k]));
            double scale = Expansion / masses[k].Sum();
            foreach (var (rows, frequency) in units[k])
            {
                double sum = 0;
                foreach (int i in rows)
                    sum += ofRows[i] * sample.Frequencies[i];
                influence.Add(scale * sum / frequency);
            }
        }
        double quantity = problem.At([.. theta]);
        return double.IsFinite(quantity + influence.Sum())
            ? new(weights, Array.ConvertAll(fits, fit => fit.Theta), quantity, [.. influence])
            : null;
    }

    private double[][] BySample(double[] values) => Split(values, units.Select(own => own.Length));

    private static double[][] Split(double[] values, IEnumerable<int> lengths)
    {
        int end = 0;
        return [.. lengths.Select(length => values[end..(end += length)])];
    }
}
