using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>A profile as the least statistic over nuisance coordinates. Immutable.</summary>
internal sealed class NestedProblem
{
    private readonly Lazy<bool> isLocal;
    private Survey? survey;

    /// <param name="fit">The model.</param>
    /// <param name="basis">The change in φ for each white coordinate, the kept ones first.</param>
    /// <param name="kept">How many are kept.</param>
    /// <param name="extra">The pseudo-observations, if any.</param>
    /// <param name="rises">Whether the original profile is known to rise along every ray.</param>
    public NestedProblem(EquationFit fit, double[] basis, int kept, PseudoRow[] extra, bool rises)
    {
        (Fit, Kept) = (fit, kept);
        Model = new(fit.Equations, fit.Units, fit.Centre, basis, fit.IndependentEquations, extra);
        Baseline = Model.IsAugmented && fit.Minimum > 0 ? StatisticMinimizer.AtCentre(Model) : fit.Minimum;

        // An adjusted statistic can fall again where the original is infinite. With nuisance parameters it does so almost
        // everywhere, as they run off, and such a fall does not count.
        MayFall = !rises || (Model.IsAugmented && !IsConvex && !HasNuisance);
        isLocal = new(
            () => Kept == 1 && HasNuisance && (Model.IsAugmented || (!IsConvex && !Polynomials.Describe(Sweep.Thin(Model)))),
            LazyThreadSafetyMode.PublicationOnly
        );
    }

    public EquationFit Fit { get; }

    public Parametrization Model { get; }

    /// <summary>The model without its pseudo-observations.</summary>
    public Parametrization Original => Model.IsAugmented ? Model with { Extra = [] } : Model;

    public int Kept { get; }

    /// <summary>The statistic at the estimate, from which the profile is measured.</summary>
    public double Baseline { get; }

    public bool HasNuisance => Model.Coordinates > Kept;

    /// <summary>Whether the profile may fall again farther out along a ray.</summary>
    public bool MayFall { get; }

    /// <summary>Whether the nuisance parameters may run off, or to the edge of their domain, with no hull to stop them.</summary>
    public bool MayRunOff => HasNuisance && Model.IsAugmented;

    /// <summary>Whether the nuisance parameters may have several local minima.</summary>
    public bool MayHaveRivals => HasNuisance && !IsConvex;

    /// <summary>
    /// Whether this is a single quantity whose minima count only if they are joined to the estimate. Unless the equations are
    /// polynomials, nuisance parameters can reach others that say nothing of the data: between any two rows' poles, and for an
    /// adjusted statistic wherever one row dwarfs the others.
    /// </summary>
    public bool IsLocal => isLocal.Value;

    /// <summary>Whether a branch counts as the highest that it has been on the way, so that every confidence set is an interval.</summary>
    public bool NeverFalls => MayRunOff && Kept == 1;

    private bool IsConvex => Fit.Equations.Landscape == Landscape.Convex;

    /// <summary>The tracks of a single quantity along a direction; none if its profile is not this low anywhere else.</summary>
    public IReadOnlyList<Track> TracksBelow(double level, ReadOnlySpan<double> direction, SolverOptions options) =>
        Kept == 1 && (NeverFalls ? MayHaveRivals && Sweep.IsSmall(Fit.Units) : MayFall)
            ? (survey ??= new(this, options)).TracksBelow(level, direction[0], options)
            : [];

    /// <summary>The error for a point whose statistic is below that of the estimate.</summary>
    public Exception BeatenAt(ReadOnlySpan<double> x, double statistic)
    {
        double[] theta = Matrices.Product(Fit.Equations.Gain, Model.Phi(x));
        Vectors.AddScaled(Fit.Equations.Origin, 1, theta);
        return Failure.NotConverged(
            "The search for the estimate",
            $"it ended at a local minimum, where the statistic is {Text.Number(Baseline)}. It is {Text.Number(statistic)} at "
                + $"theta = {Text.Vector(theta, 12)}: use that as the start."
        );
    }
}
