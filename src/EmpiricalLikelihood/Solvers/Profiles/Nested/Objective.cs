using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// The statistic 2 max Σ f ρ(λ·g) as a function of x, where ρ(z) = log(1 + z). Its gradient and Hessian are exact if the
/// equations' derivatives are. One thread's workspace.
/// </summary>
internal sealed class Objective
{
    /// <summary>A pivot of the second moments, or a 1 − Q/n, below this leaves the Euclidean statistic too few digits to steer by.</summary>
    private const double LeastPivot = 1e-11;

    private readonly ValueFactor factor = new();
    private readonly ReusableRows storage = new();

    /// <summary>The point last evaluated, and its multiplier.</summary>
    private readonly ReusableVector point = new(),
        multiplier = new();

    /// <summary>The warm start: the point last differentiated, its multiplier, and that one's derivative in each coordinate.</summary>
    private readonly ReusableVector warmPoint = new(),
        warmMultiplier = new(),
        sensitivity = new();

    /// <summary>The change in φ along each direction of differentiation, one a row.</summary>
    private readonly ReusableVector axes = new();

    /// <summary>The slopes of λ·g along each direction, and then the masses and a spare column.</summary>
    private WeightedRows columns = new();
    private StoppingRule rule;

    /// <summary>1/(1 − Q/n) at the last point, for the Euclidean statistic.</summary>
    private double centring;
    private int p,
        q;

    public Objective() => Correction = new(Values, factor);

    public EstimatingValues Values { get; } = new(new());

    public SecondOrderCorrection Correction { get; }

    public ReusableVector Gradient { get; } = new();

    /// <summary>Row-major and whole.</summary>
    public ReusableVector Hessian { get; } = new();

    /// <summary>
    /// Whether this is the Euclidean statistic n ḡᵀS⁻¹ḡ instead, which has a closed form and is finite outside the hull.
    /// It is Q/(1 − Q/n), where Q is the statistic with ρ(z) = z − z²/2.
    /// </summary>
    public bool IsEuclidean { get; private set; }

    /// <summary>Each row's f ρ′(λ·g) at the last point: its weight times the sample size.</summary>
    public Span<double> Masses => columns[p];

    public void Pose(Parametrization model, SolverOptions options, bool euclidean = false)
    {
        Values.Pose(model);
        (p, q, rule, IsEuclidean) = (model.Coordinates, Values.Count, options.StoppingRule(polished: true), euclidean);
        columns = storage.Take(Values.Values.Count, p + 2);
        multiplier.Reset(q);
        sensitivity.Reset(p * q);
        axes.Reset(p * model.Equations.Parameters);
        Gradient.Reset(p);
        Hessian.Reset(p * p);
        Reweigh(default);
    }

    public void Release()
    {
        Values.Release();
        Correction.Release();
        storage.Release();
    }

    /// <inheritdoc cref="EstimatingValues.Reweigh"/>
    public void Reweigh(ReadOnlySpan<double> factors)
    {
        Values.Reweigh(factors);
        Forget();
    }

    /// <summary>Forgets what the last point says of its neighbours.</summary>
    public void Forget()
    {
        warmPoint.Reset(0);
        Correction.Forget();
    }

    public Minimum Evaluate(ReadOnlySpan<double> x)
    {
        point.Set(x);
        if (!Values.MoveTo(x))
            return new(Outcome.Undefined);
        return IsEuclidean ? SolveEuclidean() : Solve();
    }

    /// <summary>The size of the terms that cancel in 1 + λ·g at the last point: the factor by which rounding errors grow.</summary>
    public double Cancellation()
    {
        double size = 0;
        for (int j = 0; j < q; j++)
            size += Math.Abs(multiplier[j]) * Values.Values.Magnitude(j);
        return size;
    }

    /// <summary>Finds the gradient, and the Hessian if asked, at the last point, which was solved.</summary>
    /// <param name="hessian">Whether to find the Hessian.</param>
    /// <param name="directions">
    /// The directions in x to differentiate along, one a row. A Hessian that would be ill conditioned is only accurate if it is
    /// formed in better directions from the start.
    /// </param>
    /// <param name="areAxes">Whether those are the axes.</param>
    public Outcome Differentiate(bool hessian, ReadOnlySpan<double> directions, bool areAxes)
    {
        Correction.Forget();
        if (!Values.Differentiate(multiplier, Masses, hessian))
            return Outcome.Undefined;
        for (int k = 0; k < p; k++)
        {
            Matrices.Multiply(Values.Model.Basis, directions.Slice(k * p, p), Axis(k));
            Values.WriteSlopes(Axis(k), columns[k]);
            Gradient[k] = 2 * Kernels.Widest.Dot(columns[k], Masses);
        }

        warmPoint.Set(point);
        warmMultiplier.Set(multiplier);
        sensitivity.Span.Clear();
        if (!Doubles.AreFinite(Gradient) || (hessian && !FindHessian(areAxes)))
            return Outcome.Stalled;
        if (IsEuclidean)
            CentreDerivatives();
        else if (hessian)
            Correction.Remember(point, Masses, directions);
        return Outcome.Solved;
    }

    /// <summary>Describes the last point differentiated, of which the first coordinates are the caller's.</summary>
    public void Explain(StatisticDetails details, int kept)
    {
        details.SetGradient(Gradient.Span.Slice(0, kept));
        if (!details.WantsWeights)
            return;
        details.Multiplier = Values.StatedMultiplier();
        details.Weights = new double[columns.Count];
        Vectors.Scale(Masses.Slice(0, columns.Count), 1 / Values.Values.Total, details.Weights);
    }

    private Span<double> Axis(int k) => axes.Row(k, axes.Length / p);

    private Minimum Solve()
    {
        Span<double> guess = stackalloc double[warmPoint.Length > 0 ? q : 0];
        for (int k = 0; k < warmPoint.Length; k++)
            Vectors.AddScaled(sensitivity.Row(k, q), point[k] - warmPoint[k], guess);
        if (!guess.IsEmpty)
            Vectors.AddScaled(warmMultiplier, 1, guess);

        using var solver = DualSolver.Rent();
        DualSolution solution = solver.Solve(Values.Values, guess, rule);

        // Pseudo-observations put zero inside the hull, so only a loss of digits can say otherwise.
        if (solution.Outcome != Outcome.Solved)
            return new(Values.Model.IsAugmented ? Outcome.Stalled : solution.Outcome);
        solution.Multiplier.CopyTo(multiplier);
        solution.WriteMasses(default, Masses);
        return Minimum.Solved(solution.Statistic);
    }

    /// <summary>λ = (Σ f ggᵀ)⁻¹ Σ f g, and the masses are f (1 − λ·g).</summary>
    private Minimum SolveEuclidean()
    {
        WeightedRows values = Values.Values;
        using var moments = MomentSums.Rent();
        moments.Accumulate(values);
        if (!(Cholesky.Factor(moments.Second, q) > LeastPivot))
            return new(Outcome.Stalled);
        for (int j = 0; j < q; j++)
            multiplier[j] = values.Sum(values[j]);
        double value = Cholesky.Solve(moments.Second, multiplier, multiplier);

        Span<double> masses = Masses;
        values.Combine(multiplier, -1, masses);
        for (int i = 0; i < values.Count; i++)
            masses[i] *= -values.Weight(i);
        centring = 1 / (1 - value / values.Total);
        return 1 / centring > LeastPivot ? Minimum.Solved(centring * value) : new(Outcome.Stalled);
    }

    /// <summary>Turns the derivatives of Q into those of Q/(1 − Q/n).</summary>
    private void CentreDerivatives()
    {
        for (int k = 0; k < p; k++)
            Vectors.AddScaled(Gradient, 2 * centring / Values.Values.Total * Gradient[k], Hessian.Row(k, p));
        Vectors.Scale(Hessian, centring * centring, Hessian);
        Vectors.Scale(Gradient, centring * centring, Gradient);
    }

    /// <summary>With F = Σ f ρ(λ·g), half the Hessian is F_xx + F_xλ H⁻¹ F_λx, where H = −F_λλ.</summary>
    private bool FindHessian(bool areAxes)
    {
        for (int k = 0; k < p; k++)
            columns[k].CopyTo(Values.Joint[q + k]);
        using var moments = MomentSums.Rent();
        ReadOnlySpan<double> scales = Scales();
        if (!factor.Measure(Values.Joint, q, scales, scales, moments))
            return false;

        // Until the loop ends, each row of the sensitivity is a column of F_λx, whitened by H.
        Span<double> bent = stackalloc double[axes.Length / p];
        for (int k = 0; k < p; k++)
        {
            Span<double> cross = sensitivity.Row(k, q),
                products = moments.Second.Slice((q + k) * (q + p), q + p);
            Values.WriteEffect(Axis(k), cross);
            Triangular.Solve(factor.OriginalRoot, cross);
            Triangular.Solve(factor.Root, products.Slice(0, q));
            Vectors.AddScaled(products.Slice(0, q), -1, cross);
            Matrices.Multiply(Values.Curvature, Axis(k), bent);
            for (int j = 0; j <= k; j++)
            {
                Hessian[k * p + j] = Hessian[j * p + k] =
                    2 * (Vectors.Dot(bent, Axis(j)) - products[q + j] + Vectors.Dot(cross, sensitivity.Row(j, q)));
            }
        }
        for (int k = 0; k < p; k++)
            Triangular.SolveTransposed(factor.OriginalRoot, sensitivity.Row(k, q));

        // Where the values had to be whitened, the multiplier is too far from linear to be carried along.
        if (!areAxes || !factor.Root.SequenceEqual(factor.OriginalRoot))
            sensitivity.Span.Clear();
        return Doubles.AreFinite(Hessian);
    }

    /// <summary>Each row's √(−f ρ″).</summary>
    private ReadOnlySpan<double> Scales()
    {
        WeightedRows values = Values.Values;
        Span<double> masses = Masses,
            scales = columns[p + 1];
        if (values.Weights is null && !IsEuclidean)
            return masses;
        for (int i = 0; i < values.Count; i++)
            scales[i] = (IsEuclidean ? values.Weight(i) : masses[i]) / Math.Sqrt(values.Weight(i));
        return scales;
    }
}
