namespace EmpiricalLikelihood;

public sealed partial class Likelihood
{
    /// <summary>
    /// Tests that all the parameters are equal. For group means this is a one-way analysis of variance that assumes neither
    /// normality nor equal spread. It has two sides, whatever the alternative.
    /// </summary>
    /// <exception cref="NotSupportedException">There is only one parameter, or there are more than two quantiles.</exception>
    public HypothesisTest TestEquality()
    {
        const string Advice = "Use Test, or ForIndependentSamples.";
        if (Dimension == 1)
            throw new NotSupportedException($"A test of equality needs at least two parameters. {Advice}");
        double[][] contrasts = [.. Comparisons.AgainstFirst().For(Names).Select(pair => pair.Contrast)];
        Procedure differences = Project(contrasts, Choices with { Alternative = Alternative.TwoSided });
        return Options.Finish(differences.Test(new double[contrasts.Length], Names, string.Join(" = ", Names)));
    }

    /// <summary>
    /// Simultaneous intervals and adjusted p-values. Each contrast has its own statistic, and all are referred to the distribution
    /// of the largest, so the level holds for the whole table.
    /// </summary>
    /// <param name="comparisons">The contrasts.</param>
    /// <param name="level">The confidence level, strictly between 0 and 1.</param>
    /// <exception cref="NotSupportedException">The calibration is F or Gaussian, or the method does not exist for a contrast.</exception>
    public Summary Compare(Comparisons comparisons, double level = 0.95)
    {
        Guard.Level(level, nameof(level));
        var (whole, named) = Guard.NotNull(comparisons, nameof(comparisons)).Term is { } term
            ? OfLevels(comparisons, term)
            : (procedure.Subject, comparisons.For(Names));
        double[][] contrasts = Array.ConvertAll(named, one => one.Contrast);
        double[] values = Choices.NullOf(contrasts.Length);
        Subject[] members = Array.ConvertAll(contrasts, contrast =>
        {
            Options.Cancellation.ThrowIfCancellationRequested();
            return whole.Project([contrast]);
        });

        // A contrast that the data leave open never rejects, and so takes no share of the level.
        int[] family = [.. Indices.Where(members.Length, k => !members[k].Estimand.Model.IsUndetermined).DefaultIfEmpty()];
        double[][] shared = Array.ConvertAll(family, k => contrasts[k]);
        Estimand[] estimands = Array.ConvertAll(family, k => members[k].Estimand);
        ReferenceDistribution largest = Calibration.Bind(
            new FamilyToCalibrate(procedure.Estimand, procedure.Space, shared, estimands, Method, Options, Choices.Side)
        );

        // A simulation has all the threads before the rows share them.
        largest.CriticalValue(level);
        SolverOptions rest = Options.ForStage(largest.IsSimulated ? SimulationPlan.ShareOfCall : 0, 1);
        SummaryRow[] rows = RowScheduler.Run(Model, members.Length, rest, (k, options) =>
        {
            var row = new TableRow(new(members[k], Choices with { Options = options }, largest), named[k].Name);
            return row.Summarize(level, values[k], showsTest: true);
        });
        string basis = $"n = {Text.Number(Model.SampleSize)} ({procedure.Label})";
        return new(rows, $"Simultaneous comparisons, {basis}; each adjusted p-value is of {Choices.DescribeNull()}");
    }

    /// <summary>The subject with any remark on a term, and some contrasts of that term's levels as contrasts of the coefficients.</summary>
    private (Subject, (string Name, double[] Contrast)[]) OfLevels(Comparisons comparisons, string name)
    {
        FormulaModel model = RequireFormula("Compare the parameters themselves, with no term named.");
        ModelTerm term = model.FindTerm(name)
            ?? throw Refusal($"no term is called that.{Spelling.Suggest(name, model.Terms.Select(other => other.Name))}");
        (string Name, double[] Contrast)[] levels =
                model.Levels(term) ?? throw Refusal("it has a number, and so no levels. Use factor(x) in the formula."),
            named = comparisons.For(Array.ConvertAll(levels, level => level.Name));
        double[][] ofLevels = Array.ConvertAll(levels, level => level.Contrast),
            contrasts = EquationModel.Compose(Array.ConvertAll(named, one => one.Contrast), ofLevels);
        Subject subject = procedure.Subject.Remarking(model.RemarkOnLevels(term));
        return (subject, [.. named.Zip(contrasts, (one, contrast) => (one.Name, contrast))]);

        ArgumentException Refusal(string reason) =>
            new($"comparisons is of {Text.Quote(name)}, but {reason}", nameof(comparisons));
    }
}
