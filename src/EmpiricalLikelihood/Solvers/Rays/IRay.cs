namespace EmpiricalLikelihood.Solvers;

/// <summary>A function along a ray, zero at its origin.</summary>
internal interface IRay
{
    /// <summary>
    /// The value and slope at a distance. An infinite value means that the ray cannot get there from where it was.
    /// </summary>
    (double Value, double Slope) Probe(double distance);
}
