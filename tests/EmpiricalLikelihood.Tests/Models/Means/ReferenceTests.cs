using System.Text.Json.Nodes;

namespace EmpiricalLikelihood.Tests.Models;

/// <summary>
/// Ten samples at ten points each, from the centre to a million times the way to the hull, in 80-digit arithmetic.
/// </summary>
public class ReferenceTests
{
    private static readonly JsonArray Samples = ReferenceFile.Read("mean.json");

    private static readonly Dictionary<string, LikelihoodMethod> Methods = new()
    {
        ["original"] = LikelihoodMethod.Original(),
        ["extended"] = LikelihoodMethod.Extended(),
        ["extendedSecondOrder"] = LikelihoodMethod.ExtendedSecondOrder(),
        ["bartlett"] = LikelihoodMethod.Bartlett(),
        ["adjusted"] = LikelihoodMethod.Adjusted(),
        ["adjustedSecondOrder"] = LikelihoodMethod.AdjustedSecondOrder(),
    };

    public static TheoryData<string> Names => [.. Samples.Select(sample => (string)sample["name"])];

    [Theory]
    [MemberData(nameof(Names))]
    public void EveryValueMatches(string name)
    {
        JsonNode sample = Samples.Single(s => (string)s["name"] == name);
        double[][] rows = sample["rows"].As<double[][]>();
        var likelihood = Likelihood.ForMean(rows);

        BartlettConstant.PlugIn(rows).ShouldBeNear(sample["bartlettPlugIn"].As<double>(), 1e-11);
        BartlettConstant.Estimate(rows).ShouldBeNear(sample["bartlett"].As<double>(), 1e-11);
        foreach (JsonNode point in sample["points"].AsArray())
        {
            foreach (var (method, expected) in point.AsObject().Where(field => field.Key is not ("theta" or "where")))
            {
                likelihood
                    .With(Methods[method])
                    .Statistic(point["theta"].As<double[]>())
                    .ShouldBeNear(expected.As<double>(), 1e-10, because: $"{method} is {point["where"]}");
            }
        }
        foreach (var (method, ends) in sample["intervals95"]?.AsObject() ?? [])
            likelihood.With(Methods[method]).ConfidenceInterval().ShouldBeNear(ends[0].As<double>(), ends[1].As<double>(), 1e-11);
    }
}
