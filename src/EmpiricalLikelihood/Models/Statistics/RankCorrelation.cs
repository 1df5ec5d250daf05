namespace EmpiricalLikelihood.Models;

/// <summary>Spearman's coefficient: Pearson's, of the weighted mid-ranks.</summary>
internal sealed class RankCorrelation(Ranking first, Ranking second, int rows)
    : WeightedStatistic(rows, nameof(second), "rank correlation")
{
    public override bool Evaluate(double[] weights, double[] estimate, WeightedRows gradients)
    {
        using var scratch = ScratchRows.Rent();
        WeightedRows ranks = scratch.Take(Rows, 2);
        Span<double> a = ranks[0],
            b = ranks[1],
            gradient = gradients[0];
        first.WriteRanks(weights, a);
        second.WriteRanks(weights, b);

        double aa = 0,
            bb = 0,
            ab = 0;
        for (int i = 0; i < Rows; i++)
            (aa, bb, ab) = (aa + weights[i] * a[i] * a[i], bb + weights[i] * b[i] * b[i], ab + weights[i] * a[i] * b[i]);

        // A weight moves the coefficient through its own row's products, and through every other row's ranks.
        double root = Math.Sqrt(aa * bb),
            rho = estimate[0] = ab / root;
        for (int i = 0; i < Rows; i++)
        {
            double inA = b[i] / root - rho / aa * a[i],
                inB = a[i] / root - rho / bb * b[i];
            (gradient[i], a[i], b[i]) = ((a[i] * inA + b[i] * inB) / 2, weights[i] * inA, weights[i] * inB);
        }

        first.WriteRanks(a, a);
        second.WriteRanks(b, b);
        Kernels.Widest.AddScaled(a, -1, gradient);
        Kernels.Widest.AddScaled(b, -1, gradient);
        return root > 0;
    }

    public override string NoSpread(int parameter) =>
        "first and second rank the rows in just the same order or its reverse, so no weights show the correlation's error.";
}
