using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>A solved point of a <see cref="Branch"/>, with all that it takes to go on from there. Reusable.</summary>
internal sealed class BranchPoint
{
    private readonly ReusableVector nuisance = new(),
        tangent = new();

    public double Distance { get; private set; }

    public double Value { get; private set; }

    public double Slope { get; private set; }

    public ReadOnlySpan<double> Nuisance => nuisance;

    /// <summary>The derivative of the nuisance coordinates in the distance.</summary>
    public ReadOnlySpan<double> Tangent => tangent;

    public RayPoint OnRay => new(Distance, Value, 1 / Slope);

    public void Set(double distance, double value, double slope, ReadOnlySpan<double> at, ReadOnlySpan<double> along)
    {
        (Distance, Value, Slope) = (distance, value, slope);
        nuisance.Set(at);
        tangent.Set(along);
    }

    public BranchPoint CopyFrom(BranchPoint other)
    {
        Set(other.Distance, other.Value, other.Slope, other.Nuisance, other.Tangent);
        return this;
    }
}
