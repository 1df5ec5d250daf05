using MathNet.Numerics;

namespace EmpiricalLikelihood.Calibrations;

/// <summary>
/// Both tails of the chi-square and F distributions, each accurate where it is small, and quantiles from them.
/// Math.NET's own CDFs and inverses lose the far tails.
/// </summary>
internal static class TailProbabilities
{
    /// <summary>Math.NET takes an argument this small for zero, so the series' first term is used in its place.</summary>
    private const double TinyArgument = 1e-12;

    /// <summary>Beyond any quantile, and short of overflow in the tails' arithmetic.</summary>
    private const double MaxQuantile = 1e300;

    /// <summary>
    /// Math.NET's incomplete beta function loses a digit for each digit of the degrees of freedom. Beyond this many, Bartlett's
    /// chi-square approximation, whose error falls as their square, is the more exact.
    /// </summary>
    private const double ManyDegrees = 1e6;

    /// <summary>Recent chi-square quantiles: a simulation asks for the same few millions of times.</summary>
    private static readonly Entry?[] Recent = new Entry?[256];

    public static (double Lower, double Upper) ChiSquare(int degrees, double x)
    {
        if (double.IsInfinity(x))
            return (1, 0);
        double a = degrees / 2.0;
        x /= 2;

        if (x < TinyArgument)
        {
            double lower = x > 0 ? Math.Exp(a * Math.Log(x) - SpecialFunctions.GammaLn(a + 1)) : 0;
            return (lower, 1 - lower);
        }
        return (SpecialFunctions.GammaLowerRegularized(a, x), SpecialFunctions.GammaUpperRegularized(a, x));
    }

    /// <summary>The tails of <paramref name="numerator"/>/<paramref name="denominator"/> times an F variable, at a ratio.</summary>
    public static (double Lower, double Upper) F(int numerator, double denominator, double ratio)
    {
        if (double.IsInfinity(ratio))
            return (1, 0);
        if (denominator > ManyDegrees)
            return ChiSquare(numerator, (denominator + numerator / 2.0 - 1) * SpecialFunctions.Log1p(ratio));
        return (
            SpecialFunctions.BetaRegularized(numerator / 2.0, denominator / 2, ratio / (1 + ratio)),
            SpecialFunctions.BetaRegularized(denominator / 2, numerator / 2.0, 1 / (1 + ratio))
        );
    }

    public static double ChiSquareQuantile(int degrees, double level)
    {
        // Knuth's multiplicative hash, whose top eight bits choose the slot.
        ref Entry? slot = ref Recent[(uint)(level.GetHashCode() + degrees * 7919) * 2654435761 >> 24];
        if (slot is { } entry && entry.Degrees == degrees && entry.Level == level)
            return entry.Quantile;
        return (slot = Solve(degrees, level)).Quantile;

        static Entry Solve(int degrees, double level) => new(degrees, level, Quantile(x => ChiSquare(degrees, x), level));
    }

    /// <summary>Bisects the positive doubles in their order, on whichever tail is the smaller.</summary>
    public static double Quantile(Func<double, (double Lower, double Upper)> tails, double level)
    {
        return Doubles.AtRank(RootFinder.First(1, Doubles.Rank(MaxQuantile), rank => !IsShort(tails(Doubles.AtRank(rank)))));

        bool IsShort((double Lower, double Upper) found) => level < 0.5 ? found.Lower < level : found.Upper > 1 - level;
    }

    private sealed record Entry(int Degrees, double Level, double Quantile);
}
