namespace EmpiricalLikelihood.Models;

/// <summary>Cox's weighted log partial likelihood with Breslow's ties, and its derivatives. One thread's workspace.</summary>
internal sealed class PartialLikelihood : IDisposable
{
    /// <summary>A white coefficient with less information than this, for each event, is running off to infinity.</summary>
    private const double LeastInformation = 1e-10;

    private readonly ScratchRows ofRows = ScratchRows.Rent(),
        ofTimes = ScratchRows.Rent();
    private readonly RiskSets sets;
    private readonly WeightedRows x,
        rows,
        times;
    private readonly double[]? offsets;
    private readonly double[] weights;
    private readonly int count,
        p;

    public PartialLikelihood(RiskSets sets, WeightedRows x, double[]? offsets, double[] weights)
    {
        (this.sets, this.x, this.offsets, this.weights) = (sets, x, offsets, weights);
        (count, p) = (sets.EventTimes.Length, x.Dimension);
        (rows, times) = (ofRows.Take(x.Count, 6), ofTimes.Take(count, p + 4));
        sets.Sum(weights, count, Spare(0), Failures);
        for (int i = 0; i < x.Count; i++)
            EventWeights[i] = Convert.ToInt32(sets.Events[i]) * weights[i];
    }

    /// <summary>For each row, exp(x·β), but for a common factor.</summary>
    private Span<double> Risks => rows[0];

    private Span<double> WeightedRisks => rows[1];

    private Span<double> EventWeights => rows[2];

    /// <summary>For each row, the baseline hazard summed over its time at risk.</summary>
    private Span<double> Exposures => rows[3];

    /// <summary>For each event time, the weight of its events. The first columns are the predictors' means among those at risk.</summary>
    private Span<double> Failures => times[p];

    private Span<double> AtRisk => times[p + 1];

    /// <summary>Returns the log partial likelihood at some coefficients.</summary>
    public double MoveTo(double[] coefficients)
    {
        Span<double> risks = Risks,
            weighted = WeightedRisks,
            atRisk = AtRisk,
            failures = Failures;
        x.Combine(coefficients, 0, risks);
        Vectors.AddScaled(offsets, 1, risks.Slice(0, offsets?.Length ?? 0));
        double greatest = Kernels.Widest.RangeWithZero(risks).Greatest,
            height = Kernels.Widest.Dot(EventWeights, risks) - greatest * Kernels.Widest.Sum(failures);
        for (int i = 0; i < x.Count; i++)
            weighted[i] = weights[i] * (risks[i] = Math.Exp(risks[i] - greatest));
        SumAtRisk(weighted, atRisk);
        for (int k = 0; k < count; k++)
            height -= failures[k] * Math.Log(atRisk[k] = failures[k] > 0 ? atRisk[k] : 1);
        return height;
    }

    /// <summary>Writes the score and the factored information. Returns false if that is singular.</summary>
    public bool Differentiate(double[] score, double[] information)
    {
        Span<double> products = rows[4],
            atRisk = AtRisk,
            failures = Failures;
        for (int j = 0; j < p; j++)
        {
            Span<double> means = times[j];
            Kernels.Widest.Multiply(WeightedRisks, x[j], products);
            SumAtRisk(products, means);
            for (int k = 0; k < count; k++)
                means[k] /= atRisk[k];
        }

        Span<double> hazards = Spare(0),
            negated = Spare(1);
        for (int k = 0; k < count; k++)
            hazards[k] = failures[k] / atRisk[k];
        sets.Spread(hazards, hazards, count, Exposures);
        Kernels.Widest.Multiply(WeightedRisks, Exposures, products);
        Vectors.Scale(failures, -1, negated);
        Array.Clear(information, 0, information.Length);
        Predictors.AddGram(x, 0, products, default, rows[5], information, default);
        Predictors.AddGram(new WeightedRows().View(times, p), 0, negated, default, hazards, information, default);
        for (int j = 0; j < p; j++)
            score[j] = Kernels.Widest.Dot(EventWeights, x[j]) - Kernels.Widest.Dot(products, x[j]);

        double least = LeastInformation * Kernels.Widest.Sum(failures);
        return Cholesky.Factor(information, p) > LeastInformation
            && Enumerable.Range(0, p).All(j => least * information[j * p + j] < 1);
    }

    /// <summary>Writes the estimate's derivatives in the weights: the rows' score residuals, over the information.</summary>
    public void WriteGradients(double[] information, WeightedRows gradients)
    {
        using var scratch = ScratchRows.Rent();
        WeightedRows residuals = scratch.Take(x.Count, p);
        Span<double> terms = Spare(0),
            risks = Risks,
            exposures = Exposures,
            atEvent = rows[4],
            atRisk = AtRisk,
            failures = Failures;
        for (int j = 0; j < p; j++)
        {
            Span<double> means = times[j],
                residual = residuals[j],
                column = x[j];
            for (int k = 0; k < count; k++)
                terms[k] = means[k] * failures[k] / atRisk[k];
            sets.Spread(terms, terms, count, residual);
            terms.Clear();
            sets.Spread(terms, means, count, atEvent);
            for (int i = 0; i < x.Count; i++)
            {
                double own = Convert.ToInt32(sets.Events[i]) * column[i] - atEvent[i];
                residual[i] = own - risks[i] * (column[i] * exposures[i] - residual[i]);
            }
        }

        for (int j = 0; j < p; j++)
        {
            double[] row = Vectors.Axis(p, j);
            Cholesky.Solve(information, row, row);
            residuals.Combine(row, 0, gradients[j]);
        }
    }

    public void Dispose()
    {
        ofTimes.Dispose();
        ofRows.Dispose();
    }

    private Span<double> Spare(int k) => times[p + 2 + k];

    private void SumAtRisk(ReadOnlySpan<double> values, Span<double> destination)
    {
        sets.Sum(values, count, destination, Spare(0));
        Vectors.AddScaled(Spare(0), 1, destination);
    }
}
