namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Where one sample stands in a <see cref="NewtonSearch"/>: weights that meet its equations, and the parameter that they give. So its
/// statistic is never below the profile's. One thread's workspace.
/// </summary>
/// <remarks>
/// A step ξ is measured in standard errors under the present weights. It takes the position to about position + response · ξ, and the
/// statistic to about statistic − decrement + 2 gradient·ξ + ξᵀ hessian ξ. Near the estimate, the Hessian is the identity.
/// </remarks>
internal abstract class SampleIterate : IDisposable
{
    /// <summary>The sample's parameter, in its white coordinates.</summary>
    public ReusableVector Position { get; } = new();

    public double Statistic { get; protected set; }

    /// <summary>One row a coordinate of the position.</summary>
    public ReusableVector Response { get; } = new();

    public ReusableVector Gradient { get; } = new();

    /// <summary>Row-major and whole.</summary>
    public ReusableVector Hessian { get; } = new();

    /// <summary>What better weights would take off the statistic, with no step.</summary>
    public double Decrement { get; protected set; }

    /// <summary>The total frequency of the units.</summary>
    public abstract double SampleSize { get; }

    /// <summary>About how many multiplications a step takes.</summary>
    public abstract double Work { get; }

    /// <summary>The values that a single coordinate can take.</summary>
    public virtual (double Least, double Greatest) Range => (double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>Goes back to the estimate. Returns false if there is no statistic there.</summary>
    public abstract bool Restart();

    /// <summary>Writes the quadratic model. Returns false if the derivatives do not exist.</summary>
    public abstract bool Expand();

    /// <summary>Prepares a step, and returns the greatest share of it that is safe to try.</summary>
    /// <param name="step">ξ.</param>
    /// <param name="slope">Half the statistic's gradient in ξ that is expected after it.</param>
    /// <param name="growth">The factor by which the step steepens the profile, if it leads towards the hull's edge.</param>
    public abstract double Prepare(ReadOnlySpan<double> step, ReadOnlySpan<double> slope, double growth);

    /// <summary>Moves by a share of that step, from where it was prepared. Returns false if there is no statistic there.</summary>
    public abstract bool Move(double length);

    public virtual void Dispose() { }
}
