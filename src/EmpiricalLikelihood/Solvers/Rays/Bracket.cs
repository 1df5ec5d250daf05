namespace EmpiricalLikelihood.Solvers;

/// <summary>Two distances along a ray with a target between them.</summary>
/// <param name="Low">A distance short of the target.</param>
/// <param name="High">A distance beyond it; +∞ until one is found.</param>
internal readonly record struct Bracket(double Low, double High)
{
    public bool IsOpen => double.IsInfinity(High);

    public double Middle => (Low + High) / 2;

    public bool Contains(double distance) => distance > Low && distance < High;

    public bool IsNarrowerThan(double relativeWidth) => High - Low <= relativeWidth * Low;
}
