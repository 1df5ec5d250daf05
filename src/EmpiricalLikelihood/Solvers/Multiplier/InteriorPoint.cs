namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Primal-dual Newton steps for: minimise cost·x + ½|R x|² − μ Σ f log y, where y = y₀ + B x.
/// The dual w = μ/y is kept as a variable of its own, which is what makes long steps near the hull's edge safe.
/// </summary>
/// <remarks>
/// Near an edge the Hessian's condition number passes 1/ε. So B is a private copy, whitened afresh whenever a pivot
/// grows small, and y is updated rather than recomputed. Each rounding is then made once, as if in the data, and the
/// iteration converges however near the edge is. The step is derived in docs/maintainers/solvers.md, under
/// "The primal-dual step".
/// </remarks>
internal sealed class InteriorPoint(MomentSums moments)
{
    /// <summary>The share of the way to y = 0 or w = 0 that any step may go, so a step that falls less is taken in full.</summary>
    public const double CautiousShare = 0.8;

    /// <summary>Steps that end hard against a wall are nearly always quickest.</summary>
    private const double BoldShare = 0.99;

    /// <summary>Bold steps can zigzag, so they stop after this many passes, and one more for every so many rows that may block one.</summary>
    private const int BoldPasses = 50,
        RowsABoldPass = 100;

    /// <summary>With a smaller pivot the step would lose too many digits, so B is whitened first.</summary>
    private const double LeastPivot = 1e-6;

    /// <summary>A factor with a diagonal entry above this is on its way to overflow, which whitening also cures.</summary>
    private const double GreatestDiagonal = 1e100;

    /// <summary>The vectors with a value a row: y, w, f and two of scratch.</summary>
    private const int RowVectors = 5;

    /// <summary>The vectors with a value a variable, which the state holds ahead of its two matrices.</summary>
    private const int StateVectors = 5;

    /// <summary>Each gains at least seven digits, so this many span the range of a double.</summary>
    private const int MaxRebases = 45;

    private readonly ReusableRows matrixStorage = new(),
        perRowStorage = new();
    private WeightedRows perRow = new();
    private double[] state = [];
    private int d,
        count,
        paddedCount;
    private bool isWeighted;

    /// <summary>B and then, from the next padded row, R; in the current basis.</summary>
    public WeightedRows Rows { get; private set; } = new();

    /// <summary>y, which is positive.</summary>
    public Span<double> Slacks => perRow[0].Slice(0, paddedCount);

    /// <summary>w, which is μ/y at the minimum.</summary>
    public Span<double> Duals => perRow[1].Slice(0, paddedCount);

    /// <summary>f, with zeros as padding.</summary>
    public Span<double> Frequencies => perRow[2].Slice(0, paddedCount);

    /// <summary>x, in the original basis.</summary>
    public Span<double> Variables => state.AsSpan(0, d);

    /// <summary>The gradient of the terms beside the barrier, in the current basis.</summary>
    public Span<double> Cost => state.AsSpan(d, d);

    /// <summary>Σ f B/y, in the current basis.</summary>
    public ReadOnlySpan<double> Gradient => moments.First;

    /// <summary>The Hessian's inverse times <see cref="Gradient"/>.</summary>
    public Span<double> Centring => state.AsSpan(2 * d, d);

    /// <summary>The Hessian's inverse times <see cref="Cost"/>.</summary>
    public Span<double> Descent => state.AsSpan(3 * d, d);

    /// <summary>Σ f w y, as of the last <see cref="Linearize"/>.</summary>
    public double Complementarity { get; private set; }

    public int Passes { get; private set; }

    /// <summary>Whether B has been whitened since the start.</summary>
    public bool IsRebased { get; private set; }

    private Span<double> Step => state.AsSpan(4 * d, d);

    /// <summary>Lower triangular; a row of the original B is this times the row of the current B.</summary>
    private Span<double> Basis => state.AsSpan(StateVectors * d, d * d);

    private Span<double> SpareMatrix => state.AsSpan(StateVectors * d + d * d, d * d);

    /// <summary>Starts at x = 0 and y = w = 1, with no cost. The caller then fills <see cref="Rows"/>.</summary>
    public void Reset(WeightedRows like, int dimension, int ridgeRows = 0)
    {
        (d, count, paddedCount, isWeighted) = (dimension, like.Count, like.Stride, like.Weights is not null);
        (Passes, IsRebased) = (0, false);
        Rows = matrixStorage.Take(paddedCount + ridgeRows, d);
        perRow = perRowStorage.Take(Rows.Count, RowVectors);
        Buffers.Reserve(ref state, StateVectors * d + 2 * d * d).AsSpan(0, StateVectors * d + d * d).Clear();
        Matrices.SetIdentity(Basis, d);
        Slacks.Fill(1);
        Duals.Fill(1);
        like.CopyWeights(Frequencies);
    }

    public void Release()
    {
        matrixStorage.Release();
        perRowStorage.Release();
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
        Span<double> scale = perRow[3],
            gain = perRow[4];
        Complementarity = Kernels.Widest.InteriorPointFactors(Frequencies, Slacks, Duals, scale, gain);
        for (int i = paddedCount; i < Rows.Stride; i++)
            (scale[i], gain[i]) = (1, 0);

        for (int round = 0; round < MaxRebases; round++)
        {
            Passes++;
            moments.Accumulate(Rows, scale, gain);
            Span<double> hessian = moments.Second;
            double pivot = Cholesky.Factor(hessian, d);
            if (double.IsNaN(pivot))
                return false;
            if (pivot > LeastPivot && !NearsOverflow(hessian))
            {
                Cholesky.Solve(hessian, Gradient, Centring);
                Cholesky.Solve(hessian, Cost, Descent);
                return true;
            }
            Rebase(hessian);
        }
        return false;
    }

    /// <summary>Steps towards the minimum for this μ, at most the given share of the way to y = 0 or w = 0.</summary>
    /// <returns>The relative changes that a full step would make, and the shorter of the two step lengths taken.</returns>
    public (StepRange Range, double Length) Advance(double mu, double share = BoldShare)
    {
        Span<double> step = Step,
            dy = perRow[3],
            dw = perRow[4].Slice(0, paddedCount);
        for (int j = 0; j < d; j++)
            step[j] = mu * Centring[j] - Descent[j];
        Rows.Combine(step, 0, dy);
        StepRange range = Kernels.Widest.DualStep(Frequencies, Slacks, Duals, dy, mu, dw);

        if (Passes > BoldPasses + count / RowsABoldPass)
            share = CautiousShare;
        double primal = StepLength(-range.LeastSlack, share),
            dual = StepLength(-range.LeastDual, share);

        Kernels.Widest.AddScaled(dy, primal, Slacks);
        Kernels.Widest.AddScaled(dw, dual, Duals);

        // The ridge's gradient, RᵀR x, moves with x.
        for (int i = paddedCount; i < Rows.Count; i++)
        {
            for (int j = 0; j < d; j++)
                Cost[j] += primal * dy[i] * Rows[i, j];
        }
        Triangular.SolveTransposed(Basis, step);
        Vectors.AddScaled(step, primal, Variables);
        return (range, Math.Min(primal, dual));
    }

    public double SumOfLogs(ReadOnlySpan<double> values) =>
        Kernels.Widest.SumOfLogs(values, isWeighted ? Frequencies : default, count);

    /// <summary>
    /// How thin the weighted rows are, across x, for their extent in the original basis.
    /// At rounding level, the origin is on a face of their hull as far as doubles can tell.
    /// </summary>
    public double Thickness()
    {
        Span<double> root = SpareMatrix;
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
                image += root[k * d + j] * Variables[k];
            across += Math.Abs(image);
            extent += Math.Abs(Variables[j]) * size;
        }
        return extent > 0 ? across / extent : 1;
    }

    private static double StepLength(double fall, double share) => fall > share ? share / fall : 1;

    private bool NearsOverflow(ReadOnlySpan<double> factor)
    {
        for (int j = 0; j < d; j++)
        {
            if (factor[j * d + j] > GreatestDiagonal)
                return true;
        }
        return false;
    }

    /// <summary>Changes to the basis in which the Hessian with this factor is the identity.</summary>
    private void Rebase(Span<double> factor)
    {
        Cholesky.Whitener(factor, d, SpareMatrix);
        Rows.Transform(SpareMatrix, d);
        Triangular.Multiply(SpareMatrix, Cost);
        Cholesky.AppendRoot(Basis, factor, d, Basis);
        IsRebased = true;
    }
}
