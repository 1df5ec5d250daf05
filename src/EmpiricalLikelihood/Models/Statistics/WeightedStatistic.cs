namespace EmpiricalLikelihood.Models;

/// <summary>An estimate as a function of the rows' weights. A new statistic needs only <see cref="Evaluate"/>. Immutable.</summary>
internal abstract class WeightedStatistic(int rows, string argument, params string[] names)
{
    public int Rows => rows;

    /// <summary>The argument that errors about it name.</summary>
    public string Argument => argument;

    public string[] Names => names;

    /// <summary>The parameters, as linear functions of what <see cref="Evaluate"/> writes.</summary>
    public virtual double[][] Contrasts => Matrices.Rows(Matrices.Diagonal(names.Length, 1), names.Length);

    /// <summary>Influence values no larger than this are rounding error.</summary>
    public virtual double Rounding => 1e-12;

    /// <summary>If there are no derivatives, the share of the weight that a difference moves to one unit; otherwise 0.</summary>
    public virtual double DifferenceStep => 0;

    /// <summary>Returns false if there is no estimate for these weights.</summary>
    /// <param name="weights">One a row, at least 0, with sum 1. They must not be changed.</param>
    /// <param name="estimate">Receives the estimate. It holds that for nearby weights, or zeros.</param>
    /// <param name="gradients">Receives a column of derivatives in the weights for each value, but for a constant.</param>
    public abstract bool Evaluate(double[] weights, double[] estimate, WeightedRows gradients);

    /// <summary>Throws if the rows of positive weight cannot answer the question, and returns any remark on them.</summary>
    public virtual string? Check(double[] weights) => null;

    /// <summary>
    /// For an estimate that no weights can move, the rows that count as trials of an outcome that none had, how far that outcome would
    /// move it, and what share of the trials those rows stand for; null if there is no such bound.
    /// </summary>
    public virtual (Func<int, bool> IsTrial, double Reach, double Share)? Boundary(double[] weights, double estimate) => null;

    /// <summary>Why a parameter has no influence values of its own, as a sentence.</summary>
    public virtual string NoSpread(int parameter) =>
        $"No weights on the units move {names[parameter]} on its own, so the data say nothing of its error.";

    /// <summary>Why there is no estimate, given what <see cref="Evaluate"/> last wrote.</summary>
    public virtual string NoEstimate(double[] estimate) => $"The rows of positive weight give no {names[0]}.";
}
