using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// The block of a Hessian for all but its first coordinates, factored, and the directions that it is taken along.
/// One thread's workspace.
/// </summary>
/// <remarks>Near the hull's edge the minimum lies in a thin valley. The directions are then turned to run along and across it.</remarks>
internal sealed class NuisanceHessian
{
    /// <summary>A pivot below this is rounding error, so the block is not known to be positive definite.</summary>
    private const double LeastPivot = 1e-14;

    /// <summary>A pivot below this leaves a Newton step fewer than ten digits, and calls for better directions.</summary>
    private const double GoodPivot = 1e-6;

    /// <summary>The first ridge, as a share of the diagonal, is just above rounding. Each next one is so many times the last.</summary>
    private const double FirstRidge = 1e-13,
        RidgeGrowth = 4;

    /// <summary>A ridge that only just makes the block definite would give an enormous step.</summary>
    private const double RidgeMargin = 1.5;

    /// <summary>Ridges stay between this and its reciprocal, where a factor neither overflows nor underflows.</summary>
    private const double LeastRidge = 1e-270;

    /// <summary>Any direction that curves down will do, so inverse iteration need not converge.</summary>
    private const int InverseIterations = 30;

    private readonly ReusableVector factor = new(),
        whitener = new(),
        move = new();
    private int kept,
        p,
        m;
    private double pivot;

    /// <summary>The directions in x, one a row. The first are always the kept axes.</summary>
    public ReusableVector Directions { get; } = new();

    public bool IsTurned { get; private set; }

    /// <summary>Goes back to the axes.</summary>
    public void Reset(int coordinates, int keptCoordinates)
    {
        (p, kept, m, IsTurned) = (coordinates, keptCoordinates, coordinates - keptCoordinates, false);
        factor.Reset(m * m);
        move.Reset(p);
        Directions.Reset(p * p);
        for (int j = 0; j < p; j++)
            Directions[j * p + j] = 1;
    }

    /// <summary>Factors the block. Returns false if it took a multiple of the identity to make it positive definite.</summary>
    public bool Factor(ReadOnlySpan<double> hessian)
    {
        if (Factor(hessian, 0))
            return true;
        double ridge = LeastRidge;
        for (int j = kept; j < p; j++)
            ridge = Math.Max(ridge, FirstRidge * Math.Abs(hessian[j * p + j]));
        while (!Factor(hessian, ridge) && ridge < 1 / LeastRidge)
            ridge *= RidgeGrowth;
        Factor(hessian, RidgeMargin * ridge);
        return false;
    }

    /// <summary>Writes the Newton step along the directions, and returns the fall that it promises.</summary>
    public double Step(ReadOnlySpan<double> gradient, Span<double> step)
    {
        double fall = Cholesky.Solve(factor, gradient, step) / 2;
        Vectors.Scale(step, -1, step);
        return fall;
    }

    /// <summary>Writes the unit step of least curvature.</summary>
    public void LeastCurved(Span<double> step)
    {
        for (int j = 0; j < m; j++)
            step[j] = 1.0 / (j + 1);
        for (int i = 0; i < InverseIterations; i++)
        {
            Cholesky.Solve(factor, step, step);
            Vectors.Normalize(step);
        }
    }

    /// <summary>The change in the nuisance coordinates for a step along the directions, good until the next call.</summary>
    public Span<double> InCoordinates(ReadOnlySpan<double> step)
    {
        Matrices.MultiplyTransposed(Directions.Span.Slice(kept * p), step, move);
        return move.Span.Slice(kept);
    }

    /// <summary>If the block was ill conditioned, takes as directions those in which it is the identity.</summary>
    public void TurnIfNeeded()
    {
        if (!(pivot < GoodPivot))
            return;
        IsTurned = true;
        Cholesky.Whitener(factor, m, whitener.Reset(m * m));
        for (int j = m - 1; j >= 0; j--)
            InCoordinates(whitener.Row(j, m).Slice(0, j + 1)).CopyTo(Directions.Row(kept + j, p).Slice(kept));
    }

    private bool Factor(ReadOnlySpan<double> hessian, double ridge)
    {
        for (int j = 0; j < m; j++)
        {
            hessian.Slice((kept + j) * p + kept, m).CopyTo(factor.Row(j, m));
            factor[j * m + j] += ridge;
        }
        pivot = Cholesky.Factor(factor, m);
        return pivot > LeastPivot;
    }
}
