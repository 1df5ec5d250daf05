#nullable enable

namespace EmpiricalLikelihood.Benchmarks.Stress;

/// <summary>A model with its data.</summary>
/// <param name="Model">What is estimated.</param>
/// <param name="Rows">The data.</param>
/// <param name="Frequencies">One for each row.</param>
/// <param name="Start">Parameters near the solution, from which a fit can start.</param>
internal sealed record Sample(Model Model, double[][] Rows, double[] Frequencies, double[] Start)
{
    public int[]? Clusters { get; init; }

    public int BlockLength { get; init; } = 1;

    /// <summary>Whether the draw has what an ordinary problem needs of this model, such as enough events.</summary>
    public bool IsClear { get; init; } = true;

    /// <summary>The frequencies as a user passes them.</summary>
    public double[]? Weights => Frequencies.All(count => count == 1) ? null : Frequencies;

    public Likelihood Fit() =>
        Clusters is not null ? Model.Fit(this).ClusteredBy(Clusters)
        : BlockLength > 1 ? Model.Fit(this).InBlocks(BlockLength)
        : Model.Fit(this);

    /// <summary>The rows of each sampling unit, and the unit's frequency.</summary>
    public (int[] Rows, double Frequency)[] Units()
    {
        IEnumerable<int> all = Enumerable.Range(0, Rows.Length);
        return Clusters is not null
            ? [.. all.GroupBy(i => Clusters[i]).Select(unit => (unit.ToArray(), 1.0))]
            :
            [
                .. all.Select(i =>
                    (Enumerable.Range(i, BlockLength).Select(j => j % Rows.Length).ToArray(), Frequencies[i] / BlockLength)
                ),
            ];
    }

    public Sample Take(int[] order) =>
        this with
        {
            Rows = Array.ConvertAll(order, i => Rows[i]),
            Frequencies = Array.ConvertAll(order, i => Frequencies[i]),
            Clusters = Clusters is null ? null : Array.ConvertAll(order, i => Clusters[i]),
        };

    public override string ToString() =>
        $"{Model.Name}\nrows: [{string.Join(", ", Rows.Select(Arrays.Text))}]\nstart: {Arrays.Text(Start)}"
        + (Weights is null ? "" : $"\nfrequencies: {Arrays.Text(Frequencies)}")
        + (Clusters is null ? "" : $"\nclusters: [{string.Join(", ", Clusters)}]")
        + (BlockLength == 1 ? "" : $"\nblocks of {BlockLength}");
}
