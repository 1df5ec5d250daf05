using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// The values and derivatives of a <see cref="Parametrization"/>'s independent equations, on its units and pseudo-observations.
/// One thread's workspace.
/// </summary>
internal sealed class EstimatingValues(EquationBuffers buffers)
{
    /// <summary>Weights meet an equation if they leave less than this share of its largest value.</summary>
    private const double MaxMiss = 1e-6;

    /// <summary>An equation that a change of this share in φ would meet is missed only by the fit's rounding error.</summary>
    private const double Rounding = 1e-9;

    private readonly Augmentation augmentation = new(buffers);
    private readonly ReusableVector phi = new(),
        fullMultiplier = new();
    private readonly ReusableRows storage = new();
    private Parametrization? model;

    public Parametrization Model => model!;

    /// <summary>How many equations are independent.</summary>
    public int Count => Values.Dimension;

    /// <summary>The values, with their frequencies.</summary>
    public WeightedRows Values { get; } = new();

    /// <summary>The values, and then room for a column a coordinate.</summary>
    public WeightedRows Joint { get; } = new();

    /// <summary>Σ mass ∂²(λ·g)/∂φ², if the last differentiation was asked for it.</summary>
    public ReadOnlySpan<double> Curvature => buffers.Curvature;

    /// <summary>Whether points are being tried that nobody asked about, where a caller's function is entitled to throw.</summary>
    public bool IsExploring { get; set; }

    private Equations Equations => Model.Equations;

    public void Pose(Parametrization parametrization)
    {
        (model, IsExploring) = (parametrization, false);
        buffers.Reset(Equations, Model.Units, Model.Extra.Length);
        if (Model.IsAugmented)
            augmentation.Pose(Equations, Model.Extra);
        Values.View(buffers.Joint, Model.Independent.Count);
        Joint.View(buffers.Joint, Count + Model.Coordinates);
        phi.Reset(Equations.Parameters);
        fullMultiplier.Reset(Equations.Count);
    }

    public void Release()
    {
        model = null;
        buffers.Release();
        augmentation.Release();
        storage.Release();
        Values.View(buffers.Units, 0);
        Joint.View(buffers.Units, 0);
    }

    /// <summary>Multiplies the units' frequencies by factors, or restores them if there are none.</summary>
    public void Reweigh(ReadOnlySpan<double> factors)
    {
        WeightedRows units = Model.Units;
        if (factors.IsEmpty && units.Weights is null)
        {
            Values.ClearWeights();
            return;
        }
        storage.Take(Values.Count, 0);
        double[] weights = storage.UnitWeights();
        for (int i = 0; i < units.Count; i++)
            weights[i] = units.Weight(i) * (factors.IsEmpty ? 1 : factors[i]);
        Values.SetWeights(weights);
    }

    /// <summary>Writes the values at x. Returns false if they do not exist.</summary>
    public bool MoveTo(ReadOnlySpan<double> x)
    {
        Model.WritePhi(x, phi);
        if (!WriteAll())
            return false;
        for (int k = 0; Count < Equations.Count && k < Count; k++)
            buffers.Joint[Model.Independent[k]].CopyTo(Values[k]);
        return true;
    }

    /// <inheritdoc cref="Equations.Differentiate"/>
    public bool Differentiate(ReadOnlySpan<double> multiplier, ReadOnlySpan<double> masses, bool curvature)
    {
        for (int k = 0; k < Count; k++)
            fullMultiplier[Model.Independent[k]] = multiplier[k];
        try
        {
            return Model.IsAugmented
                ? augmentation.Differentiate(Equations, fullMultiplier, masses, curvature)
                : Equations.Differentiate(fullMultiplier, masses, curvature, buffers);
        }
        catch (Exception exception) when (IsRefusal(exception))
        {
            return false;
        }
    }

    /// <summary>Each row's derivative of λ·g along a change in φ.</summary>
    public void WriteSlopes(ReadOnlySpan<double> change, Span<double> destination) =>
        buffers.Joint.Combine(change, 0, destination, first: Equations.Count);

    /// <summary>The derivative of Σ mass · g along a change in φ.</summary>
    public void WriteEffect(ReadOnlySpan<double> change, Span<double> destination)
    {
        for (int k = 0; k < Count; k++)
            destination[k] = Vectors.Dot(change, buffers.Jacobian.Slice(Model.Independent[k] * change.Length));
    }

    /// <summary>The multiplier last differentiated, as the manual states it.</summary>
    public double[] StatedMultiplier() => Equations.StatedMultiplier(fullMultiplier, phi);

    /// <summary>Whether masses that meet the independent equations, at the point last differentiated, meet the others too.</summary>
    public bool AreAllMet(ReadOnlySpan<double> masses)
    {
        if (Count == Equations.Count)
            return true;
        WriteAll();
        double error = Rounding * (1 + Math.Abs(phi[Vectors.IndexOfLargest(phi)]));
        for (int j = 0; j < Equations.Count; j++)
        {
            ReadOnlySpan<double> slopes = buffers.Jacobian.Slice(j * phi.Length, phi.Length);
            double allowed =
                MaxMiss * Values.Total * buffers.Joint.Magnitude(j) + error * Math.Abs(slopes[Vectors.IndexOfLargest(slopes)]);
            if (Math.Abs(Kernels.Widest.Dot(buffers.Joint[j], masses)) > allowed)
                return false;
        }
        return true;
    }

    private bool WriteAll()
    {
        try
        {
            if (!Equations.Evaluate(phi, buffers))
                return false;
        }
        catch (Exception exception) when (IsRefusal(exception))
        {
            return false;
        }
        if (Model.IsAugmented)
            augmentation.AddValues();
        return true;
    }

    private bool IsRefusal(Exception exception) => IsExploring && Failure.MayMeanUndefined(exception);
}
