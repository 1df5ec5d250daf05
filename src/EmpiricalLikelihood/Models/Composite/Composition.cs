namespace EmpiricalLikelihood.Models;

/// <summary>Independent samples, and some quantities that are functions of their parameters θ, end to end. Immutable.</summary>
internal sealed class Composition
{
    private readonly int[] starts;
    private double[]? errors;
    private (double, double)[]? whiteBounds;
    private Differentiator? differentiator;

    /// <summary>θ is known to lie in the box, and a quantity is only asked at the nearest point of it.</summary>
    public Composition(SampleModel[] samples, ParameterSpace box, Quantity[] quantities)
    {
        (Samples, Box, Quantities, starts) = (samples, box, quantities, new int[samples.Length + 1]);
        for (int j = 0; j < samples.Length; j++)
            starts[j + 1] = starts[j] + samples[j].Dimension;
        Estimate = [.. samples.SelectMany(sample => sample.Coordinates.Origin())];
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

    /// <summary>The box in white coordinates, for the samples that have a single parameter.</summary>
    public (double Least, double Greatest)[] WhiteBounds => whiteBounds ??= [.. Samples.SelectMany(WhiteBoundsOf)];

    /// <summary>Whether the box bounds some parameter, so that even a linear quantity can stop changing.</summary>
    public bool IsPressed => Enumerable.Range(0, Parameters).Any(Box.IsBounded);

    private static (double, double) Unbounded => (double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>One sample's own parameters.</summary>
    public static Composition Of(SampleModel sample, ParameterSpace box) =>
        new([sample], box, Indices.Select(sample.Dimension, j => Quantity.Linear(Vectors.Axis(sample.Dimension, j))));

    /// <summary>The samples and the quantities of one composition after another.</summary>
    public static Composition Join(IReadOnlyList<Composition> parts)
    {
        var (total, next) = (parts.Sum(part => part.Parameters), 0);
        var quantities = new List<Quantity>();
        foreach (Composition part in parts)
        {
            var (first, count) = (next, part.Parameters);
            quantities.AddRange(part.Quantities.Select(quantity => quantity.Among(total, first, count)));
            next += count;
        }
        var box = ParameterSpace.Join([.. parts.Select(part => part.Box)]);
        return new([.. parts.SelectMany(part => part.Samples)], box, [.. quantities]);
    }

    /// <summary>Where a sample's parameters begin.</summary>
    public int Start(int sample) => starts[sample];

    /// <summary>One sample's entries of a vector that has one a parameter.</summary>
    public Span<double> Part(int sample, double[] vector) => vector.AsSpan(starts[sample], starts[sample + 1] - starts[sample]);

    /// <summary>θ̃ + γ (θ′ − θ̃), where θ′ has the white coordinates given.</summary>
    public double[] Theta(ReadOnlySpan<double> position, double gamma)
    {
        var theta = new double[Parameters];
        for (int j = 0; j < Samples.Length; j++)
            Samples[j].Coordinates.Point(position.Slice(starts[j], Samples[j].Dimension), gamma).CopyTo(Part(j, theta));
        return theta;
    }

    /// <summary>The white coordinates of <see cref="Estimate"/>, which are not zero if a large offset has rounded it.</summary>
    public double[] WhiteEstimate() =>
        [.. Samples.Select(sample => sample.Coordinates).SelectMany(own => own.WhiteDisplacement(own.Offset(own.Origin())))];

    /// <summary>The white position so many standard errors along a direction. A sample does not go where it cannot.</summary>
    public double[] OnEllipsoid(double[] direction, double errors)
    {
        var position = new double[Parameters];
        for (int j = 0; j < Samples.Length; j++)
        {
            Vectors.Scale(Part(j, direction), errors * Samples[j].WhiteError, Part(j, position));
            position[starts[j]] = Doubles.Clamp(position[starts[j]], Samples[j].WhiteRange.Least, Samples[j].WhiteRange.Greatest);
        }
        return position;
    }

    /// <summary>The white directions in which each parameter is greatest and least on that ellipsoid.</summary>
    public IEnumerable<double[]> ParameterDirections()
    {
        for (int j = 0; j < Samples.Length; j++)
        {
            SampleModel sample = Samples[j];
            for (int k = 0; k < sample.Dimension && sample.Variation != Variation.None; k++)
            {
                var direction = new double[Parameters];
                sample.Coordinates.WriteWhiteCovector(Vectors.Axis(sample.Dimension, k), Part(j, direction));
                Vectors.Normalize(direction);
                if (sample.Variation != Variation.Downward)
                    yield return direction;
                if (sample.Variation != Variation.Upward)
                    yield return Array.ConvertAll(direction, part => -part);
            }
        }
    }

    /// <summary>A copy of a vector that has one entry a parameter, with each sample's part multiplied by a factor.</summary>
    public double[] Scale(double[] vector, Func<SampleModel, int, double> factor)
    {
        var scaled = new double[vector.Length];
        for (int j = 0; j < Samples.Length; j++)
            Vectors.Scale(Part(j, vector), factor(Samples[j], j), Part(j, scaled));
        return scaled;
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

    /// <summary>A quantity's gradient in the samples' white coordinates. On a bound of <see cref="WhiteBounds"/> it is that inside.</summary>
    public double[] WhiteGradient(int quantity, double[] theta)
    {
        double Inside(int k) => WhiteBounds[k] == Unbounded ? theta[k] : Doubles.Clamp(theta[k], Box.Lower[k], Box.Upper[k]);
        double[] inside = Indices.Select(theta.Length, Inside),
            gradient = Quantities[quantity].Coefficients is { } coefficients
                ? [.. coefficients.Select((slope, k) => inside[k] < Box.Lower[k] || inside[k] > Box.Upper[k] ? 0 : slope)]
                : Differentiator.Gradient(quantity, inside, Probe(quantity, inside)),
            white = new double[Parameters];
        for (int j = 0; j < Samples.Length; j++)
            Samples[j].Coordinates.WriteWhiteCovector(Part(j, gradient), Part(j, white));
        return white;
    }

    /// <summary>
    /// Writes how the normal of a single quantity's contour at γ x turns along a move in x of about a standard error, by a
    /// difference that keeps the normal's length and sense. Returns false if the contour has none there.
    /// </summary>
    public bool TryBend(double[] x, double gamma, ReadOnlySpan<double> normal, ReadOnlySpan<double> move, Span<double> bend)
    {
        const double Step = 1e-3;
        double[] moved = [.. x];
        Vectors.AddScaled(move, Step, moved);
        double[] turned = WhiteGradient(0, Theta(moved, gamma));
        if (Vectors.Normalize(turned) is not (> 0 and <= double.MaxValue))
            return false;
        Vectors.Scale(turned, (Vectors.Dot(turned, normal) < 0 ? -1 : 1) * Vectors.Length(normal) / Step, bend);
        Vectors.AddScaled(normal, -1 / Step, bend);
        return true;
    }

    private IEnumerable<(double, double)> WhiteBoundsOf(SampleModel sample, int j)
    {
        double White(double bound) => sample.Coordinates.WhiteDisplacement([bound - Estimate[starts[j]]])[0];
        return sample.Dimension == 1
            ? [(White(Box.Lower[starts[j]]), White(Box.Upper[starts[j]]))]
            : Enumerable.Repeat(Unbounded, sample.Dimension);
    }
}
