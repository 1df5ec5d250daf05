#nullable enable
using System.Globalization;

namespace EmpiricalLikelihood.Benchmarks.Released;

/// <summary>Asks a problem's questions, and keeps the answers. Fits are passed unmade, so that their exceptions are answers too.</summary>
/// <param name="draws">The problem's random numbers.</param>
/// <param name="method">The method of every question.</param>
/// <param name="frozen">The answers whose test values are to be used, or null to choose the values.</param>
internal sealed class Questions(Draws draws, LikelihoodMethod method, Answer[]? frozen)
{
    private static readonly SolverOptions OneThread = new(maxDegreeOfParallelism: 1);

    public List<Answer> Answers { get; } = [];

    /// <summary>One parameter's set, and tests near it, far from it and of no effect. The first two stay within the bounds.</summary>
    public void Scalar(
        Func<Likelihood> fit,
        double? noEffect = 0,
        double least = double.NegativeInfinity,
        double most = double.PositiveInfinity
    )
    {
        Lazy<Likelihood> likelihood = Prepare(fit);
        Ask("set", blank => Filled(blank, likelihood.Value.ConfidenceInterval()));
        double[]? set = Answers[^1].Set;
        foreach (var (name, halfWidths) in new[] { ("near", draws.Uniform(0.5, 1.5)), ("far", 10) })
        {
            int side = draws.OneOf(-1, 1);
            double[]? at =
                frozen is not null ? Array.Find(frozen, answer => answer.Question == name)?.At
                : set is not null ? [Away(set, side * halfWidths, least, most)]
                : null;
            if (at is not null)
                Test(name, likelihood, at);
        }
        if (noEffect is { } value)
            Test("no effect", likelihood, [value]);
    }

    /// <summary>Tests of the true values, of a point far from them and of zero, and a point of the region's boundary.</summary>
    public void Joint(Func<Likelihood> fit, double[] truth)
    {
        Lazy<Likelihood> likelihood = Prepare(fit);
        double[] direction = Draws.Repeat(truth.Length, () => Round(draws.Gaussian(), 3));
        Test("near", likelihood, truth);
        Test("far", likelihood, [.. truth.Zip(direction, (t, d) => Round(t + 15 * d / Math.Sqrt(draws.Rows), 5))]);
        Test("no effect", likelihood, new double[truth.Length]);
        Ask(
            "boundary",
            blank =>
            {
                ConfidenceRegion region = likelihood.Value.ConfidenceRegion();
                double[] point = [.. region.BoundaryPoint(direction).Zip(likelihood.Value.Estimate, (b, e) => Round(b - e))];
                return Remarked(blank, region.Remarks) with { Point = point };
            },
            direction
        );
    }

    public void Test(string name, Func<Likelihood> fit, Func<Likelihood, HypothesisTest> test) =>
        Ask(name, blank => Filled(blank, test(Prepare(fit).Value)));

    public void Terms(Func<Likelihood> fit, int terms)
    {
        var table = new Lazy<TermTable>(() => Prepare(fit).Value.TestTerms());
        foreach (int k in Enumerable.Range(0, terms))
        {
            Ask($"term {k}", blank =>
                Filled(blank, table.Value.Rows[k].Test ?? throw new NotSupportedException("The term has no test."))
            );
        }
    }

    public void Table(Func<Likelihood> fit, Func<Likelihood, Summary> summarise, int rows)
    {
        var table = new Lazy<Summary>(() => summarise(Prepare(fit).Value));
        foreach (int k in Enumerable.Range(0, rows))
        {
            Ask($"row {k} set", blank => Filled(blank, table.Value.Rows[k].Interval));
            Ask($"row {k} test", blank => Filled(blank, table.Value.Rows[k].Test));
        }
    }

    private Lazy<Likelihood> Prepare(Func<Likelihood> fit) => new(() => fit().With(OneThread).With(method));

    private void Test(string name, Lazy<Likelihood> likelihood, double[] at) =>
        Ask(name, blank => Filled(blank, likelihood.Value.Test(at)), at);

    private void Ask(string name, Func<Answer, Answer> fill, double[]? at = null)
    {
        var blank = new Answer(name) { At = at };
        try
        {
            Answers.Add(fill(blank));
        }
        catch (Exception exception)
        {
            Answers.Add(blank with { Error = exception.GetType().Name, Detail = exception.ToString() });
        }
    }

    private static Answer Filled(Answer blank, ConfidenceInterval set) =>
        Remarked(blank, set.Remarks) with
        {
            Set = [Round(set.Estimate), .. set.Pieces.SelectMany(piece => new[] { Round(piece.Lower), Round(piece.Upper) })],
        };

    private static Answer Filled(Answer blank, HypothesisTest test) =>
        Remarked(blank, test.Remarks) with
        {
            Test = [Round(test.Statistic), Round(test.PValue, 3)],
        };

    private static Answer Remarked(Answer blank, IReadOnlyList<string> remarks) =>
        blank with
        {
            Remarks = remarks.Count,
            Detail = string.Join(" ", remarks),
        };

    /// <summary>So many half-widths from the estimate, by the nearest end on that side if there is one.</summary>
    private static double Away(double[] set, double halfWidths, double least, double most)
    {
        double estimate = set[0];
        double halfWidth = set.Select(end => (end - estimate) * Math.Sign(halfWidths))
            .Where(step => double.IsFinite(step) && step != 0)
            .OrderBy(step => (step < 0, Math.Abs(step)))
            .FirstOrDefault(1);
        double value = estimate + halfWidths * Math.Abs(halfWidth);
        return Round(Math.Clamp(value, 0.9 * least + 0.1 * estimate, 0.9 * most + 0.1 * estimate), 5);
    }

    /// <summary>Keeps the file short.</summary>
    private static double Round(double value, int digits = 11) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
