using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Numerics;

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

    /// <summary>A span of gradients is believed only if so many more of them lie in it.</summary>
    private const int Confirmations = 4;

    /// <summary>The distances of the points at which gradients are taken, in standard errors.</summary>
    private static readonly double[] NearProbes = [0, 0.1, 0.3, 1, 1, 2, 4];

    /// <summary>The same in standard deviations of the data, since a far test goes there.</summary>
    private static readonly double[] FarProbes = [0.25, 0.5, 1];

    /// <summary>A composition with the same quantities. It has no samples if they depend on none.</summary>
    public static Composition Of(Composition whole)
    {
        Evidence evidence = Gather(whole);
        Directions[] parts = [.. whole.Samples.Select((_, j) => DirectionsOf(whole, j, evidence))];
        double[][] columns = [.. parts.SelectMany((part, j) => part.Lifts.Select(lift => Embed(whole, j, lift)))];
        if (columns.Length == whole.Parameters)
            return whole;

        SampleModel[] samples =
        [
            .. whole
                .Samples.Zip(parts, (sample, part) => part.Contrasts.Length == 0 ? null
                    : part.Contrasts.Length == sample.Dimension ? sample
                    : sample.Project(part.Contrasts))
                .OfType<SampleModel>(),
        ];
        double[][] contrasts = [.. parts.SelectMany((part, j) => part.Contrasts.Select(row => Embed(whole, j, row)))];
        return new(
            samples,
            whole.Box.Project(contrasts),
            Array.ConvertAll(whole.Quantities, quantity => Restate(quantity, whole, contrasts, columns))
        );
    }

    private static Evidence Gather(Composition whole)
    {
        List<double[]> gradients = [.. whole.Quantities.Select(quantity => quantity.Coefficients).OfType<double[]>()];
        bool[] isUsed = [.. whole.Estimate.Select((_, k) => gradients.Exists(gradient => gradient[k] != 0))];
        if (whole.IsLinear)
            return new(isUsed, gradients, int.MaxValue);

        int[] curved = [.. Enumerable.Range(0, whole.Quantities.Length).Where(q => whole.Quantities[q].Coefficients is null)];
        double[][] points = [.. Points(whole).Where(theta => curved.All(q => Doubles.IsFinite(whole.Probe(q, theta))))];
        for (int k = 0; k < isUsed.Length; k++)
            isUsed[k] = isUsed[k] || points.Length <= Confirmations || curved.Any(q => Matters(whole, q, k, points));

        var (differentiator, trusted) = (new Differentiator(whole, k => isUsed[k]), 0);
        foreach (double[] theta in points)
        {
            double[][] found = [.. curved.Select(q => differentiator.Gradient(q, theta, whole.Probe(q, theta)))];
            if (!Array.TrueForAll(found, gradient => Doubles.AreFinite(gradient)))
                continue;
            gradients.AddRange(found);
            trusted++;
        }
        return new(isUsed, gradients, trusted);
    }

    /// <summary>Whether a quantity changes at some point when one parameter takes its value from the next point.</summary>
    private static bool Matters(Composition whole, int quantity, int parameter, double[][] points) =>
        points
            .Zip(points.Skip(1), (theta, next) =>
            {
                double[] moved = [.. theta];
                moved[parameter] = next[parameter];
                return whole.Probe(quantity, moved) != whole.Probe(quantity, theta);
            })
            .Contains(true);

    /// <summary>Fixed, scattered points about the estimate. One that falls outside the box is reflected.</summary>
    private static IEnumerable<double[]> Points(Composition whole)
    {
        RandomStream stream = new RandomStream().Restart(0, 0);
        foreach (var (distance, isFar) in NearProbes.Select(d => (d, false)).Concat(FarProbes.Select(d => (d, true))))
        {
            var theta = new double[whole.Parameters];
            for (int j = 0; j < whole.Samples.Length; j++)
            {
                SampleModel sample = whole.Samples[j];
                var white = new double[sample.Dimension];
                stream.NextNormals(distance * sample.WhiteError * (isFar ? Math.Sqrt(sample.SampleSize) : 1), white);
                sample.Coordinates.Displacement(white).CopyTo(whole.Part(j, theta));
            }
            for (int k = 0; k < theta.Length; k++)
            {
                double forward = whole.Estimate[k] + theta[k];
                theta[k] =
                    whole.Box.Lower[k] <= forward && forward <= whole.Box.Upper[k] ? forward : whole.Estimate[k] - theta[k];
            }
            yield return whole.Box.Clamp(theta);
        }
    }

    /// <summary>The parameters that are used, or fewer linear functions of them if those will do and no bound is in the way.</summary>
    private static Directions DirectionsOf(Composition whole, int j, Evidence evidence)
    {
        SampleModel sample = whole.Samples[j];
        int first = whole.Start(j);
        int[] used = [.. Enumerable.Range(0, sample.Dimension).Where(k => evidence.IsUsed[first + k])];
        double[][] axes = Array.ConvertAll(used, k => Vectors.Axis(sample.Dimension, k));
        if (used.Length < 2 || used.Any(k => whole.Box.IsBounded(first + k)))
            return new(axes, axes);

        var (span, contrasts) = (new GramSchmidt(sample.Dimension), new List<double[]>());
        foreach (double[] gradient in evidence.Gradients.Select(gradient => whole.Part(j, gradient).ToArray()))
        {
            var white = new double[gradient.Length];
            sample.Coordinates.WriteWhiteCovector(gradient, white);
            if (span.TryAdd(white, whole.IsLinear ? LeastExactShare : LeastOwnShare))
                contrasts.Add(gradient);
        }
        return contrasts.Count < Math.Min(used.Length, evidence.Trusted - Confirmations + 1)
            ? new([.. contrasts], Lifts(sample, span))
            : new(axes, axes);
    }

    /// <summary>For each contrast, the shortest white move of the parameters that raises it by 1 and leaves the others.</summary>
    private static double[][] Lifts(SampleModel sample, GramSchmidt span)
    {
        double[] lower = span.Lower(),
            basis = Matrices.FromColumns(span.Basis);
        var lifts = new double[span.Basis.Count][];
        for (int k = 0; k < lifts.Length; k++)
        {
            double[] coordinates = Vectors.Axis(lifts.Length, k);
            Triangular.Solve(lower, coordinates);
            lifts[k] = sample.Coordinates.Displacement(Matrices.Product(basis, coordinates));
        }
        return lifts;
    }

    private static double[] Embed(Composition whole, int sample, double[] part)
    {
        var vector = new double[whole.Parameters];
        part.CopyTo(whole.Part(sample, vector));
        return vector;
    }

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

    /// <summary>The parameters that matter, the quantities' gradients at some points, and how many points gave all of them.</summary>
    private sealed record Evidence(bool[] IsUsed, List<double[]> Gradients, int Trusted);

    /// <summary>Linear functions of one sample's parameters, each with a move of those that changes it alone, by 1.</summary>
    private sealed record Directions(double[][] Contrasts, double[][] Lifts);
}
