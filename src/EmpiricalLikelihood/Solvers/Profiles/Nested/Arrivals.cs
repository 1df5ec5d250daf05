using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>The minima that a model's <see cref="RivalStarts"/> lead a branch to, one after another.</summary>
internal ref struct Arrivals(Branch branch, RayPoint incumbent, SolverOptions options)
{
    /// <summary>
    /// In white units. An adjusted statistic falls again towards infinity, so only minima this near count as reached from the
    /// estimate.
    /// </summary>
    private const double Nearby = 10;

    /// <summary>Above this risk a unit can turn the Jacobian over, and the wider search is worth its calls of the equations.</summary>
    private const double RuggedAbove = 2;

    private readonly ScratchRows scratch = ScratchRows.Rent();
    private RivalStarts starts = new(branch.Problem.Fit, options);
    private Detour? detour;

    /// <summary>Takes the branch to the next minimum at a distance. Returns false once there is none.</summary>
    public bool TryNext(double distance)
    {
        var (fit, reach) = (branch.Problem.Fit, branch.Problem.Model.IsAugmented ? Nearby : double.MaxValue);
        if (!branch.Problem.MayHaveRivals || distance > reach)
            return false;

        Span<double> factors = scratch.Take(fit.Units.Count, 1)[0].Slice(0, fit.Units.Count);
        bool isRugged = new Incumbent(fit, default, incumbent, isRugged: false).CountRisks(RuggedAbove) > 0;
        for (factors.Fill(1); starts.TryNext(new(fit, default, incumbent, isRugged), factors); factors.Fill(1))
        {
            detour ??= Detour.Rent(branch.Problem, options);
            if (detour.Lead(branch, factors, distance) && Vectors.Length(branch.Point.Nuisance) <= reach)
                return true;
        }
        return false;
    }

    public readonly void Dispose()
    {
        detour?.Dispose();
        scratch.Dispose();
    }
}
