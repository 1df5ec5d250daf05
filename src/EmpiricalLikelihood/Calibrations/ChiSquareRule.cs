using EmpiricalLikelihood.Models;

namespace EmpiricalLikelihood.Calibrations;

/// <summary>Chi-square with one degree of freedom a parameter.</summary>
internal sealed record ChiSquareRule : CalibrationRule
{
    public override string Label => "chi-square";

    public override ReferenceDistribution Bind(StatisticToCalibrate subject) =>
        new ChiSquareReference(subject.Model.Dimension, subject.Model);
}

/// <summary>The large-sample limit of every method: equation (2.4) for the original, and Theorem 3.2 for the extended.</summary>
/// <param name="degrees">The degrees of freedom.</param>
/// <param name="model">The model, whose n/d the paper calls the effective sample size.</param>
internal sealed class ChiSquareReference(int degrees, Model model) : ReferenceDistribution
{
    /// <summary>With fewer rows an equation, the limit undercovers even for normal data.</summary>
    private const double FewRows = 5;

    public override string? Remark
    {
        get
        {
            double rows = model.SampleSize / model.EquationCount;
            if (rows >= FewRows)
                return null;
            string equations = model.EquationCount > degrees ? Text.Of($" (d = {model.EquationCount} equations)") : "";
            return $"n/d = {Text.Number(rows, 3)} is below {Text.Number(FewRows)}{equations}, "
                + "where chi-square calibration undercovers. Use Calibration.Automatic().";
        }
    }

    public override double PValue(double statistic) => TailProbabilities.ChiSquare(degrees, statistic).Upper;

    public override double CriticalValue(double level) => TailProbabilities.ChiSquareQuantile(degrees, level);
}
