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
/// <param name="Column">Its name or, for a function of columns, that function's text.</param>
/// <param name="Role">How it is used.</param>
/// <param name="Expression">The function, if any.</param>
internal sealed record Variable(string Column, Role Role, Expression? Expression = null)
{
    /// <summary>The dataset's columns that it needs.</summary>
    public IEnumerable<string> Sources =>
        Expression?.Steps.Where(step => step.Operation is null).Select(step => step.Symbol) ?? [Column];

    public override string ToString() => Role == Role.Factor ? $"factor({Column})" : Column;
}

/// <summary>A formula with its operators multiplied out. Its columns exist, but nothing is known yet of their values.</summary>
/// <param name="Response">One column, or those of the successes and the failures.</param>
/// <param name="Intercept">Whether there is one.</param>
/// <param name="Terms">Each a product of variables. Those of fewer come first, and a term's are in order of first mention.</param>
/// <param name="Offsets">The columns that are added to the linear predictor as they are.</param>
internal sealed record Formula(Variable[] Response, bool Intercept, Variable[][] Terms, Variable[] Offsets)
{
    /// <summary>The name of the factories' argument.</summary>
    public const string Argument = "formula";

    /// <summary>The column whose groups' means are taken out, if any. They stand for the intercept.</summary>
    public string? Absorbed { get; init; }

    /// <summary>Whether the response is a time and an event, after any entry. The baseline hazard stands for the intercept.</summary>
    public bool IsSurvival { get; init; }

    public bool HasImplicitIntercept => IsSurvival || Absorbed is not null;

    /// <summary>What results should say of notation that likely does not mean what was meant.</summary>
    public string? Remark { get; init; }

    public static ArgumentException Refusal(FormattableString fault) => new($"{Argument} {Text.Of(fault)}", Argument);
}
