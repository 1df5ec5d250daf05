#nullable enable

using MathNet.Numerics.Distributions;

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>Fits one problem, asks one question of it, and checks the answers.</summary>
internal sealed class Trial(Problem problem, Source source, TextWriter? log)
{
    private const double AdjustedShare = 0.02,
        JointShare = 0.03,
        SearchedShare = 0.25;

    /// <summary>Values of the quantity agree to this share of its standard error or of an end's distance, or to rounding.</summary>
    private const double ValueTolerance = 1e-4,
        Rounding = 1e-9;

    private static readonly SolverOptions OneThread = new(maxDegreeOfParallelism: 1);

    private readonly double level = source.OneOf(0.95, 0.95, 0.9, 0.99);
    private readonly double[] equalWeights = Arrays.Shares(problem.Frequencies);
    private string stage = "fit";
    private bool adjusted;

    public Verdict Run()
    {
        log?.WriteLine($"{problem.Model}\nrows: [{string.Join(", ", problem.Rows.Select(Arrays.Text))}]");
        log?.WriteLine($"frequencies: {Arrays.Text(problem.Frequencies)}\nlevel: {level}");
        Verdict verdict = Attempt();
        return verdict.IsFault && adjusted ? verdict with { Topic = verdict.Topic + " (adjusted)" } : verdict;
    }

    private Verdict Attempt()
    {
        try
        {
            return Ask(problem.Fit().With(OneThread)) ?? new(Finding.Passed);
        }
        catch (Exception exception)
        {
            log?.WriteLine(exception);
            return Judge(exception);
        }
    }

    private Verdict Judge(Exception exception)
    {
        // Once a model is fitted, one quantity always has its original and extended likelihoods.
        string? reason = Refusals.Reason(exception);
        if (
            reason is null
            || !(stage is "fit" or "joint profile" || (adjusted && reason == Refusals.Dependent) || reason == Refusals.Undefined)
        )
        {
            return new(Finding.ErrorThrown, $"{stage}: {exception.GetType().Name}", exception.Message);
        }
        if (stage == "fit" && problem.MustFit && !adjusted)
            return new(Finding.ErrorThrown, $"fit: refused without cause ({reason})", exception.Message);
        return
            reason is Refusals.NoSolution or Refusals.Separation && problem.Refit?.Invoke(equalWeights, problem.Start) is { } fit
            ? new(Finding.ErrorThrown, $"fit: {reason}, but there is a root", Arrays.Text(fit.Parameters))
            : new(Finding.Refused, reason, exception.Message);
    }

    private Verdict? Ask(Likelihood model)
    {
        if (problem.Question is { } question)
        {
            stage = "question";
            return question(model);
        }
        double[] estimate = [.. model.Estimate];
        log?.WriteLine($"estimate: {Arrays.Text(estimate)}");
        WeightedFit? centre = problem.Refit?.Invoke(equalWeights, estimate);
        if (EstimateFault(estimate, centre) is { } fault)
            return Verdict.Wrong("estimate", $"at {Arrays.Text(estimate)}, {fault}");

        bool searched = source.Chance(SearchedShare) && centre is not null;
        adjusted = source.Chance(AdjustedShare) && !searched;
        bool joint = source.Chance(JointShare) && !searched && model.Dimension > 1;
        LikelihoodMethod method =
            adjusted ? LikelihoodMethod.Adjusted()
            : source.Chance(0.2) || searched ? LikelihoodMethod.Original()
            : LikelihoodMethod.Extended();
        log?.WriteLine($"method: {method}");
        return joint ? AskJointly(model.With(method)) : AskOne(model.With(method), searched ? centre : null);
    }

    private string? EstimateFault(double[] estimate, WeightedFit? centre)
    {
        if (estimate.Any(double.IsNaN) || (centre is not null && !estimate.All(double.IsFinite)))
            return "it is not finite";
        if (problem.EstimateFault?.Invoke(estimate) is { } fault)
            return fault;
        if (centre is null)
            return null;
        double[] contrast = problem.Contrast ?? [1],
            influence = Arrays.Centred(centre.Influence, equalWeights);
        double error = Math.Sqrt(Arrays.Dot(Arrays.Times(influence, influence), equalWeights) / problem.Frequencies.Sum());
        return Math.Abs(Arrays.Dot(contrast, estimate) - centre.Value) <= ValueTolerance * error + Blur(estimate)
            ? null
            : $"a refit gives {centre.Value} for {Arrays.Text(contrast)}";
    }

    /// <summary>What rounding in the parameters can do to the quantity.</summary>
    private static double Blur(IEnumerable<double> estimate) => Rounding * estimate.Max(Math.Abs) + 1e-300;

    private Verdict? AskOne(Likelihood model, WeightedFit? searchFrom)
    {
        stage = "interval";
        Likelihood profile = problem.Contrast is { } contrast && model.Dimension > 1 ? Keep(model, contrast) : model;
        ConfidenceInterval set = profile.ConfidenceInterval(level);
        (double Lower, double Upper)[] pieces = [.. set.Pieces.Select(piece => (piece.Lower, piece.Upper))];
        log?.WriteLine($"set: {string.Join(", ", pieces)}");

        stage = "test";
        double criticalValue = ChiSquared.InvCDF(1, level);
        return new SetChecks(theta => Statistic(profile, theta), criticalValue, set.Estimate).Pieces(
            pieces,
            source.PowerOfTen(-1, 0.7)
        )
            ?? TestZero(profile, criticalValue, () => set.Contains(0))
            ?? (searchFrom is null ? null : Search(searchFrom, pieces, criticalValue));
    }

    private Verdict? AskJointly(Likelihood model)
    {
        stage = "joint profile";
        int first = source.Integer(0, model.Dimension - 2),
            second = source.Integer(first + 1, model.Dimension - 1);
        Likelihood profile = model.Profile(first, second);
        ConfidenceRegion region = profile.ConfidenceRegion(level);
        double[] centre = [.. profile.Estimate],
            direction = Source.Repeat(2, source.Gaussian),
            end = region.BoundaryPoint(direction);
        log?.WriteLine($"parameters {first} and {second}, direction {Arrays.Text(direction)}: boundary {Arrays.Text(end)}");

        stage = "joint test";
        double Along(double share) => Statistic(profile, [.. centre.Zip(end, (from, to) => from + share * (to - from))]);

        // The share of the way to the boundary that rounding hides. It is NaN or huge if the ray is endless or has no length.
        double blur = centre.Zip(end, (from, to) => SetChecks.Rounding * Math.Abs(to / (to - from))).Aggregate(Math.Max);
        return (blur < 1 ? new SetChecks(Along, region.CriticalValue, 0).End(1, 0, double.PositiveInfinity, blur) : null)
            ?? TestZero(profile, region.CriticalValue, () => region.Contains(0, 0));
    }

    private Likelihood Keep(Likelihood model, double[] contrast)
    {
        log?.WriteLine($"contrast: {Arrays.Text(contrast)}");
        return contrast.Count(value => value != 0) == 1 ? model.Profile(Array.IndexOf(contrast, 1)) : model.Profile([contrast]);
    }

    private double Statistic(Likelihood profile, params double[] theta)
    {
        log?.Write($"statistic at {Arrays.Text(theta)}: ");
        double statistic = profile.Test(theta).Statistic;
        log?.WriteLine(statistic);
        return statistic;
    }

    private Verdict? TestZero(Likelihood profile, double criticalValue, Func<bool> contains)
    {
        stage += " of zero";
        double statistic = Statistic(profile, new double[profile.Dimension]);
        bool onBoundary = Math.Abs(statistic - criticalValue) <= SetChecks.StatisticTolerance;
        return statistic >= 0 && (onBoundary || contains() == statistic <= criticalValue)
            ? null
            : Verdict.Wrong("test of zero against the set", $"the statistic is {statistic}, and Contains gives {contains()}");
    }

    private Verdict? Search(WeightedFit centre, (double Lower, double Upper)[] pieces, double criticalValue)
    {
        stage = "search over the weights";
        bool IsOutside(double value)
        {
            double slack = ValueTolerance * Math.Abs(value - centre.Value) + Blur([value, .. centre.Parameters]);
            return !pieces.Any(piece => piece.Lower - slack <= value && value <= piece.Upper + slack);
        }

        var search = new WeightSearch(problem.Refit!, problem.Frequencies, criticalValue);
        foreach (var (value, weights) in search.Summits(centre, source))
        {
            if (
                IsOutside(value)
                && (!problem.HasOtherRoots || search.Continue(centre, weights) is { } fit && IsOutside(fit.Value))
            )
            {
                log?.WriteLine($"weights: {Arrays.Text(weights)}");
                return Verdict.Wrong("weights reach beyond an end", $"{value} is outside {string.Join(", ", pieces)}");
            }
        }
        return null;
    }
}
