#nullable enable

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>One way to put a problem to the library. All must get the same answers.</summary>
internal sealed record Variation(string Name, Func<Likelihood> Fit, Func<Likelihood, Likelihood> Keep)
{
    public Variation(string name, Problem problem)
        : this(name, problem.Fit, problem.Keep) { }

    public static IEnumerable<Variation> Of(Problem problem, Source source, bool isOriginal)
    {
        yield return new(
            "rows reordered",
            problem with
            {
                Samples = Array.ConvertAll(problem.Samples, sample => Reordered(sample, source)),
            }
        );
        if (problem.Samples is [var first, _, ..])
        {
            int p = first.Start.Length;
            yield return new(
                "samples reordered",
                problem with
                {
                    Samples = [.. problem.Samples[1..], first],
                    Contrasts = Array.ConvertAll(problem.Contrasts, contrast => (double[])[.. contrast[p..], .. contrast[..p]]),
                }
            );
        }
        yield return InOtherUnits(problem, source.PowerOfTen(-3, 3));
        yield return source.OneOf([.. Spellings(problem, isOriginal)]);
    }

    /// <summary>A series keeps its blocks only if it is read backwards.</summary>
    private static Sample Reordered(Sample sample, Source source) =>
        sample.Take([.. Enumerable.Range(0, sample.Rows.Length).OrderBy(i => sample.BlockLength > 1 ? -i : source.Uniform())]);

    /// <summary>The contrasts undo the change, so that the quantity is the same number.</summary>
    private static Variation InOtherUnits(Problem problem, double factor)
    {
        double[] Scaled(double[] values, IEnumerable<int> powers) =>
            [.. values.Zip(powers, (value, power) => value * Math.Pow(factor, power))];
        int[] undoing = [.. problem.Samples.SelectMany(sample => sample.Model.ParameterPowers).Select(power => -power)];
        return new(
            $"units changed by {factor}",
            problem with
            {
                Samples = Array.ConvertAll(problem.Samples, sample =>
                    sample with
                    {
                        Rows = Array.ConvertAll(sample.Rows, row => Scaled(row, sample.Model.ColumnPowers)),
                        Start = Scaled(sample.Start, sample.Model.ParameterPowers),
                    }
                ),
                Contrasts = Array.ConvertAll(problem.Contrasts, contrast => Scaled(contrast, undoing)),
            }
        );
    }

    private static IEnumerable<Variation> Spellings(Problem problem, bool isOriginal)
    {
        Sample[] samples = problem.Samples;
        yield return problem.Function is { } function
            ? new("as a function of a profile", problem.Fit, model => model.Profile(problem.Contrasts).Profile(function.At))
            : new("as a function", problem.Fit, model => model.Profile(problem.At));
        if (samples.Any(sample => sample.Weights is not null && !sample.Model.IsCounted))
            yield return new("as repeated rows", problem with { Samples = Array.ConvertAll(samples, Repeated) });
        if (samples is [{ Model.Equations: { } equations } one] && problem.Function is null)
        {
            Model written = one.Model with { Fit = sample => CallersEquations.Fit(sample, equations, sample.Start.Length) };
            yield return new("as a caller's equations", problem with { Samples = [one with { Model = written }] });
        }
        if (samples.Any(sample => sample.Model.Name != "Mean"))
            yield break;
        double[][] values = Array.ConvertAll(samples, sample => Arrays.Column(Repeated(sample).Rows, 0));
        if (samples is [{ Start.Length: 1 }, _, ..])
        {
            yield return new(
                "as group means",
                () => Likelihood.ForGroupMeans(values.SelectMany(own => own), values.SelectMany((own, k) => own.Select(_ => k))),
                problem.Keep
            );
        }

        // These name other parameters or have another effective size, so the extended and adjusted likelihoods differ.
        if (isOriginal && samples.Length == 2 && problem.Function is null)
        {
            yield return new(
                "as a difference of means",
                () => Likelihood.ForMeanDifference(values[1], values[0]),
                model => model
            );
        }
        if (isOriginal && samples is [var pair] && problem.Function == Function.Ratio)
        {
            Model ratio = pair.Model with
            {
                Fit = sample => CallersEquations.Fit(sample, (row, theta, g) => g[0] = row[1] - theta[0] * row[0], 1),
            };
            yield return new("as a ratio's equation", (pair with { Model = ratio, Start = [1] }).Fit, model => model);
        }
    }

    private static Sample Repeated(Sample sample)
    {
        Sample rows = sample.Take([.. sample.Frequencies.SelectMany((count, i) => Enumerable.Repeat(i, (int)count))]);
        return rows with { Frequencies = Arrays.Repeat(rows.Rows.Length, () => 1.0) };
    }
}
