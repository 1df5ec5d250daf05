namespace EmpiricalLikelihood.Numerics;

/// <summary>
/// The least positive x at which a rising function reaches zero, to a relative tolerance. The function may jump, or be infinite.
/// Math.NET's root finders need a bracket, and their accuracy is absolute.
/// </summary>
internal static class RootFinder
{
    /// <summary>While there is no bracket, x grows or shrinks by at most this at first, and faster with each step.</summary>
    private const double FirstFactor = 2,
        Acceleration = 1.5;

    /// <summary>A crossing this far below the guess is at zero.</summary>
    private const double LeastShare = 1e-100;

    /// <summary>A Newton step leaves an error of about its square, if it is at most this share of the step before.</summary>
    private const double Contraction = 0.01;

    /// <summary>In a narrow bracket, a value that is still this share of the one at 0 shows a jump.</summary>
    private const double LeastJump = 1e-4;

    /// <summary>The function's value, and its derivative or else NaN.</summary>
    public delegate (double Value, double Slope) Function(double x);

    /// <summary>Newton's or the secant's steps, with bisection where they are slow. Returns +∞ if zero is not reached by the limit.</summary>
    /// <remarks>
    /// The value at 0 is negative, and the guess is the first x tried. Where the function jumps across zero, the relative error allowed
    /// is the greater of the two tolerances.
    /// </remarks>
    public static double Find(
        Function function,
        double atZero,
        double guess,
        double limit,
        double tolerance,
        int maxIterations,
        double jumpTolerance = 0
    )
    {
        var (low, high, factor) = (0.0, double.PositiveInfinity, FirstFactor);
        var (lastStep, stepBefore) = (double.PositiveInfinity, double.PositiveInfinity);
        var (x, last) = (Math.Min(guess, limit), (X: 0.0, Value: atZero));
        for (int iteration = 0; iteration < maxIterations; iteration++)
        {
            var (value, slope) = function(x);
            (low, high) = value >= 0 ? (low, x) : (x, high);
            bool mayJump = jumpTolerance > 0 && Math.Abs(value) > LeastJump * Math.Abs(atZero);
            double width = mayJump ? Math.Max(tolerance, jumpTolerance) : tolerance;
            if (low >= limit || low >= high * (1 - width) || high < LeastShare * guess)
                return high < LeastShare * guess ? 0 : high;

            bool hasSlope = slope is > 0 and < double.PositiveInfinity;
            double step = -value / (hasSlope ? slope : (value - last.Value) / (x - last.X));
            double negligible = Math.Max(tolerance * x, Contraction * Math.Min(lastStep, Math.Sqrt(tolerance) * x));
            if (hasSlope && !mayJump && Math.Abs(step) <= negligible)
                return x + step;

            // A step too short to matter is lengthened, so that it closes the bracket.
            double next = x + (Math.Abs(step) < tolerance * x / 2 ? (value >= 0 ? -1 : 1) * tolerance * x / 2 : step);
            bool isInside = next > Math.Max(low, x / factor) && next < Math.Min(high, x * factor);
            if (!isInside || Math.Abs(next - x) > stepBefore * (double.IsInfinity(high) ? 1 : 0.5))
                (next, factor) = (Middle(low, high, factor), Math.Pow(factor, Acceleration));
            (stepBefore, lastStep, last, x) = (lastStep, Math.Abs(next - x), (x, value), Math.Min(next, limit));
        }
        throw Failure.NotConverged("The search for a crossing", maxIterations);
    }

    /// <summary>
    /// The same among whole numbers, by bisection: the first from <paramref name="low"/> with a property that all later ones have too, or
    /// else <paramref name="high"/>. With <see cref="Doubles.Rank"/>, it finds a double to its last bit.
    /// </summary>
    public static long First(long low, long high, Func<long, bool> property)
    {
        while (low < high)
        {
            // The mean, rounded down, without overflow.
            long middle = (low & high) + ((low ^ high) >> 1);
            (low, high) = property(middle) ? (low, middle) : (middle + 1, high);
        }
        return high;
    }

    private static double Middle(double low, double high, double factor) =>
        double.IsInfinity(high) ? low * factor
        : low == 0 ? high / factor
        : high > 4 * low ? Math.Sqrt(low) * Math.Sqrt(high)
        : (low + high) / 2;
}
