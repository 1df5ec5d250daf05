namespace EmpiricalLikelihood.Models;

/// <summary>What all the profiles of some equations share. The fitter fits other rows from the beginning.</summary>
internal sealed record FittedEquations(Sample Sample, EquationFit Fit, Func<Sample, Result<EquationFit>> Fitter);
