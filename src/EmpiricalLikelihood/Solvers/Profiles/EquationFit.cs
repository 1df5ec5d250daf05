namespace EmpiricalLikelihood.Solvers;

/// <summary>Equations with their estimate on some units, and what all their profiles share. Immutable.</summary>
/// <remarks>
/// Equations can be dependent at the estimate, as those of a constant group are. The weights then move φ in fewer directions than
/// there are parameters, and the white coordinates x span only those.
/// </remarks>
internal sealed class EquationFit
{
    /// <summary>A parameter whose effect on the equations is another's but for this share is not identified.</summary>
    private const double LeastOwnEffect = 1e-10;

    private const string NoEffect =
        "at the estimate, the equations' derivative in it is zero, missing or a combination of those in the parameters before it. "
        + "Equations must be smooth; ForQuantile handles a quantile.";

    private readonly ValueCovariance covariance;
    private readonly Axes axes;
    private double[]? influenceRows;
    private Leverage? leverage;
    private ExactUnits? exactUnits;

    private EquationFit(
        Equations equations,
        WeightedRows units,
        double[] centre,
        double minimum,
        ValueCovariance covariance,
        Axes axes
    ) => (Equations, Units, Centre, Minimum, this.covariance, this.axes) = (equations, units, centre, minimum, covariance, axes);

    public Equations Equations { get; }

    /// <summary>The equations' own units, or a resample of them.</summary>
    public WeightedRows Units { get; }

    /// <summary>The estimate of φ.</summary>
    public double[] Centre { get; }

    /// <summary>The estimate of the caller's parameters.</summary>
    public double[] Theta => Equations.Theta(Centre);

    /// <summary>The original statistic at the estimate, which is 0 unless there are extra equations.</summary>
    public double Minimum { get; }

    /// <summary>Row-major. With φ = centre + root · x, the estimate of x has sandwich covariance I/n.</summary>
    public double[] Root => axes.Root;

    /// <summary>The length of x.</summary>
    public int Rank => axes.Effects.Count;

    public bool HasDependentEquations => Rank < Equations.Parameters;

    /// <summary>The equations that are no combination of others at the estimate.</summary>
    public IReadOnlyList<int> IndependentEquations => covariance.Independent;

    public Leverage Leverage => leverage ??= Leverage.Of(this);

    /// <summary>The <see cref="Influence"/> along each axis of x, one a row.</summary>
    public double[] InfluenceRows =>
        influenceRows ??= [.. Enumerable.Range(0, Rank).SelectMany(k => Influence(Vectors.Axis(Rank, k)))];

    /// <summary>Only for a fit with dependent equations.</summary>
    public ExactUnits ExactUnits => exactUnits ??= ExactUnits.Of(this);

    /// <summary>The fit of equations whose estimate on their own units is φ = 0.</summary>
    public static Result<EquationFit> Of(Equations equations, double minimum = 0) =>
        Of(equations, equations.Units, new double[equations.Parameters], minimum);

    public static Result<EquationFit> Of(Equations equations, WeightedRows units, double[] centre, double minimum)
    {
        int p = equations.Parameters;
        string name = equations.Sample.Name;
        using var buffers = EquationBuffers.Rent(equations, units);
        if (!equations.MoveTo(centre, buffers))
        {
            return Result<EquationFit>.Undefined(() =>
                Failure.Argument(name, $"{name} is too large in magnitude for this model.")
            );
        }
        if (MeanJacobian(equations, buffers) is not { } jacobian)
            return NotIdentified(0, name);

        var covariance = ValueCovariance.Of(equations, buffers, jacobian);
        if (covariance.FirstDefect is { } defect && (equations.Count > p || covariance.White is null))
            return Result<EquationFit>.Undefined(() => equations.Singular(defect));
        if (FirstUnidentified(jacobian, p, covariance) is { } parameter)
            return NotIdentified(parameter, name);

        Axes axes =
            equations.Count > p ? OveridentifiedAxes(jacobian, p, covariance)
            : covariance.FirstDefect is null ? RegularAxes(jacobian, p, covariance)
            : DependentAxes(jacobian, equations, buffers, covariance);
        return new EquationFit(equations, units, centre, minimum, covariance, axes);
    }

    /// <summary>The mean of ∂g/∂φ where the buffers are; null if it does not exist.</summary>
    public static double[]? MeanJacobian(Equations equations, EquationBuffers buffers)
    {
        using var scratch = ScratchRows.Rent();
        Span<double> frequencies = scratch.Take(buffers.Units.Count, 1)[0];
        buffers.Units.CopyWeights(frequencies);
        if (!equations.Sum(frequencies, buffers, stackalloc double[equations.Count]))
            return null;
        Vectors.Scale(buffers.Jacobian, 1 / buffers.Units.Total, buffers.Jacobian);
        return buffers.Jacobian.ToArray();
    }

    /// <summary>Buffers that have moved to the estimate.</summary>
    public EquationBuffers RentBuffers()
    {
        var buffers = EquationBuffers.Rent(Equations, Units);
        Equations.MoveTo(Centre, buffers);
        return buffers;
    }

    /// <summary>The multiplier whose product with g is a unit's influence, but for sign, along a unit vector of x.</summary>
    public double[] Influence(double[] direction)
    {
        var white = new double[covariance.Independent.Length];
        for (int k = 0; k < direction.Length; k++)
            Vectors.AddScaled(axes.Effects[k], direction[k], white);
        return covariance.Multiplier(white, Equations.Count);
    }

    /// <summary>The multiplier of a tilt that moves x by a distance, in a direction that is none of its axes.</summary>
    public double[] Tilt(double distance)
    {
        double[] direction = [.. Enumerable.Range(1, Rank).Select(k => 1.0 / k)];
        Vectors.Scale(direction, distance / Vectors.Length(direction), direction);
        return Influence(direction);
    }

    /// <summary>Writes the squared length of each unit's white values, from buffers at the estimate.</summary>
    public void WriteSquaredValues(EquationBuffers buffers, Span<double> squares, Span<double> scratch)
    {
        squares.Clear();
        for (int k = 0; k < Rank; k++)
        {
            Equations.Tilt(Influence(Vectors.Axis(Rank, k)), buffers, scratch);
            Kernels.Widest.Multiply(scratch, scratch, scratch);
            Kernels.Widest.AddScaled(scratch, 1, squares);
        }
    }

    public static Result<EquationFit> NotIdentified(int parameter, string name) =>
        Result<EquationFit>.Undefined(() =>
            Failure.Argument(name, $"The data do not identify parameter {parameter}: {NoEffect}")
        );

    /// <summary>
    /// The Jacobian's rank does not depend on how the equations are scaled or mixed, but its conditioning does. Whitening repairs
    /// equations that are nearly copies, and spoils those whose values alone are, as when one row dwarfs the rest. So a square
    /// Jacobian gets a second chance, with each equation only standardised. Dependent values have no scale but the derivatives'.
    /// </summary>
    private static int? FirstUnidentified(double[] jacobian, int p, ValueCovariance covariance)
    {
        int count = jacobian.Length / p;
        if (covariance.FirstDefect is not null)
            return FirstDependent(ByRowsOf(jacobian));
        int? whitened = FirstDependent(covariance.Whiten);
        return whitened is null || count > p ? whitened : FirstDependent(ByRowsOf(covariance.White!.Matrix()));

        Func<double[], double[]> ByRowsOf(double[] sizes) =>
            column => [.. column.Select((entry, j) => entry * Doubles.UnitScale(sizes.Skip(j * p).Take(p).Max(Math.Abs)))];

        int? FirstDependent(Func<double[], double[]> form)
        {
            var columns = new GramSchmidt(count);
            for (int k = 0; k < p; k++)
            {
                if (!columns.TryAdd(form(Matrices.Column(jacobian, p, k)), LeastOwnEffect))
                    return k;
            }
            return null;
        }
    }

    /// <summary>With extra equations, the sandwich covariance is (JᵀV⁻¹J)⁻¹.</summary>
    private static Axes OveridentifiedAxes(double[] jacobian, int p, ValueCovariance covariance)
    {
        var effects = new GramSchmidt(covariance.Independent.Length);
        for (int k = 0; k < p; k++)
            effects.TryAdd(covariance.Whiten(Matrices.Column(jacobian, p, k)), 0);
        return new(effects.Basis, Triangular.InverseOfTransposed(effects.Lower(), p));
    }

    /// <summary>J⁻¹ √V, which keeps its digits however near singular V is, turned so that it is upper triangular.</summary>
    private static Axes RegularAxes(double[] jacobian, int p, ValueCovariance covariance)
    {
        double[] root = Matrices.FromColumns(LuFactors.Divide(jacobian, Matrices.Columns(covariance.White!.Matrix(), p)));
        var rows = new GramSchmidt(p);
        for (int j = p - 1; j >= 0; j--)
        {
            if (!rows.TryAdd(root.AsSpan(j * p, p).ToArray(), 0))
                return Axes.Unturned(p, root);
        }
        return new([.. rows.Basis.Reverse()], [.. Enumerable.Reverse(rows.Lower())]);
    }

    /// <summary>The directions in which weights move φ: J⁻¹ times the covariances of g with each white value.</summary>
    private static Axes DependentAxes(double[] jacobian, Equations equations, EquationBuffers buffers, ValueCovariance covariance)
    {
        int p = equations.Parameters,
            rank = covariance.Independent.Length;
        equations.Evaluate(buffers.Phi, buffers);
        using var scratch = ScratchRows.Rent();
        WeightedRows columns = scratch.Take(buffers.Units.Count, 2);
        buffers.Units.CopyWeights(columns[0]);

        var covariances = new double[rank][];
        for (int k = 0; k < rank; k++)
        {
            equations.Tilt(covariance.Multiplier(Vectors.Axis(rank, k), p), buffers, columns[1]);
            Kernels.Widest.Multiply(columns[0], columns[1], columns[1]);
            covariances[k] = Indices.Select(p, j => Kernels.Widest.Dot(columns[1], buffers.Value(j)) / buffers.Units.Total);
        }
        return Axes.Unturned(rank, Matrices.FromColumns(LuFactors.Divide(jacobian, covariances)));
    }

    /// <summary>What each coordinate of x does to the white values, in orthonormal directions, and to φ.</summary>
    private readonly record struct Axes(IReadOnlyList<double[]> Effects, double[] Root)
    {
        /// <summary>Each coordinate of x moves one white value.</summary>
        public static Axes Unturned(int rank, double[] root) => new(Indices.Select(rank, k => Vectors.Axis(rank, k)), root);
    }
}
