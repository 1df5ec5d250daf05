using EmpiricalLikelihood.Data;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace EmpiricalLikelihood.Benchmarks;

/// <summary>What it costs to go from a million records to a design matrix, beside the fit of that matrix.</summary>
internal static class FormulaSpeed
{
    private const int Rows = 1_000_000;

    private static readonly string[] Regions = ["east", "north", "south", "west"];

    private static readonly (string Formula, Func<Customer, double[]> Predictors)[] Models =
    [
        ("Spend ~ Income + Age + Visits", c => [c.Income, c.Age, c.Visits]),
        ("Spend ~ Income + Age + Visits + Region + Plan + IsNew", c => [c.Income, c.Age, c.Visits, .. Dummies(c)]),
        ("Spend ~ Income * (Region + Plan + IsNew)", c =>
            [c.Income, .. Dummies(c), .. Dummies(c).Select(dummy => dummy * c.Income)]
        ),
    ];

    private enum Plan
    {
        Free,
        Basic,
        Full,
    }

    /// <summary>Prints the table, and says whether no design took longer than its fit.</summary>
    public static bool Run()
    {
        var random = new Xoshiro256StarStar(1, threadSafe: false);
        Customer[] customers = [.. Enumerable.Range(0, Rows).Select(_ => Draw(random))];
        double[] y = Array.ConvertAll(customers, customer => customer.Spend);
        bool met = true;
        Console.WriteLine("| Formula | Coefficients | Records to design | Fit | Ratio |\n|---|--:|--:|--:|--:|");
        foreach (var (formula, predictors) in Models)
        {
            double[][] x = Array.ConvertAll(customers, customer => predictors(customer));
            double[] times = Clock.WithMemoryAtHand(() => Design(customers, formula), () => Likelihood.ForLinearRegression(x, y));
            double design = times[0];
            met &= design <= times[1];
            Console.WriteLine(
                $"| `{formula}` | {x[0].Length + 1} | {Clock.Format(design)} | {Clock.Format(times[1])} | {design / times[1]:F2} |"
            );
        }
        return met;
    }

    private static void Design(Customer[] customers, string formula)
    {
        var data = Dataset.FromRecords(customers);
        var matrix = ModelMatrix.Of(FormulaParser.Parse(formula, data), data, nameof(data));
        matrix.Write(new(data, nameof(data)), new(Rows, matrix.Slopes));
    }

    private static Customer Draw(Random random) =>
        new(
            Normal.Sample(random, 0, 1),
            LogNormal.Sample(random, 0, 1),
            random.Next(18, 90),
            random.Next(20),
            Regions[random.Next(Regions.Length)],
            (Plan)random.Next(3),
            random.Next(2) == 0
        );

    private static double[] Dummies(Customer customer) =>
        Array.ConvertAll<bool, double>(
            [
                .. Regions[1..].Select(region => region == customer.Region),
                customer.Plan == Plan.Basic,
                customer.Plan == Plan.Full,
                customer.IsNew,
            ],
            Convert.ToDouble
        );

    private sealed record Customer(double Spend, double Income, int Age, int Visits, string Region, Plan Plan, bool IsNew);
}
