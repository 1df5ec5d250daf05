namespace EmpiricalLikelihood.Models;

/// <summary>ΣΣ wᵢwⱼ|xᵢ − xⱼ|/(2 Σ wᵢxᵢ), for values of at least 0.</summary>
internal sealed class Gini(double[] values) : WeightedStatistic(values.Length, nameof(values), "gini")
{
    private readonly Ranking ranking = new(values);

    public override bool Evaluate(double[] weights, double[] estimate, WeightedRows gradients)
    {
        using var scratch = ScratchRows.Rent();
        Span<double> distances = gradients[0],
            moments = scratch.Take(Rows, 1)[0];

        // Distances from the least value keep their digits when all are large.
        for (int i = 0; i < Rows; i++)
            moments[i] = weights[i] * (values[i] - ranking.Least);
        double mean = ranking.Least + Kernels.Widest.Sum(moments);

        // A row's mean distance from the others is 2 (x rank(w) − rank(w x)).
        ranking.WriteRanks(weights, distances);
        ranking.WriteRanks(moments, moments);
        for (int i = 0; i < Rows; i++)
            distances[i] = 2 * ((values[i] - ranking.Least) * distances[i] - moments[i]) / mean;

        estimate[0] = Vectors.Dot(weights, distances) / 2;
        Vectors.AddScaled(values, -estimate[0] / mean, distances);
        return mean > 0;
    }

    public override string NoSpread(int parameter) =>
        "The values of positive weight are all the same, or are too few to show the Gini coefficient's error.";
}
