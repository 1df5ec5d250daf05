namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Minimises 2 gradient·ξ + ξᵀHξ subject to value + row·ξ = t · rate for some rows, for every t at once: the minimum is at
/// centre + (t − distance) · tangent. It takes projected conjugate gradients, which need only products with H. One thread's workspace.
/// </summary>
internal sealed class QuadraticProgram
{
    /// <summary>A row with less than this share outside the span of the others is their combination.</summary>
    private const double LeastOwnShare = 1e-11;

    /// <summary>A gradient that has shrunk to this share, or a rate that cancels to it, is zero.</summary>
    private const double Negligible = 1e-9;

    /// <summary>A curvature below this, whose natural size is 1, is not clearly positive. The first ridge is then at least the second.</summary>
    private const double LeastCurvature = 1e-8,
        LeastRidge = 0.02;

    /// <summary>The values and the rates of the orthonormal rows.</summary>
    private readonly ReusableVector values = new(),
        rates = new();

    /// <summary>The conjugate directions so far, each followed by its product with H.</summary>
    private readonly List<ReusableVector> directions = [];
    private int size,
        conjugates;
    private double? fixedDistance;

    /// <summary>The quadratic term.</summary>
    public interface IHessian
    {
        void Multiply(ReadOnlySpan<double> vector, Span<double> product);

        /// <summary>Adds what the constraints' own curvature contributes, as far as it lies along them.</summary>
        void AddCurvature(ReadOnlySpan<double> vector, Span<double> product);
    }

    /// <summary>The t that is nearest ξ = 0, or else the only one that the rows allow.</summary>
    public double Distance { get; private set; }

    /// <summary>Zero if the rows allow only one t.</summary>
    public ReusableVector Tangent { get; } = new();

    public ReusableVector Centre { get; } = new();

    /// <summary>A unit direction along the constraints in which H clearly curves down; empty if none was met.</summary>
    public ReusableVector Concave { get; } = new();

    /// <summary>What had to be added to H's diagonal for there to be a minimum.</summary>
    public double Ridge { get; private set; }

    /// <summary>The squared length of the shortest ξ that raises t by 1.</summary>
    public double SquaredRate => Vectors.Dot(rates, rates);

    /// <summary>An orthonormal basis of the rows.</summary>
    public GramSchmidt Rows { get; } = new();

    public void Reset(int dimension, int maxRows)
    {
        (size, fixedDistance) = (dimension, null);
        Rows.Reset(dimension);
        values.Reset(maxRows);
        rates.Reset(maxRows);
    }

    /// <summary>Returns false if the row is a combination of the others. It then fixes t, or says nothing.</summary>
    public bool Constrain(ReadOnlySpan<double> row, double value, double rate)
    {
        int count = Rows.Count;
        bool isNew = Rows.TryAdd(row, LeastOwnShare);
        ReadOnlySpan<double> parts = Rows.Coordinates(count);
        double ownValue = value - Vectors.Dot(parts.Slice(0, count), values),
            ownRate = rate - Vectors.Dot(parts.Slice(0, count), rates);
        if (isNew)
            (values[count], rates[count]) = (ownValue / parts[count], ownRate / parts[count]);
        else if (Math.Abs(ownRate) > Negligible * (Math.Abs(rate) + Vectors.Length(parts) * Vectors.Length(rates)))
            fixedDistance ??= ownValue / ownRate;
        return isNew;
    }

    public void Solve(ReadOnlySpan<double> gradient, IHessian hessian)
    {
        Distance = fixedDistance ?? (SquaredRate > 0 ? Vectors.Dot(rates, values) / SquaredRate : 0);
        bool isFinal = true;
        Concave.Reset(0);
        for (Ridge = 0; ; )
        {
            Centre.Reset(size);
            Tangent.Reset(size);
            for (int k = 0; k < Rows.Count; k++)
            {
                Vectors.AddScaled(Rows.Basis[k], Distance * rates[k] - values[k], Centre);
                Vectors.AddScaled(Rows.Basis[k], fixedDistance is null ? rates[k] : 0, Tangent);
            }
            conjugates = 0;
            double? curvature = Minimize(Centre, gradient, hessian) ?? Minimize(Tangent, default, hessian);
            if (curvature is null && isFinal)
                return;

            // Doubling leaves the least eigenvalue about as large as the negative one that it replaces.
            (Ridge, isFinal) = (Math.Max(LeastRidge, 2 * (Ridge - (curvature ?? 0) / 2)), curvature is null);
        }
    }

    /// <summary>Moves a point to the minimum, along the constraints. If a direction does not curve up, returns its curvature.</summary>
    private double? Minimize(Span<double> point, ReadOnlySpan<double> gradient, IHessian hessian)
    {
        if (Rows.Count == size)
            return null;
        Span<double> residual = stackalloc double[size];
        hessian.Multiply(point, residual);
        hessian.AddCurvature(point, residual);
        Vectors.AddScaled(gradient, 1, residual);
        Rows.RemoveSpanFrom(residual);
        double enough = Negligible * Vectors.Length(residual);
        for (int k = 0; k < size - Rows.Count && Vectors.Length(residual) > enough; k++)
        {
            if (k == conjugates && AddDirection(residual, hessian) is var curvature and < LeastCurvature)
                return curvature;
            double length = -Vectors.Dot(residual, directions[k]);
            Vectors.AddScaled(directions[k].Row(0, size), length, point);
            Vectors.AddScaled(directions[k].Row(1, size), length, residual);
        }
        return null;
    }

    /// <summary>Adds the part of a vector that is conjugate to the directions so far, scaled to a curvature of 1. Returns the one it had.</summary>
    private double AddDirection(ReadOnlySpan<double> vector, IHessian hessian)
    {
        if (directions.Count == conjugates)
            directions.Add(new());
        Span<double> both = directions[conjugates].Reset(2 * size),
            direction = both.Slice(0, size),
            product = both.Slice(size);
        vector.CopyTo(direction);
        for (int k = 0; k < conjugates; k++)
            Vectors.AddScaled(directions[k].Row(0, size), -Vectors.Dot(direction, directions[k].Row(1, size)), direction);
        Rows.RemoveSpanFrom(direction);
        Vectors.Normalize(direction);

        hessian.Multiply(direction, product);
        hessian.AddCurvature(direction, product);
        Vectors.AddScaled(direction, Ridge, product);
        Rows.RemoveSpanFrom(product);
        double curvature = Vectors.Dot(direction, product);
        if (curvature - Ridge < -LeastRidge)
            Concave.Set(direction);
        Vectors.Scale(both, 1 / Math.Sqrt(curvature), both);
        conjugates++;
        return curvature;
    }
}
