using EmpiricalLikelihood.Models;

namespace EmpiricalLikelihood.Calibrations;

/// <summary>The distribution that one likelihood's statistic is referred to. Thread-safe.</summary>
internal abstract class ReferenceDistribution
{
    /// <summary>Something that every result from this distribution should say.</summary>
    public virtual string? Remark => null;

    public virtual bool IsSimulated => false;

    public virtual int SingularResamples => 0;

    public abstract double PValue(double statistic);

    /// <summary>The largest statistic that a test at 1 − level does not reject.</summary>
    public abstract double CriticalValue(double level);
}

/// <summary>The large-sample limit of every method.</summary>
/// <param name="degrees">The degrees of freedom.</param>
/// <param name="model">The model, whose n/d the paper calls the effective sample size.</param>
internal sealed class ChiSquareReference(int degrees, Model model) : ReferenceDistribution
{
    public override string? Remark =>
        model.SampleSize / model.EquationCount is var ratio and < 5
            ? $"n/d = {Text.Number(ratio, 3)} is below 5{(model.EquationCount > degrees ? Text.Of($" (d = {model.EquationCount} equations)") : "")}, "
                + "where chi-square calibration undercovers. Use Calibration.Automatic()."
            : null;

    public override double PValue(double statistic) => TailProbabilities.ChiSquare(degrees, statistic).Upper;

    public override double CriticalValue(double level) => TailProbabilities.ChiSquareQuantile(degrees, level);
}

/// <summary>Hotelling's T²: d(n − 1)/(n − d) times F(d, n − d).</summary>
internal sealed class FReference(int d, double n) : ReferenceDistribution
{
    public override double PValue(double statistic) => TailProbabilities.F(d, n - d, statistic / (n - 1)).Upper;

    public override double CriticalValue(double level) =>
        TailProbabilities.Quantile(x => TailProbabilities.F(d, n - d, x / (n - 1)), level);
}
