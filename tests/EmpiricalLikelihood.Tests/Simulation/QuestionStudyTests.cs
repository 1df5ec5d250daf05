namespace EmpiricalLikelihood.Tests.Simulation;

public class QuestionStudyTests
{
    private const int Samples = 20;

    /// <summary>At this level many samples miss, so a study that counted wrongly would show it.</summary>
    private const double Level = 0.6;

    private static readonly Dictionary<string, (double[] Truth, Func<Random, Likelihood> Draw)> Questions = new()
    {
        ["Contrasts"] = ([0, 0], random => Arms(random, 3, values => Likelihood.ForMean(values))
                .Profile([
                    [-1.0, 1, 0],
                    [-1.0, 0, 1],
                ])),
        ["Lift"] = ([0], Lift),
        ["Medians"] = ([0], random => Arms(random, 2, values => Likelihood.ForQuantile(values, 0.5))
                .Profile([
                    [-1.0, 1],
                ])),
        ["Greater"] = ([0], random => Lift(random).With(Alternative.Greater)),
        ["Less"] = ([1], random => Likelihood.ForMean(Draw.Vector(15, random.Skewed)).With(Alternative.Less)),
    };

    public static TheoryData<string> Names => [.. Questions.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void AStudyCountsTheSamplesWhoseTestAccepts(string name)
    {
        var (truth, draw) = Questions[name];
        int accepted = 0;
        CoverageStudy study = CoverageStudy
            .ForModel(DrawAndTest, truth)
            .WithMethods(LikelihoodMethod.Extended())
            .WithLevels(Level);

        CoverageRow row = study.Run(Samples, maxDegreeOfParallelism: 1).Rows[0];
        row.Coverage.Should().Be((double)accepted / Samples).And.BeInRange(0.3, 0.9);
        row.UnboundedShare.Should().Be(name is "Greater" or "Less" ? 1 : 0);
        study
            .With(Calibration.Bootstrap(19))
            .WithoutLengths()
            .Run(Samples, maxDegreeOfParallelism: 1)
            .Rows[0]
            .Coverage.Should()
            .BeInRange(0.3, 0.9);

        Likelihood DrawAndTest(Random random)
        {
            Likelihood sample = draw(random);
            accepted += sample.Test(truth).PValue > 1 - Level ? 1 : 0;
            return sample;
        }
    }

    private static Likelihood Lift(Random random) =>
        Arms(random, 2, values => Likelihood.ForMean(values)).Profile(mean => mean[1] / mean[0] - 1);

    private static Likelihood Arms(Random random, int count, Func<double[], Likelihood> model) =>
        Likelihood.ForIndependentSamples(Enumerable.Range(0, count).Select(_ => model(Draw.Vector(15, random.Skewed))));
}
