namespace EmpiricalLikelihood.Models;

/// <summary>
/// Leaves out of a composition the samples that its quantities do not depend on, and profiles each of the others down to the
/// linear functions that they do. A function of one coefficient so gets that coefficient's own search, with all its safeguards.
/// </summary>
internal static class Reduction
{
    /// <summary>A gradient with less than this share outside the span of the others adds no direction.</summary>
    private const double LeastOwnShare = 1e-8;

    /// <summary>The same for the rows of a linear function, which are exact.</summary>
    private const double LeastExactShare = 1e-13;

    /// <summary>A value that linear functions found by differences miss by this share of its change is still theirs.</summary>
    private const double Agreement = 1e-4;

    /// <summary>The directions in which all the parameters move at once. Gradients are taken along the first few.</summary>
    private const int JointDirections = 16,
        GradientPoints = 6;

    /// <summary>How far the parameters move, in standard errors: to well beyond any confidence region.</summary>
    private static readonly double[] Distances = [1, 4, 16, 64, 1000];

    /// <summary>A composition with the same quantities. It has no samples if they depend on none.</summary>
    public static Composition Of(Composition whole)
    {
        Directions[] parts = DirectionsOf(whole);
        double[][] columns = Embed(whole, parts.Select(part => part.Lifts));
        if (columns.Length == whole.Parameters)
            return whole;

        SampleModel[] samples = [.. whole.Samples.Zip(parts, Profiled).OfType<SampleModel>()];
        double[][] contrasts = Embed(whole, parts.Select(part => part.Contrasts));
        Quantity[] quantities = Array.ConvertAll(whole.Quantities, quantity => Restate(quantity, whole, contrasts, columns));
        return new(samples, whole.Box.Project(contrasts), quantities);

        static SampleModel? Profiled(SampleModel sample, Directions part) =>
            part.Contrasts.Length == 0 ? null
            : part.Contrasts.Length == sample.Dimension ? sample
            : sample.Project(part.Contrasts);
    }

    /// <summary>The parameters that are used or, if the quantities' values confirm them, the fewer directions of their gradients.</summary>
    private static Directions[] DirectionsOf(Composition whole)
    {
        List<double[]> gradients = [.. whole.Quantities.Select(quantity => quantity.Coefficients).OfType<double[]>()];
        bool[] isUsed = [.. whole.Estimate.Select((_, k) => gradients.Exists(gradient => gradient[k] != 0))];
        if (whole.IsLinear)
            return [.. whole.Samples.Select((_, j) => DirectionsOf(whole, j, isUsed, gradients))];

        int[] curved = Indices.Where(whole.Quantities.Length, q => whole.Quantities[q].Coefficients is null);
        double[][] points = [.. Points(whole)];
        foreach (int q in curved)
            Array.ForEach(points, theta => MarkUsed(whole, q, theta, isUsed));

        var differentiator = new Differentiator(whole, k => isUsed[k]);
        foreach (double[] theta in points.Take(GradientPoints).Prepend(whole.Estimate))
            gradients.AddRange(curved.Select(q => differentiator.Gradient(q, theta, whole.Probe(q, theta))));

        Directions[] fewest = [.. whole.Samples.Select((_, j) => DirectionsOf(whole, j, isUsed, gradients))];
        bool areFewer = fewest.Sum(part => part.Lifts.Length) < isUsed.Count(used => used);
        return areFewer && curved.All(q => Suffice(whole, q, fewest, points))
            ? fewest
            : [.. whole.Samples.Select((_, j) => DirectionsOf(whole, j, isUsed, gradients: null))];
    }

    /// <summary>Fixed points about the estimate. At each distance all the parameters move at once, and then each moves alone.</summary>
    private static IEnumerable<double[]> Points(Composition whole)
    {
        RandomStream stream = new RandomStream().Restart(0, 0);
        var positions = new double[JointDirections][];
        for (int i = 0; i < positions.Length; i++)
        {
            stream.NextNormals(1, positions[i] = new double[whole.Parameters]);
            positions[i] = whole.OnEllipsoid(positions[i], 1);
        }
        foreach (double distance in Distances)
        {
            foreach (double[] position in positions)
                yield return whole.Theta(position, distance);
            for (int side = 0; side < 2 * whole.Parameters; side++)
            {
                double[] theta = [.. whole.Estimate];
                theta[side / 2] += (side % 2 == 0 ? distance : -distance) * whole.Errors[side / 2];
                yield return theta;
            }
        }
    }

    /// <summary>If the parameters not known to be used change a quantity at θ, moves them there in turn, and marks those that do.</summary>
    private static void MarkUsed(Composition whole, int quantity, double[] theta, bool[] isUsed)
    {
        double[] moved = [.. theta.Select((value, k) => isUsed[k] ? value : whole.Estimate[k])];
        double reached = whole.Probe(quantity, moved),
            goal = whole.Probe(quantity, theta);

        // Equals takes one NaN for another, so a parameter is also used if it decides whether the quantity exists.
        for (int k = 0; !reached.Equals(goal) && k < moved.Length; k++)
        {
            if (moved[k] == theta[k])
                continue;
            (moved[k], double before) = (theta[k], reached);
            isUsed[k] = !(reached = whole.Probe(quantity, moved)).Equals(before);
        }
    }

    /// <summary>Whether a quantity has at each point the value that the directions alone give it.</summary>
    private static bool Suffice(Composition whole, int quantity, Directions[] parts, double[][] points)
    {
        double[][] contrasts = Embed(whole, parts.Select(part => part.Contrasts)),
            lifts = Embed(whole, parts.Select(part => part.Lifts));
        double centre = whole.Probe(quantity, whole.Estimate);
        return Doubles.IsFinite(centre) && Array.TrueForAll(points, Agrees);

        bool Agrees(double[] theta)
        {
            double[] move = [.. theta.Zip(whole.Estimate, (to, from) => to - from)],
                projected = [.. whole.Estimate];
            for (int k = 0; k < lifts.Length; k++)
                Vectors.AddScaled(lifts[k], Vectors.Dot(contrasts[k], move), projected);
            var (value, found) = (whole.Probe(quantity, theta), whole.Probe(quantity, projected));
            return value.Equals(found) || Math.Abs(found - value) < Agreement * Math.Abs(value - centre);
        }
    }

    /// <summary>A sample's parameters that are used, or the span of some gradients if that is smaller and no bound is in the way.</summary>
    private static Directions DirectionsOf(Composition whole, int j, bool[] isUsed, List<double[]>? gradients)
    {
        SampleModel sample = whole.Samples[j];
        int first = whole.Start(j);
        int[] used = Indices.Where(sample.Dimension, k => isUsed[first + k]);
        double[][] axes = Array.ConvertAll(used, k => Vectors.Axis(sample.Dimension, k));
        if (gradients is null || used.Length < 2 || used.Any(k => whole.Box.IsBounded(first + k)))
            return new(axes, axes);

        var (span, contrasts) = (new GramSchmidt(sample.Dimension), new List<double[]>());
        foreach (double[] gradient in gradients.Select(gradient => whole.Part(j, gradient).ToArray()))
        {
            var white = new double[gradient.Length];
            sample.Coordinates.WriteWhiteCovector(gradient, white);
            if (span.TryAdd(white, whole.IsLinear ? LeastExactShare : LeastOwnShare))
                contrasts.Add(gradient);
        }
        return contrasts.Count < used.Length ? new([.. contrasts], [.. contrasts.Select((_, k) => Lift(k))]) : new(axes, axes);

        // The shortest white move of the parameters that raises one contrast by 1, and leaves the others.
        double[] Lift(int contrast)
        {
            double[] coordinates = Vectors.Axis(span.Count, contrast);
            span.Solve(coordinates);
            return sample.Coordinates.Displacement(Matrices.Product(Matrices.FromColumns(span.Basis), coordinates));
        }
    }

    /// <summary>Each sample's vectors, with zeros for the other samples' parameters.</summary>
    private static double[][] Embed(Composition whole, IEnumerable<double[][]> parts) =>
        [.. parts.SelectMany((vectors, j) => vectors.Select(vector => Embed(whole, j, vector)))];

    private static double[] Embed(Composition whole, int sample, double[] part) =>
        [.. new double[whole.Start(sample)], .. part, .. new double[whole.Parameters - whole.Start(sample + 1)]];

    /// <summary>The quantity at θ = θ̃ + Σ column · (contrast − its estimate). A parameter that is kept as it is keeps every bit.</summary>
    private static Quantity Restate(Quantity quantity, Composition whole, double[][] contrasts, double[][] columns)
    {
        if (quantity.Coefficients is { } coefficients)
            return Quantity.Linear(Array.ConvertAll(columns, column => Vectors.Dot(coefficients, column)));

        double[] origin = [.. whole.Estimate];
        for (int k = 0; k < columns.Length; k++)
            Vectors.AddScaled(columns[k], -Vectors.Dot(contrasts[k], whole.Estimate), origin);
        ParameterSpace box = whole.Box;
        return quantity.After(kept =>
        {
            double[] theta = [.. origin];
            for (int k = 0; k < columns.Length; k++)
                Vectors.AddScaled(columns[k], Doubles.Clamp(kept[k], double.MinValue, double.MaxValue), theta);
            return box.Clamp(theta);
        });
    }

    /// <summary>Linear functions of one sample's parameters, each with a move of those that changes it alone, by 1.</summary>
    private sealed record Directions(double[][] Contrasts, double[][] Lifts);
}
