using EmpiricalLikelihood.Models;

namespace EmpiricalLikelihood.Calibrations;

/// <summary>The statistic whose distribution is wanted.</summary>
internal sealed record StatisticToCalibrate(Model Model, LikelihoodMethod Method, SolverOptions Options)
{
    /// <summary>
    /// The same statistic for a simulated sample's model; NaN if there is no model, or the method does not exist on it.
    /// </summary>
    public double StatisticOf(Model? simulated, double[] theta) =>
        simulated is not null && Method.ExistsFor(simulated) ? Method.Bind(simulated).Statistic(theta, Options) : double.NaN;
}
