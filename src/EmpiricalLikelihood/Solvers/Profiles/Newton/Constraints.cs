namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// What a <see cref="NewtonSearch"/> holds the samples' white parameters x to: rows · x = t · ray, at the distance t that meets its
/// target. These are linear. A subclass that is not writes its rows anew at each iterate.
/// </summary>
internal class Constraints
{
    public Constraints() { }

    public Constraints(ReadOnlySpan<double> ray, ReadOnlySpan<double> rows)
    {
        Ray.Set(ray);
        Rows.Set(rows);
    }

    /// <summary>One row a constraint, and one column a coordinate of x.</summary>
    public ReusableVector Rows { get; } = new();

    public ReusableVector Ray { get; } = new();

    /// <summary>Whether the last iterate has gone far enough, whatever the target.</summary>
    public virtual bool IsMet => false;

    /// <summary>Holds x itself to a ray.</summary>
    public Constraints Along(ReadOnlySpan<double> direction)
    {
        Matrices.SetIdentity(Rows.Reset(direction.Length * direction.Length), direction.Length);
        Ray.Set(direction);
        return this;
    }

    /// <summary>Makes the rows, the ray and the target those of the tangent at an iterate. Returns false if there is none.</summary>
    /// <remarks>The expected statistic is the one that the last step foresaw at the target.</remarks>
    public virtual bool Linearize(ReadOnlySpan<double> position, double statistic, double expected, ref RayTarget target) => true;

    /// <summary>Turns each row's product with the move from that iterate into the true change. Returns false if there is none.</summary>
    public virtual bool Correct(ReadOnlySpan<double> position, double statistic, Span<double> changes) => true;

    /// <summary>For a single row, writes its derivative along a move. Returns false if it is constant.</summary>
    public virtual bool TryBend(ReadOnlySpan<double> move, Span<double> destination) => false;

    /// <summary>The values to which a coordinate is held.</summary>
    public virtual (double Least, double Greatest) Range(int coordinate) => (double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>If a move crosses a kink, writes a normal with normal · move = room there, and returns the room.</summary>
    public virtual double? FindKink(ReadOnlySpan<double> move, Span<double> normal) => null;
}
