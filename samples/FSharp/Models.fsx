#load "Library.fsx"

open System.IO
open EmpiricalLikelihood

let read name =
    File.ReadAllLines(Path.Combine(__SOURCE_DIRECTORY__, "..", "Models", "data", name))
    |> Array.tail
    |> Array.map (fun line -> line.Split ',' |> Array.map float)

printfn "Stopping distance (feet) on speed (miles an hour), Ezekiel (1930)"
let speed, distance = read "cars.csv" |> Array.map (fun car -> car[0], car[1]) |> Array.unzip
let stopping = Likelihood.ForLinearRegression(speed, distance).WithNames("intercept", "speed")
printfn "%O" (stopping.Summary())
printfn "Mean distance at speed 20: %O" (stopping.Profile([| [| 1.0; 20.0 |] |]).ConfidenceInterval())

printfn "\nDried weight of treated plants less that of controls, Dobson (1983)"
let treated = [ 6.31; 5.12; 5.54; 5.50; 5.37; 5.29; 4.92; 6.15; 5.80; 5.26 ]
let control = [ 4.17; 5.58; 5.18; 6.11; 4.50; 4.61; 5.17; 4.53; 5.33; 5.14 ]
let effect = Likelihood.ForMeanDifference(treated, control)
printfn "%O" (effect.ConfidenceInterval())
printfn "%O" (effect.Test 0.0)

// Price responds to demand, so least squares is biased. Taxes move the price but not the demand: they are instruments.
let instruments (state: float[]) (theta: float[]) =
    let packs, price, exciseTax, salesTax = state[0], state[1], state[2], state[3]
    let error = log packs - theta[0] - theta[1] * log price
    [| error; error * exciseTax; error * salesTax |]

printfn "\nDemand for cigarettes in 48 US states in 1995, Stock and Watson (2007)"
let demand = Likelihood.ForEquations(read "cigarettes.csv", instruments, [| 0.0; 0.0 |]).WithNames("intercept", "price elasticity")
printfn "%O" (demand.Summary())
printfn "%O" (demand.OveridentificationTest())
