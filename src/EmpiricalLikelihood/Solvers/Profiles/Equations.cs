namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Estimating values g(unit, φ) with their derivatives. The parameters φ are the equations' own, chosen so that a change of 1
/// is large but not absurd; the caller's are θ = origin + gain · φ, and may be fewer. Immutable.
/// </summary>
/// <remarks>
/// The solvers know sampling units, not rows: a mass, a value and a slope each belong to one record of
/// <see cref="EquationBuffers.Units"/>, and what a record means is the equations' own affair. A resample or a coreset is
/// some of those records with other frequencies. The sample is the caller's rows, for messages, and the gain is row-major.
/// </remarks>
internal abstract class Equations(Sample sample, WeightedRows units, int count, double[] origin, double[] gain)
{
    public Sample Sample { get; } = sample;

    public WeightedRows Units { get; } = units;

    /// <summary>The length of g.</summary>
    public int Count { get; } = count;

    /// <summary>The length of φ.</summary>
    public int Parameters { get; } = gain.Length / origin.Length;

    public double[] Origin { get; } = origin;

    public double[] Gain { get; } = gain;

    public virtual Landscape Landscape => Landscape.Unknown;

    /// <summary>Whether g is known to have no second derivative.</summary>
    public virtual bool IsAffine => false;

    /// <summary>Whether g is known to be a gradient in φ, so that each unit's Jacobian is symmetric.</summary>
    public virtual bool IsScore => false;

    /// <summary>The columns of <see cref="EquationBuffers.Scratch"/> that these equations use.</summary>
    public virtual int ScratchColumns => 0;

    /// <summary>How many consecutive units share a row, as blocks do.</summary>
    public virtual int Overlap => 1;

    /// <summary>Whether a unit's record holds all that its values need, so that a few units cost only their share of a pass.</summary>
    public virtual bool HasWholeRecords => true;

    /// <summary>Something about the fit that every result should say.</summary>
    public virtual string? Remark => null;

    /// <summary>The same for a fit at which the equations are dependent.</summary>
    public virtual string? DependenceRemark => null;

    /// <summary>The same for a search of places that nobody asked about, where a caller's exception means only that there is no value.</summary>
    public virtual Equations Exploring() => this;

    /// <summary>About how many multiplications a Newton step takes on some units.</summary>
    public virtual double Work(WeightedRows units) => (units.Count + 2.0 * Parameters) * (50 + Math.Pow(Count + Parameters, 2));

    /// <summary>The name of one of the caller's parameters.</summary>
    public abstract string Name(int parameter);

    /// <summary>Writes the caller's parameters at φ.</summary>
    public void Theta(ReadOnlySpan<double> phi, Span<double> theta)
    {
        Matrices.Multiply(Gain, phi, theta);
        Vectors.AddScaled(Origin, 1, theta);
    }

    public double[] Theta(ReadOnlySpan<double> phi)
    {
        var theta = new double[Origin.Length];
        Theta(phi, theta);
        return theta;
    }

    /// <summary>Takes the buffers to φ, where the methods below then work. Returns false if g does not exist there.</summary>
    public bool MoveTo(ReadOnlySpan<double> phi, EquationBuffers buffers)
    {
        phi.CopyTo(buffers.Phi);
        return Prepare(buffers);
    }

    /// <summary>The same for a share of a step from some φ.</summary>
    public bool MoveBy(ReadOnlySpan<double> start, ReadOnlySpan<double> step, double length, EquationBuffers buffers)
    {
        start.CopyTo(buffers.Phi);
        Vectors.AddScaled(step, length, buffers.Phi);
        return Prepare(buffers);
    }

    /// <summary>Moves to φ and writes the values. Returns false if they do not exist.</summary>
    public bool Evaluate(ReadOnlySpan<double> phi, EquationBuffers buffers)
    {
        if (!MoveTo(phi, buffers))
            return false;
        WriteValues(buffers);
        return true;
    }

    /// <summary>Writes <see cref="EquationBuffers.Values"/>, unless moving has done so.</summary>
    public virtual void WriteValues(EquationBuffers buffers) { }

    /// <summary>
    /// Writes each unit's slope ∂(λ·g)/∂φ, the Jacobian Σ mass ∂g/∂φ and, if asked, the curvature Σ mass ∂²(λ·g)/∂φ².
    /// The masses may be negative. Returns false if these do not exist.
    /// </summary>
    public abstract bool Differentiate(
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> mass,
        bool curvature,
        EquationBuffers buffers
    );

    /// <summary>Writes Σ mass g, and the Jacobian into the buffers. Returns false if that does not exist.</summary>
    public virtual bool Sum(ReadOnlySpan<double> mass, EquationBuffers buffers, Span<double> destination)
    {
        for (int j = 0; j < Count; j++)
            destination[j] = Kernels.Widest.Dot(buffers.Value(j), mass);
        return Differentiate(stackalloc double[Count], mass, false, buffers);
    }

    /// <summary>Writes Σ mass g and Σ mass ∂(λ·g)/∂φ, which may need no Jacobian. Returns false if they do not exist.</summary>
    public virtual bool SumWithSlopes(
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> mass,
        EquationBuffers buffers,
        Span<double> values,
        Span<double> slopes
    )
    {
        bool exists = Sum(mass, buffers, values);
        Matrices.MultiplyTransposed(buffers.Jacobian, multiplier, slopes);
        return exists;
    }

    /// <summary>Writes the curvature, and whatever <see cref="WriteBlock"/> needs. Returns false if the derivatives do not exist.</summary>
    public virtual bool PrepareBlocks(ReadOnlySpan<double> multiplier, ReadOnlySpan<double> mass, EquationBuffers buffers)
    {
        WriteValues(buffers);
        return Differentiate(multiplier, mass, curvature: true, buffers);
    }

    /// <summary>Writes the values and then the slopes of as many units as a block holds, from the first given.</summary>
    public virtual void WriteBlock(EquationBuffers buffers, int first, WeightedRows block)
    {
        for (int j = 0; j < Count + Parameters; j++)
            buffers.Joint[j].Slice(first, block.Stride).CopyTo(block[j]);
    }

    /// <summary>Writes λ·g for each unit.</summary>
    public virtual void Tilt(ReadOnlySpan<double> multiplier, EquationBuffers buffers, Span<double> destination) =>
        buffers.Values.Combine(multiplier, 0, destination);

    /// <summary>Writes the derivative of λ·g along a change in φ, for each unit.</summary>
    public virtual void Slope(
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> change,
        EquationBuffers buffers,
        Span<double> destination
    )
    {
        destination.Clear();
        if (Differentiate(multiplier, mass: destination, curvature: false, buffers))
            buffers.Joint.Combine(change, 0, destination, first: Count);
    }

    /// <summary>Throws if the caller's own function is at fault for there being no values at φ.</summary>
    public virtual void ReportFault(ReadOnlySpan<double> phi) { }

    /// <summary>The values as the manual states them, of which <see cref="Evaluate"/> may write a linear function.</summary>
    public virtual WeightedRows StatedValues(WeightedRows values) => values;

    /// <summary>The multiplier of the <see cref="StatedValues"/> at φ.</summary>
    public virtual double[] StatedMultiplier(ReadOnlySpan<double> multiplier, ReadOnlySpan<double> phi) => multiplier.ToArray();

    /// <summary>The error for values that are linearly dependent at the estimate.</summary>
    public abstract ArgumentException Singular(RankDefect defect);

    /// <summary>Does the work of <see cref="MoveTo"/>, for <see cref="EquationBuffers.Phi"/>.</summary>
    protected abstract bool Prepare(EquationBuffers buffers);
}
