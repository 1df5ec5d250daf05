namespace EmpiricalLikelihood;

public sealed partial class Likelihood
{
    /// <summary>The likelihood of some of the parameters, with the others profiled out. They keep their known bounds.</summary>
    /// <param name="parameters">The indices to keep, from 0, in the order wanted.</param>
    /// <exception cref="NotSupportedException">The method does not exist for this profile.</exception>
    public Likelihood Profile(params int[] parameters)
    {
        if (Guard.NotNull(parameters, nameof(parameters)).Length == 0)
            throw new ArgumentException("parameters is empty.", nameof(parameters));
        var contrasts = new double[parameters.Length][];
        for (int k = 0; k < parameters.Length; k++)
        {
            int j = parameters[k];
            if (j < 0 || j >= Dimension)
            {
                string fault = Text.Of($"parameters has {j}, but the indices run from 0 to {Dimension - 1}.");
                throw new ArgumentOutOfRangeException(nameof(parameters), fault);
            }

            if (Array.IndexOf(parameters, j) < k)
                throw Failure.Argument(nameof(parameters), $"parameters has {j} twice.");
            contrasts[k] = Vectors.Axis(Dimension, j);
        }
        double[]? values =
            Choices.Null?.Length == Dimension ? Array.ConvertAll(parameters, j => Choices.Null[j])
            : Choices.Null is [_] ? Choices.Null
            : null;
        return Dimension == 1 ? this : Project(contrasts, Options, values);
    }

    /// <inheritdoc cref="Profile(int[])"/>
    public Likelihood Profile(IEnumerable<int> parameters) => Profile(Guard.NotNull(parameters, nameof(parameters)).ToArray());

    /// <summary>The likelihood of L·θ. A row of L keeps known bounds only if it is a multiple of one parameter.</summary>
    /// <param name="contrasts">The linearly independent rows of L.</param>
    /// <exception cref="NotSupportedException">The method does not exist for this profile.</exception>
    public Likelihood Profile(double[][] contrasts)
    {
        WeightedRows rows = InputReader.Read(contrasts, nameof(contrasts));
        if (rows.Dimension == Dimension && rows.Count <= Dimension)
            return Project([.. contrasts.Select(row => row.ToArray())], Options);
        string has = Text.Of($"contrasts has {Text.Count(rows.Count, "row")} of length {rows.Dimension}");
        throw Failure.Argument(nameof(contrasts), $"{has}, but needs at most {Dimension} of length {Dimension}.");
    }

    /// <inheritdoc cref="Profile(double[][])"/>
    /// <typeparam name="TRow">A row's type, such as an F# list.</typeparam>
    public Likelihood Profile<TRow>(IEnumerable<TRow> contrasts)
        where TRow : IEnumerable<double> =>
        Profile(Guard.NotNull(contrasts, nameof(contrasts)).Select(row => row?.ToArray()!).ToArray());

    /// <summary>
    /// The likelihood of any smooth function of the parameters, such as a ratio or a lift. Its interval is the function's range
    /// over the parameters' region, which the extended likelihood expands first.
    /// </summary>
    /// <param name="function">
    /// Is given a new array of the parameters, always inside their known space, and must be safe to call from several threads.
    /// </param>
    /// <exception cref="ArgumentException">The function is NaN or flat at the estimate. Later questions throw this where they meet a NaN.</exception>
    /// <exception cref="NotSupportedException">The method does not exist for this function.</exception>
    public Likelihood Profile(Func<double[], double> function) =>
        Profile(functions: (nameof(function), Guard.NotNull(function, nameof(function))));

    /// <summary>The likelihood of several smooth functions, by name. <c>Compare(Comparisons.Each())</c> then gives intervals that hold all at once.</summary>
    /// <param name="functions">Each as for <see cref="Profile(Func{double[], double})"/>. None may be determined by the others.</param>
    /// <exception cref="NotSupportedException">The method does not exist for these functions.</exception>
    [System.Runtime.CompilerServices.OverloadResolutionPriority(-1)] // With no arguments, the call is still that by indices.
    public Likelihood Profile(params (string Name, Func<double[], double> Function)[] functions)
    {
        if (Guard.NotNull(functions, nameof(functions)).Length == 0)
            throw new ArgumentException("functions is empty.", nameof(functions));
        if (Array.FindIndex(functions, one => string.IsNullOrWhiteSpace(one.Name) || one.Function is null) is var bad and >= 0)
            throw Failure.Argument(nameof(functions), $"functions has a blank name or a null function at index {bad}.");

        Subject subject = procedure.Subject.Apply(Array.ConvertAll(functions, one => one.Function));
        return new(new(subject, Choices with { Null = null }), Array.AsReadOnly(Array.ConvertAll(functions, one => one.Name)));
    }

    private Likelihood Project(double[][] contrasts, SolverOptions options, double[]? values = null) =>
        new(
            Project(contrasts, Choices with { Options = options, Null = values }),
            Array.AsReadOnly(Array.ConvertAll(contrasts, contrast => Text.Combination(contrast, Names)))
        );

    private Procedure Project(double[][] contrasts, Choices choices) => new(procedure.Subject.Project(contrasts), choices);
}
