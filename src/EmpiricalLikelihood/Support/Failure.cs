using MathNet.Numerics;

namespace EmpiricalLikelihood;

/// <summary>The exceptions that are not about the form of an argument.</summary>
internal static class Failure
{
    private const string AbsenceKey = "EmpiricalLikelihood.DoesNotExist",
        StallKey = "EmpiricalLikelihood.Stalled";

    public static NonConvergenceException NotConverged(string what, int maxIterations) =>
        Stall(
            Text.Of(
                $"{what} did not converge within the cap of {maxIterations} iterations. SolverOptions sets the cap and the tolerance."
            )
        );

    public static NonConvergenceException NotConverged(string what, string reason) => Stall($"{what} did not converge: {reason}");

    /// <summary>An argument is wrong. Numbers in the message are written the same in every culture.</summary>
    public static ArgumentException Argument(string name, FormattableString message) => new(Text.Of(message), name);

    /// <summary>The data are well formed, but the likelihood does not exist for them.</summary>
    public static ArgumentException Degenerate(string message, string name) =>
        new(message, name) { Data = { [AbsenceKey] = message } };

    /// <summary>The caller's function has no value at a point that a search needs, so that search gives up.</summary>
    public static ArgumentException NoValue(string message, string name) =>
        new(message, name) { Data = { [AbsenceKey] = message, [StallKey] = true } };

    /// <summary>
    /// Marks an exception as being about this sample, so that a simulation that meets it in the caller's own code or function
    /// counts the sample and goes on. Elsewhere in the library, that outcome is a value.
    /// </summary>
    public static T MarkAbsence<T>(T exception)
        where T : Exception
    {
        exception.Data[AbsenceKey] = true;
        return exception;
    }

    /// <summary>Marks a refusal that only one search met, so that a table keeps its other rows.</summary>
    public static T MarkStall<T>(T exception)
        where T : Exception
    {
        exception.Data[StallKey] = true;
        return exception;
    }

    public static bool IsAbsence(Exception exception) => exception.Data.Contains(AbsenceKey);

    /// <summary>Whether one of the library's iterations gave up. A caller's function can throw the same type for its own reasons.</summary>
    public static bool IsStall(Exception exception) => exception.Data.Contains(StallKey);

    /// <summary>The message, without the argument's name that the framework adds.</summary>
    public static string Cause(Exception exception) => exception.Data[AbsenceKey] as string ?? exception.Message;

    /// <summary>Whether an exception from the caller's function, at a point that nobody asked about, may only say that it has no value there.</summary>
    public static bool MayMeanUndefined(Exception exception) =>
        exception is not (OperationCanceledException or OutOfMemoryException);

    private static NonConvergenceException Stall(string message) => MarkStall(new NonConvergenceException(message));
}
