namespace EmpiricalLikelihood.Inference;

/// <summary>What a caller has chosen besides the model.</summary>
internal sealed record Choices(LikelihoodMethod Method, Calibration Calibration, Alternative Alternative, SolverOptions Options)
{
    public static Choices Default { get; } =
        new(LikelihoodMethod.Extended(), Calibration.ChiSquare(), Alternative.TwoSided, SolverOptions.Default);

    /// <summary>What a table tests, as one value or one a row; null for zeros.</summary>
    public double[]? Null { get; init; }

    /// <summary>1 if an estimate above the value tested counts against it, −1 if one below, and 0 if both.</summary>
    public int Side =>
        Alternative == Alternative.Greater ? 1
        : Alternative == Alternative.Less ? -1
        : 0;

    /// <summary>The first choice in which two differ, in words; null if there is none.</summary>
    public string? DifferenceFrom(Choices other) =>
        !Method.Matches(other.Method) ? $"method ({Method}, not {other.Method})"
        : !Calibration.Matches(other.Calibration) ? $"calibration or seed ({Calibration}, beside {other.Calibration})"
        : Alternative != other.Alternative ? $"alternative ({Alternative}, not {other.Alternative})"
        : !Options.Matches(other.Options) ? "set of solver options"
        : null;

    /// <summary>What each row of a table tests.</summary>
    public double[] NullOf(int rows) =>
        Null is null or [_] ? [.. Enumerable.Repeat(Null?[0] ?? 0, rows)]
        : Null.Length == rows ? Null
        : throw Failure.Argument(
            "values",
            $"WithNull was given {Null.Length} values, but the table has {Text.Count(rows, "row")}. Give one for all, or one each."
        );

    /// <summary>The same in words.</summary>
    public string DescribeNull() => Null is null or [0] ? "zero" : Text.Vector(Null, 12);
}
