using System.Runtime.CompilerServices;

namespace EmpiricalLikelihood;

public sealed partial class Likelihood
{
    /// <summary>The likelihood of some of the parameters, by name, with the others profiled out.</summary>
    /// <param name="names">Some of <see cref="Names"/>, in the order wanted. The name of a formula's term keeps all its coefficients.</param>
    /// <exception cref="NotSupportedException">The method does not exist for this profile.</exception>
    [OverloadResolutionPriority(-1)] // With no arguments, the call is still that by indices.
    public Likelihood Profile(params string[] names)
    {
        int[] parameters = [.. Guard.Items(names, nameof(names)).SelectMany(name => Named(name, nameof(names)))];
        if (parameters.Length == 0)
            throw new ArgumentException("names is empty.", nameof(names));
        return parameters.GroupBy(j => j).FirstOrDefault(same => same.Count() > 1) is { } twice
            ? throw Failure.Argument(nameof(names), $"names has {Text.Quote(Names[twice.Key])} twice.")
            : Profile(parameters);
    }

    /// <inheritdoc cref="Profile(string[])"/>
    [OverloadResolutionPriority(-1)]
    public Likelihood Profile(IEnumerable<string> names) => Profile(Guard.Items(names, nameof(names)));

    /// <summary>
    /// For each term of a formula, tests that all its coefficients are zero, with the other terms profiled out. The tests have two
    /// sides, whatever the alternative.
    /// </summary>
    /// <exception cref="NotSupportedException">There is no formula, or it has no term.</exception>
    public TermTable TestTerms()
    {
        FormulaModel model = RequireFormula("Use Summary, or Profile and then Test.");
        if (model.Terms.Count == 0)
            throw new NotSupportedException("The formula has no term but its intercept. Use Summary.");
        TermTest[] rows = RowScheduler.Run(Model, model.Terms.Count, Options, (t, options) => TestTerm(model.Terms[t], options));
        Provenance label = procedure.Label with { Alternative = Alternative.TwoSided };
        return new(rows, $"Tests of terms, n = {Text.Number(Model.SampleSize)} ({label}); each is given all the others");
    }

    private TermTest TestTerm(ModelTerm term, SolverOptions options)
    {
        int[] coefficients = Array.FindAll(term.Coefficients, j => j >= 0);
        Subject subject = procedure.Subject.Project(Array.ConvertAll(coefficients, j => Vectors.Axis(Dimension, j)));
        if (subject.Estimand.Model is UndeterminedModel { Dimension: > 1 } undetermined)
            return new(term.Name, null, $"{term.Name} has no test. {undetermined.Reason}");
        Choices choices = Choices with { Alternative = Alternative.TwoSided, Options = options };
        var row = new TableRow(new(subject.Remarking(formula!.RemarkOnCoefficients(term)), choices), term.Name);
        return new(term.Name, row.Test(Array.ConvertAll(coefficients, j => Names[j]), new double[coefficients.Length]));
    }

    /// <summary>The parameters that a name stands for.</summary>
    private int[] Named(string name, string argument)
    {
        int[] own = Indices.Where(Dimension, j => Names[j] == name);
        if (own.Length > 1)
            throw Refusal("which several parameters are called. Use indices, or WithNames.");
        if (own.Length == 1)
            return own;
        if (formula?.FindTerm(name) is { } term)
            return Array.FindAll(term.Coefficients, j => j >= 0);
        string nearest = Spelling.Suggest(name, Names.Concat(formula?.Terms.Select(other => other.Name) ?? []));
        throw Refusal($"but no parameter{(formula is null ? "" : " or term")} is called that.{nearest}");

        ArgumentException Refusal(string reason) => new($"{argument} has {Text.Quote(name)}, {reason}", argument);
    }

    private FormulaModel RequireFormula(string advice) =>
        formula
        ?? throw new NotSupportedException($"This needs all the coefficients of a model that was given by a formula. {advice}");
}
