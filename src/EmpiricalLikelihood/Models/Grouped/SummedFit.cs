namespace EmpiricalLikelihood.Models;

/// <summary>Fits equations whose units are sums of rows.</summary>
internal static class SummedFit
{
    /// <summary>Descents also start so far along each white axis. With ten clusters, these are one and three standard errors.</summary>
    private static readonly double[] RivalSteps = [0.3, -0.3, 1, -1];

    /// <summary>The model of a fit's rows, summed within units.</summary>
    public static SampleModel Model(EquationFit fit, Grouping grouping) =>
        Model(
            AffineSums.Suits(fit.Equations, grouping)
                ? AffineSums.Of(fit.Equations, grouping)
                : SummedEquations.Of(fit.Equations, grouping),
            fit.Centre
        );

    /// <summary>
    /// Summing leaves a root where it was. A resample is only ever fitted from that root, and counts as singular if it has no fit
    /// nearby.
    /// </summary>
    /// <param name="equations">The summed equations.</param>
    /// <param name="centre">The rows' own estimate of φ, from which one with extra equations moves.</param>
    public static SampleModel Model(Equations equations, double[] centre)
    {
        var (phi, least) = equations.Count > equations.Parameters ? Minimize(equations.Exploring(), centre) : (centre, 0);
        EquationFit fit = EquationFit.Of(equations, equations.Units, phi, least).Value;
        return EquationModel.Of(new(equations.Sample, fit, _ => EquationFit.NotIdentified(0, equations.Sample.Name)));
    }

    /// <summary>A fit's estimating values at its estimate, as the manual states them.</summary>
    public static WeightedRows Values(EquationFit fit)
    {
        using EquationBuffers buffers = fit.RentBuffers();
        fit.Equations.WriteValues(buffers);
        WeightedRows stated = fit.Equations.StatedValues(buffers.Values);
        stated = ReferenceEquals(stated, buffers.Values) ? stated.Gather([.. Enumerable.Range(0, stated.Count)]) : stated;
        stated.ShareWeights(fit.Units);
        return stated;
    }

    /// <summary>The least of the minima that are reached from the rows' own estimate, and from round about it.</summary>
    private static (double[] Phi, double Statistic) Minimize(Equations equations, double[] centre)
    {
        IEnumerable<double[]> starts = Descent.StartsAround(centre, RivalSteps).Prepend([.. centre]);
        if (Descent.Least(starts.Select(phi => Descent.FromAnywhere(equations, phi))) is { } least)
            return (least.Phi, least.Minimum.Value);
        string reason =
            $"it found no theta at which weights on the {equations.Sample.Noun} meet all the equations. "
            + "There may be too few of them for the extra equations.";
        throw Failure.MarkAbsence(Failure.NotConverged("The search for the estimate", reason));
    }
}
