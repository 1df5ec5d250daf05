using System.Text.Json.Nodes;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Models;

/// <summary>Intervals from an independent search over the weights.</summary>
public class QuestionReferenceTests
{
    private static readonly JsonArray Cases = ReferenceFile.Read("questions.json");

    public static TheoryData<int> Functions => [.. Enumerable.Range(0, Cases.Count).Where(k => Cases[k]["original"] is not null)];

    public static TheoryData<int> Dependent =>
        [.. Enumerable.Range(0, Cases.Count).Where(k => Cases[k]["intervals"] is not null)];

    [Theory]
    [MemberData(nameof(Functions))]
    public void AFunctionHasItsInterval(int index) => ShouldMatch(Ask(Cases[index]), Cases[index]);

    [Fact]
    public void GroupsHaveTheirTestAndTheirComparisons()
    {
        JsonNode node = Cases.Single(one => (string)one["question"] == "groups");
        var groups = Likelihood.ForGroupMeans(node["y"].As<double[]>(), node["group"].As<int[]>());
        groups
            .Profile([
                [-1.0, 1, 0],
                [-1.0, 0, 1],
            ])
            .EffectiveSampleSize.ShouldBeNear((double)node["equality"]["effectiveSize"], 1e-9);
        foreach (var (method, key) in new[] { (Original(), "original"), (Extended(), "extended") })
        {
            groups.With(method).TestEquality().Statistic.ShouldBeNear((double)node["equality"][key], 1e-8);
            foreach (var (row, pair) in groups.With(method).Compare(Comparisons.AllPairs()).Rows.Zip(node["pairs"].AsArray()))
            {
                row.Estimate.ShouldBeNear((double)pair["estimate"], 1e-12);
                row.Interval.ShouldBeNear((double)pair[key][0], (double)pair[key][1], 0.01);
                if (key == "original")
                    continue;
                row.Test.Statistic.ShouldBeNear((double)pair["statistic"], 1e-8);
                row.Test.PValue.ShouldBeNear((double)pair["adjustedP"], 0, 0.005);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Dependent))]
    public void DependentRowsHaveTheirIntervals(int index)
    {
        JsonNode node = Cases[index];
        var (x, y) = (node["x"].As<double[][]>(), node["y"].As<double[]>());
        Likelihood rows = (string)node["model"] switch
        {
            "mean" => Likelihood.ForMean(y),
            "linear" => Likelihood.ForLinearRegression(x, y),
            _ => Likelihood.ForGeneralizedLinearModel(x, y, GlmFamily.Poisson()),
        };
        Likelihood Group(Likelihood likelihood) =>
            node["length"] is null
                ? likelihood.ClusteredBy(node["cluster"].As<int[]>())
                : likelihood.InBlocks((int)node["length"]);
        foreach (var (j, expected) in node["intervals"].AsArray().Index())
        {
            ShouldMatch(Group(rows).Profile(j), expected);
            ShouldMatch(Group(rows.Profile(j)), expected);
        }
    }

    private static void ShouldMatch(Likelihood likelihood, JsonNode node)
    {
        if (node["estimate"] is not null)
        {
            likelihood.Estimate[0].ShouldBeNear((double)node["estimate"], 1e-8);
            likelihood.EffectiveSampleSize.ShouldBeNear((double)node["effectiveSize"], 1e-7);
        }
        foreach (
            var (method, key) in new[] { (Original(), "original"), (Extended(), "extended") }.Where(one =>
                node[one.Item2] is not null
            )
        )
        {
            likelihood.With(method).ConfidenceInterval().ShouldBeNear((double)node[key][0], (double)node[key][1], 1e-6);
        }
    }

    private static Likelihood Ask(JsonNode node)
    {
        Likelihood Two(Func<double[][], Likelihood> model) =>
            Likelihood.ForIndependentSamples(model(node["first"].As<double[][]>()), model(node["second"].As<double[][]>()));
        static Likelihood Ratio(double[][] rows) => Likelihood.ForMean(rows).Profile(m => m[0] / m[1]);

        return (string)node["question"] switch
        {
            "ratio" => Ratio(node["rows"].As<double[][]>()),
            "variation" => Likelihood
                .ForMean(node["y"].As<double[]>().Select(y => new[] { y, y * y }))
                .Profile(m => Math.Sqrt(m[1] - m[0] * m[0]) / m[0]),
            "crossing" => Likelihood
                .ForGeneralizedLinearModel(
                    node["x"].As<double[][]>(),
                    node["y"].As<double[]>(),
                    (string)node["model"] == "linear" ? GlmFamily.Gaussian() : GlmFamily.Binomial()
                )
                .Profile(b => -b[0] / b[1]),
            "difference" => Two(rows => Likelihood.ForMean(rows)).Profile(m => m[1] - m[0]),
            "lift" => Two(rows => Likelihood.ForMean(rows)).Profile(m => m[1] / m[0] - 1),
            "lift-of-ratio" => Two(Ratio).Profile(r => r[1] / r[0] - 1),
            "variance-ratio" => Two(rows => Likelihood.ForVariance(rows.Select(row => row[0]))).Profile(v => v[1] / v[0]),
            _ => Two(rows => Likelihood.ForQuantile(rows.Select(row => row[0]), (double)node["probability"]))
                .Profile(q => q[1] - q[0]),
        };
    }
}
