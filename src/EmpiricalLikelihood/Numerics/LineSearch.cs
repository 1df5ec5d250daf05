namespace EmpiricalLikelihood.Numerics;

/// <summary>The backtracking line search that every descent uses.</summary>
internal static class LineSearch
{
    /// <summary>These cut a step to below its own rounding error.</summary>
    private const int AllDigits = 60;

    /// <summary>Halves a step until it is accepted. Returns that length, or 0 if there is none.</summary>
    /// <param name="state">Is passed on, so that a caller needs no closure.</param>
    /// <param name="tryLength">Moves by a share of the step, and says whether that gained enough.</param>
    /// <param name="length">The first share to try.</param>
    /// <param name="maxTrials">The most shares to try.</param>
    public static double Backtrack<T>(T state, Func<T, double, bool> tryLength, double length = 1, int maxTrials = AllDigits)
    {
        for (int trial = 0; trial < maxTrials; trial++, length /= 2)
        {
            if (tryLength(state, length))
                return length;
        }
        return 0;
    }
}
