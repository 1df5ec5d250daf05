using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Masses m = f ρ on the units, with the parameter φ that they give. Any positive ratios ρ make such a point, so a search that
/// moves them is never outside the hull. One thread's workspace.
/// </summary>
/// <remarks>
/// The point lies on or above the profile of the distance t = gradient · (φ − centre). It is on it where 1/ρ = 1 − τ u, with u a
/// unit's influence ∂t/∂m and τ half the profile's slope. See docs/profiles.md.
/// </remarks>
internal sealed class WeightPoint
{
    /// <summary>Masses that leave the distance less sure than this have no fit, or a search would climb on rounding errors.</summary>
    private const double MaxNoise = 1e-6;

    private readonly ReusableRows storage = new();
    private readonly WeightedRoot root = new();
    private WeightedRows columns = new();
    private double[] gradient = [],
        adjoint = [];
    private double origin,
        offset;
    private RatioSums sums;

    public Equations Equations { get; private set; } = null!;

    public EquationBuffers Buffers { get; } = new();

    public WeightedRows Units => Buffers.Units;

    public Span<double> Frequencies => columns[0];

    /// <summary>ρ, padded with ones.</summary>
    public Span<double> Ratios => columns[1];

    public Span<double> Masses => columns[2];

    /// <summary>u = −v·g.</summary>
    public Span<double> Influence => columns[3];

    /// <summary>∂t/∂φ.</summary>
    public Span<double> Gradient => gradient.AsSpan(0, Equations.Parameters);

    /// <summary>v = J⁻ᵀ ∂t/∂φ. The multiplier is τ v.</summary>
    public Span<double> Adjoint => adjoint.AsSpan(0, Equations.Parameters);

    /// <summary>J = Σ m ∂g/∂φ, factored.</summary>
    public LuFactors Jacobian => root.Jacobian;

    /// <summary>t.</summary>
    public double Distance { get; private set; }

    /// <summary>The error left in t by a root that was only found roughly.</summary>
    public double DistanceError { get; private set; }

    /// <summary>A bound on t's rounding error. It grows as the masses make the Jacobian singular.</summary>
    public double Noise =>
        Doubles.Epsilon * Vectors.Length(Adjoint) * Vectors.Length(Buffers.Jacobian) * Vectors.Length(Buffers.Phi);

    /// <summary>L = −2 Σ f log ρ.</summary>
    public double Statistic { get; private set; }

    /// <summary>τ. A refit estimates it from the size of ρ − 1, which on the profile is τ ρ u.</summary>
    public double HalfSlope { get; set; }

    /// <summary>The τ that leaves the least <see cref="Residual"/>.</summary>
    public double LeastSquaresHalfSlope => sums.Products / sums.ValueSquares;

    /// <summary>Σ f (1 − ρ + τ ρ u)²: what that τ leaves unmet.</summary>
    public double Residual => Math.Max(0, sums.ExcessSquares - HalfSlope * (2 * sums.Products - HalfSlope * sums.ValueSquares));

    /// <summary>√Σ f (ρ u)²: the standard error of t under these masses.</summary>
    public double StandardError { get; private set; }

    /// <summary>Poses the problem on some units of a fit, with ratios of 1, and at its estimate unless φ is given.</summary>
    public bool Pose(
        EquationFit fit,
        WeightedRows units,
        ReadOnlySpan<double> distanceGradient,
        ReadOnlySpan<double> phi = default
    )
    {
        Buffers.Reset(Equations = fit.Equations, units);
        columns = storage.Take(units.Count, 4);
        Numerics.Buffers.Reserve(ref gradient, Equations.Parameters);
        Numerics.Buffers.Reserve(ref adjoint, Equations.Parameters);
        distanceGradient.CopyTo(Gradient);
        (origin, offset) = (Vectors.Dot(Gradient, fit.Centre), 0);
        units.CopyWeights(Frequencies);
        Ratios.Fill(1);
        return Equations.MoveTo(phi.IsEmpty ? fit.Centre : phi, Buffers);
    }

    /// <summary>
    /// Multiplies the frequencies by the ratios, which return to 1, and measures distances from the estimate that this gives.
    /// </summary>
    public void Perturb()
    {
        Masses.CopyTo(Frequencies);
        Ratios.Fill(1);
        offset = Distance;
    }

    /// <summary>Takes the ratios from the masses and the true frequencies, which undoes <see cref="Perturb"/>.</summary>
    public void Restore()
    {
        Units.CopyWeights(Frequencies);
        for (int i = 0; i < Units.Count; i++)
            Ratios[i] = Masses[i] / Frequencies[i];
        offset = 0;
    }

    /// <summary>Refits for the present ratios, from where the equations are. Returns false if no root is found.</summary>
    /// <param name="share">The share of its first correction that the root may leave undone.</param>
    public bool Refit(double share = 0)
    {
        Normalize();
        if (root.Solve(Equations, Buffers, Masses, share) != Outcome.Solved)
            return false;
        Distance = Vectors.Dot(Gradient, Buffers.Phi) - origin - offset + Vectors.Dot(Gradient, root.Correction);
        DistanceError = Vectors.Length(Gradient) * Vectors.Dot(root.Correction, root.Correction);

        Span<double> negated = stackalloc double[Adjoint.Length];
        Gradient.CopyTo(Adjoint);
        Jacobian.SolveTransposed(Adjoint);
        Vectors.Scale(Adjoint, -1, negated);
        Equations.Tilt(negated, Buffers, Influence);

        sums = Kernels.Widest.SumRatios(Frequencies, Ratios, Influence);
        Statistic = 2 * sums.Divergence;
        StandardError = Math.Sqrt(sums.ValueSquares);
        HalfSlope = sums.ValueSquares > 0 ? Math.Sqrt(sums.ExcessSquares / sums.ValueSquares) : 0;
        return Doubles.IsFinite(Statistic + StandardError + Distance) && Noise < MaxNoise * (1 + Math.Abs(Distance));
    }

    public void Release()
    {
        Equations = null!;
        Buffers.Release();
        storage.Release();
    }

    /// <summary>The parameter does not depend on the masses' total, and the statistic is least where that is n.</summary>
    private void Normalize()
    {
        double total = Kernels.Widest.Dot(Frequencies, Ratios);
        Kernels.Widest.ScaleRatios(Frequencies, Units.Total / total, Ratios, Masses);
        Ratios.Slice(Units.Count).Fill(1);
    }
}
