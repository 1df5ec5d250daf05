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

    /// <summary>Puts ticks at round values on an axis of logarithms to the base 10: at 1, 2 and 5 times a power or, in a short span, at even steps.</summary>
    public static void ApplyLogarithmic(IAxis axis)
    {
        const int MaxTicks = 9;
        var (least, greatest) = (Math.Pow(10, axis.Min), Math.Pow(10, axis.Max));
        double[] ticks = Round(axis.Min, axis.Max).Where(value => value >= least).ToArray();
        if (greatest < 10 * least)
        {
            double finest = (greatest - least) / MaxTicks,
                step = Round(Math.Log10(finest), axis.Max).First(value => value >= finest);
            IEnumerable<double> even = Enumerable.Range(0, MaxTicks + 1).Select(k => (Math.Ceiling(least / step) + k) * step);
            ticks = [.. even.Where(value => value <= greatest)];
        }
        else if (ticks.Length > MaxTicks)
        {
            double decades = Math.Ceiling((axis.Max - axis.Min) / MaxTicks);
            ticks = [.. ticks.Where(value => Math.Abs(Math.IEEERemainder(Math.Log10(value), decades)) < 1e-9)];
        }

        string[] labels = [.. ticks.Select(value => Label(value, Math.Min(value, greatest - least)))];
        axis.TickGenerator = new NumericManual([.. ticks.Select(Math.Log10)], labels);

        static IEnumerable<double> Round(double from, double to) =>
            Enumerable
                .Range((int)Math.Floor(from), (int)(to - from) + 2)
                .SelectMany(power => new[] { Math.Pow(10, power), 2 * Math.Pow(10, power), 5 * Math.Pow(10, power) })
                .Where(value => Math.Log10(value) <= to);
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
