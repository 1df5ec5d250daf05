namespace EmpiricalLikelihood.Models;

/// <summary>With extra equations, the estimate is the least minimum of the statistic. Descents start at and around GMM's estimates.</summary>
internal sealed class MinimumSearch(FailedStarts failures)
{
    /// <summary>GMM estimates within this white distance of each other lead to the same minima.</summary>
    private const double SameCentre = 1e-2;

    /// <summary>
    /// Descents also start this far along each white axis. That is far outside the region if the data identify θ well, but it is
    /// where the rivals are if they do not: with weak instruments, these find a lower minimum in 1 sample in 50.
    /// </summary>
    private static readonly double[] RivalDistances = [1, -1];

    /// <summary>In a small sample such a start is often outside the hull. It is then drawn halfway in, up to this many tries.</summary>
    private const int MaxTries = 3;

    private readonly List<UserEquations> centres = [];

    public EquationFit? Run(IEnumerable<UserEquations> starts) => starts.Select(From).FirstOrDefault(fit => fit is not null);

    private static bool IsNear(UserEquations centre, double[] theta)
    {
        double[] phi = [.. theta.Zip(centre.Origin, (value, origin) => value - origin)];
        return Vectors.Length(LuFactors.Divide(centre.Gain, phi)[0]) < SameCentre;
    }

    /// <summary>Powers, products and scales give rival minima at other signs, so each parameter is also tried with its sign changed.</summary>
    private static IEnumerable<UserEquations> GmmEstimates(UserEquations start)
    {
        UserEquations first = GaussNewton.From(start).End;
        yield return first;
        for (int k = 0; k < first.Parameters; k++)
        {
            double[] flipped = [.. first.Origin.Select((value, j) => j == k ? -value : value)];
            if (NaturalUnits.At((UserEquations)start.Exploring(), flipped) is { } other)
                yield return GaussNewton.From(other).End;
        }
    }

    private static Descent Rival(Equations equations, double[] phi)
    {
        Descent descent = Descent.From(equations, [.. phi]);
        for (int tries = 1; tries < MaxTries && descent.Minimum.Outcome == Outcome.OutsideHull; tries++)
            descent = Descent.From(equations, Array.ConvertAll(phi, part => part / (1 << tries)));
        return descent;
    }

    private EquationFit? From(UserEquations start) =>
        Descent.Least(GmmEstimates(start).SelectMany(DescentsAround)) is { } least
            ? failures.Accept(EstimateChecks.RegularFit(((UserEquations)least.Equations).Move(least.Phi), least.Minimum.Value))
            : null;

    private IEnumerable<Descent> DescentsAround(UserEquations gmm)
    {
        bool isKnown = centres.Exists(centre => IsNear(centre, gmm.Origin));
        if (isKnown || failures.Accept(EstimateChecks.RegularFit(gmm)) is not { } fit)
            yield break;

        centres.Add((UserEquations)fit.Equations);
        var first = Descent.FromAnywhere(fit.Equations, [.. fit.Centre]);
        failures.Add(first.Minimum.Outcome != Outcome.Stalled);
        yield return first;
        foreach (double[] phi in Descent.StartsAround(fit.Centre, RivalDistances))
            yield return Rival(fit.Equations.Exploring(), phi);
    }
}
