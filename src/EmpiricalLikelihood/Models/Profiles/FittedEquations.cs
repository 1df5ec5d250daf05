namespace EmpiricalLikelihood.Models;

/// <summary>What all the profiles of some equations share.</summary>
/// <param name="Sample">The rows.</param>
/// <param name="Fit">The fit to them.</param>
/// <param name="Fitter">Fits other rows from the beginning.</param>
internal sealed record FittedEquations(Sample Sample, EquationFit Fit, Func<Sample, Result<EquationFit>> Fitter);
