using MathNet.Numerics;

namespace EmpiricalLikelihood.Data;

/// <summary>Notices a table that was likely not read as it was meant, and says so in a formula's remarks and errors.</summary>
internal static class FormulaChecks
{
    /// <summary>The most by which single precision rounds a number, as a share of it.</summary>
    private const double SingleRounding = 6e-8;

    /// <summary>A column whose range is less than this many roundings has lost enough to bias a slope.</summary>
    private const double LeastRange = 500;

    /// <summary>Fits a formula's matrix. If that fails, tries again without the coefficients that its levels leave open, or else names a likely cause.</summary>
    public static T Explaining<T>(Formula formula, Dataset data, Func<ModelMatrix, T> fit)
    {
        ModelMatrix? matrix = null;
        try
        {
            try
            {
                return fit(matrix = ModelMatrix.Of(formula, data, nameof(data)));
            }
            catch (ArgumentException failure)
                when (Failure.IsAbsence(failure) && matrix is not null && Aliasing.Reduce(matrix, data) is { } reduced)
            {
                return fit(reduced);
            }
        }
        catch (Exception failure)
            when (failure is ArgumentException or NonConvergenceException
                && TextRemarks(formula, data).FirstOrDefault() is { } remark
            )
        {
            string argument = (failure as ArgumentException)?.ParamName ?? nameof(data);
            throw Failure.Degenerate($"{remark} As it is: {Failure.Cause(failure)}", argument);
        }
    }

    /// <summary>What every result should say; some are null.</summary>
    public static IEnumerable<string?> Remarks(ModelMatrix matrix, Dataset data)
    {
        Formula formula = matrix.Formula;
        string[] empty = [.. matrix.Terms.SelectMany(term => term.Empty.Select(cell => ModelTerm.NameOf(term.Codings, cell)))];
        return
        [
            data.Remark,
            formula.Remark,
            matrix.Redundant.Length == 0
                ? null
                : $"{(empty.Length == 0 ? "The formula makes" : $"No row has {Text.List(empty)}, which makes")} {Text.List(matrix.Redundant)} redundant, so the model has no such coefficient.",
            .. TextRemarks(formula, data),
            .. matrix
                .Categories.Append(formula.Absorbed)
                .OfType<string>()
                .Select(column => data.Categories(column, nameof(data)).Remark($"column {Text.Quote(column)}")),
            .. matrix
                .Codings.Select(coding => coding.Variable)
                .Concat(formula.Response)
                .SelectMany(variable => variable.Sources)
                .Distinct()
                .Where(column => IsCoarse(data, column))
                .Select(column =>
                    $"Column {Text.Quote(column)} is in single precision, and its spread is near its rounding, so the results may be biased.{Dataset.ReadAgain}"
                ),
        ];
    }

    /// <summary>How far single precision may have moved each predictor that is a column as it stands; empty if it has moved none.</summary>
    public static double[] Rounding(ModelMatrix matrix, Dataset data)
    {
        var rounding = new double[matrix.Slopes];
        foreach (ModelTerm term in matrix.Terms)
        {
            if (term.Codings is [{ Levels: null, Variable.Expression: null } number])
                rounding[term.Coefficients[0] - matrix.Names.Length + matrix.Slopes] = RoundingOf(data, number.Column);
        }

        return Array.Exists(rounding, size => size > 0) ? rounding : [];
    }

    /// <summary>Small whole numbers are exact.</summary>
    private static double RoundingOf(Dataset data, string column) =>
        data.IsSingle(column)
        && data.Numbers(column, nameof(data)) is var values
        && Array.Exists(values, value => value % 1 != 0 || Math.Abs(value) >= Cell.LeastRoundedSingle)
            ? SingleRounding * values.Max(Math.Abs)
            : 0;

    private static bool IsCoarse(Dataset data, string column) =>
        RoundingOf(data, column) is var rounding and > 0
        && data.Numbers(column, nameof(data)) is var values
        && values.Max() - values.Min() < LeastRange * rounding;

    private static IEnumerable<string> TextRemarks(Formula formula, Dataset data) =>
        from variable in formula.Terms.SelectMany(term => term).Distinct()
        where variable is { Role: Role.Plain, Expression: null }
        let advice = data.AdviceOnText(variable.Column)
        where advice != ""
        select $"Column {Text.Quote(variable.Column)} was taken for a category, which factor(x) would confirm.{advice}";
}
