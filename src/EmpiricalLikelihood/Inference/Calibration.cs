using EmpiricalLikelihood.Inference;
using EmpiricalLikelihood.Models;

namespace EmpiricalLikelihood;

/// <summary>Which distribution turns a statistic into p-values and critical values. Immutable.</summary>
public sealed class Calibration
{
    private static readonly Calibration Limit =
        new("chi-square", (model, _, _) => new ChiSquareReference(model.Dimension, model.SampleSize / model.EquationCount));

    private readonly string name;
    private readonly Func<Model, LikelihoodMethod, SolverOptions, Reference> bind;

    private Calibration(string name, Func<Model, LikelihoodMethod, SolverOptions, Reference> bind) => (this.name, this.bind) = (name, bind);

    /// <summary>The chi-square limit, with one degree of freedom a parameter. It is the default, as in the paper.</summary>
    public static Calibration ChiSquare() => Limit;

    /// <summary>The calibration's name.</summary>
    public override string ToString() => name;

    /// <summary>Refuses at once what it cannot calibrate, but leaves any simulation until it is needed.</summary>
    internal Reference Bind(Model model, LikelihoodMethod method, SolverOptions options) => bind(model, method, options);
}
