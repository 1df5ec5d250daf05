using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Estimating values g(row, φ) with their derivatives. The parameters φ are the equations' own, chosen to be well scaled;
/// the caller's are θ = origin + gain · φ, and may be fewer. Immutable.
/// </summary>
internal abstract class Equations(Sample sample, int count, double[] origin, double[] gain)
{
    public Sample Sample { get; } = sample;

    /// <summary>The length of g.</summary>
    public int Count { get; } = count;

    /// <summary>The length of φ.</summary>
    public int Parameters { get; } = gain.Length / origin.Length;

    public double[] Origin { get; } = origin;

    /// <summary>Row-major.</summary>
    public double[] Gain { get; } = gain;

    public virtual Landscape Landscape => Landscape.Connected;

    /// <summary>Whether g is known to have no second derivative.</summary>
    public virtual bool IsAffine => false;

    /// <summary>The columns of <see cref="EquationBuffers.Scratch"/> that these equations use.</summary>
    public virtual int ScratchColumns => 0;

    /// <summary>The name of one of the caller's parameters.</summary>
    public abstract string Name(int parameter);

    /// <summary>Writes the values. Returns false if they do not exist at φ.</summary>
    public abstract bool Evaluate(ReadOnlySpan<double> phi, EquationBuffers buffers);

    /// <summary>
    /// At the φ last evaluated, writes each row's slope ∂(λ·g)/∂φ, the Jacobian Σ mass ∂g/∂φ and, if asked, the curvature
    /// Σ mass ∂²(λ·g)/∂φ². The masses may be negative. Returns false if these do not exist.
    /// </summary>
    public abstract bool Differentiate(
        ReadOnlySpan<double> phi,
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> mass,
        bool curvature,
        EquationBuffers buffers
    );

    /// <summary>Throws if the caller's own function is at fault for there being no values at φ.</summary>
    public virtual void ReportFault(ReadOnlySpan<double> phi) { }

    /// <summary>
    /// Starts for the profile of the first of the coordinates x, where φ = basis · x; null if there is no way to find them.
    /// </summary>
    public virtual IFarStarts? FarStarts(double[] basis) => null;

    /// <summary>The values as the manual states them, of which <see cref="Evaluate"/> may write a linear function.</summary>
    public virtual WeightedRows StatedValues(WeightedRows values) => values;

    /// <summary>The multiplier of the <see cref="StatedValues"/>.</summary>
    public virtual double[] StatedMultiplier(ReadOnlySpan<double> multiplier) => multiplier.ToArray();

    /// <summary>The error for values that are linearly dependent at the estimate.</summary>
    public abstract ArgumentException Singular(RankDefect defect);

    /// <summary>The values at φ, with everything that is needed to differentiate them.</summary>
    public EquationBuffers? At(ReadOnlySpan<double> phi)
    {
        var buffers = new EquationBuffers(this, 0);
        return Evaluate(phi, buffers) ? buffers : null;
    }

    /// <summary>The mean Jacobian at φ = 0, given the values there; null if it does not exist.</summary>
    public double[]? MeanJacobian(EquationBuffers buffers)
    {
        WeightedRows rows = Sample.Rows;
        var mass = new double[rows.Stride];
        for (int i = 0; i < rows.Count; i++)
            mass[i] = rows.Weight(i) / rows.Total;
        return Differentiate(new double[Parameters], new double[Count], mass, false, buffers) ? buffers.Jacobian : null;
    }
}

/// <summary>What is known about the original statistic as a function of all the parameters.</summary>
internal enum Landscape
{
    /// <summary>Nothing.</summary>
    Unknown,

    /// <summary>
    /// Weights determine the parameters continuously. A region is then the image of a convex set of weights, so it is
    /// connected and the profile of one parameter rises on each side. A profile can still have local minima.
    /// </summary>
    Connected,

    /// <summary>Convex, so that a local minimum is the minimum.</summary>
    Convex,
}
