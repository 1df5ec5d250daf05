using System.Globalization;
using EmpiricalLikelihood;

Console.WriteLine("Stopping distance (feet) on speed (miles an hour), Ezekiel (1930)");
double[][] cars = Read("cars.csv");
var stopping = Likelihood
    .ForLinearRegression(cars.Select(car => car[0]), cars.Select(car => car[1]))
    .WithNames("intercept", "speed");
Console.WriteLine(stopping.Summary());
double[] atTwenty = [1, 20];
Console.WriteLine($"Mean distance at speed 20: {stopping.Profile([atTwenty]).ConfidenceInterval()}");

Console.WriteLine("\nDried weight of treated plants less that of controls, Dobson (1983)");
double[] treated = [6.31, 5.12, 5.54, 5.50, 5.37, 5.29, 4.92, 6.15, 5.80, 5.26];
double[] control = [4.17, 5.58, 5.18, 6.11, 4.50, 4.61, 5.17, 4.53, 5.33, 5.14];
var effect = Likelihood.ForMeanDifference(treated, control);
Console.WriteLine(effect.ConfidenceInterval());
Console.WriteLine(effect.Test(0));

// Price responds to demand, so least squares is biased. Taxes move the price but not the demand: they are instruments.
Console.WriteLine("\nDemand for cigarettes in 48 US states in 1995, Stock and Watson (2007)");
var demand = Likelihood
    .ForEquations(Read("cigarettes.csv"), Instruments, start: [0, 0])
    .WithNames("intercept", "price elasticity");
Console.WriteLine(demand.Summary());
Console.WriteLine(demand.OveridentificationTest());

static double[] Instruments(double[] state, double[] theta)
{
    var (packs, price, exciseTax, salesTax) = (state[0], state[1], state[2], state[3]);
    double error = Math.Log(packs) - theta[0] - theta[1] * Math.Log(price);
    return [error, error * exciseTax, error * salesTax];
}

static double[][] Read(string name) =>
    [
        .. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "data", name))
            .Skip(1)
            .Select(line => Array.ConvertAll(line.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture))),
    ];
