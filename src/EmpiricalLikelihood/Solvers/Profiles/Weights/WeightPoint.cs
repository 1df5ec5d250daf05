using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Masses m = f ρ on the units, with the parameter φ that they give. Any positive ratios ρ make such a point, so a search that
/// moves them is never outside the hull. One thread's workspace.
/// </summary>
/// <remarks>
/// The point lies on or above the profile of the distance t = gradient · (φ − centre). It is on it where 1/ρ = 1 − τ u, with u a
/// unit's influence ∂t/∂m and τ half the profile's slope. See docs/profile-search.md.
/// </remarks>
internal sealed class WeightPoint
{
    /// <summary>Masses that leave the distance less sure than this have no fit, or a search would climb on rounding errors.</summary>
    private const double MaxNoise = 1e-6;

    /// <summary>A standard error of this share of the estimate's is none.</summary>
    private const double FlatShare = 1e-6;

    /// <summary>Masses this near their best leave Newton's steps little to do.</summary>
    private const double RecentringTolerance = 1e-3;

    private readonly ReusableRows storage = new();
    private readonly WeightedRoot root = new();
    private WeightedRows columns = new();
    private double[] gradient = [],
        adjoint = [];
    private double origin,
        offset;
    private bool isPerturbed;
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
    public double Noise { get; private set; }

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

    /// <summary>Whether the masses have ceased to move the distance. In white units, the estimate's standard error is 1/√n.</summary>
    public bool IsFlat => StandardError * Math.Sqrt(Units.Total) < FlatShare;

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
        (origin, offset, isPerturbed) = (Vectors.Dot(Gradient, fit.Centre), 0, false);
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
        (offset, isPerturbed) = (Distance, true);
    }

    /// <summary>Takes the ratios from the masses and the true frequencies, which undoes <see cref="Perturb"/>.</summary>
    public void Restore()
    {
        Units.CopyWeights(Frequencies);
        for (int i = 0; i < Units.Count; i++)
            Ratios[i] = Masses[i] / Frequencies[i];
        (offset, isPerturbed) = (0, false);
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

        Noise = Doubles.Epsilon * Magnitudes(Adjoint, Buffers.Jacobian, Buffers.Phi);
        sums = Kernels.Widest.SumRatios(Frequencies, Ratios, Influence);
        Statistic = 2 * sums.Divergence;
        StandardError = Math.Sqrt(sums.ValueSquares);
        HalfSlope = sums.ValueSquares > 0 ? Math.Sqrt(sums.ExcessSquares / sums.ValueSquares) : 0;
        return Doubles.IsFinite(Statistic + StandardError + Distance) && Noise < MaxNoise * (1 + Math.Abs(Distance));
    }

    /// <summary>
    /// Takes the best masses for the present φ from the multiplier's solver, which finds in one go what a climb would take many
    /// steps over. Dependent values have no multiplier, and keep their masses. Returns false if there is no fit afterwards.
    /// </summary>
    public bool Recentre(int maxIterations)
    {
        if (isPerturbed)
            return true;
        Equations.WriteValues(Buffers);
        using var solver = DualSolver.Rent();
        DualSolution solution = solver.Solve(
            Buffers.Values,
            default,
            new(RecentringTolerance, maxIterations, Polished: true, Threads: 1)
        );
        if (solution.Outcome != Outcome.Solved)
            return true;
        solution.WriteMasses(default, Masses);
        Restore();
        if (!Refit())
            return false;
        HalfSlope = Math.Max(HalfSlope, SlopeOfLightUnits());
        return true;
    }

    public void Release()
    {
        Equations = null!;
        Buffers.Release();
        storage.Release();
    }

    /// <summary>τ from 1 − ρ = −τ ρ u, summed over the units that have lost weight. Near an edge, the others' u is mostly error.</summary>
    private double SlopeOfLightUnits()
    {
        double lost = 0,
            influence = 0;
        for (int i = 0; i < Units.Count; i++)
        {
            if (Ratios[i] < 1)
                (lost, influence) = (lost + Frequencies[i] - Masses[i], influence - Masses[i] * Influence[i]);
        }
        return influence > 0 ? lost / influence : 0;
    }

    /// <summary>|left|ᵀ |matrix| |right|, which does not depend on the units of the equations or of the parameters.</summary>
    private static double Magnitudes(ReadOnlySpan<double> left, ReadOnlySpan<double> matrix, ReadOnlySpan<double> right)
    {
        double sum = 0;
        for (int j = 0; j < left.Length; j++)
        {
            for (int k = 0; k < right.Length; k++)
                sum += Math.Abs(left[j] * matrix[j * right.Length + k] * right[k]);
        }
        return sum;
    }

    /// <summary>The parameter does not depend on the masses' total, and the statistic is least where that is n.</summary>
    private void Normalize()
    {
        double total = Kernels.Widest.Dot(Frequencies, Ratios);
        Kernels.Widest.ScaleRatios(Frequencies, Units.Total / total, Ratios, Masses);
        Ratios.Slice(Units.Count).Fill(1);
    }
}
