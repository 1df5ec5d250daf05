using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// The statistic of some equations, perhaps with pseudo-observations, as a function of x, where φ = basis · x.
/// Its gradient and Hessian are exact if the equations' derivatives are. One thread's workspace.
/// </summary>
internal sealed class Objective
{
    private readonly Equations equations;
    private readonly EquationBuffers buffers;
    private readonly Augmentation? augmentation;
    private readonly ValueMetric metric;
    private readonly WeightedRows data,
        values,
        slopes;
    private readonly int p,
        q;

    /// <summary>The change in φ along each axis of differentiation, one a row.</summary>
    private readonly double[] axes;

    private readonly double[] centre,
        basis,
        phi,
        point,
        startPoint,
        multiplier,
        start,
        sensitivity,
        masses,
        scales,
        weights,
        cross;
    private bool isWarm;

    public Objective(EquationFit fit, double[] basis, PseudoRow[] extra)
    {
        Equations equations = fit.Equations;
        centre = fit.Centre;
        (this.equations, this.basis, data, p, q) = (equations, basis, fit.Units, equations.Parameters, equations.Count);
        buffers = new EquationBuffers().Reset(equations, fit.Units, extra.Length);
        (values, slopes) = (buffers.Values, new(buffers.Values.Count, p));
        augmentation = extra.Length == 0 ? null : new(equations, buffers, extra);
        (phi, point, startPoint, Gradient, multiplier, start) = (
            new double[p],
            new double[p],
            new double[p],
            new double[p],
            new double[q],
            new double[q]
        );
        (masses, scales, weights) = (new double[values.Stride], new double[values.Stride], new double[values.Stride]);
        (Hessian, axes, sensitivity, cross) = (new double[p * p], new double[p * p], new double[p * q], new double[p * q]);
        metric = new(q);
        SecondOrderCorrection = extra.Length == 0 && !equations.IsAffine ? new(equations, buffers, centre, basis, metric) : null;
        Reweigh(default);
    }

    public SolverOptions Options { get; set; } = SolverOptions.Default;

    public double[] Gradient { get; }

    /// <summary>Row-major and whole.</summary>
    public double[] Hessian { get; }

    /// <summary>Null where steps cannot leave the valley, or there is none.</summary>
    public SecondOrderCorrection? SecondOrderCorrection { get; }

    public bool IsAugmented => augmentation is not null;

    /// <summary>Whether the last point had no estimating values, as opposed to values whose hull misses zero.</summary>
    public bool IsUndefined { get; private set; }

    /// <summary>
    /// Multiplies the rows' frequencies by factors, or restores them if there are none. Forgets any warm start.
    /// </summary>
    public void Reweigh(ReadOnlySpan<double> factors)
    {
        isWarm = false;
        SecondOrderCorrection?.IsKnown = false;
        if (factors.IsEmpty && data.Weights is null)
        {
            values.ClearWeights();
            return;
        }
        for (int i = 0; i < values.Count; i++)
            weights[i] = i >= data.Count ? 1 : data.Weight(i) * (factors.IsEmpty ? 1 : factors[i]);
        values.SetWeights(weights);
    }

    /// <summary>The statistic; +∞ where there is none.</summary>
    public double Evaluate(ReadOnlySpan<double> x)
    {
        x.CopyTo(point);
        Matrices.Multiply(basis, x, phi);
        Vectors.AddScaled(centre, 1, phi);
        IsUndefined = !equations.Evaluate(phi, buffers);
        if (IsUndefined)
            return double.PositiveInfinity;
        augmentation?.AddValues();

        // The multiplier at the last point differentiated, carried here along its derivative.
        Span<double> guess = stackalloc double[isWarm ? q : 0];
        for (int k = 0; isWarm && k < p; k++)
            Vectors.AddScaled(sensitivity.AsSpan(k * q, q), x[k] - startPoint[k], guess);
        if (isWarm)
            Vectors.AddScaled(start, 1, guess);

        using var solver = DualSolver.Rent();
        DualSolution solution = solver.Solve(values, guess, Options.StoppingRule(polished: true));
        double value = solution.Statistic;
        if (double.IsInfinity(value))
            return value;
        solution.Multiplier.CopyTo(multiplier);
        solution.WriteMasses(default, masses);
        return value;
    }

    /// <summary>
    /// The size of the terms that cancel in 1 + λ·g at the last point: the factor by which rounding errors grow.
    /// </summary>
    public double Cancellation()
    {
        double size = 0;
        for (int j = 0; j < q; j++)
            size += Math.Abs(multiplier[j]) * values.Magnitude(j);
        return size;
    }

    /// <summary>
    /// Finds the gradient, and the Hessian if asked, at the last point, whose value was finite. False if they do not exist.
    /// </summary>
    /// <param name="hessian">Whether to find the Hessian.</param>
    /// <param name="directions">
    /// The directions in x to differentiate along, one a row; empty for the axes. A Hessian that would be ill conditioned
    /// is only accurate if it is formed in better directions from the start.
    /// </param>
    public bool Differentiate(bool hessian, ReadOnlySpan<double> directions)
    {
        SecondOrderCorrection?.IsKnown = false;
        IsUndefined = !(
            augmentation?.Differentiate(multiplier, masses, hessian)
            ?? equations.Differentiate(multiplier, masses, hessian, buffers)
        );
        if (IsUndefined)
            return false;

        for (int k = 0; k < p; k++)
        {
            Span<double> axis = axes.AsSpan(k * p, p);
            if (directions.IsEmpty)
            {
                for (int j = 0; j < p; j++)
                    axis[j] = basis[j * p + k];
            }
            else
            {
                Matrices.Multiply(basis, directions.Slice(k * p, p), axis);
            }

            buffers.Joint.Combine(axis, 0, slopes[k], first: q);
            Gradient[k] = 2 * Kernels.Widest.Dot(slopes[k], masses);
        }

        point.CopyTo(startPoint, 0);
        multiplier.CopyTo(start, 0);
        isWarm = true;
        bool exists = Doubles.AreFinite(Gradient) && (!hessian || FindHessian());
        if (!exists || !hessian || !directions.IsEmpty || metric.Rounds > 0)
            Array.Clear(sensitivity, 0, sensitivity.Length);
        if (exists && hessian)
            SecondOrderCorrection?.Remember(point, masses, directions);
        return exists;
    }

    /// <inheritdoc cref="Equations.ReportFault"/>
    public void ReportFault(ReadOnlySpan<double> x)
    {
        Matrices.Multiply(basis, x, phi);
        Vectors.AddScaled(centre, 1, phi);
        equations.ReportFault(phi);
    }

    /// <summary>Describes the last point differentiated, of which the first coordinates are the caller's.</summary>
    public void Explain(StatisticDetails details, int kept)
    {
        details.Multiplier = equations.StatedMultiplier(multiplier, phi);
        details.Weights = new double[values.Count];
        Vectors.Scale(masses.AsSpan(0, values.Count), 1 / values.Total, details.Weights);
        details.Gradient = Gradient.AsSpan(0, kept).ToArray();
    }

    /// <summary>With F = Σ f log(1 + λ·g), half the Hessian is F_xx + F_xλ H⁻¹ F_λx, where H = −F_λλ.</summary>
    private bool FindHessian()
    {
        for (int i = 0; values.Weights is not null && i < values.Count; i++)
            scales[i] = masses[i] / Math.Sqrt(weights[i]);
        for (int k = 0; k < p; k++)
            slopes[k].CopyTo(buffers.Joint[q + k]);
        using var moments = MomentSums.Rent();
        if (!metric.Measure(buffers.Joint, values.Weights is null ? masses : scales, moments))
            return false;

        Span<double> bent = stackalloc double[p];
        for (int k = 0; k < p; k++)
        {
            Span<double> row = cross.AsSpan(k * q, q),
                solved = sensitivity.AsSpan(k * q, q);
            ReadOnlySpan<double> products = moments.Second.Slice((q + k) * (q + p), q + p);
            Matrices.Multiply(buffers.Jacobian, axes.AsSpan(k * p, p), row);
            metric.Whiten(row);
            Vectors.AddScaled(products.Slice(0, q), -1, row);
            metric.Solve(row, solved);
            Matrices.Multiply(buffers.Curvature, axes.AsSpan(k * p, p), bent);
            for (int j = 0; j <= k; j++)
            {
                Hessian[k * p + j] = Hessian[j * p + k] =
                    2 * (Vectors.Dot(bent, axes.AsSpan(j * p)) - products[q + j] + Vectors.Dot(solved, cross.AsSpan(j * q)));
            }
        }
        return Doubles.AreFinite(Hessian);
    }
}
