using System.Globalization;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace EmpiricalLikelihood.Plotting;

/// <summary>
/// Labels with as many digits as an axis's span needs. ScottPlot's own drop the decimals of a number above 1,000, and
/// all after the tenth.
/// </summary>
internal static class TickLabels
{
    /// <summary>Ticks are never finer than 0.025 of the span's leading digit. Later decimals are rounding error.</summary>
    private const int DecimalsOfSpan = 3;

    /// <summary>The digits that a double always holds.</summary>
    private const int MaxDigits = 15;

    /// <summary>Outside these spans, an exponent is shorter than the zeros.</summary>
    private const double LeastPlainSpan = 1e-4,
        GreatestPlainSpan = 1e10;

    private static readonly Func<double, string> ScottPlotsOwn = new NumericAutomatic().LabelFormatter;

    /// <summary>Leaves alone an axis whose ticks or labels the caller has chosen.</summary>
    public static void Apply(Plot plot)
    {
        foreach (IAxis axis in new IAxis[] { plot.Axes.Bottom, plot.Axes.Left })
        {
            if (axis.TickGenerator is NumericAutomatic ticks && ticks.LabelFormatter == ScottPlotsOwn)
                ticks.LabelFormatter = value => Label(value, Math.Abs(axis.Max - axis.Min));
        }
    }

    private static string Label(double value, double span)
    {
        double digits = Exponent(value) - Exponent(span) + DecimalsOfSpan + 1;
        if (!(digits > 0))
            return "0";
        CultureInfo culture = CultureInfo.InvariantCulture;
        double rounded = double.Parse(value.ToString($"G{(int)Math.Min(digits, MaxDigits)}", culture), culture);
        bool isPlain =
            span < GreatestPlainSpan && Math.Max(span, Math.Abs(value)) >= LeastPlainSpan && Exponent(value) < MaxDigits;
        return rounded.ToString(isPlain ? "#,0.####################" : "0.##############e0", culture);
    }

    private static double Exponent(double value) => Math.Floor(Math.Log10(Math.Abs(value)));
}
