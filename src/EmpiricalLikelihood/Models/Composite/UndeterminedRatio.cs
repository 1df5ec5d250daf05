namespace EmpiricalLikelihood.Models;

/// <summary>
/// The statistic of quantities that rest on a parameter which the data do not determine. That parameter moves at no cost, so no
/// search can say where it is. A quantity that it alone takes through every value is undetermined too. Others are refused.
/// </summary>
internal sealed class UndeterminedRatio(CompositeProblem problem, UndeterminedModel cause) : LikelihoodRatio
{
    /// <summary>The parameter moves to sinh(k · spacing) standard errors: by steps short enough to show a pole, and out to 1e60.</summary>
    private const double Spacing = 0.5;

    private const int Steps = 278;

    /// <summary>Whether one undetermined parameter takes a single quantity through every value, as the others stay where they are.</summary>
    public static bool TakesEveryValue(CompositeModel model) =>
        model.Dimension == 1
        && Indices
            .Where(model.Parts.Count, j => model.Parts[j] is UndeterminedModel { Dimension: 1 })
            .Any(j => new PoleCounter(model, 1).SpansEveryValue(Path(model, j, -1), Path(model, j, 1)));

    public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null)
    {
        RequireEveryValue();
        if (details is not null)
        {
            problem.Explain(new double[problem.Composition.Parameters], 0, options, details);
            details.Preimage = null;
        }
        return 0;
    }

    public override double BoundaryDistance(ReadOnlySpan<double> direction, double level, SolverOptions options)
    {
        RequireEveryValue();
        return double.PositiveInfinity;
    }

    public override ValueRange[] Set(Model model, double level, int side, SolverOptions options)
    {
        RequireEveryValue();
        return [ValueRange.Whole];
    }

    private static IEnumerable<double[]> Path(CompositeModel model, int j, int side)
    {
        SampleModel sample = model.Composition.Samples[j];
        for (int k = 1; k <= Steps; k++)
        {
            double[] theta = [.. model.Linear.Anchor];
            double distance = side * sample.WhiteError * Math.Sinh(k * Spacing);
            theta[model.Composition.Start(j)] += sample.Coordinates.Displacement([distance])[0];
            yield return theta;
        }
    }

    private void RequireEveryValue()
    {
        if (problem.Model.IsUndetermined)
            return;
        string refusal =
            problem.Model.Dimension > 1
                ? "There is no joint test or region with it. Use Profile to leave it out, or Summary or Compare."
                : "Its own region has no end, so the function's range cannot be found. Use a function that leaves it out.";
        throw Failure.MarkAbsence(new NotSupportedException($"{cause.Reason} {refusal}"));
    }
}
