using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Models;

/// <summary>Independent samples, and some quantities that are functions of their parameters θ, end to end. Immutable.</summary>
internal sealed class Composition
{
    /// <summary>A difference over more than this share of a standard error would be no derivative.</summary>
    private const double MaxStep = 0.1;

    /// <summary>A function may be singular at a bound, so a difference spans at most this share of the way there.</summary>
    private const double ShareOfRoom = 1e-3;

    /// <summary>A step that is cut to this share of the usual one, and still meets no value, is taken on one side.</summary>
    private const double LeastShareOfStep = 1e-5;

    private readonly int[] starts;
    private double[]? errors;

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

    public Composition With(params Quantity[] quantities) => new(Samples, Box, quantities);

    public double Value(int quantity, double[] theta) => Quantities[quantity].At(Box.Clamp([.. theta]));

    /// <summary>The value at a θ that the answer may not need, where the caller's exception only means that there is none.</summary>
    public double Probe(int quantity, double[] theta)
    {
        try
        {
            return Value(quantity, theta);
        }
        catch (Exception exception) when (exception is not (OperationCanceledException or OutOfMemoryException))
        {
            return double.NaN;
        }
    }

    /// <summary>A quantity's gradient in θ, by differences inside the box. It is 0 in a parameter that is beyond its bound.</summary>
    /// <param name="quantity">Which one.</param>
    /// <param name="theta">Where.</param>
    /// <param name="value">Its value there.</param>
    public double[] Gradient(int quantity, double[] theta, double value)
    {
        double[] gradient = new double[Parameters],
            point = Box.Clamp([.. theta]);
        for (int k = 0; k < gradient.Length; k++)
        {
            if (point[k] == theta[k])
                gradient[k] = Quantities[quantity].Coefficients?[k] ?? Difference(quantity, point, k, value);
        }
        return gradient;
    }

    /// <summary>A central difference, or a one-sided one at a bound. It shortens beside a place where the quantity has no value.</summary>
    private double Difference(int quantity, double[] point, int k, double value, double share = 1)
    {
        double centre = point[k],
            step = Math.Max(share * Step(k, centre), 2 * Doubles.Epsilon * Math.Abs(centre));
        bool isCut = false;
        var (above, high) = At(Math.Min(centre + step, Box.Upper[k]));
        var (below, low) = At(Math.Max(centre - step, Box.Lower[k]));
        point[k] = centre;
        return isCut && share > LeastShareOfStep ? Difference(quantity, point, k, value, ShareOfRoom * share)
            : above > below ? (high - low) / (above - below)
            : 0;

        (double Place, double Value) At(double place)
        {
            point[k] = place;
            double found = Probe(quantity, point);
            isCut |= double.IsNaN(found);
            return Doubles.IsFinite(found) ? (place, found) : (centre, value);
        }
    }

    /// <summary>Central differences are best at the cube root of the rounding error, which grows with θ beside its error.</summary>
    private double Step(int k, double value)
    {
        double scale = Math.Max(Errors[k], Math.Abs(value - Estimate[k])),
            step = scale * Math.Min(MaxStep, Math.Pow(Doubles.Epsilon * (1 + Math.Abs(value) / scale), 1.0 / 3)),
            room = Math.Min(value - Box.Lower[k], Box.Upper[k] - value);
        return room > 0 ? Math.Min(step, ShareOfRoom * room) : step;
    }
}
