namespace EmpiricalLikelihood.Models;

/// <summary>Gives each of a caller's parameters a unit over which the values change by about their own size, whatever its start.</summary>
internal static class NaturalUnits
{
    /// <summary>The first probe, as a share of the parameter: half its digits.</summary>
    private const double FirstProbe = 1e-8;

    /// <summary>A probe below this share of the parameter hardly changes it.</summary>
    private const double LeastProbe = 1e-12;

    /// <summary>Probes stay within this and its reciprocal, well inside the range of a double.</summary>
    private const double MaxProbe = 1e290;

    /// <summary>The factor between probes, which cannot take a proportional change across the window below.</summary>
    private const double Stride = 1e3;

    /// <summary>A relative change in the values above this is clear of their rounding.</summary>
    private const double LeastChange = 1e-9;

    /// <summary>One below this is still in proportion to the probe.</summary>
    private const double MaxChange = 1e-3;

    /// <summary>The equations about a θ, in natural units; null if they have no values there.</summary>
    public static UserEquations? At(UserEquations equations, double[] theta)
    {
        UserEquations plain = equations.About(theta, Array.ConvertAll(theta, _ => 1.0));
        using var buffers = EquationBuffers.Rent(plain, plain.Units);
        return plain.Evaluate(new double[theta.Length], buffers)
            ? plain.About(theta, [.. theta.Select((_, k) => Unit(plain, buffers.Values, k))])
            : null;
    }

    private static double Unit(UserEquations plain, WeightedRows here, int k)
    {
        double size = Math.Abs(plain.Origin[k]),
            probe = FirstProbe * (size > 0 ? size : 1),
            change = Change(plain, here, k, probe);

        // The values may be flat on one side, so the probes take both in turn.
        while (change < LeastChange && Math.Abs(probe) < MaxProbe)
            change = Change(plain, here, k, probe *= -Stride);
        while (!(change < MaxChange) && Math.Abs(probe) > Math.Max(LeastProbe * size, 1 / MaxProbe))
        {
            double less = Change(plain, here, k, probe / Stride);
            if (less == 0)
                return Doubles.IsFinite(change) ? Math.Abs(probe) : Math.Max(size, 1);
            (probe, change) = (probe / Stride, less);
        }
        return Math.Abs(probe) / change is > 0 and < MaxProbe and var unit ? unit : Math.Max(size, 1);
    }

    /// <summary>The largest change in a value, as a share of the largest of its kind; NaN if there are no values.</summary>
    private static double Change(UserEquations plain, WeightedRows here, int k, double probe)
    {
        using var scratch = ScratchRows.Rent();
        WeightedRows changes = scratch.Take(here, here.Dimension);
        if (!plain.WriteChanges(here, k, probe, changes))
            return double.NaN;
        return Enumerable.Range(0, plain.Count).Max(j => here.Magnitude(j) is > 0 and var size ? changes.Magnitude(j) / size : 0);
    }
}
