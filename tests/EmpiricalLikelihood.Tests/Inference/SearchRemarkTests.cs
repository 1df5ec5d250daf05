namespace EmpiricalLikelihood.Tests.Inference;

/// <summary>What a search sees, the result says.</summary>
public class SearchRemarkTests
{
    private const string Pole = "*denominator may be 0*";

    /// <summary>The second mean is near 0 and the first is negative, so the region lies across the angle's cut.</summary>
    private static readonly Likelihood Angle = Likelihood
        .ForMean(Enumerable.Range(0, 30).Select(i => new[] { Examples.Noise(i) - 2, Examples.Noise(i + 40) + 0.1 }))
        .Profile(m => Math.Atan2(m[1], m[0]));

    private static readonly Likelihood Lift = LiftOver(0.1);

    [Fact]
    public void AnIntervalAcrossAJumpNamesIt() => Angle.ConfidenceInterval().Remarks.Should().ContainMatch("*jump*");

    [Fact]
    public void ATestOfAValueThatAJumpSkipsNamesIt() =>
        Angle.Test(Angle.Estimate[0] - Math.CopySign(Math.PI, Angle.Estimate[0])).Remarks.Should().ContainMatch("*jump*");

    [Fact]
    public void ALiftOverAMeanThatMayBeZeroHasTwoPieces() =>
        Lift.With(Alternative.Greater)
            .ConfidenceInterval()
            .Pieces.SelectMany(piece => new[] { piece.Lower, piece.Upper })
            .ShouldBeNear([double.NegativeInfinity, -6.18, 2.14, double.PositiveInfinity], 0, 0.005);

    [Theory]
    [InlineData(Alternative.Greater)]
    [InlineData(Alternative.Less)]
    public void EveryResultOfOneSideAcrossAPoleSaysSo(Alternative side)
    {
        Likelihood lift = Lift.With(side);

        lift.Test(0).Remarks.Should().ContainMatch(Pole);
        lift.ConfidenceInterval().Remarks.Should().ContainMatch(Pole);
        lift.Summary().ToString().Should().Match(Pole);
    }

    [Fact]
    public void ALiftFarFromItsPoleHasNoRemark()
    {
        Likelihood lift = LiftOver(5).With(Alternative.Greater);

        lift.Test(0).Remarks.Should().BeEmpty();
        lift.ConfidenceInterval().Remarks.Should().BeEmpty();
    }

    private static Likelihood LiftOver(double baseline) =>
        Likelihood
            .ForIndependentSamples(
                Likelihood.ForMean(Enumerable.Range(0, 40).Select(i => Examples.Noise(i) + baseline)),
                Likelihood.ForMean(Enumerable.Range(0, 40).Select(i => 1 + Examples.Noise(i + 40)))
            )
            .Profile(m => m[1] / m[0] - 1);
}
