using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Newton's system for the masses. Their Hessian is a diagonal matrix plus one of rank 2p, so the system reduces to p unknowns ξ:
/// the coordinates of the step along the weighted estimating values. docs/profile-search.md derives it. One thread's workspace.
/// </summary>
internal sealed class WeightHessian
{
    /// <summary>
    /// The distance is held by a penalty, whose effect is then taken out exactly. A profile that is more concave than the mild one
    /// allows is near a fold, where its model is only believed from close by.
    /// </summary>
    private const double MildPenalty = 4,
        StiffPenalty = 1e4;

    /// <summary>A fall below this is close by.</summary>
    private const double SmallFall = 0.01;

    /// <summary>A pivot below this is rounding error.</summary>
    private const double LeastPivot = 1e-13;

    /// <summary>The first ridge tried on an indefinite Hessian, whose natural size is 1, and the one that leaves no step.</summary>
    private const double LeastRidge = 0.02,
        MaxRidge = 1e20;

    /// <summary>Inverse iteration gains a factor of two or more a step, and the direction need only be rough.</summary>
    private const int InverseIterations = 12;

    private readonly WeightMoments moments = new();
    private double[] matrices = [],
        vectors = [];
    private int p;

    /// <summary>P, transposed: row k is the change in φ for a unit of ξₖ.</summary>
    private Span<double> Response => Matrix(0);

    /// <summary>Z, transposed: row k is the regression of slope k on the white values.</summary>
    private Span<double> Regression => Matrix(1);

    private Span<double> Hessian => Matrix(2);

    private Span<double> Factor => Matrix(3);

    /// <summary>The residuals' coordinates along the white values.</summary>
    private Span<double> Projection => Vector(0);

    /// <summary>The unit vector along which ξ moves the distance.</summary>
    private Span<double> Outward => Vector(1);

    /// <summary>The best ξ at the same distance.</summary>
    private Span<double> Centring => Vector(2);

    /// <summary>How that changes with a unit of z.</summary>
    private Span<double> Tangent => Vector(3);

    /// <summary>The right-hand side.</summary>
    private Span<double> Descent => Vector(4);

    /// <summary>What the centring step takes off the statistic: the residuals' part across the values, and then that along them.</summary>
    private double Fall =>
        Math.Max(0, moments.ResidualSquares - Vectors.Dot(Projection, Projection)) + Vectors.Dot(Descent, Centring);

    /// <summary>The profile's model at a point; null if the derivatives do not exist.</summary>
    public LocalProfile? Build(WeightPoint point)
    {
        p = point.Equations.Parameters;
        Buffers.Reserve(ref matrices, 4 * p * p);
        Buffers.Reserve(ref vectors, 5 * p);
        if (!moments.Measure(point))
            return null;

        Reduce(point);
        FormHessian(point.Buffers.Curvature, moments.Second);
        return Doubles.AreFinite(Hessian) ? Solve(point) : null;
    }

    /// <summary>For a step of z standard errors, writes each mass's relative change and the change in φ.</summary>
    public void Direction(WeightPoint point, double z, Span<double> changes, Span<double> move)
    {
        Span<double> xi = stackalloc double[p],
            coefficients = stackalloc double[2 * p],
            multiplier = coefficients.Slice(0, p);
        Centring.CopyTo(xi);
        Vectors.AddScaled(Tangent, z, xi);
        Matrices.MultiplyTransposed(Response, xi, move);

        // These are −δλ and −δφ.
        Matrices.MultiplyTransposed(Regression, move, multiplier);
        Vectors.AddScaled(xi, 1, multiplier);
        Vectors.AddScaled(Projection, -1, multiplier);
        Triangular.SolveTransposed(moments.Root, multiplier);
        Vectors.Scale(move, -1, coefficients.Slice(p));

        moments.Combine(point, coefficients, changes);
    }

    public void Release() => moments.Release();

    private Span<double> Matrix(int index) => matrices.AsSpan(index * p * p, p * p);

    private Span<double> Vector(int index) => vectors.AsSpan(index * p, p);

    /// <summary>Expresses φ, the slopes and the residuals in the coordinates ξ.</summary>
    private void Reduce(WeightPoint point)
    {
        moments.First.Slice(0, p).CopyTo(Projection);
        Triangular.Solve(moments.Root, Projection);
        Span<double> unexplained = stackalloc double[p];
        for (int k = 0; k < p; k++)
        {
            Span<double> response = Response.Slice(k * p, p),
                regression = Regression.Slice(k * p, p);
            for (int j = 0; j < p; j++)
                response[j] = -moments.OriginalRoot[j * p + k];
            Outward[k] = Vectors.Dot(response, point.Adjoint);
            point.Jacobian.Solve(response);

            moments.Second.Slice((p + k) * moments.Width, p).CopyTo(regression);
            Triangular.Solve(moments.Root, regression);
            unexplained[k] = moments.First[p + k] - Vectors.Dot(regression, Projection);
        }
        Vectors.Normalize(Outward);
        for (int k = 0; k < p; k++)
            Descent[k] = Projection[k] - Vectors.Dot(unexplained, Response.Slice(k * p));
    }

    /// <summary>A = (I + Z P)ᵀ (I + Z P) + Pᵀ (C − Σ f ρ² s sᵀ) P, in its lower triangle.</summary>
    private void FormHessian(ReadOnlySpan<double> curvature, ReadOnlySpan<double> second)
    {
        Span<double> images = Factor,
            bent = stackalloc double[p];
        Hessian.Clear();
        for (int k = 0; k < p; k++)
        {
            Span<double> response = Response.Slice(k * p, p),
                image = images.Slice(k * p, p);
            Matrices.MultiplyTransposed(Regression, response, image);
            image[k] += 1;
            Matrices.Multiply(curvature, response, bent);
            for (int j = 0; j < p; j++)
            {
                ReadOnlySpan<double> products = second.Slice((p + j) * moments.Width + p, j + 1);
                bent[j] -= Vectors.Dot(products, response);
                Vectors.AddScaled(products.Slice(0, j), -response[j], bent);
            }
            for (int j = 0; j <= k; j++)
                Hessian[k * p + j] = Vectors.Dot(image, images.Slice(j * p)) + Vectors.Dot(bent, Response.Slice(j * p));
        }
    }

    private LocalProfile? Solve(WeightPoint point)
    {
        if (TryFactor(MildPenalty, 0))
            return Solve(point, MildPenalty);
        if (TryFactor(StiffPenalty, 0) && Solve(point, StiffPenalty) is var concave && Fall < SmallFall)
            return concave;

        // Doubling keeps the least eigenvalue as large as the negative one that it replaces.
        double ridge = LeastRidge;
        while (!TryFactor(MildPenalty, ridge))
        {
            if ((ridge *= 2) > MaxRidge)
                return null;
        }
        TryFactor(MildPenalty, 2 * ridge);
        double error = Solve(point, MildPenalty).StandardError,
            fall = Fall;
        LeaveSaddle();

        // The ridge would pass for the profile's own slope and curvature.
        return LocalProfile.Of(point, error, fall, point.HalfSlope * error, curvature: 1, isConvex: false);
    }

    /// <summary>Finds the centring step and the tangent from the factored Hessian.</summary>
    private LocalProfile Solve(WeightPoint point, double penalty)
    {
        double softness = Cholesky.Solve(Factor, Outward, Tangent);
        Vectors.Scale(Tangent, 1 / softness, Tangent);
        Cholesky.Solve(Factor, Descent, Centring);
        double drift = Vectors.Dot(Outward, Centring),
            error = Math.Sqrt(moments.InfluenceSquares);
        Vectors.AddScaled(Tangent, -drift, Centring);
        return LocalProfile.Of(
            point,
            error,
            Fall,
            point.HalfSlope * error - drift / softness,
            1 / softness - penalty,
            isConvex: true
        );
    }

    private bool TryFactor(double penalty, double ridge)
    {
        Hessian.CopyTo(Factor);
        for (int k = 0; k < p; k++)
        {
            Vectors.AddScaled(Outward.Slice(0, k + 1), penalty * Outward[k], Factor.Slice(k * p));
            Factor[k * p + k] += ridge;
        }
        return Cholesky.Factor(Factor, p) > LeastPivot;
    }

    /// <summary>Adds half a standard error along the most negative curvature, since at a saddle itself nothing else would move.</summary>
    private void LeaveSaddle()
    {
        Span<double> direction = stackalloc double[p];
        for (int k = 0; k < p; k++)
            direction[k] = 1.0 / (k + 1);
        for (int i = 0; i < InverseIterations; i++)
        {
            Cholesky.Solve(Factor, direction, direction);
            Vectors.Normalize(direction);
        }
        Vectors.AddScaled(Tangent, -Vectors.Dot(Outward, direction), direction);
        Vectors.AddScaled(direction, Vectors.Dot(direction, Descent) < 0 ? -0.5 : 0.5, Centring);
    }
}
