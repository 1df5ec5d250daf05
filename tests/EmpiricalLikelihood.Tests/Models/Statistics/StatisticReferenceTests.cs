using System.Text.Json.Nodes;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Models;

/// <summary>Intervals from an independent search over the weights.</summary>
public class StatisticReferenceTests
{
    private static readonly JsonArray Cases = ReferenceFile.Read("statistics.json");

    public static TheoryData<int> Indices => [.. Enumerable.Range(0, Cases.Count)];

    [Theory]
    [MemberData(nameof(Indices))]
    public void AStatisticHasItsInterval(int index)
    {
        JsonNode node = Cases[index];
        Likelihood likelihood = Ask(node);
        foreach (var (j, expected) in (node["intervals"]?.AsArray().ToArray() ?? [node]).Index())
            ShouldMatch(likelihood.Profile(j), expected);
        if (node["difference"] is { } difference)
        {
            ShouldMatch(likelihood.Profile(auc => auc[1] - auc[0]), difference);
            ShouldMatch(
                likelihood.Profile([
                    [-1.0, 1],
                ]),
                difference
            );
        }
    }

    private static void ShouldMatch(Likelihood likelihood, JsonNode node)
    {
        likelihood.Estimate[0].ShouldBeNear((double)node["estimate"], 1e-9);
        likelihood.EffectiveSampleSize.ShouldBeNear((double?)node["effectiveSize"] ?? likelihood.EffectiveSampleSize, 1e-7);
        foreach (
            var (method, key) in new[] { (Original(), "original"), (Extended(), "extended") }.Where(one =>
                node[one.Item2] is not null
            )
        )
        {
            likelihood.With(method).ConfidenceInterval().ShouldBeNear(node[key][0].As<double>(), node[key][1].As<double>(), 1e-6);
        }
    }

    private static Likelihood Ask(JsonNode node) =>
        (string)node["question"] switch
        {
            "restricted-mean-difference" => Likelihood
                .ForIndependentSamples(Mean(node["first"], node), Mean(node["second"], node))
                .Profile(mean => mean[1] - mean[0]),
            "restricted-mean" when node["cluster"] is { } clusters => Mean(node, node).ClusteredBy(clusters.As<double[]>()),
            "restricted-mean" => Mean(node, node),
            "survival" => Likelihood.ForSurvival(
                node["time"].As<double[]>(),
                Flags(node["event"]),
                (double)node["at"],
                node["entry"]?.As<double[]>()
            ),
            "survival-quantile" => Likelihood.ForSurvivalQuantile(
                node["time"].As<double[]>(),
                Flags(node["event"]),
                (double)node["probability"]
            ),
            "hazards" => Likelihood.ForProportionalHazards(
                Dataset.FromColumns(
                    ("t", node["time"].As<double[]>()),
                    ("e", node["event"].As<double[]>()),
                    ("a", node["x"].As<double[][]>().Select(row => row[0])),
                    ("b", node["x"].As<double[][]>().Select(row => row[1]))
                ),
                "Surv(t, e) ~ ."
            ),
            "auc" => Likelihood.ForAuc(Flags(node["positive"]), node["scores"].As<double[][]>()),
            "gini" => Likelihood.ForGini(node["y"].As<double[]>()),
            _ => Likelihood.ForRankCorrelation(node["x"].As<double[]>(), node["y"].As<double[]>()),
        };

    private static Likelihood Mean(JsonNode rows, JsonNode question) =>
        Likelihood.ForRestrictedMean(rows["time"].As<double[]>(), Flags(rows["event"]), (double)question["at"]);

    private static IEnumerable<bool> Flags(JsonNode node) => node.As<double[]>().Select(value => value == 1);
}
