#load "Library.fsx"

open EmpiricalLikelihood

// Darwin (1876): heights in inches of 15 pairs of maize plants, one cross-fertilised and one self-fertilised.
let crossed = [ 23.5; 12; 21; 22; 19.125; 21.5; 22.125; 20.375; 18.25; 21.625; 23.25; 21; 22.125; 23; 12 ]
let selfed = [ 17.375; 20.375; 20; 20; 18.375; 18.625; 18.625; 15.25; 16.5; 18; 16.25; 18; 12.75; 15.5; 18 ]

let gain = Likelihood.ForMean(List.map2 (fun c s -> 8.0 * (c - s)) crossed selfed)
printfn "Darwin's maize: crossed plants are taller by %.2f eighths of an inch on average.\n" gain.Estimate[0]
printfn "%-24s%-20sp-value for no gain" "Method" "95% interval"

let methods =
    [ "Original (OEL)", LikelihoodMethod.Original()
      "Extended (EEL)", LikelihoodMethod.Extended()
      "Extended, second order", LikelihoodMethod.ExtendedSecondOrder()
      "Bartlett (BEL)", LikelihoodMethod.Bartlett()
      "Adjusted (AEL)", LikelihoodMethod.Adjusted() ]

for name, method in methods do
    let likelihood = gain.With method
    let interval = likelihood.ConfidenceInterval 0.95
    printfn "%-24s%-20s%.4f" name (sprintf "[%.3f, %.3f]" interval.Lower interval.Upper) (likelihood.Test 0.0).PValue

printfn "\nCould both mean heights be 21 inches? That point is outside the convex hull of the pairs."
let heights = Likelihood.ForMean(List.map2 (fun c s -> [| c; s |]) crossed selfed)
printfn "%O" (heights.With(LikelihoodMethod.Original()).Test(21.0, 21.0))
printfn "%O" (heights.Test(21.0, 21.0))
