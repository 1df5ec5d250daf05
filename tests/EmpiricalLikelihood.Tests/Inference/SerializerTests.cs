using System.Text.Json.Serialization;
using MathNet.Numerics.Distributions;
using Newtonsoft.Json;

namespace EmpiricalLikelihood.Tests.Inference;

public partial class SerializerTests
{
    [Fact]
    public void EverySerializerWritesAMethodsName()
    {
        CoverageResult result = CoverageStudy.ForMean(new Normal(), 0, 10).WithMethods(LikelihoodMethod.Extended()).Run(20);

        System
            .Text.Json.JsonSerializer.Serialize(result, Generated.Default.CoverageResult)
            .Should()
            .Contain("\"Method\":\"EEL\"");
        JsonConvert.SerializeObject(result).Should().Contain("\"Method\":\"EEL\"");
    }

    [Fact]
    public void NewtonsoftReadsBackGapsSidesAndSampling()
    {
        var ratio = Likelihood.ForEquations(
            [
                [0.0, -1],
                [6, 2],
                [9, 3],
                [-4, -2],
            ],
            (row, theta) => [row[0] - theta[0] * row[1]],
            start: [1]
        );
        ConfidenceInterval set = ratio.ConfidenceInterval(),
            read = RoundTrip(set);
        HypothesisTest test = Likelihood.ForMean([1.0, 2, 4], [5, 5, 5]).With(Alternative.Less).Test(3);

        read.Pieces.Should().HaveCount(2);
        read.Contains(0).Should().BeFalse();
        read.ToString().Should().Be(set.ToString());
        RoundTrip(test).ToString().Should().Be(test.ToString()).And.Contain("one-sided, frequencies");
        FluentActions
            .Invoking(() =>
                new ConfidenceInterval(0, 1, 0.5)
                {
                    Gaps =
                    [
                        [0.6, 2],
                    ],
                }
            )
            .Should()
            .Throw<ArgumentException>();

        static T RoundTrip<T>(T result) => JsonConvert.DeserializeObject<T>(JsonConvert.SerializeObject(result));
    }

    [JsonSerializable(typeof(CoverageResult))]
    private sealed partial class Generated : JsonSerializerContext;
}
