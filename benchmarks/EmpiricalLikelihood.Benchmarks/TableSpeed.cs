using System.Data;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace EmpiricalLikelihood.Benchmarks;

/// <summary>Work on tables, each beside the least that such work could cost.</summary>
internal static class TableSpeed
{
    /// <summary>A dataset from a reader of typed columns, and reading every value.</summary>
    public static (Action Work, Action Unit) Reading(int rows)
    {
        var table = new DataTable
        {
            Columns =
            {
                { "x", typeof(double) },
                { "count", typeof(int) },
                { "id", typeof(long) },
                { "region", typeof(string) },
            },
        };
        for (int i = 0; i < rows; i++)
            table.Rows.Add(Math.Sin(i), i % 97, 5_000_000_000 + i, i % 2 == 0 ? "north" : "south");
        return (() => Dataset.FromDataReader(table.CreateDataReader()), ReadAll);

        void ReadAll()
        {
            using DataTableReader reader = table.CreateDataReader();
            while (reader.Read())
            {
                for (int j = 0; j < reader.FieldCount; j++)
                    GC.KeepAlive(reader.GetValue(j));
            }
        }
    }

    /// <summary>The fit and one interval with firms of ten rows absorbed, and with none.</summary>
    public static (Action Work, Action Unit) Absorbing(int rows)
    {
        Dataset data = Draw(rows, 4).With("firm", Enumerable.Range(0, rows).Select(i => i / 10));
        Action Fit(string formula) =>
            () => Likelihood.ForLinearRegression(data, formula).With(Workload.OneThread).Profile("t").ConfidenceInterval();
        return (Fit("y ~ . | firm"), Fit("y ~ . - firm"));
    }

    /// <summary>The fit of 30 coefficients and the interval of a marginal effect, or else of one coefficient.</summary>
    public static (Action Work, Action Unit) Averaging(int rows, GlmFamily family)
    {
        Dataset data = Draw(rows, 28);
        Likelihood Fit() => Likelihood.ForGeneralizedLinearModel(data, "y ~ .", family).With(Workload.OneThread);
        return (
            () => Fit().AveragePredictions("t").Profile(m => m[1] - m[0]).ConfidenceInterval(),
            () => Fit().Profile("t").ConfidenceInterval()
        );
    }

    /// <summary>A treatment, skewed covariates, and a response of 0 or 1.</summary>
    private static Dataset Draw(int rows, int covariates)
    {
        var random = new Xoshiro256StarStar(2, threadSafe: false);
        Dataset data = Question
            .Skewed(covariates, rows)
            .Index()
            .Aggregate(Dataset.FromColumns(), (table, column) => table.With($"x{column.Index}", column.Item));
        return data.With("t", Enumerable.Range(0, rows).Select(i => i % 2))
            .With(
                "y",
                data.Numbers("x0").Select((x, i) => Bernoulli.Sample(random, 1 / (1 + Math.Exp(1 - x / 2 - i % 2 / 3.0))))
            );
    }
}
