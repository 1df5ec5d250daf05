#nullable enable

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>The problems of one sample, with their rows in clusters or in blocks.</summary>
internal static class DependentRows
{
    public static Kind[] Kinds =>
        [
            .. Of("mean", 3, Means.Kinds),
            .. Of("quantile", 1.5, Quantiles.Kinds),
            .. Of("moments", 1, Moments.Kinds),
            .. Of("linear", 2, LinearModels.Kinds),
            .. Of("glm", 1.5, GeneralizedLinearModels.Kinds),
            .. Of("equations", 0.5, CallersEquations.Kinds),
            .. Of("function", 0.5, Functions.Kinds),
            .. Of("groups", 1, [new("groups", 1, GroupMeans)]),
        ];

    private static Kind[] Of(string name, double share, Kind[] kinds)
    {
        Problem Draw(Source source, Func<Problem, bool> suits) =>
            Enumerable.Range(0, int.MaxValue).Select(_ => Kind.Pick(kinds, source.Uniform()).Draw(source)).First(suits);

        return
        [
            new($"clusters-{name}", share, source => InClusters(source, Draw(source, rows => rows.Rows.Length >= 16))),
            new($"blocks-{name}", share / 2, source =>
                InBlocks(source, Draw(source, rows => rows.Rows.Length >= 16 && rows.Frequencies.All(count => count == 1)))
            ),
        ];
    }

    /// <summary>Clusters of one size, of sizes that vary a little, or with a few that hold most of the rows.</summary>
    private static Problem InClusters(Source source, Problem rows)
    {
        int n = rows.Rows.Length,
            count = n / source.OneOf(2, 2, 3, 4),
            power = source.OneOf(0, 1, 3);
        int[] labels =
        [
            .. Enumerable.Range(0, n).Select(i => power == 0 ? i % count : (int)(count * Math.Pow(source.Uniform(), power))),
        ];
        int[][] units =
        [
            .. Arrays
                .Counted([.. Enumerable.Range(0, n)], rows.Frequencies)
                .GroupBy(i => labels[i])
                .Select(unit => unit.ToArray()),
        ];
        return Summed(rows, $"clusters [{string.Join(", ", labels)}]", units, 1, fit => fit.ClusteredBy(labels));
    }

    private static Problem InBlocks(Source source, Problem rows)
    {
        int n = rows.Rows.Length,
            length = source.Integer(2, Math.Min(n / 6, 40));
        int[][] units = [.. Enumerable.Range(0, n).Select(first => Enumerable.Range(first, length).Select(i => i % n).ToArray())];
        return Summed(rows, $"blocks of {length}", units, 1.0 / length, fit => fit.InBlocks(length));
    }

    /// <summary>The problem whose weights are those of units, each of which lends its weight to all its rows.</summary>
    private static Problem Summed(
        Problem rows,
        string sampling,
        int[][] units,
        double frequency,
        Func<Likelihood, Likelihood> sum
    )
    {
        return rows with
        {
            Model = $"{rows.Model}\nrows' frequencies: {Arrays.Text(rows.Frequencies)}\n{sampling}",
            Frequencies = Source.Repeat(units.Length, () => frequency),
            Fit = () => sum(rows.Fit()),
            EstimateFault = rows.EstimateFaultOfSums?.Invoke(sum) ?? rows.EstimateFault,
            MustFit = false,
            Refit = rows.Refit is null ? null : Refit,
        };

        WeightedFit? Refit(double[] weights, double[] start)
        {
            var masses = new double[rows.Rows.Length];
            foreach (var (unit, weight) in units.Zip(weights))
                Array.ForEach(unit, i => masses[i] += weight * rows.Frequencies[i]);
            double total = masses.Sum();
            if (rows.Refit(Arrays.Shares(masses), start) is not { } found)
                return null;
            double[] influence = Arrays.Times(Arrays.Centred(found.Influence, Arrays.Shares(masses)), rows.Frequencies);
            return found with { Influence = Array.ConvertAll(units, unit => unit.Sum(i => influence[i]) / total) };
        }
    }

    /// <summary>Groups that take turns, so that clusters and blocks cross them.</summary>
    private static Problem GroupMeans(Source source)
    {
        int count = source.Integer(2, 3);
        double[] values = source.AnyValues(source.Size(12)),
            contrast = source.Contrast(count);
        int[] groups = [.. values.Select((_, i) => i % count)];
        double[][] rows = [.. values.Zip(groups, (value, group) => new[] { group, value })];
        return new("Group means; a row is the group and the value", rows, [.. values.Select(_ => 1.0)], () =>
            Likelihood.ForGroupMeans(values, groups)
        )
        {
            Contrast = contrast,
            Refit = (weights, _) =>
            {
                double[] masses = new double[count],
                    means = new double[count];
                for (int i = 0; i < values.Length; i++)
                    masses[groups[i]] += weights[i];
                for (int i = 0; i < values.Length; i++)
                    means[groups[i]] += weights[i] * values[i] / masses[groups[i]];
                return new(
                    Arrays.Dot(contrast, means),
                    [.. values.Zip(groups, (value, k) => contrast[k] * (value - means[k]) / masses[k])],
                    []
                );
            },
        };
    }
}
