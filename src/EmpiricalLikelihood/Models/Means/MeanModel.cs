namespace EmpiricalLikelihood.Models;

/// <summary>The mean of the rows: g = x − θ, as in equations (2.2) and (2.3) of Tsao and Wu.</summary>
internal class MeanModel(Sample sample, Whitening white) : SampleModel(sample, white.Coordinates)
{
    /// <summary>Units whose total weights differ by less than this share are of one size, but for rounding.</summary>
    private const double SameSize = 1e-12;

    /// <summary>No white row is longer than this.</summary>
    private readonly double radius = Ray.RadiusOf(white.Rows);

    public override WeightedRows MeanRows => white.Rows;

    public static MeanModel Of(Sample sample)
    {
        sample.RequireRowsForMean();
        return new(sample, sample.Whiten());
    }

    /// <summary>Null for a singular sample. Simulations meet many, and exceptions are slow. The model lives in the storage.</summary>
    public static MeanModel? TryOf(Sample sample, ReusableRows storage)
    {
        WeightedRows rows = sample.Rows;
        if (rows.Count <= rows.Dimension)
            return null;
        return Whitening.Into(storage.Take(rows, rows.Dimension), rows, out _, centred: true) is { } white
            ? new(sample, white)
            : null;
    }

    public override string Name(int parameter) => Text.Indexed("mean", parameter, Dimension);

    public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null)
    {
        Span<double> direction = stackalloc double[theta.Length];
        double distance = Coordinates.Locate(theta, direction);
        using var solver = DualSolver.Rent();
        StoppingRule rule = options.StoppingRule(polished: details is not null);
        DualSolution solution = solver.SolveAt(Along(direction), distance, Sample.Rows, theta, rule);
        if (details is not null && solution.Outcome == Outcome.Solved)
            Explain(solution, direction, distance, details);
        return solution.Statistic;
    }

    public override RayPoint FindOnRay(
        ReadOnlySpan<double> direction,
        in RayTarget target,
        SolverOptions options,
        StatisticDetails? details = null
    )
    {
        using var solver = DualSolver.Rent();
        DualSolution solution = solver.FindOnRay(Along(direction), target, options.StoppingRule(polished: details is not null));
        if (details is not null && solution.Outcome == Outcome.Solved)
            Explain(solution, direction, solution.Point.Distance, details);
        return solution.Point;
    }

    public override LikelihoodRatio Augment(PseudoRow[] extra) => new AugmentedMean(this, extra);

    public override SampleModel Project(double[][] contrasts)
    {
        Sample projected = Sample.Project(contrasts);
        Whitening own = Whitening.Of(projected.Rows, out RankDefect defect) ?? throw DependentContrast(defect.Column);
        return new MeanModel(projected, own);
    }

    public override Func<double[], SampleModel?> CreateSampleRefitter()
    {
        var (subset, storage) = (new UnitSubset(), new ReusableRows());
        return frequencies => TryOf(Sample.Distinct.Resample(frequencies, subset), storage);
    }

    public override Func<double[], double[]?> CreateEstimator() =>
        frequencies =>
            Coordinates.Point(Indices.Select(Dimension, j => Vectors.Dot(frequencies, white.Rows[j])), 1 / frequencies.Sum());

    public override SampleModel? Collapse(double[] frequencies) =>
        Dimension == 1 ? BoundaryModel.Of(Sample, frequencies, _ => 0) : null;

    public override SampleModel Refit(Sample sample) => Of(sample);

    /// <summary>Units of one size leave a mean of their own means, for which every method exists.</summary>
    public override SampleModel SumWithin(Grouping grouping)
    {
        double[] sizes = grouping.Sizes;
        if (Array.Exists(sizes, size => Math.Abs(size - sizes[0]) > SameSize * Math.Abs(sizes[0])))
            return RateEquations.Model(white, grouping);

        // Deviations are summed, so that a large offset costs no more digits than it does in a row.
        WeightedRows means = grouping.Table(Dimension);
        double[] deviations = new double[Sample.Rows.Stride],
            estimate = Coordinates.Origin();
        for (int j = 0; j < Dimension; j++)
        {
            Sample.Rows.Map(j, 1 / sizes[0], -estimate[j] / sizes[0], deviations);
            grouping.Sum(deviations, means[j]);
            means.Map(j, 1, estimate[j], means[j]);
        }
        Whitening own = Whitening.Of(means, out RankDefect defect) ?? throw SummedEquations.NoSpread(grouping, defect);
        return new MeanModel(grouping.AsSample(means), own);
    }

    public override WeightedRows Influence() => white.Rows.Gather([.. Enumerable.Range(0, white.Rows.Count)]);

    protected override Whitening WhiteEstimatingValues() => white;

    private Ray Along(ReadOnlySpan<double> direction) => new(white.Rows, default, direction, radius);

    /// <summary>The gradient of l is −2nλ, in white coordinates.</summary>
    private void Explain(in DualSolution solution, ReadOnlySpan<double> direction, double distance, StatisticDetails details)
    {
        ReadOnlySpan<double> multiplier = solution.Multiplier;
        details.SetGradient(multiplier);
        if (solution.UsedExactRows)
            Coordinates.WriteWhiteCovector(multiplier, details.Gradient);
        Vectors.Scale(details.Gradient, -2 * SampleSize, details.Gradient);
        if (!details.WantsWeights)
            return;

        var point = new double[Dimension];
        Vectors.Scale(direction, distance, point);
        details.Weights = solution.Weights(point);
        details.Multiplier = solution.UsedExactRows ? multiplier.ToArray() : Coordinates.Covector(multiplier);
    }
}
