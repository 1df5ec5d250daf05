using System.Globalization;
using EmpiricalLikelihood;
using Sylvan.Data.Csv;

static Dataset Read(string name) =>
    Dataset
        .FromDataReader(CsvDataReader.Create(Path.Combine(AppContext.BaseDirectory, "data", name)))
        .Parse(CultureInfo.InvariantCulture);

Console.WriteLine("Stopping distance (feet) on speed (miles an hour), Ezekiel (1930)");
var stopping = Likelihood.ForLinearRegression(Read("cars.csv"), "dist ~ speed");
Console.WriteLine(stopping.Summary());
Console.WriteLine($"Mean distance at speed 20: {stopping.Predict(Dataset.FromColumns(("speed", new[] { 20 })))[0]}");

Console.WriteLine("\nOzone in New York, 1973");
var ozone = Likelihood.ForGeneralizedLinearModel(
    Read("ozone.csv").WithoutMissing(),
    "Ozone ~ Wind + Temp + factor(Month)",
    GlmFamily.Gamma(GlmLink.Log())
);
Console.WriteLine(ozone.TestTerms());
Console.WriteLine(ozone.Compare(Comparisons.AgainstFirst("Month")));

Console.WriteLine("\nSeizures under progabide over those under a placebo, Thall and Vail (1990)");
Dataset visits = Read("epilepsy.csv");
var seizures = Likelihood
    .ForGeneralizedLinearModel(visits, "Seizures ~ Drug + Age + log(Before)", GlmFamily.Poisson())
    .ClusteredBy(visits.Labels("Patient"));
Console.WriteLine(seizures.Profile("Drug").Profile(b => Math.Exp(b[0])).ConfidenceInterval());

Console.WriteLine("\nDoes glucose find diabetes better than body mass does? Pima women, from R's MASS package");
Dataset women = Read("diabetes.csv");
var classifiers = Likelihood.ForAuc(
    women.Numbers("Diabetes").Select(d => d == 1),
    women.Numbers("BodyMass"),
    women.Numbers("Glucose")
);
Console.WriteLine(classifiers.WithNames("body mass", "glucose").Compare(Comparisons.AllPairs()));

Console.WriteLine("\nThe veterans' lung cancer trial, Kalbfleisch and Prentice (1980)");
Dataset trial = Read("veterans.csv");
var arms = Likelihood.ForGroups(trial, "Arm", arm =>
    Likelihood.ForRestrictedMean(arm.Numbers("Days"), arm.Numbers("Died").Select(d => d == 1), 365)
);
Console.WriteLine(arms.Compare(Comparisons.AgainstFirst()));
Console.WriteLine(Likelihood.ForProportionalHazards(trial, "Surv(Days, Died) ~ Arm + Cell + Karnofsky").TestTerms());

// Price responds to demand, so least squares is biased. Taxes move the price but not the demand: they are instruments.
Console.WriteLine("\nDemand for cigarettes in 48 US states in 1995, Stock and Watson (2007)");
Dataset states = Read("cigarettes.csv");
double[][] columns = [.. states.ColumnNames.Select(states.Numbers)];
var demand = Likelihood
    .ForEquations(
        Enumerable.Range(0, states.RowCount).Select(i => Array.ConvertAll(columns, column => column[i])),
        Instruments,
        start: [0, 0]
    )
    .WithNames("intercept", "price elasticity");
Console.WriteLine(demand.Summary());
Console.WriteLine(demand.OveridentificationTest());

static double[] Instruments(double[] state, double[] theta)
{
    var (packs, price, exciseTax, salesTax) = (state[0], state[1], state[2], state[3]);
    double error = Math.Log(packs) - theta[0] - theta[1] * Math.Log(price);
    return [error, error * exciseTax, error * salesTax];
}
