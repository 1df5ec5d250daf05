using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Models;

/// <summary>Independent samples, and some quantities that are functions of their parameters θ, end to end. Immutable.</summary>
internal sealed class Composition
{
    private readonly int[] starts;
    private double[]? errors;
    private Differentiator? differentiator;

    /// <param name="samples">The samples' models.</param>
    /// <param name="box">Where θ is known to lie. A quantity is only asked at the nearest point of it.</param>
    /// <param name="quantities">The quantities.</param>
    public Composition(SampleModel[] samples, ParameterSpace box, Quantity[] quantities)
    {
        (Samples, Box, Quantities, starts) = (samples, box, quantities, new int[samples.Length + 1]);
        for (int j = 0; j < samples.Length; j++)
            starts[j + 1] = starts[j] + samples[j].Dimension;
        Estimate = new double[starts[^1]];
        for (int j = 0; j < samples.Length; j++)
            samples[j].Coordinates.Origin().CopyTo(Part(j, Estimate));
    }

    public SampleModel[] Samples { get; }

    public ParameterSpace Box { get; }

    public Quantity[] Quantities { get; }

    /// <summary>θ̃.</summary>
    public double[] Estimate { get; }

    /// <summary>The length of θ.</summary>
    public int Parameters => Estimate.Length;

    public bool IsLinear => Array.TrueForAll(Quantities, quantity => quantity.Coefficients is not null);

    /// <summary>Each parameter's standard error, or a length that stands in for it.</summary>
    public double[] Errors =>
        errors ??= [.. Samples.SelectMany(sample => sample.CovarianceRoot()).Select(row => Vectors.Normalize(row))];

    public Differentiator Differentiator => differentiator ??= new(this, _ => true);

    /// <summary>One sample's own parameters.</summary>
    public static Composition Of(SampleModel sample, ParameterSpace box) =>
        new(
            [sample],
            box,
            [.. Enumerable.Range(0, sample.Dimension).Select(j => Quantity.Linear(Vectors.Axis(sample.Dimension, j)))]
        );

    /// <summary>The samples and the quantities of one composition after another.</summary>
    public static Composition Join(IReadOnlyList<Composition> parts)
    {
        int total = parts.Sum(part => part.Parameters),
            next = 0;
        var quantities = new List<Quantity>();
        foreach (Composition part in parts)
        {
            var (first, count) = (next, part.Parameters);
            quantities.AddRange(
                part.Quantities.Select(quantity =>
                    quantity.Coefficients is { } own
                        ? Quantity.Linear([.. new double[first], .. own, .. new double[total - first - count]])
                        : quantity.After(theta => theta.AsSpan(first, count).ToArray())
                )
            );
            next += count;
        }
        return new(
            [.. parts.SelectMany(part => part.Samples)],
            ParameterSpace.Join([.. parts.Select(part => part.Box)]),
            [.. quantities]
        );
    }

    /// <summary>Where a sample's parameters begin.</summary>
    public int Start(int sample) => starts[sample];

    /// <summary>One sample's entries of a vector that has one a parameter.</summary>
    public Span<double> Part(int sample, double[] vector) => vector.AsSpan(starts[sample], starts[sample + 1] - starts[sample]);

    /// <summary>The white distance along a sample's ray beyond which the box holds all its parameters still; +∞ if it never does.</summary>
    public double DistanceToRest(int sample, double[] direction)
    {
        return Samples[sample].Coordinates.Displacement(direction).Select((rate, k) => ToBound(starts[sample] + k, rate)).Max();

        double ToBound(int k, double rate) =>
            rate == 0 ? 0 : Math.Max(0, ((rate > 0 ? Box.Upper[k] : Box.Lower[k]) - Estimate[k]) / rate);
    }

    public Composition With(params Quantity[] quantities) => new(Samples, Box, quantities);

    public double Value(int quantity, double[] theta) => Quantities[quantity].At(Box.Clamp([.. theta]));

    /// <summary>The value at a θ that the answer may not need, where the caller's exception only means that there is none.</summary>
    public double Probe(int quantity, double[] theta)
    {
        try
        {
            return Value(quantity, theta);
        }
        catch (Exception exception) when (Failure.MayMeanUndefined(exception))
        {
            return double.NaN;
        }
    }

    /// <inheritdoc cref="Differentiator.Gradient"/>
    public double[] Gradient(int quantity, double[] theta, double value) =>
        Quantities[quantity].Coefficients is { } coefficients
            ? [.. coefficients.Select((slope, k) => theta[k] < Box.Lower[k] || theta[k] > Box.Upper[k] ? 0 : slope)]
            : Differentiator.Gradient(quantity, theta, value);
}
