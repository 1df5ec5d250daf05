namespace EmpiricalLikelihood.Calibrations;

/// <summary>The warnings that a result rests on too little for large-sample theory.</summary>
internal static class SmallSample
{
    /// <summary>With fewer units behind a quantity, a 5% test errs over 10% of the time. A normal mean of 15 or a slope in 50 rows seldom has so few.</summary>
    public const double FewUnits = 7;

    /// <summary>How a remark on few units begins.</summary>
    private const string Opening = "The result rests on";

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

    /// <summary>Whether few units stand behind a quantity, although n is over twice as many.</summary>
    public static bool HidesFewUnits(Model model) => model.FewestUnits < Math.Min(FewUnits, model.EffectiveSampleSize / 2);

    /// <summary>Null if enough units stand behind every parameter, or if the sample is so small that <see cref="Remark"/> says it all.</summary>
    public static string? RemarkOnUnits(Model model, bool isAutomatic)
    {
        bool isNeeded = isAutomatic
            ? !model.HasUnseenOutcome && HidesFewUnits(model)
            : !(model.FewestUnits >= FewUnits) && Remark(model, "") is null;
        if (!isNeeded)
            return null;

        string noun = model.Parts.Select(sample => sample.Sample.Noun).FirstOrDefault(noun => noun != "rows") ?? "rows",
            cause = model.HasUnseenOutcome
                ? "a proportion with no successes or no failures"
                : $"very few {noun} in effect, as with a rare level or a few large values";
        return isAutomatic
            ? $"{Opening} {cause}, so it is only as reliable as Student's t is for them. More of those are needed."
            : $"{Opening} {cause}, so it is likely too confident. Use Calibration.Automatic().";
    }

    /// <summary>A table's remarks, each said once. One on few units names its rows, unless it is on all.</summary>
    public static IEnumerable<string> OnceEach((string Name, IEnumerable<string> Remarks)[] rows) =>
        from row in rows
        from remark in row.Remarks.Distinct()
        group row.Name by remark into names
        select names.Key.StartsWith(Opening, StringComparison.Ordinal) && names.Count() < rows.Length
            ? $"{names.Key} This concerns {Text.List([.. names])}."
            : names.Key;
}
