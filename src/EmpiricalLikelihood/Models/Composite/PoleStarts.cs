using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Models;

/// <summary>
/// Starts in which one parameter alone makes for a pole. The delta method's ellipsoid may end far short of a pole that the region
/// reaches, so these are judged on the region's own edge.
/// </summary>
internal sealed class PoleStarts(CompositeProblem problem, Altimeter altimeter, double root, SolverOptions options)
{
    /// <summary>A skewed or weakly identified parameter can go many times as far as the ellipsoid, but hardly so many.</summary>
    private const double Reach = 100;

    private readonly RootChart chart = new(problem, options);

    /// <summary>The starts that may lead above a known peak.</summary>
    public IEnumerable<double[]> Starts(Peak peak) =>
        from direction in EachParameter()
        where IsPastPole(HeightAt(OtherStarts.Theta(problem, Times(Reach, direction), root)))
        where MayBeat(peak, direction)
        select (double[])[.. direction, 0];

    private static double[] Times(double factor, double[] direction) => Array.ConvertAll(direction, part => factor * part);

    /// <summary>The directions in which each parameter is greatest and least on the ellipsoid.</summary>
    private IEnumerable<double[]> EachParameter()
    {
        Composition composition = problem.Composition;
        for (int j = 0; j < composition.Samples.Length; j++)
        {
            SampleModel sample = composition.Samples[j];
            for (int k = 0; k < sample.Dimension; k++)
            {
                var direction = new double[composition.Parameters];
                sample.Coordinates.WriteWhiteCovector(Vectors.Axis(sample.Dimension, k), composition.Part(j, direction));
                Vectors.Normalize(direction);
                yield return direction;
                yield return Times(-1, direction);
            }
        }
    }

    private bool MayBeat(Peak peak, double[] direction)
    {
        chart.MoveTo(Times(root, direction));
        Height? edge = HeightAt(chart.Theta(problem.Gamma.At(root * root)));
        double start = altimeter.Start.Value,
            cosine = Vectors.Dot(direction, peak.Roots) / root;
        return IsPastPole(edge)
            || (edge is { Value: var value } && OtherStarts.IsPromising(value - start, peak.Height.Value - start, cosine));
    }

    /// <summary>The answer may not need this θ, so the caller's exception there only means that there is no height.</summary>
    private Height? HeightAt(double[] theta) => double.IsNaN(problem.Composition.Probe(0, theta)) ? null : altimeter.At(theta);

    private bool IsPastPole(Height? height) => height is { } reached && (reached.Turns > 0 || altimeter.IsSummit(reached));
}
