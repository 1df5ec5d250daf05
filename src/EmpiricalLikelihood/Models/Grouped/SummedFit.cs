using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>Fits equations whose units are sums of rows.</summary>
internal static class SummedFit
{
    /// <summary>The model of a fit's rows, summed within units.</summary>
    public static SampleModel Model(EquationFit fit, Grouping grouping) =>
        Model(SummedEquations.Of(fit.Equations, grouping), fit.Centre);

    /// <summary>
    /// Summing leaves a root where it was. A resample is only ever fitted from that root, and counts as singular if it has no fit
    /// nearby.
    /// </summary>
    /// <param name="equations">The summed equations.</param>
    /// <param name="centre">The rows' own estimate of φ, from which one with extra equations moves.</param>
    public static SampleModel Model(Equations equations, double[] centre)
    {
        double[] phi = [.. centre];
        double least = 0;
        if (equations.Count > equations.Parameters)
        {
            Minimum minimum = StatisticMinimizer.Minimize(equations, phi);
            least = minimum.IsSolved
                ? minimum.Value
                : throw Failure.NotConverged(
                    "The search for the estimate",
                    $"the {equations.Sample.Noun} have no weights that meet all the equations near the rows' own estimate. There may be too few of them for the extra equations."
                );
        }
        EquationFit fit = EquationFit.Of(equations, equations.Units, phi, least).Value;
        return EquationModel.Of(
            new FittedEquations(equations.Sample, fit, _ => EquationFit.NotIdentified(0, equations.Sample.Name))
        );
    }

    /// <summary>A fit's estimating values at its estimate, as the manual states them.</summary>
    public static WeightedRows Values(EquationFit fit)
    {
        using EquationBuffers buffers = fit.RentBuffers();
        fit.Equations.WriteValues(buffers);
        WeightedRows stated = fit.Equations.StatedValues(buffers.Values);
        return ReferenceEquals(stated, buffers.Values) ? stated.Gather([.. Enumerable.Range(0, stated.Count)]) : stated;
    }
}
