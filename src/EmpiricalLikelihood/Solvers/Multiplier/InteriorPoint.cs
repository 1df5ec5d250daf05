using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Primal-dual Newton steps for: minimise cost·x + ½|R x|² − μ Σ f log y, where y = y₀ + B x.
/// The dual w = μ/y is kept as a variable of its own, which is what makes long steps near the hull's edge safe.
/// </summary>
/// <remarks>
/// Near an edge the Hessian's condition number passes 1/ε. So B is a private copy, whitened afresh whenever a pivot
/// grows small, and y is updated rather than recomputed. Each rounding is then made once, as if in the data, and the
/// iteration converges however near the edge is.
/// </remarks>
internal sealed class InteriorPoint(MomentSums moments)
{
    private const double LeastPivot = 1e-6;

    /// <summary>Each gains at least seven digits, so this many span the range of a double.</summary>
    private const int MaxRebases = 45;

    private readonly ScratchBuffer matrixStorage = new(),
        vectorStorage = new();
    private readonly WeightedRows vectors = new();
    private double[] small = [];
    private int d,
        count,
        length;
    private bool weighted;

    /// <summary>B and then, from the next padded row, R; in the current basis.</summary>
    public WeightedRows Rows { get; } = new();

    public Span<double> Y => vectors[0].Slice(0, length);

    public Span<double> W => vectors[1].Slice(0, length);

    /// <summary>The rows' weights, with zeros as padding.</summary>
    public Span<double> F => vectors[2].Slice(0, length);

    /// <summary>The variables, in the original basis.</summary>
    public Span<double> X => small.AsSpan(0, d);

    /// <summary>The gradient of the terms beside the barrier, in the current basis.</summary>
    public Span<double> Cost => small.AsSpan(d, d);

    /// <summary>Σ f B/y, in the current basis.</summary>
    public ReadOnlySpan<double> Gradient => moments.First;

    /// <summary>The Hessian's inverse times <see cref="Gradient"/>.</summary>
    public Span<double> Centring => small.AsSpan(2 * d, d);

    /// <summary>The Hessian's inverse times <see cref="Cost"/>.</summary>
    public Span<double> Descent => small.AsSpan(3 * d, d);

    /// <summary>Σ f w y, as of the last <see cref="Linearize"/>.</summary>
    public double Complementarity { get; private set; }

    public int Passes { get; private set; }

    public bool IsRebased { get; private set; }

    private Span<double> Step => small.AsSpan(4 * d, d);

    /// <summary>Lower triangular; a row of the original B is this times the row of the current B.</summary>
    private Span<double> Basis => small.AsSpan(5 * d, d * d);

    private Span<double> Spare => small.AsSpan(5 * d + d * d, d * d);

    /// <summary>Starts at x = 0 and y = w = 1, with no cost. The caller then fills <see cref="Rows"/>.</summary>
    public void Reset(WeightedRows like, int dimension, int ridgeRows = 0)
    {
        (d, count, length, weighted) = (dimension, like.Count, like.Stride, like.Weights is not null);
        (Passes, IsRebased) = (0, false);
        int rows = length + ridgeRows;
        Rows.Reshape(rows, d, matrixStorage.Take(Kernels.Pad(rows) * d));
        vectors.Reshape(rows, 5, vectorStorage.Take(Rows.Stride * 5));
        Buffers.Reserve(ref small, 5 * d + 2 * d * d);
        small.AsSpan(0, 5 * d + d * d).Clear();
        for (int j = 0; j < d; j++)
            Basis[j * d + j] = 1;

        Y.Fill(1);
        W.Fill(1);
        if (weighted)
            like.Weights.AsSpan(0, length).CopyTo(F);
        else
            F.Slice(0, count).Fill(1);
        F.Slice(count).Clear();
    }

    public void Release()
    {
        if (matrixStorage.Release())
            Rows.Reshape(0, 0, []);
        if (vectorStorage.Release())
            vectors.Reshape(0, 0, []);
    }

    /// <summary>
    /// Scales a column of B, which the caller has stored times <paramref name="stored"/>, before the first step.
    /// </summary>
    public void Rescale(int column, double scale, double stored)
    {
        Rows.Map(column, scale, 0, Rows[column]);
        Basis[column * d + column] = 1 / scale / stored;
    }

    /// <summary>
    /// One pass for the Newton system. Returns false if B has a column of zeros, or the numbers leave the doubles.
    /// </summary>
    public bool Linearize()
    {
        Span<double> scale = vectors[3],
            gain = vectors[4];
        Complementarity = Kernels.Best.Weigh(F, Y, W, scale, gain);
        for (int i = length; i < Rows.Stride; i++)
            (scale[i], gain[i]) = (1, 0);

        for (int round = 0; round < MaxRebases; round++)
        {
            Passes++;
            moments.Accumulate(Rows, scale, gain);
            Span<double> hessian = moments.Second;
            double pivot = Cholesky.Factor(hessian, d);
            if (double.IsNaN(pivot))
                return false;
            for (int j = 0; j < d; j++)
            {
                if (hessian[j * d + j] > 1e100)
                    pivot = 0;
            }
            if (pivot > LeastPivot)
            {
                Cholesky.Solve(hessian, Gradient, Centring);
                Cholesky.Solve(hessian, Cost, Descent);
                return true;
            }

            Cholesky.Whitener(hessian, d, Spare);
            Rows.Transform(Spare, d);
            Triangular.Multiply(Spare, Cost);
            Cholesky.AppendRoot(Basis, hessian, d, Basis);
            IsRebased = true;
        }
        return false;
    }

    /// <summary>Steps towards the minimum for this μ, at most the given share of the way to y = 0 or w = 0.</summary>
    /// <returns>The relative changes that a full step would make, and the shorter of the two step lengths taken.</returns>
    public (StepRange Range, double Length) Advance(double mu, double share)
    {
        Span<double> step = Step,
            dy = vectors[3],
            dw = vectors[4].Slice(0, length);
        for (int j = 0; j < d; j++)
            step[j] = mu * Centring[j] - Descent[j];
        Rows.Combine(step, 0, dy);
        StepRange range = Kernels.Best.Complement(F, Y, W, dy, mu, dw);

        // Steps that end hard against a wall are nearly always quickest, but can zigzag. A slow solve stops taking them.
        if (Passes > 50 + count / 100)
            share = 0.8;
        double primal = StepLength(-range.LeastY, share),
            dual = StepLength(-range.LeastW, share);

        Kernels.Best.AddScaled(dy, primal, Y);
        Kernels.Best.AddScaled(dw, dual, W);
        for (int i = length; i < Rows.Count; i++)
        {
            for (int j = 0; j < d; j++)
                Cost[j] += primal * dy[i] * Rows[i, j];
        }
        Triangular.SolveTransposed(Basis, step);
        Vectors.AddScaled(step, primal, X);
        return (range, Math.Min(primal, dual));
    }

    public double SumOfLogs(ReadOnlySpan<double> values) => Kernels.Best.SumOfLogs(values, weighted ? F : default, count);

    /// <summary>
    /// How thin the weighted rows are, across x, for their extent in the original basis.
    /// At rounding level, the origin is on a face of their hull as far as doubles can tell.
    /// </summary>
    public double Thickness()
    {
        Span<double> root = Spare;
        Cholesky.AppendRoot(Basis, moments.Second, d, root);
        double across = 0,
            extent = 0;
        for (int j = 0; j < d; j++)
        {
            double size = 0,
                image = 0;
            for (int k = 0; k <= j; k++)
                size += Math.Abs(root[j * d + k]);
            for (int k = j; k < d; k++)
                image += root[k * d + j] * X[k];
            across += Math.Abs(image);
            extent += Math.Abs(X[j]) * size;
        }
        return extent > 0 ? across / extent : 1;
    }

    private static double StepLength(double fall, double share) => fall > share ? share / fall : 1;
}
