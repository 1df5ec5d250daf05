namespace EmpiricalLikelihood.Calibrations;

/// <summary>The statistic whose distribution is wanted.</summary>
/// <param name="Model">The model.</param>
/// <param name="Method">The method.</param>
/// <param name="Options">The solvers' options.</param>
/// <param name="Side">0 for the statistic itself. Otherwise it has the sign of side · (estimate − θ), so that one side is rejected.</param>
internal sealed record StatisticToCalibrate(Model Model, LikelihoodMethod Method, SolverOptions Options, int Side = 0)
{
    /// <summary>A statistic with the sign that a side gives it, for an estimate that is above θ by so much.</summary>
    public static double Signed(double statistic, int side, double excess) => side * excess < 0 ? -statistic : statistic;

    /// <summary>The same statistic for a simulated sample's model; NaN if there is no model, or the method does not exist on it.</summary>
    public double StatisticOf(Model? simulated, double[] theta)
    {
        if (simulated is null || !Method.ExistsFor(simulated))
            return double.NaN;
        try
        {
            double statistic = Method.Bind(simulated).Statistic(theta, Options);
            return Side == 0 ? statistic : Signed(statistic, Side, simulated.ExcessOver(theta[0]));
        }
        catch (Exception exception) when (Failure.IsAbsence(exception))
        {
            // The caller's function does not exist where this resample needs it.
            return double.NaN;
        }
    }
}
