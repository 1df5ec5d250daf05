namespace EmpiricalLikelihood.Data;

/// <summary>Some sampling units with frequencies of their own, such as a resample. Reusable; one thread's workspace.</summary>
internal sealed class UnitSubset
{
    private readonly WeightedRows records = new();
    private int[] members = [];
    private double[] frequencies = [],
        storage = [];

    public int Count { get; private set; }

    /// <summary>Empties the subset, and makes room for so many units.</summary>
    public void Clear(int capacity)
    {
        Count = 0;
        if (members.Length <= capacity)
            (members, frequencies) = (new int[capacity + 1], new double[Kernels.Pad(capacity + 1)]);
    }

    /// <summary>Written without a branch, which a resample would make unpredictable.</summary>
    public void AddIfPositive(int unit, double frequency)
    {
        (members[Count], frequencies[Count]) = (unit, frequency);
        Count += frequency > 0 ? 1 : 0;
    }

    /// <summary>The members' records with their frequencies, good until the subset next changes.</summary>
    public WeightedRows Gather(WeightedRows source)
    {
        Buffers.Reserve(ref storage, frequencies.Length * source.Dimension);
        records.Reshape(Count, source.Dimension, storage);
        frequencies.AsSpan(Count, records.Stride - Count).Clear();
        source.Gather(members.AsSpan(0, Count), records).SetWeights(frequencies);
        return records;
    }
}
