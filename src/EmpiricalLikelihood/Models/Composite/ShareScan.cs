using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Models;

/// <summary>
/// Starts from other ways to share the level among the samples. Mostly, a sample goes less far with each further part that it gets,
/// so that one way is best. An uneven sample can go farther instead, and then even a linear function has several maxima.
/// </summary>
internal sealed class ShareScan(CompositeProblem problem, Altimeter altimeter, double root, SolverOptions options)
{
    /// <summary>From none of the level to all of it, in steps of 7.5°.</summary>
    private const int Steps = 12;

    /// <summary>With a row of this leverage, a profile can pass to another minimum below the usual critical values.</summary>
    private const double HighLeverage = 0.15;

    private readonly RootChart chart = new(problem, options);

    /// <summary>Whether there are several samples, and some are uneven.</summary>
    public static bool Suits(CompositeProblem problem) => problem.Ratios.Count > 1 && Uneven(problem).Any();

    /// <summary>The summits, other than a known peak, as each uneven sample's share varies. Two samples have only one such path.</summary>
    public IEnumerable<double[]> Starts(Peak peak) =>
        Uneven(problem).Take(problem.Ratios.Count > 2 ? int.MaxValue : 1).SelectMany(j => Walk(j, peak));

    /// <summary>An adjusted statistic levels off, a profile turns where another minimum takes over, and a bound can be a pole.</summary>
    private static IEnumerable<int> Uneven(CompositeProblem problem) =>
        from j in Enumerable.Range(0, problem.Ratios.Count)
        let sample = problem.Composition.Samples[j]
        where
            problem.IsAugmented
            || sample.Freedom is Freedom.Upward or Freedom.Downward
            || (sample is EquationModel model && model.Fit.Leverage.Values[0] > HighLeverage)
        select j;

    /// <summary>A plateau, as of a region with no end, counts once.</summary>
    private static bool IsSummit(Point[] points, int k) =>
        (k == 0 || points[k].Value > points[k - 1].Value) && (k + 1 == points.Length || points[k].Value >= points[k + 1].Value);

    private IEnumerable<double[]> Walk(int sample, Peak peak)
    {
        double[] own = new double[peak.Roots.Length],
            others = [.. peak.Roots];
        problem.Composition.Part(sample, others).CopyTo(problem.Composition.Part(sample, own));
        problem.Composition.Part(sample, others).Clear();
        var known = new Point(Math.Atan2(Vectors.Normalize(own), Vectors.Normalize(others)), [], peak.Height.Value);

        Point[] points =
        [
            .. Enumerable
                .Range(0, Steps + 1)
                .Select(k => At(Math.PI / 2 * k / Steps))
                .Where(point => !double.IsNaN(point.Value))
                .Append(known)
                .OrderBy(point => point.Angle),
        ];
        return points
            .Where((point, k) => point != known && IsSummit(points, k))
            .Select(point => (double[])[.. point.Direction, 0]);

        Point At(double angle)
        {
            // The cosine of a right angle is not quite 0, and a sample on a bound must be left there.
            double[] direction = [.. own.Zip(others, (a, b) => Math.Sin(angle) * a + Math.Sin(Math.PI / 2 - angle) * b)];
            chart.MoveTo(Array.ConvertAll(direction, part => root * part));
            double value = altimeter.Side * problem.Composition.Probe(0, chart.Theta(problem.Gamma.At(root * root)));
            return new(angle, direction, Vectors.Length(direction) > 0 ? value : double.NaN);
        }
    }

    /// <summary>One way to share: the sample takes the squared sine of the angle.</summary>
    private sealed record Point(double Angle, double[] Direction, double Value);
}
