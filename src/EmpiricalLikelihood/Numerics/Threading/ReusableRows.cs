namespace EmpiricalLikelihood.Numerics;

/// <summary>Room for one set of rows that a workspace keeps between calls, so that a statistic allocates nothing.</summary>
internal class ReusableRows
{
    private readonly ScratchBuffer rowStorage = new(),
        weightStorage = new();
    private readonly WeightedRows rows = new();

    /// <summary>Unweighted rows for the caller to fill.</summary>
    public WeightedRows Take(int count, int dimension)
    {
        rows.Reshape(count, dimension, rowStorage.Take(Kernels.Pad(count) * dimension));
        return rows;
    }

    /// <summary>Rows that weigh as others do, followed by extra ones of weight 1.</summary>
    public WeightedRows Take(WeightedRows like, int extra, int dimension)
    {
        Take(like.Count + extra, dimension);
        if (like.Weights is null)
            return rows;

        double[] weights = UnitWeights();
        Array.Copy(like.Weights, weights, like.Count);
        rows.SetWeights(weights);
        return rows;
    }

    /// <summary>Padded weights of 1, for the caller to change and give to the rows taken.</summary>
    public double[] UnitWeights()
    {
        double[] weights = weightStorage.Take(rows.Stride);
        for (int i = 0; i < rows.Stride; i++)
            weights[i] = i < rows.Count ? 1 : 0;
        return weights;
    }

    /// <summary>Rows that share the weights of others.</summary>
    public WeightedRows Take(WeightedRows like, int dimension)
    {
        Take(like.Count, dimension).ShareWeights(like);
        return rows;
    }

    /// <summary>Lets go of what an idle workspace should not keep alive.</summary>
    public void Release()
    {
        if (rowStorage.Release() | weightStorage.Release())
            rows.Reshape(0, 0, []);
        rows.ClearWeights();
    }
}

/// <summary>Room for one set of rows, borrowed from the thread.</summary>
internal sealed class ScratchRows : ReusableRows, IDisposable
{
    public static ScratchRows Rent() => ThreadLocalPool<ScratchRows>.Rent();

    public void Dispose()
    {
        Release();
        ThreadLocalPool<ScratchRows>.Return(this);
    }
}
