namespace EmpiricalLikelihood.Models;

/// <summary>
/// Contrasts of which some rest on rows that the model fits exactly, such as the one row of a category. They have an estimate, but
/// the data rule out no value. The other parameters can still be profiled from here.
/// </summary>
internal sealed class ExactFitModel(FittedEquations source, double[][] own, WhiteCoordinates coordinates)
    : UndeterminedModel(source.Sample, coordinates)
{
    public override int EquationCount => source.Fit.Equations.Count;

    public override string Reason
    {
        get
        {
            int[] rows = source.Fit.HasDependentEquations ? [.. source.Fit.ExactUnits.Units.Select(Sample.Place)] : [];
            string levels = Sample.Parts.LevelsWithout(Enumerable.Range(0, Sample.Rows.Count).Select(Sample.Place).Except(rows))
                is [_, ..] named
                ? $" They include the whole level {Text.List(named)}. If that is truly constant, as a rate of 0 can be, use ForGroupMeans."
                : "";
            return rows.Length == 0
                ? "A parameter is a function of the others on these data, which say nothing of its own error."
                : $"A parameter rests on {Sample.Noun} that the model fits exactly (counted from 0: {Text.List(rows)}), "
                    + $"such as a category {(Sample.Noun == "rows" ? "with one row or one value" : "that is in only one")}, so the data say nothing of its error.{levels}";
        }
    }

    public override string Name(int parameter) => source.Fit.Equations.Name(parameter);

    /// <summary>The coordinates are not white, but the fit knows how the other rows move the estimate.</summary>
    public override double[][] CovarianceRoot()
    {
        Equations equations = source.Fit.Equations;
        double[] root = Matrices.Product(equations.Gain, source.Fit.Root, equations.Parameters);
        Vectors.Scale(root, WhiteError, root);
        return Array.ConvertAll(own, contrast => Matrices.Product(contrast, root, contrast.Length));
    }

    public override SampleModel Project(double[][] contrasts) => EquationModel.Of(source, EquationModel.Compose(contrasts, own));

    public override Func<double[], double[]?> CreateEstimator() => new EquationRefitter(source).Estimate;

    public override SampleModel Refit(Sample sample) => EquationModel.Of(sample, source.Fitter);

    public override SampleModel SumWithin(Grouping grouping) => SummedFit.Model(source.Fit, grouping);

    public override WeightedRows EstimatingValues() => SummedFit.Values(source.Fit);

    public override Func<double[], SampleModel?> CreateSampleRefitter() => _ => null;

    public override Func<double[], Model?> CreateRefitterToProject() => new EquationRefitter(source).Of(own);
}
