// F# resolves overloads by rules of its own. Every call here must compile.
#r "nuget: EmpiricalLikelihood"

open System
open EmpiricalLikelihood
open MathNet.Numerics.Distributions

let x = [| 4.0; 7; 8; 10; 12; 13; 15; 17; 18; 20 |]
let y = [| 2.0; 4; 16; 18; 14; 26; 20; 32; 42; 31 |]
let rows = Array.map2 (fun a b -> [| a; b |]) x y

let numbers =
    [ Likelihood.ForMean x
      Likelihood.ForMean(List.ofArray x, weights = y)
      Likelihood.ForMean(ReadOnlySpan x)
      Likelihood.ForVariance x
      Likelihood.ForQuantile(x, 0.5)
      Likelihood.ForCorrelation(x, List.ofArray y)
      Likelihood.ForMeanDifference(x, y)
      Likelihood.ForLinearRegression(x, y, intercept = false)
      Likelihood.ForEquations(rows, (fun (row: float[]) (theta: float[]) -> [| row[0] - theta[0] |]), [| 0.0 |])
      Likelihood.ForEquations(rows, EstimatingFunction(fun row theta g -> g[0] <- row[0] - theta[0]), [| 0.0 |], 1) ]

let pairs =
    [ Likelihood.ForMean rows
      Likelihood.ForMean(array2D rows)
      Likelihood.ForMean(List.ofArray rows)
      Likelihood.ForMeanDifference(rows, rows)
      Likelihood.ForLinearRegression(x |> Array.map Array.singleton, y)
      Likelihood.ForGeneralizedLinearModel(x, y, GlmFamily.Poisson(GlmLink.Log())) ]

for likelihood in numbers @ pairs do
    let theta = Array.ofSeq likelihood.Estimate
    let statistics =
        [ likelihood.Statistic theta
          likelihood.Statistic(ReadOnlySpan theta)
          likelihood.Statistic likelihood.Estimate
          (likelihood.Test theta).Statistic
          (likelihood.Evaluate(List.ofArray theta)).Statistic ]
    if List.max statistics > 1e-12 || not (likelihood.ConfidenceRegion().Contains theta) then failwithf "%O" likelihood

let fit = pairs[4].WithNames([ "a"; "b" ]).Within([ -100.0; 0.0 ], [ 100.0; infinity ])
let contrasts = [ [ 1.0; -1.0 ] ]
for profile in [ fit.Profile [ 1 ]; fit.Profile [| 1 |]; fit.Profile 1; fit.Profile contrasts; fit.Profile [ [| 1.0; -1.0 |] ]; fit.Profile [| [| 1.0; -1.0 |] |] ] do
    printfn "%s" (profile.WithNames("c").Within([| -50.0 |], [| 50.0 |]).Test 0.0).Hypothesis

let mean = pairs.Head.With(Calibration.Bootstrap(replicates = 99, seed = 1)).With(SolverOptions(maxIterations = 50))
printfn "%g %g %O" (mean.Statistic(12.0, 20.0)) (mean.Profile(0).Statistic 12.0) (mean.ConfidenceIntervals 0.9 |> Seq.head)
printfn "%g %g" (BartlettConstant.Estimate x) (BartlettConstant.PlugIn rows)
printfn "%O" (CoverageStudy.ForMean(Normal(), 0.0, 10).WithLevels(0.9, 0.95).Run(20, seed = 1))
printfn "%O" (CoverageStudy.ForMean((fun (random: Random) -> [| random.NextDouble() |]), [| 0.5 |], 10).Run 20)

let arms = [ Likelihood.ForMean x; Likelihood.ForMean y ]
let labels = [ for i in 1..10 -> if i <= 3 then "a" elif i <= 6 then "b" else "c" ]
let lift (m: float[]) = m[1] / m[0] - 1.0
for both in
    [ Likelihood.ForIndependentSamples arms
      Likelihood.ForIndependentSamples(Array.ofList arms)
      Likelihood.ForIndependentSamples(arms[0], arms[1])
      Likelihood.ForIndependentSamples [ Likelihood.ForProportion(3, 20); Likelihood.ForProportion(9L, 20L) ]
      Likelihood.ForGroupMeans(List.ofArray y, labels)
      Likelihood.ForGroupMeans(y, Array.init 10 (fun i -> i % 2)) ] do
    for profile in [ both.Profile(fun m -> m[1] / m[0]); both.Profile(fun (m: float[]) -> m[1] - m[0]); both.Profile lift; both.Profile(Func<_, _> lift) ] do
        let bound = profile.With(Alternative.Greater)
        printfn "%g %O %O" profile.EffectiveSampleSize bound.Alternative (bound.ConfidenceInterval().Alternative = (bound.Test 0.0).Alternative)
    printfn "%g" (both.TestEquality().PValue)

let groups = Likelihood.ForGroupMeans(y, labels)
for comparisons in [ Comparisons.AllPairs(); Comparisons.AgainstFirst(); Comparisons.Of [| [| 1.0; -0.5; -0.5 |] |] ] do
    printfn "%d %d" (groups.Compare comparisons).Rows.Count (groups.Compare(comparisons, level = 0.9)).Rows.Count

let mean' = Likelihood.ForMean y
for dependent in [ mean'.ClusteredBy labels; mean'.ClusteredBy(Array.init 10 (fun i -> i / 2)); mean'.InBlocks(); mean'.InBlocks 2 ] do
    printfn "%s" (dependent.Test 0.0).Sampling

// Records, options and unions, which the library reads with no reference to F#.
type Arm = Placebo | Drug
type Visit = { Y: float; Age: int option; Dose: float voption; Arm: Arm; Site: string option; Notes: string list }

let visits =
    [ for i in 0..19 ->
          { Y = sin (float i)
            Age = (if i = 3 then None else Some(i * i % 7))
            Dose = (if i = 4 then ValueNone else ValueSome(float (i % 5)))
            Arm = (if i % 2 = 0 then Drug else Placebo)
            Site = (if i = 5 then None else Some(string (i % 3)))
            Notes = [] } ]
let data = Dataset.FromRecords(visits).With("Z", [ for i in 0..19 -> if i = 6 then None else Some(cos (float i)) ]).WithoutMissing()
let model = Likelihood.ForLinearRegression(data.WithBaseline("Site", "1"), "Y ~ . - Notes")
if data.RowCount <> 16 || List.ofSeq model.Names <> [ "intercept"; "Age"; "Dose"; "Arm[Drug]"; "Site[0]"; "Site[2]"; "Z" ] then failwithf "%A" model.Names
for profile in [ model.Profile "Site"; model.Profile("Age", "Z"); model.Profile [ "Age"; "Z" ]; model.Profile [| "Age"; "Z" |] ] do
    printfn "%d" profile.Dimension
printfn "%d" (Dataset.FromColumns(("x", x), ("y", List.ofArray y)).RowCount)
try
    mean'.ClusteredBy [ for i in 0..9 -> if i = 2 then ValueNone else ValueSome(i / 2) ] |> failwithf "%O"
with :? ArgumentException as error -> printfn "%s" error.Message

// Progress<float> reaches its overload with no cast, and the other choices still reach theirs.
let watched = mean'.With(Threading.CancellationToken.None).With(Progress<float>(ignore)).With(SolverOptions()).With Alternative.Less
printfn "%O" (watched.Test 0.0)

// A mutable member is one column, and several functions take their names as struct tuples.
type Counter = { mutable Count: int; Size: float }
if List.ofSeq (Dataset.FromRecords [ { Count = 1; Size = 2.0 } ]).ColumnNames <> [ "Count"; "Size" ] then failwith "mutable"
printfn "%A" (model.Profile(struct ("sum", Func<float[], float>(fun b -> b[1] + b[2])), struct ("ratio", Func<float[], float>(fun b -> b[1] / b[2]))).Names)
