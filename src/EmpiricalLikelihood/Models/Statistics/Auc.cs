namespace EmpiricalLikelihood.Models;

/// <summary>For each score, the chance that a positive row has a higher one than a negative row. Ties count half.</summary>
internal sealed class Auc(bool[] positive, Ranking[] scores)
    : WeightedStatistic(positive.Length, nameof(scores), [.. scores.Select((_, j) => Text.Indexed("auc", j, scores.Length))])
{
    private readonly double[] indicators = Array.ConvertAll(positive, flag => flag ? 1.0 : 0);

    public override bool Evaluate(double[] weights, double[] estimate, WeightedRows gradients)
    {
        using var scratch = ScratchRows.Rent();
        WeightedRows columns = scratch.Take(Rows, 3);
        Span<double> positives = columns[0],
            negatives = columns[1],
            ofNegatives = columns[2];
        for (int i = 0; i < Rows; i++)
            (positives[i], negatives[i]) = (weights[i] * indicators[i], weights[i] * (1 - indicators[i]));

        double p = Kernels.Widest.Sum(positives),
            n = Kernels.Widest.Sum(negatives);
        for (int j = 0; j < scores.Length; j++)
        {
            Span<double> gradient = gradients[j];
            scores[j].WriteRanks(negatives, gradient);
            scores[j].WriteRanks(positives, ofNegatives);
            double scale = 1 / (p * n),
                excess = Kernels.Widest.Dot(positives, gradient) * scale;
            estimate[j] = 0.5 + excess;

            // Each row's placement among the other class, as in DeLong's variance.
            for (int i = 0; i < Rows; i++)
            {
                gradient[i] =
                    (indicators[i] * (gradient[i] - excess * n) - (1 - indicators[i]) * (ofNegatives[i] + excess * p)) * scale;
            }
        }

        return p > 0 && n > 0;
    }

    public override string? Check(double[] weights) =>
        positive.Where((_, i) => weights[i] > 0).Distinct().Take(2).ToArray() is [var only]
            ? throw Failure.Degenerate(
                $"positive is {(only ? "true" : "false")} in every row of positive weight, but an AUC needs both classes.",
                nameof(positive)
            )
            : null;

    public override string NoSpread(int parameter) =>
        Text.Of(
            $"Score {parameter} (counted from 0) is constant, ranks as an earlier one does, or parts the classes perfectly, so no weights show its error. "
        ) + "For an AUC of 1, ForProportion(k, k) is a safe bound, with k the size of the smaller class.";
}
