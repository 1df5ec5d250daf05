using System.Text.Json;
using MathNet.Numerics.Distributions;
using static EmpiricalLikelihood.LikelihoodMethod;

namespace EmpiricalLikelihood.Tests.Inference;

/// <summary>Confidence sets with gaps.</summary>
public class PiecesTests
{
    private const double Infinity = double.PositiveInfinity;

    private static readonly Likelihood Ratio = Likelihood.ForEquations(
        new[] { 0.0, 6, 9, -4 }.Zip([-1.0, 2, 3, -2], (y, x) => new[] { y, x }),
        (r, t) => [r[0] - t[0] * r[1]],
        [1]
    );

    [Fact]
    public void ARatioWhoseDenominatorMayBeZeroHasTwoPieces()
    {
        Ends(Ratio.With(Original()).ConfidenceInterval()).ShouldBeNear([-Infinity, 1.446226, 3.125852, Infinity], 1e-6);
        ConfidenceInterval set = Ratio.ConfidenceInterval();
        Ends(set).ShouldBeNear([-Infinity, 5.5 - BruteForce.Minimum(Image, 4.06, 6), 1.985828, Infinity], 1e-6);
        ShouldAgreeWithItsTest(Ratio, [-0.500325, -0.4]);
        (set.Lower, set.Upper, set.Contains(0), set.Contains(-1), set.Contains(2))
            .Should()
            .Be((-Infinity, Infinity, false, true, true));
        set.ToString().Should().Contain("(-Inf, -0.306] and [1.986, Inf)");
        Ratio.Summary().ToString().Should().Contain("] and [");
        Ratio.ConfidenceRegion().BoundaryPoint(-1)[0].Should().Be(set.Pieces[1].Lower);

        // The far piece's end expands to −0.500325, but points a little beyond that end, with a lower l, expand less.
        static double Image(double t) => t * (1 + Ratio.With(Original()).Statistic(5.5 - t) / 8);
    }

    [Fact]
    public void AKnownSpaceCutsEachPiece()
    {
        Likelihood original = Ratio.With(Original());
        Ends(original.Within([0], [10]).ConfidenceInterval()).ShouldBeNear([0, 1.446226, 3.125852, 10], 1e-6);
        Ends(original.Within([-5], [2]).ConfidenceInterval()).ShouldBeNear([-5, 1.446226], 1e-6);
        ConfidenceInterval gap = original.Within([2], [3]).ConfidenceInterval();
        (gap.IsEmpty, gap.Pieces.Count).Should().Be((true, 0));
    }

    [Fact]
    public void AnIntervalIsItsOwnPieceAndStillSerializes()
    {
        ConfidenceInterval interval = Likelihood.ForMean([1.0, 2, 4, 8]).ConfidenceInterval();
        interval.Pieces.Should().Equal(interval);
        JsonSerializer.Serialize(interval).Should().Contain("Lower");
    }

    [Fact]
    public void AnInterceptIsFoundBesideASlopeThatRunsOff()
    {
        double[] y = [1.9, 1.7, -0.7, 1, -0.9, -3.2, 2],
            x = [1, 1, -1, 0.1, -1.1, -3, 0.3],
            z = [-0.4, 1.7, -0.3, -0.3, -0.7, -0.7, 0.4];
        Likelihood likelihood = Instruments([.. y.Select((_, i) => new[] { y[i], x[i], z[i], 1 })], intercept: true);
        Ends(likelihood.With(Original()).Summary().Rows[1].Interval).ShouldBeNear([0.536091, 1.221235], 1e-6);
        likelihood.Summary().Rows[1].Interval.Contains(0.536).Should().BeTrue();
    }

    [Theory]
    [InlineData(0, 5)]
    [InlineData(100, 5)]
    [InlineData(0, 500)]
    public void ASecondRootHasItsOwnPiece(double offset, double frequency)
    {
        double[][] rows = [.. Enumerable.Range(1, 5).Select(i => new[] { offset + i })];
        double[] weights = [.. rows.Select(_ => frequency)];
        ConfidenceInterval square = Likelihood.ForMean(rows, weights).With(Original()).ConfidenceInterval();
        var (low, high) = (Math.Sqrt(square.Lower), Math.Sqrt(square.Upper));
        var root = Likelihood.ForEquations(rows, (r, t) => [r[0] - t[0] * t[0]], [1], weights: weights);
        Ends(root.With(Original()).ConfidenceInterval()).ShouldBeNear([-high, -low, low, high], 1e-9);

        // The far piece begins before the image of its end, which the expansion carries beyond the second root itself.
        root.ConfidenceInterval().Contains(-root.Estimate[0]).Should().BeTrue();
        ShouldAgreeWithItsTest(root, []);
    }

    [Fact]
    public void ARatioWithItsDenominatorAsANuisanceHasBothPiecesOrADoubt()
    {
        double[][] rows = [.. Examples.Rows.Select(r => new[] { 5 + r[2], r[0] })];
        Likelihood alone = Likelihood.ForEquations(rows, (r, t) => [r[0] - t[0] * r[1]], [1]),
            both = Likelihood.ForEquations(rows, (r, t) => [r[0] - t[0] * t[1], r[1] - t[1]], [1, 1]).Profile(0);
        alone.ConfidenceInterval().Pieces.Should().HaveCount(2);
        ConfidenceInterval set = both.ConfidenceInterval();
        Ends(set)
            .Where(double.IsFinite)
            .Should()
            .Contain(end => Ends(alone.ConfidenceInterval()).Any(known => Math.Abs(end / known - 1) < 1e-7));
        (set.Pieces.Count == 2 || set.HasDoubt()).Should().BeTrue();
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(1, true)]
    [InlineData(2, false)]
    [InlineData(2, true)]
    public void WithWeakInstrumentsTheSetIsWhatTheTestAccepts(int count, bool intercept)
    {
        int split = 0;
        for (int seed = 0; seed < 2; seed++)
        {
            Likelihood likelihood = Instruments(Weak(seed, count, intercept), intercept);
            foreach (LikelihoodMethod method in new[] { Original(), Extended(), ExtendedSecondOrder(2), Bartlett(2), Adjusted() })
            {
                for (int j = 0; j < likelihood.Dimension; j++)
                {
                    split +=
                        ShouldAgreeWithItsTest(likelihood.Profile(j).With(method), [-1e4, -5, 0, 1, 2, 5, 1e4]).Pieces.Count - 1;
                }
            }
        }
        split.Should().BePositive();
    }

    [Fact]
    public void AFunctionMayThrowWhereNobodyAskedAboutIt()
    {
        var guarded = Likelihood.ForEquations(
            Examples.Rows,
            (r, t) => t[0] > -50 ? [r[2] - t[0]] : throw new FormatException(),
            [1]
        );
        guarded.ConfidenceInterval().ShouldBeNear(Likelihood.ForMean(Examples.Y(Examples.Rows)).ConfidenceInterval(), 1e-9);
        Assert.Throws<FormatException>(() => guarded.With(Original()).Statistic(-51));
    }

    private static IEnumerable<double> Ends(ConfidenceInterval set) =>
        set.Pieces.SelectMany(piece => new[] { piece.Lower, piece.Upper });

    private static ConfidenceInterval ShouldAgreeWithItsTest(Likelihood likelihood, double[] points)
    {
        ConfidenceInterval set = likelihood.ConfidenceInterval();
        IEnumerable<double> besideEnds = Ends(set)
            .Where(double.IsFinite)
            .SelectMany(end => new[] { end * (1 - 1e-7), end * (1 + 1e-7) });
        foreach (double theta in points.Concat(besideEnds))
            set.Contains(theta).Should().Be(likelihood.Test(theta).PValue >= 0.05, $"{theta} is tested against {set}");
        return set;
    }

    /// <summary>A row is y, x and then the instruments. The slope is the first parameter.</summary>
    private static Likelihood Instruments(double[][] rows, bool intercept) =>
        Likelihood.ForEquations(
            rows,
            (ReadOnlySpan<double> r, ReadOnlySpan<double> t, Span<double> g) =>
            {
                for (int j = 0; j < g.Length; j++)
                    g[j] = (r[0] - t[0] * r[1] - (intercept ? t[1] : 0)) * r[2 + j];
            },
            intercept ? [1, 1] : [1],
            rows[0].Length - 2
        );

    private static double[][] Weak(int seed, int count, bool intercept)
    {
        Random random = Draw.Source(seed);
        return [.. Enumerable.Range(0, 40).Select(_ => Row())];

        double[] Row()
        {
            double[] z = [.. Enumerable.Range(0, count).Select(_ => Normal.Sample(random, 0, 1))];
            double shock = Normal.Sample(random, 0, 1),
                x = 1 + 0.2 * z.Sum() + shock;
            return [x + 0.9 * shock + Normal.Sample(random, 0, 0.4), x, .. z, .. intercept ? new[] { 1.0 } : []];
        }
    }
}
