namespace EmpiricalLikelihood.Solvers;

/// <summary>A function along a ray, zero at its origin.</summary>
internal interface IRay
{
    /// <summary>The function at a distance. A ray that carries a warm start may fail here, and yet get here in shorter steps.</summary>
    RayProbe Probe(double distance);
}
