#load "Library.fsx"
#r "nuget: Sylvan.Data.Csv, 1.4.4"

open System.IO
open Sylvan.Data.Csv
open EmpiricalLikelihood

let read name =
    Dataset.FromDataReader(CsvDataReader.Create(Path.Combine(__SOURCE_DIRECTORY__, "..", "Models", "data", name))).Parse()

printfn "Stopping distance (feet) on speed (miles an hour), Ezekiel (1930)"
let stopping = Likelihood.ForLinearRegression(read "cars.csv", "dist ~ speed")
printfn "%O" (stopping.Summary())
printfn "Mean distance at speed 20: %O" (stopping.Predict(Dataset.FromRecords [ {| speed = 20 |} ]).[0])

printfn "\nOzone in New York, 1973"
let ozone =
    Likelihood.ForGeneralizedLinearModel(read("ozone.csv").WithoutMissing(), "Ozone ~ Wind + Temp + factor(Month)", GlmFamily.Gamma(GlmLink.Log()))
printfn "%O" (ozone.TestTerms())
printfn "%O" (ozone.Compare(Comparisons.AgainstFirst "Month"))

printfn "\nSeizures under progabide over those under a placebo, Thall and Vail (1990)"
let visits = read "epilepsy.csv"
let seizures =
    Likelihood
        .ForGeneralizedLinearModel(visits, "Seizures ~ Drug + Age + log(Before)", GlmFamily.Poisson())
        .ClusteredBy(visits.Labels "Patient")
printfn "%O" (seizures.Profile("Drug").Profile(fun b -> exp b[0]).ConfidenceInterval())

printfn "\nDoes glucose find diabetes better than body mass does? Pima women, from R's MASS package"
let women = read "diabetes.csv"
let classifiers = Likelihood.ForAuc(women.Numbers "Diabetes" |> Seq.map ((=) 1.0), women.Numbers "BodyMass", women.Numbers "Glucose")
printfn "%O" (classifiers.WithNames("body mass", "glucose").Compare(Comparisons.AllPairs()))

printfn "\nThe veterans' lung cancer trial, Kalbfleisch and Prentice (1980)"
let trial = read "veterans.csv"
let arms = Likelihood.ForGroups(trial, "Arm", fun arm -> Likelihood.ForRestrictedMean(arm.Numbers "Days", arm.Numbers "Died" |> Seq.map ((=) 1.0), 365.0))
printfn "%O" (arms.Compare(Comparisons.AgainstFirst()))
printfn "%O" (Likelihood.ForProportionalHazards(trial, "Surv(Days, Died) ~ Arm + Cell + Karnofsky").TestTerms())

// Price responds to demand, so least squares is biased. Taxes move the price but not the demand: they are instruments.
let instruments (state: float[]) (theta: float[]) =
    let packs, price, exciseTax, salesTax = state[0], state[1], state[2], state[3]
    let error = log packs - theta[0] - theta[1] * log price
    [| error; error * exciseTax; error * salesTax |]

printfn "\nDemand for cigarettes in 48 US states in 1995, Stock and Watson (2007)"
let states = read "cigarettes.csv"
let rows = states.ColumnNames |> Seq.map states.Numbers |> Array.transpose
let demand = Likelihood.ForEquations(rows, instruments, [| 0.0; 0.0 |]).WithNames("intercept", "price elasticity")
printfn "%O" (demand.Summary())
printfn "%O" (demand.OveridentificationTest())
