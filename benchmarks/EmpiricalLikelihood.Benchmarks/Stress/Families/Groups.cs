#nullable enable

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>Several groups at once, and one side.</summary>
internal static class Groups
{
    /// <summary>Beyond this statistic, p-values are long since negligible.</summary>
    private const double Far = 100;

    public static Kind[] Kinds =>
        [
            new("groups-equality", 2, source => Draw(source, groups => Equality(source, groups))),
            new("groups-comparisons", 0.3, source => Draw(source, groups => Comparison(source, groups))),
            new("one-side", 2, OneSide),
        ];

    private static Problem Draw(Source source, Func<Likelihood, Verdict?> question)
    {
        bool isTied = source.Chance(0.3);
        Func<double> error = source.Errors();
        double shift = source.OneOf(0, 0.3, 2);
        double[][] rows =
        [
            .. Enumerable
                .Range(0, source.Integer(3, 6))
                .SelectMany(group =>
                {
                    var (n, centre, spread) = (source.Size(3), shift * source.Gaussian(), source.PowerOfTen(-1, 0.5));
                    return (isTied ? source.Tied(n) : Source.Repeat(n, () => centre + spread * error())).Select(value =>
                        new[] { group, value }
                    );
                }),
        ];
        return new("Group means; a row is the group and the value", rows, Source.Repeat(rows.Length, () => 1.0), () =>
            Likelihood.ForGroupMeans(rows.Select(row => row[1]), rows.Select(row => row[0]))
        )
        {
            Question = question,
        };
    }

    /// <summary>The statistic is the level at which the groups' own, once expanded, first have a common value.</summary>
    private static Verdict? Equality(Source source, Likelihood groups)
    {
        bool isExtended = source.Chance(0.7);
        double[][] contrasts =
        [
            .. Enumerable
                .Range(1, groups.Dimension - 1)
                .Select(j =>
                    groups
                        .Estimate.Select(
                            (_, k) =>
                                k == 0 ? -1.0
                                : k == j ? 1
                                : 0
                        )
                        .ToArray()
                ),
        ];
        double statistic = (isExtended ? groups : groups.With(LikelihoodMethod.Original())).TestEquality().Statistic,
            n = groups.Profile(contrasts).EffectiveSampleSize;
        Likelihood[] own = [.. groups.Estimate.Select((_, j) => groups.Profile(j).With(LikelihoodMethod.Original()))];
        double LeastSum(double level) => Least(own, isExtended ? 1 + level / (2 * n) : 1);

        double slack = SetChecks.StatisticTolerance * (1 + statistic),
            below = Math.Min(statistic - slack, Far);
        return below > 0 && LeastSum(below) < below
                ? Verdict.Wrong("equality too high", $"the statistic is {statistic}, but the sum at {below} is {LeastSum(below)}")
            : statistic < Far && !(LeastSum(statistic + slack) <= statistic + slack)
                ? Verdict.Wrong(
                    "equality too low",
                    $"the statistic is {statistic}, but the sum there is {LeastSum(statistic + slack)}"
                )
            : null;
    }

    /// <summary>The sum is convex in the common value, and finite only between the groups' own edges, which a wide interval stands for.</summary>
    private static double Least(Likelihood[] own, double gamma)
    {
        double Sum(double common) => own.Sum(group => group.Statistic(group.Estimate[0] + (common - group.Estimate[0]) / gamma));
        ConfidenceInterval[] wide = Array.ConvertAll(own, group =>
            group.With(LikelihoodMethod.Bartlett(group.EffectiveSampleSize / 2)).ConfidenceInterval(1 - 1e-15)
        );
        double low = wide.Max(set => set.Estimate + gamma * (set.Lower - set.Estimate)),
            high = wide.Min(set => set.Estimate + gamma * (set.Upper - set.Estimate));
        for (int step = 0; step < 70 && low < high; step++)
        {
            double third = (high - low) / 3;
            (low, high) = Sum(low + third) < Sum(high - third) ? (low, high - third) : (low + third, high);
        }
        return low <= high ? Sum((low + high) / 2) : double.PositiveInfinity;
    }

    private static Verdict? Comparison(Source source, Likelihood groups)
    {
        Alternative alternative = source.OneOf(Enum.GetValues<Alternative>());
        Calibration calibration = source.Chance(0.8) ? Calibration.ChiSquare() : Calibration.Bootstrap(19);
        return groups
            .With(alternative)
            .With(calibration)
            .Compare(Comparisons.AllPairs(), 0.9)
            .Rows.Where(row =>
                row.Interval.Contains(0) != row.Test.PValue > 0.1 + 1e-12 && row.Interval.Lower * row.Interval.Upper != 0
            )
            .Select(row => Verdict.Wrong("adjusted test against its interval", $"{alternative}, {calibration}: {row}"))
            .FirstOrDefault();
    }

    /// <summary>The signed statistic plays the part of the statistic.</summary>
    private static Problem OneSide(Source source)
    {
        string kind = source.OneOf("difference-any", "quantile", "variance-plain", "function-ratio", "samples-means");
        int side = source.OneOf(-1, 1);
        return Kind.All.Single(one => one.Name == kind).Draw(source) with
        {
            Question = model =>
            {
                model = model.With(side > 0 ? Alternative.Greater : Alternative.Less);
                ConfidenceInterval set = model.ConfidenceInterval();
                double Score(double theta) => -MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, model.Test(theta).PValue);
                return new SetChecks(Score, MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, 0.95), set.Estimate).Pieces(
                    [.. set.Pieces.Select(piece => (piece.Lower, piece.Upper))],
                    2
                );
            },
        };
    }
}
