namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Something fitted to a sample, or why it could not be. A simulation reads the outcome, and a caller gets the exception, which
/// is only made when it is thrown.
/// </summary>
internal readonly struct Result<T>(Outcome outcome, T? value, Func<Exception>? error)
    where T : class
{
    public Outcome Outcome => outcome;

    /// <summary>The value, or else the exception.</summary>
    public T Value => value ?? throw (Outcome == Outcome.Undefined ? Failure.MarkAbsence(error!()) : error!());

    /// <summary>Null if it does not exist for this sample. A stall says no such thing, and is thrown.</summary>
    public T? IfItExists => Outcome == Outcome.Undefined ? null : Value;

    public static implicit operator Result<T>(T value) => new(Outcome.Solved, value, null);

    /// <summary>The sample is well formed, but what was asked does not exist for it.</summary>
    public static Result<T> Undefined(Func<Exception> error) => new(Outcome.Undefined, null, error);

    /// <summary>An iteration gave up, so it is not known whether it exists.</summary>
    public static Result<T> Stalled(Func<Exception> error) => new(Outcome.Stalled, null, error);

    /// <summary>Goes on from the value, or passes the failure along.</summary>
    public Result<TNext> Then<TNext>(Func<T, Result<TNext>> next)
        where TNext : class => value is null ? new(Outcome, null, error) : next(value);
}
