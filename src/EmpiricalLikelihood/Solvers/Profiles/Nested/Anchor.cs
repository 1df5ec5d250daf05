namespace EmpiricalLikelihood.Solvers;

/// <summary>A point from which to look for a branch of the profile of a single quantity.</summary>
/// <param name="Side">−1 or 1.</param>
/// <param name="Distance">How far from the estimate on that side.</param>
/// <param name="Nuisance">The nuisance coordinates.</param>
internal sealed record Anchor(int Side, double Distance, double[] Nuisance)
{
    public double[] Coordinates => [Side * Distance, .. Nuisance];

    /// <summary>The same point reflected through the estimate.</summary>
    public Anchor Opposite => new(-Side, Distance, Array.ConvertAll(Nuisance, value => -value));

    public static Anchor At(int side, BranchPoint point) => new(side, point.Distance, point.Nuisance.ToArray());

    public static Anchor At(double[] coordinates) =>
        new(coordinates[0] < 0 ? -1 : 1, Math.Abs(coordinates[0]), [.. coordinates.Skip(1)]);

    /// <summary>Takes a branch to the minimum over the nuisance parameters that is nearest. Returns false if it finds none.</summary>
    public bool Visit(Branch branch)
    {
        branch.Aim([Side]);
        return branch.ProbeFrom(Distance, Nuisance).IsSolved;
    }
}
