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
        LabelStyle style = NotNull(add, nameof(add)).Plot.Axes.Bottom.TickLabelStyle;
        if ((style.Font ?? Fonts.GetTypeface(style.FontName, style.Bold, style.Italic)).ContainsGlyph('0'))
            return;
        throw new InvalidOperationException(
            "The plot has no font with digits, so it would have no text. Install a font package: fonts-dejavu-core on Debian "
                + "and Ubuntu, font-dejavu on Alpine, dejavu-sans-fonts on Fedora. Or, before you create the plot, register a "
                + "file with ScottPlot.Fonts.AddFontFile and set ScottPlot.Fonts.Default to its name."
        );
    }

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
