namespace EmpiricalLikelihood.Models;

/// <summary>Finds the highest maximum of a generalized linear model's quasi-likelihood, by ascents from one start or several.</summary>
/// <param name="problem">The model.</param>
/// <param name="sample">Its rows, for errors.</param>
/// <param name="known">The caller's coefficients at a point where every mean is possible, if one is known.</param>
internal sealed class GlmFitter(GlmProblem problem, Sample sample, double[]? known)
{
    /// <summary>Rival maxima follow a few rows and ignore the rest, so rival starts are exact fits to random rows: at most so many.</summary>
    private const int MaxExactStarts = 16;

    /// <summary>Rows times exact starts. In a large sample a few rows can seldom outweigh the rest, and an ascent is dear.</summary>
    private const int ExactStartBudget = 50_000;

    /// <summary>The weight of the other rows in an exact start, which only settles what the chosen ones leave open.</summary>
    private const double Dilution = 1e-9;

    /// <summary>Two ascents to one maximum differ in height by less than this share.</summary>
    private const double SameHeight = 1e-10;

    /// <summary>A pole among the rows can fit any one outlier, so such a fit must at least halve the residuals' size to be preferred.</summary>
    private const double PolePenalty = 4;

    private const string RunsOff = "it improves without end as a coefficient runs off to infinity. Try another link.",
        NoRoot = "no coefficients were found that solve its equations with every mean inside the family's range.";

    /// <summary>How much of each response's distance from their mean a start keeps. The less, the likelier that it is possible.</summary>
    private static readonly double[] Shares = [0.5, 0.9, 0];

    private readonly WeightedRows design = problem.Predictors.Columns;
    private readonly RegressionNames names = sample.Parts;

    public Result<GlmRoot> Fit()
    {
        using var ascent = new GlmAscent(problem);
        Result<GlmRoot> best = Multistart.Best(Starts().Select(start => Climb(ascent, start)), Beats, IsFinal);
        return best.Outcome != Outcome.Solved && problem.IsSeparated ? Result<GlmRoot>.Undefined(Separation) : best;
    }

    private Result<GlmRoot> Climb(GlmAscent ascent, double[] start) =>
        ascent.Climb(start) switch
        {
            Outcome.Solved => ascent.Root(),
            Outcome.Undefined => Result<GlmRoot>.Undefined(() => Stall(RunsOff)),
            _ => Result<GlmRoot>.Stalled(() => Stall(NoRoot)),
        };

    /// <summary>A root beats a failure, and running off beats a stall. But under separation no root is the maximum.</summary>
    private bool Beats(Result<GlmRoot> found, Result<GlmRoot> best) =>
        found.Outcome != Outcome.Solved
            ? best.Outcome == Outcome.Stalled || problem.IsSeparated
            : best.Outcome != Outcome.Solved || Merit(found.Value) > Merit(best.Value) + SameHeight * Math.Abs(Merit(best.Value));

    private bool IsFinal(Result<GlmRoot> best) =>
        best.Outcome == Outcome.Solved ? problem.Family.Roots != GlmRoots.Several : problem.IsSeparated;

    private ArgumentException Separation() =>
        new(
            problem.Response.Slice(0, design.Count).ToArray().Distinct().ToArray() is [var only]
                ? Text.Of(
                    $"There is separation: {names.Response} is {only} in every row of positive weight, so a coefficient is infinite. {names.Response} must vary."
                )
                : $"There is separation: {Separator()} tells perfectly where {names.Response} is at the end of its range, in all rows or "
                    + $"in a group of them, so a coefficient is infinite. {(SeparatedLevels() is [] ? "Leave out or merge the predictor that separates." : "Merge it with another level, or leave out its rows with Dataset.Where.")}",
            names.ResponseArgument
        );

    /// <summary>The levels in all of whose rows the response is at one end of its range.</summary>
    private string[] SeparatedLevels()
    {
        int[] escapes = problem.Escapes();
        string[] AllAt(int end) =>
            names.LevelsWithout(Enumerable.Range(0, escapes.Length).Where(row => escapes[row] != end).Select(sample.Place));
        return [.. AllAt(-1), .. AllAt(1)];
    }

    private string Separator() =>
        SeparatedLevels() is [_, ..] levels ? Text.List(levels)
        : problem.SeparatingPredictor() is not { } j ? "a combination of the predictors"
        : names.Predictors is { } columns ? Text.Quote(columns[j])
        : Text.Of($"column {j} of x (counted from 0)");

    private MathNet.Numerics.NonConvergenceException Stall(string reason) =>
        Failure.NotConverged($"The fit of the {problem.Family} model", reason);

    private double Merit(GlmRoot root) =>
        problem.Family.HasPole && Kernels.Widest.RangeWithZero(root.LinearPredictor) is (< 0, > 0)
            ? PolePenalty * root.Height
            : root.Height;

    /// <summary>White coefficients.</summary>
    private IEnumerable<double[]> Starts()
    {
        foreach (double share in Shares)
            yield return problem.Predictors.Project(LinkedResponses(share));
        yield return AboveTheOffsets();
        if (known is not null)
            yield return KnownStart(known);
        if (problem.Family.Roots != GlmRoots.Several)
            yield break;

        double[] linked = LinkedResponses(1);
        var stream = new RandomStream();
        for (int attempt = 0; attempt < Math.Min(MaxExactStarts, 1 + ExactStartBudget / design.Count); attempt++)
            yield return ExactStart(linked, stream.Restart(0, attempt));
    }

    /// <summary>The link of each response, drawn towards their mean, less the offset.</summary>
    private double[] LinkedResponses(double share)
    {
        ReadOnlySpan<double> y = problem.Response,
            offset = problem.Offset;
        Func<double, double> link = problem.Family.Link.Link;
        double mean = design.Sum(y) / design.Total,
            fallback = link(Math.Sqrt(Kernels.Widest.Dot(y, y) / design.Count));
        var linked = new double[design.Stride];
        for (int i = 0; i < design.Count; i++)
        {
            double eta = link(mean + share * (y[i] - mean));
            linked[i] = (Doubles.IsFinite(eta) ? eta : fallback) - offset[i];
        }
        return linked;
    }

    /// <summary>A constant that no offset can make negative, for the links that need a positive η.</summary>
    private double[] AboveTheOffsets()
    {
        double level = problem.Family.Link.Link(design.Sum(problem.Response) / design.Total);
        var eta = new double[design.Stride];
        design.Combine(default, level - 2 * Kernels.Widest.RangeWithZero(problem.Offset).Least, eta);
        return problem.Predictors.Project(eta);
    }

    private double[] KnownStart(double[] coefficients)
    {
        bool intercept = problem.Predictors.HasIntercept;
        var eta = new double[design.Stride];
        problem.Rows.Combine(coefficients.AsSpan(intercept ? 1 : 0), intercept ? coefficients[0] : 0, eta);
        return problem.Predictors.Project(eta);
    }

    /// <summary>Least squares with nearly all the weight on as many random rows as there are coefficients.</summary>
    private double[] ExactStart(double[] linked, Random random)
    {
        int p = design.Dimension;
        double[] weights = new double[design.Stride],
            gains = new double[design.Stride],
            gram = new double[p * p],
            start = new double[p];
        weights.AsSpan(0, design.Count).Fill(Dilution / design.Count);
        for (int k = 0; k < p; k++)
            weights[random.Next(design.Count)] = 1;
        Kernels.Widest.Multiply(weights, linked, gains);
        Predictors.AddGram(design, 0, weights, gains, new double[design.Stride], gram, start);
        Cholesky.Factor(gram, p);
        Cholesky.Solve(gram, start, start);
        return start;
    }
}
