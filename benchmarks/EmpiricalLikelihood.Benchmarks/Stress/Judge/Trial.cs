#nullable enable

using System.Diagnostics;
using MathNet.Numerics.Distributions;

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>Asks the library about one problem, and judges its answers by an independent search and by invariance.</summary>
internal sealed class Trial(Problem problem, Source source, TextWriter? log)
{
    /// <summary>The statistic of a p-value of 1e-10, beyond which the library does not promise the least.</summary>
    private const double Far = 41.8;

    private const double Rounding = 1e-11;

    private static readonly SolverOptions OneThread = new(maxDegreeOfParallelism: 1);

    /// <summary>A miss is an error of more than this share of the set's width.</summary>
    private readonly double tolerance = source.IsHard ? 0.01 : 1e-4;

    private readonly double level = source.OneOf(0.95, 0.95, 0.9, 0.99);
    private readonly Method method =
        source.Chance(0.04) ? Method.Adjusted
        : source.Chance(0.3) ? Method.Original
        : Method.Extended;
    private readonly Stopwatch clock = new();
    private Verdict verdict = new(Finding.Right);
    private string stage = "";

    private enum Method
    {
        Extended,
        Original,
        Adjusted,
    }

    private double CriticalValue => Math.Pow(Normal.InvCDF(0, 1, (1 + level) / 2), 2);

    public Verdict Run()
    {
        log?.WriteLine($"{problem}\nmethod: {method}, level: {level}");
        Attempt(new("as drawn", problem), (model, quantity, set) =>
        {
            double[] estimate = [.. model.Estimate];
            double size = problem.Function is null
                    ? Arrays.Times(problem.Contrasts[0], estimate).Sum(Math.Abs)
                    : Math.Abs(set.Estimate),
                blur = double.IsFinite(size) ? Rounding * size : 0;
            var extent = new Extent(set, blur);
            verdict = verdict with { HasDoubt = Doubts(set.Remarks) };
            if (method != Method.Adjusted)
                Search(quantity, estimate, set, extent);

            double near =
                (double.IsFinite(set.Estimate) ? set.Estimate : 0)
                + source.Uniform(-1, 1) * (extent.Width > blur ? extent.Width : 1);
            HypothesisTest[] tests = Tests(model, quantity, near);
            Test("test of 0", () => quantity.Test(0));
            foreach (Variation variation in Variation.Of(problem, source, method == Method.Original))
            {
                Attempt(variation, (otherModel, otherQuantity, otherSet) =>
                {
                    var other = new Extent(otherSet, blur);
                    Judge(
                        Finding.OtherInSilence,
                        extent.Apart(other),
                        [.. set.Remarks, .. otherSet.Remarks],
                        $"{variation.Name}: {extent} became {other}"
                    );
                    foreach (var (test, again) in tests.Zip(Tests(otherModel, otherQuantity, near)))
                    {
                        Judge(
                            Finding.OtherInSilence,
                            Math.Abs(InWidths(test.Statistic) - InWidths(again.Statistic)),
                            [.. test.Remarks, .. again.Remarks],
                            $"{variation.Name}: the statistic of {test.Hypothesis} was {test.Statistic:G9} and became {again.Statistic:G9}"
                        );
                    }
                });
            }
        });
        return verdict;
    }

    private static bool Doubts(IEnumerable<string> remarks) =>
        remarks.Any(remark => remark.StartsWith("The search ", StringComparison.Ordinal));

    /// <summary>How far from the estimate a statistic puts a value, in widths of the set, were the likelihood normal.</summary>
    private double InWidths(double statistic) => Math.Sqrt(Math.Min(statistic, Far) / CriticalValue) / 2;

    private void Attempt(Variation variation, Action<Likelihood, Likelihood, ConfidenceInterval> judge)
    {
        clock.Reset();
        try
        {
            LikelihoodMethod named = method switch
            {
                Method.Adjusted => LikelihoodMethod.Adjusted(),
                Method.Original => LikelihoodMethod.Original(),
                _ => LikelihoodMethod.Extended(),
            };
            Likelihood model = Call("fit", () => variation.Fit().With(OneThread).With(named)),
                quantity = Call("profile", () => variation.Keep(model));
            ConfidenceInterval set = Call("interval", () => quantity.ConfidenceInterval(level));
            log?.WriteLine($"{variation.Name}: estimate {Arrays.Text(model.Estimate)}\n  {set}");
            if (double.IsNaN(set.Estimate) || double.IsNaN(set.Lower) || double.IsNaN(set.Upper))
                Record(Finding.OtherInSilence, $"{variation.Name}: the set or its estimate is NaN");
            else
                judge(model, quantity, set);
        }
        catch (Exception exception)
        {
            log?.WriteLine(exception);
            bool isRefusal =
                source.IsHard
                && Refusals.IsDocumented(exception, stage == "fit", () => new Reweighting(problem).Centre() is not null);
            Record(
                isRefusal ? Finding.Refused : Finding.Exception,
                $"{variation.Name}, {stage}: {exception.GetType().Name}: {exception.Message.ReplaceLineEndings(" ")}"
            );
        }
    }

    /// <summary>Only the library's own calls are timed.</summary>
    private T Call<T>(string name, Func<T> call)
    {
        stage = name;
        clock.Start();
        try
        {
            T result = call();
            stage = "the judge";
            return result;
        }
        finally
        {
            clock.Stop();
            verdict = verdict with { Seconds = Math.Max(verdict.Seconds, clock.Elapsed.TotalSeconds) };
        }
    }

    private HypothesisTest[] Tests(Likelihood model, Likelihood quantity, double near) =>
        [
            Test($"test of {near}", () => quantity.Test(near)),
            .. problem.JointTest is { } joint ? new[] { Test("joint test", () => joint(model)) } : [],
        ];

    private HypothesisTest Test(string name, Func<HypothesisTest> ask)
    {
        // The statistic is read within the call, in case a test puts off its work until then.
        var (test, statistic) = Call(name, () => ask() is var result ? (result, result.Statistic) : default);
        log?.WriteLine(
            $"  {name}: statistic {statistic}, after {clock.Elapsed.TotalSeconds:F3} s {string.Join(" ", test.Remarks.Where(remark => Doubts([remark])))}"
        );
        if (!(statistic >= 0))
            Record(Finding.OtherInSilence, $"{name}: the statistic is {statistic}");
        return test;
    }

    private void Search(Likelihood likelihood, double[] estimate, ConfidenceInterval set, Extent extent)
    {
        double Expansion(double statistic) =>
            method == Method.Extended ? 1 + statistic / (2 * likelihood.EffectiveSampleSize) : 1;
        var quantity = new Reweighting(problem, estimate) { Expansion = Expansion(CriticalValue) };
        if (quantity.Centre() is not { } centre)
        {
            if (!source.IsHard && problem.Samples.All(sample => sample.Model.Refit is not null))
                Record(Finding.OtherInSilence, $"no refit converges from the estimate {Arrays.Text(estimate)}");
            return;
        }
        verdict = verdict with { WasSearched = true };
        bool hasOtherRoots = problem.Samples.Any(sample => sample.Model.HasOtherRoots);
        var search = new WeightSearch(quantity, centre, CriticalValue);
        List<WeightedPoint> summits = [centre, .. search.Summits(source)];
        double least = summits.Min(summit => summit.Value),
            most = summits.Max(summit => summit.Value);
        log?.WriteLine($"  the independent search reaches from {least} to {most}");
        WeightedPoint? farthest = summits
            .Where(summit => extent.Beyond(summit.Value) > tolerance)
            .Select(summit => hasOtherRoots ? search.Continue(summit.Weights) : summit)
            .OfType<WeightedPoint>()
            .MaxBy(summit => extent.Beyond(summit.Value));
        if (farthest is not null)
        {
            log?.WriteLine($"  weights that give {farthest.Value}: {Arrays.Text(farthest.Weights)}");
            Judge(
                Finding.ShortInSilence,
                extent.Beyond(farthest.Value),
                set.Remarks,
                $"weights give {farthest.Value:G9}, outside {extent}"
            );
        }
        if (problem.Samples.Any(sample => sample.Model.HasSteps || sample.Model.IsCounted))
            return;

        // A hard set may be endless because a parameter is undetermined, and may reach roots that no refit finds.
        bool isBounded = double.IsFinite(set.Upper - set.Lower);
        if (source.IsHard && (!isBounded || hasOtherRoots))
            return;
        Judge(
            Finding.OtherInSilence,
            extent.Share(Math.Abs(centre.Value - set.Estimate)),
            [],
            $"a refit moves the estimate from {set.Estimate:G9} to {centre.Value:G9}"
        );

        // Where the search falls short of an end, the library's own weights must show that the end is not too long.
        foreach (var (end, reached) in new[] { (set.Lower, least), (set.Upper, most) })
        {
            double value = double.IsFinite(end) ? end : reached + Math.Sign(end) * (most - least);
            if (extent.Share(Math.Abs(value - reached)) <= tolerance || !set.Contains(value) || (least <= value && value <= most))
                continue;
            double[] weights = [.. Call($"evaluation at {value}", () => likelihood.Evaluate(value)).Weights];
            double statistic = weights.Length == centre.Weights.Length ? quantity.Statistic(weights) : double.NaN;
            quantity.Expansion = Expansion(Math.Min(statistic, CriticalValue));
            double given = double.IsNaN(statistic)
                ? double.NaN
                : (quantity.At(weights, centre.Thetas) ?? search.Continue(weights))?.Value ?? value;
            Judge(
                Finding.OtherInSilence,
                Math.Max(extent.Share(Math.Abs(given - value)), InWidths(statistic) - 0.5),
                set.Remarks,
                $"the weights for {value:G9}, in {extent}, give {given:G9} at a statistic of {statistic:G9}"
            );
        }
    }

    /// <summary>A share that is NaN is a miss too.</summary>
    private void Judge(Finding inSilence, double share, IEnumerable<string> remarks, string detail)
    {
        if (!(share <= tolerance))
            Record(Doubts(remarks) ? Finding.Remarked : inSilence, $"off by {share:G2} of the width; {detail}");
    }

    private void Record(Finding finding, string detail)
    {
        log?.WriteLine($"  {finding}: {detail}");
        if (finding > verdict.Finding)
            verdict = verdict with { Finding = finding, Detail = $"{method}, {detail}" };
    }
}
