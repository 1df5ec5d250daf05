namespace EmpiricalLikelihood.Models;

/// <summary>
/// Contrasts of which some rest on rows that the model fits exactly, such as the one row of a category. They have an estimate, but
/// the data rule out no value. The other parameters can still be profiled from here.
/// </summary>
internal sealed class UndeterminedModel(FittedEquations source, double[][] own, WhiteCoordinates coordinates)
    : SampleModel(source.Sample, coordinates)
{
    /// <summary>Enough to find the part of the data at fault.</summary>
    private const int MaxRowsNamed = 8;

    public override int EquationCount => source.Fit.Equations.Count;

    public override bool IsUndetermined => true;

    public override string Remark => $"{Reason} Its interval is the whole line, and its test accepts every value.";

    public string Reason
    {
        get
        {
            int[] rows = source.Fit.HasDependentEquations ? [.. source.Fit.ExactUnits.Units.Select(Sample.Place)] : [];
            return rows.Length == 0
                ? "A parameter is a function of the others on these data, which say nothing of its own error."
                : $"A parameter rests on {Sample.Noun} that the model fits exactly (counted from 0: {string.Join(", ", rows.Take(MaxRowsNamed))}{(rows.Length > MaxRowsNamed ? " and more" : "")}), "
                    + $"such as a category {(Sample.Noun == "rows" ? "with one row or one value" : "that is in only one")}, so the data say nothing of its error.";
        }
    }

    public override string Name(int parameter) => source.Fit.Equations.Name(parameter);

    public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null) =>
        FindOnRay(theta, RayTarget.At(0), options, details).Value;

    public override RayPoint FindOnRay(
        ReadOnlySpan<double> direction,
        in RayTarget target,
        SolverOptions options,
        StatisticDetails? details = null
    )
    {
        if (Dimension > 1)
        {
            throw new NotSupportedException(
                $"{Reason} There is no joint test or region with it. Use Profile to leave it out, or Summary."
            );
        }
        details?.SetGradient(stackalloc double[] { 0 });
        if (details is { WantsWeights: true })
        {
            details.Weights = [.. Enumerable.Range(0, Sample.Rows.Count).Select(i => Sample.Rows.Weight(i) / SampleSize)];
            details.Multiplier = new double[EquationCount];
        }
        return target.OnPlateau(0);
    }

    /// <summary>The coordinates are not white, but the fit knows how the other rows move the estimate.</summary>
    public override double[][] CovarianceRoot()
    {
        Equations equations = source.Fit.Equations;
        double[] root = Matrices.Product(equations.Gain, source.Fit.Root, equations.Parameters);
        Vectors.Scale(root, WhiteError, root);
        return Array.ConvertAll(own, contrast => Matrices.Product(contrast, root, contrast.Length));
    }

    public override LikelihoodRatio Augment(PseudoRow[] extra) => this;

    public override SampleModel Project(double[][] contrasts) => EquationModel.Of(source, EquationModel.Compose(contrasts, own));

    public override Func<double[], double[]?> CreateEstimator() => new EquationRefitter(source).Estimate;

    public override SampleModel Refit(Sample sample) => EquationModel.Of(sample, source.Fitter);

    public override SampleModel SumWithin(Grouping grouping) => SummedFit.Model(source.Fit, grouping);

    public override WeightedRows EstimatingValues() => SummedFit.Values(source.Fit);

    public override Func<double[], SampleModel?> CreateSampleRefitter() => _ => null;

    public override Func<double[], Model?> CreateRefitterToProject()
    {
        var refitter = new EquationRefitter(source);
        return frequencies => refitter.Refit(frequencies, own);
    }
}
