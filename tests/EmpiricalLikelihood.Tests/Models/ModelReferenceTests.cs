using System.Text.Json.Nodes;

namespace EmpiricalLikelihood.Tests.Models;

/// <summary>Estimates and profile intervals of eight models, from an independent nested optimisation.</summary>
public class ModelReferenceTests
{
    private static readonly JsonArray Cases = ReferenceFile.Read("models.json");

    public static TheoryData<string> Sources => [.. Cases.Select(model => (string)model["source"])];

    [Theory]
    [MemberData(nameof(Sources))]
    public void EveryValueMatches(string source)
    {
        JsonNode data = Cases.Single(model => (string)model["source"] == source);
        double[] Values(string name) => data[name].As<double[]>();
        Likelihood likelihood = (string)data["model"] switch
        {
            "linear" => Likelihood.ForLinearRegression(data["x"].As<double[][]>(), Values("y")),
            "logistic" => Likelihood.ForGeneralizedLinearModel(data["x"].As<double[][]>(), Values("y"), GlmFamily.Binomial()),
            "poisson" => Likelihood.ForGeneralizedLinearModel(data["x"].As<double[][]>(), Values("y"), GlmFamily.Poisson()),
            "variance" => Likelihood.ForVariance(Values("y")),
            "correlation" => Likelihood.ForCorrelation(Values("first"), Values("second")),
            "difference" => Likelihood.ForMeanDifference(Values("first"), Values("second")),
            _ => Likelihood.ForEquations(
                Values("y").Select(y => new[] { y }),
                (x, t) => [x[0] - t[0], Math.Pow(x[0] - t[0], 2) - t[0]],
                [20]
            ),
        };

        likelihood.Estimate.ShouldBeNear(Values("estimate"), 1e-9);
        if (data["overidentification"] is { } statistic)
            likelihood.OveridentificationTest().Statistic.ShouldBeNear(statistic.As<double>(), 1e-10);
        foreach (
            var (name, method) in new[] { ("original", LikelihoodMethod.Original()), ("extended", LikelihoodMethod.Extended()) }
        )
        {
            Summary summary = likelihood.With(method).Summary();
            foreach (JsonNode expected in data["intervals95"].AsArray())
            {
                int j = (int)expected["parameter"];
                ConfidenceInterval interval = summary.Rows[j].Interval;
                interval.ShouldBeNear(expected[name][0].As<double>(), expected[name][1].As<double>(), 1e-9);
                foreach (double end in new[] { interval.Lower, interval.Upper })
                    likelihood.With(method).Profile(j).Test(end).PValue.ShouldBeNear(0.05, 1e-9);
            }
        }
        likelihood
            .With(LikelihoodMethod.Adjusted())
            .Summary()
            .Rows.Should()
            .OnlyContain(row => row.Interval.Contains(row.Estimate));
    }
}
