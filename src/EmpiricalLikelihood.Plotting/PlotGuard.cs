using ScottPlot;

namespace EmpiricalLikelihood.Plotting;

/// <summary>Checks of the arguments that every picture takes.</summary>
internal static class PlotGuard
{
    public static T NotNull<T>(T? value, string name)
        where T : class => value ?? throw new ArgumentNullException(name);

    /// <summary>With no font, ScottPlot draws a picture that has no text, and says nothing.</summary>
    public static void RequireFont(PlottableAdder add)
    {
        IAxis axis = NotNull(add, nameof(add)).Plot.Axes.Bottom;
        if (HasFont(axis.TickLabelStyle) && HasFont(axis.Label))
            return;
        throw new InvalidOperationException(
            "The plot has no font for its labels, so they would be blank. Install a font package: fonts-dejavu-core on Debian "
                + "and Ubuntu, font-dejavu on Alpine, dejavu-sans-fonts on Fedora. Or, before you create the plot, register a "
                + "file with ScottPlot.Fonts.AddFontFile, once plain and once with bold: true, and set ScottPlot.Fonts.Default to its name."
        );
    }

    public static void RequireDimension(Likelihood likelihood, int dimension)
    {
        if (NotNull(likelihood, nameof(likelihood)).Dimension == dimension)
            return;
        string fault = FormattableString.Invariant($"has {likelihood.Dimension} parameters, but this plot needs {dimension}");
        throw new ArgumentException($"likelihood {fault}. Profile chooses some.", nameof(likelihood));
    }

    private static bool HasFont(LabelStyle style) =>
        (style.Font ?? Fonts.GetTypeface(style.FontName, style.Bold, style.Italic)).ContainsGlyph('0');
}
