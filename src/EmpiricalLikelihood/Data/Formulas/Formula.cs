namespace EmpiricalLikelihood.Data;

/// <summary>How a formula uses a column.</summary>
internal enum Role
{
    /// <summary>As a number or a category, whichever it holds.</summary>
    Plain,
    Factor,
    Offset,
}

/// <summary>One use of a column in a formula.</summary>
internal sealed record Variable(string Column, Role Role)
{
    public override string ToString() => Role == Role.Factor ? $"factor({Column})" : Column;
}

/// <summary>A formula with its operators multiplied out. Its columns exist, but nothing is known yet of their values.</summary>
/// <param name="Response">One column, or those of the successes and the failures.</param>
/// <param name="Intercept">Whether there is one.</param>
/// <param name="Terms">Each a product of variables. Those of fewer come first, and a term's are in order of first mention.</param>
/// <param name="Offsets">The columns that are added to the linear predictor as they are.</param>
internal sealed record Formula(Variable[] Response, bool Intercept, Variable[][] Terms, string[] Offsets)
{
    /// <summary>The name of the factories' argument.</summary>
    public const string Argument = "formula";

    public static ArgumentException Refusal(string fault) => new($"{Argument} {fault}", Argument);
}
