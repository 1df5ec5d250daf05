namespace EmpiricalLikelihood.Calibrations;

/// <summary>The warning that goes with a reference distribution from large-sample theory.</summary>
internal static class SmallSample
{
    /// <summary>With fewer rows an equation, the theory undercovers even for normal data.</summary>
    private const double FewRows = 5;

    /// <summary>Null if the sample is large enough.</summary>
    public static string? Remark(Model model, string calibration)
    {
        var (rows, equations) = model.Support;
        if (rows / equations >= FewRows)
            return null;
        string?[] terms =
        [
            rows == model.SampleSize ? null : $"effective n = {Text.Number(rows, 3)}",
            equations == model.Dimension ? null : Text.Of($"d = {equations} equations"),
        ];
        string meaning = string.Join(", ", terms.OfType<string>());
        return $"n/d = {Text.Number(rows / equations, 3)} is below {Text.Number(FewRows)}{(meaning.Length > 0 ? $" ({meaning})" : "")}, "
            + $"where {calibration} calibration undercovers. Use Calibration.Automatic().";
    }
}
