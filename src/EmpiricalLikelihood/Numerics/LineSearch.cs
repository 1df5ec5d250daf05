namespace EmpiricalLikelihood.Numerics;

/// <summary>The backtracking line search that every descent uses.</summary>
internal static class LineSearch
{
    /// <summary>These cut a step to below its own rounding error.</summary>
    private const int AllDigits = 60;

    /// <summary>Halves a step from a first share until it is accepted. Returns that share, or 0 if there is none.</summary>
    /// <remarks>The function moves by a share, and says whether that gained enough. The state spares it a closure.</remarks>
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
