namespace EmpiricalLikelihood.Numerics;

/// <summary>
/// Anderson's acceleration of a fixed-point iteration: the next point mixes the last few, in the shares that leave the least move. One
/// thread's workspace.
/// </summary>
internal sealed class Anderson
{
    /// <summary>Older steps say more of the map's curvature than of its fixed point.</summary>
    private const int Depth = 8;

    /// <summary>A change with less than this share outside the span of the others would only magnify rounding.</summary>
    private const double LeastOwnShare = 1e-4;

    private readonly GramSchmidt moveChanges = new();
    private readonly ReusableVector[] imageChanges = [.. Enumerable.Range(0, Depth).Select(_ => new ReusableVector())];
    private readonly ReusableVector lastMove = new(),
        lastImage = new();

    public void Reset() => lastMove.Reset(0);

    /// <summary>Given the map's move from a point, takes that point to the next one to try.</summary>
    public void Advance(Span<double> point, ReadOnlySpan<double> move)
    {
        Vectors.AddScaled(move, 1, point);
        if (lastMove.Length == 0 || moveChanges.Count == Depth)
            moveChanges.Reset(point.Length);
        if (lastMove.Length > 0)
        {
            Vectors.AddScaled(move, -1, lastMove);
            Vectors.AddScaled(point, -1, lastImage);
            if (moveChanges.TryAdd(lastMove, LeastOwnShare))
                imageChanges[moveChanges.Count - 1].Set(lastImage);
        }
        lastMove.Set(move);
        lastImage.Set(point);

        Span<double> shares = stackalloc double[moveChanges.Count];
        for (int k = 0; k < shares.Length; k++)
            shares[k] = Vectors.Dot(move, moveChanges.Basis[k]);
        moveChanges.SolveTransposed(shares);
        for (int k = 0; k < shares.Length; k++)
            Vectors.AddScaled(imageChanges[k], -shares[k], point);
    }
}
