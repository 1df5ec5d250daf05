namespace EmpiricalLikelihood.Plotting;

/// <summary>Checks of the arguments that every picture takes.</summary>
internal static class PlotGuard
{
    public static T NotNull<T>(T? value, string name)
        where T : class => value ?? throw new ArgumentNullException(name);

    public static void RequireDimension(Likelihood likelihood, int dimension)
    {
        if (NotNull(likelihood, nameof(likelihood)).Dimension == dimension)
            return;
        throw new ArgumentException(
            FormattableString.Invariant(
                $"likelihood has {likelihood.Dimension} parameters, but this plot needs {dimension}. Profile chooses some."
            ),
            nameof(likelihood)
        );
    }
}
