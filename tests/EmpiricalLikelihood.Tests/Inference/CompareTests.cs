using EmpiricalLikelihood.Calibrations;
using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Tests.Data;

namespace EmpiricalLikelihood.Tests.Inference;

public class CompareTests
{
    private static readonly double[] Values =
    [
        .. Draw.Vector(60, Draw.Source(3).Skewed).Select((value, i) => value + i % 4 * 0.4),
    ];

    private static readonly Likelihood Groups = Likelihood.ForGroupMeans(
        Values,
        Enumerable.Range(0, 60).Select(i => "wxyz"[i % 4])
    );

    /// <summary>The studentized range with infinite degrees of freedom, from Harter (1960), over √2.</summary>
    [Theory]
    [InlineData(3, 3.314)]
    [InlineData(10, 4.474)]
    [InlineData(20, 5.012)]
    public void AllPairsOfEqualGroupsHaveTukeysCriticalValue(int count, double range)
    {
        double[][] rows =
        [
            .. Comparisons
                .AllPairs()
                .For(
                    new string[count]
                        .Select(_ => "g")
                        .ToArray()
                )
                .Select(pair => pair.Contrast),
        ];
        Math.Sqrt(new LargestNormal(rows, isOneSided: false).Quantile(0.95)).ShouldBeNear(range / Math.Sqrt(2), 0.003);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.95)]
    public void IndependentBoundsHaveSidaksCriticalValue(double level)
    {
        double root = MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, Math.Pow(level, 0.2));
        new LargestNormal([.. Enumerable.Range(0, 5).Select(j => Vectors.Axis(5, j))], isOneSided: true)
            .Quantile(level)
            .ShouldBeNear(root * root, 0.015);
    }

    [Fact]
    public void RowsAreNamedAndInOrder()
    {
        Groups
            .Compare(Comparisons.AllPairs())
            .Rows.Select(row => row.Name)
            .Should()
            .Equal("x - w", "y - w", "z - w", "y - x", "z - x", "z - y");
        Groups
            .Compare(Comparisons.AgainstFirst())
            .Rows.Select(row => row.Estimate)
            .ShouldBeNear(Groups.Estimate.Skip(1).Select(mean => mean - Groups.Estimate[0]), 1e-12);
        BadInputTests.Refused("comparisons", "*length 2, but there are 4 parameters*", () => Groups.Compare(
                Comparisons.Of([
                    [1.0, -1],
                ])
            ));
        Groups
            .With(Calibration.F())
            .Invoking(l => l.Compare(Comparisons.AllPairs()))
            .Should()
            .Throw<NotSupportedException>()
            .WithMessage("*ChiSquare*");
    }

    [Theory]
    [InlineData("Mean")]
    [InlineData("Linear regression")]
    public void OneContrastRepeatedIsThatContrast(string name)
    {
        foreach (Calibration calibration in new[] { Calibration.ChiSquare(), Calibration.Bootstrap(199) })
        {
            Likelihood model = Examples.Named(name).With(calibration);
            double[] contrast = [0, 1, -1];
            model
                .Compare(Comparisons.Of([contrast, contrast, contrast, contrast]))
                .Rows[3]
                .Interval.ShouldBeNear(model.Profile([contrast]).ConfidenceInterval(), 0.003);
        }
    }

    [Fact]
    public void AnAdjustedTestRejectsExactlyWhenItsIntervalMissesZero()
    {
        foreach (
            Calibration calibration in new[] { Calibration.ChiSquare(), Calibration.Bootstrap(99), Calibration.Automatic(99) }
        )
        {
            foreach (Alternative alternative in Enum.GetValues<Alternative>())
            {
                foreach (double level in new[] { 0.5, 0.9 })
                {
                    foreach (
                        SummaryRow row in Groups.With(calibration).With(alternative).Compare(Comparisons.AllPairs(), level).Rows
                    )
                    {
                        row.Interval.Contains(0).Should().Be(row.Test.PValue > 1 - level + 1e-12, $"{row}");
                    }
                }
            }
        }
    }

    [Fact]
    public void AResamplesStatisticIsTheLargestOfItsContrasts()
    {
        double[][] contrasts = [.. Comparisons.AllPairs().For(Groups.Names).Select(pair => pair.Contrast)];
        var resampler = new Resampler(Groups.Model, Groups.Options);
        double[] values = [.. Enumerable.Range(0, 60).OrderBy(i => i % 4).Select(i => Values[i])];
        double Largest(int replicate)
        {
            var drawn = new int[60];
            resampler.Draw(new RandomStream().Restart(0, replicate), drawn);
            var resample = Likelihood.ForGroupMeans(drawn.Select(i => values[i]), drawn.Select(i => i / 15));
            return contrasts.Max(contrast => resample.Profile([contrast]).Statistic(Groups.Profile([contrast]).Estimate));
        }

        double end = Groups.With(Calibration.Bootstrap(99)).Compare(Comparisons.AllPairs()).Rows[0].Interval.Upper;
        Groups
            .Profile([contrasts[0]])
            .Statistic(end)
            .ShouldBeNear(Enumerable.Range(0, 99).Select(Largest).Order().ElementAt(94), 1e-8);
    }

    [Fact]
    public void ANumberThatNamesAGroupIsSetOffFromItsCoefficient() =>
        Likelihood
            .ForGroupMeans(Examples.Y(Examples.Rows), Examples.Rows.Select((_, i) => i % 3))
            .Compare(
                Comparisons.Of([
                    [0.5, 0.5, -1],
                ])
            )
            .Rows[0]
            .Name.Should()
            .Be("0.5 (0) + 0.5 (1) - 2");
}
