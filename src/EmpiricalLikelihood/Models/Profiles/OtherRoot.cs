namespace EmpiricalLikelihood.Models;

/// <summary>A low point of one quantity's profile that is not joined to the estimate, round which a set can have another piece.</summary>
/// <param name="Phi">The parameters there.</param>
/// <param name="Distance">The quantity's white coordinate.</param>
/// <param name="Statistic">The profile there.</param>
/// <param name="Doubts">What a result that rests on it should say.</param>
internal sealed record OtherRoot(double[] Phi, double Distance, double Statistic, Doubts Doubts)
{
    /// <summary>The white distance that stands for infinity.</summary>
    private const double Far = 1e4;

    /// <summary>A profile passes through infinity if it differs there by less than this on the two sides.</summary>
    private const double SameLimit = 0.1;

    /// <summary>A root within this many standard errors of the estimate, or of another, is that one.</summary>
    private const double SameRoot = 0.01;

    /// <summary>A start that has not settled after so many steps is running off.</summary>
    private const int MaxSteps = 15;

    /// <summary>However many rows there are, the signs of a model of two parameters are all tried.</summary>
    private const int LeastReflections = 3;

    public bool IsAtInfinity => Math.Abs(Distance) > Far / 2;

    /// <summary>
    /// Equations that are linear in θ, as those of a ratio or of instruments are, have the same statistic at both infinities. And powers
    /// and products have roots at other signs.
    /// </summary>
    public static OtherRoot[] Of(EquationModel model, ProfileProblem problem)
    {
        List<OtherRoot> roots = [];
        if (AtInfinity(model, problem, 1) is { } above && AtInfinity(model, problem, -1) is { } below)
            roots.AddRange(Math.Abs(above.Statistic - below.Statistic) < SameLimit ? [above, below] : []);
        int starts = Math.Max(LeastReflections, ProfileProblem.AffordableStarts(problem.Work));
        foreach (double[] phi in Reflections(model.Fit).Take(starts))
        {
            if (Settle(problem, phi, new(), RayTarget.At(0), Doubts.OtherRoot) is { } root && IsNew(root.Distance))
                roots.Add(root);
        }
        return [.. roots];

        bool IsNew(double distance) =>
            roots.Select(root => root.Distance).Append(0).All(other => Math.Abs(other - distance) > SameRoot * model.WhiteError);
    }

    private static OtherRoot? AtInfinity(EquationModel model, ProfileProblem problem, int side)
    {
        var phi = new double[problem.Centre.Length];
        model.Axes.WritePhi([side], Far, phi);
        return Settle(problem, phi, new Constraints().Along([side]), RayTarget.At(Far), Doubts.None);
    }

    /// <summary>The estimate with one parameter's sign changed, and then with all of them.</summary>
    private static IEnumerable<double[]> Reflections(EquationFit fit)
    {
        var (p, gain) = (fit.Centre.Length, new LuFactors());
        if (fit.Equations.Origin.Length < p || !gain.Factor(fit.Equations.Gain, p))
            yield break;
        double[] theta = fit.Theta;
        for (int changed = 0; changed < (p > 1 ? p + 1 : 1); changed++)
        {
            double[] phi = [.. theta.Select((value, k) => k == changed || changed == p ? -2 * value : 0)];
            gain.Solve(phi);
            Vectors.AddScaled(fit.Centre, 1, phi);
            yield return phi;
        }
    }

    /// <summary>The minimum that a start leads to, unless it is far out. Where steps are dear, a reflection must be a root already.</summary>
    private static OtherRoot? Settle(ProfileProblem problem, double[] phi, Constraints held, RayTarget target, Doubts doubts)
    {
        using var search = NewtonSearch.Rent();
        ParameterIterate iterate = search.Add<ParameterIterate>(problem, SolverOptions.Default, isExploring: true);
        bool isLow =
            iterate.StartAt(phi)
            && !ProfileResult.IsFarOut(iterate.Statistic / ProfileResult.RivalRatio, 1)
            && (held.Ray.Length > 0 || iterate.Statistic < SameLimit || ProfileProblem.AffordableStarts(problem.Work) > 0)
            && search.Solve(held, target, SolverOptions.Default.StoppingRule() with { MaxIterations = MaxSteps }).IsConverged
            && !ProfileResult.IsFarOut(iterate.Statistic, 1);
        return isLow ? new(iterate.Phi.ToArray(), iterate.Position[0], iterate.Statistic, doubts) : null;
    }
}
