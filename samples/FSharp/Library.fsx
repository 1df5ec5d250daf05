// Loads the library as FSharp.csproj builds it. In a script of your own, write instead:
// #r "nuget: EmpiricalLikelihood"
#r "bin/MathNet.Numerics.dll"
#r "bin/EmpiricalLikelihood.dll"
