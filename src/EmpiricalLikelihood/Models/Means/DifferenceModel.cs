namespace EmpiricalLikelihood.Models;

/// <summary>
/// The first sample's mean less the second's. Its statistic, the least sum of the two means' own, is that of the mean of the
/// <see cref="PooledRows"/> on a ray that leaves their last coordinate at 0. So nothing is profiled.
/// </summary>
/// <param name="both">The samples, as two strata.</param>
/// <param name="pooled">Their rows.</param>
/// <param name="columns">The row-major matrix that made the sample's columns from the caller's.</param>
internal sealed class DifferenceModel(Sample both, PooledRows pooled, double[] columns) : SampleModel(both, pooled.Coordinates)
{
    private SampleModel? separate;

    /// <summary>Each of the caller's columns has an equation in each sample.</summary>
    public override int EquationCount => 2 * columns.Length / Dimension;

    public override (double Rows, int Equations) Support =>
        (EffectiveSize.Of(Dimension, Units.Strata.Select(stratum => (stratum.Size, PartOfCovariance(stratum)))), 2 * Dimension);

    public override string? Remark =>
        MissingSpread() is { } cause ? $"{cause}. The result takes that to be true of its population too." : null;

    public override bool CanAugment => MissingSpread() is null;

    /// <summary>The same model, in the same white coordinates, with a mean for each sample to profile. Both must vary.</summary>
    private SampleModel Separate => separate ??= EquationModel.Of(Sample, both => DifferenceEquations.Fit(both, columns));

    public static DifferenceModel Of(Sample both) =>
        PooledRows.Of(both, new(), out RankDefect defect) is { } pooled
            ? new(both, pooled, Matrices.Diagonal(both.Rows.Dimension, 1))
            : throw Singular(defect, both);

    public override string Name(int parameter) => Text.Indexed("difference", parameter, Dimension);

    public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null) =>
        pooled.IsWithinRange(theta) ? base.Statistic(theta, options, details) : double.PositiveInfinity;

    public override RayPoint FindOnRay(
        ReadOnlySpan<double> direction,
        in RayTarget target,
        SolverOptions options,
        StatisticDetails? details = null
    )
    {
        Span<double> pooledDirection = stackalloc double[Dimension + 1];
        direction.CopyTo(pooledDirection);
        pooledDirection[Dimension] = 0;

        using var solver = DualSolver.Rent();
        var ray = new Ray(pooled.White, default, pooledDirection, pooled.Radius) { Lean = pooled.Lean };
        DualSolution solution = solver.FindOnRay(ray, target, options.StoppingRule(polished: details is not null));

        // Pooled, a few rows' statistic can be lost in the rounding of a trillion others' sum.
        if (solution.Outcome == Outcome.Stalled && CanAugment)
            return Separate.FindOnRay(direction, target, options, details);
        if (details is not null && solution.Outcome == Outcome.Solved)
            Explain(solution, ray, details);
        return solution.Point;
    }

    /// <summary>A pseudo-observation depends on both means, so these must be profiled after all.</summary>
    public override LikelihoodRatio Augment(PseudoRow[] extra)
    {
        const string Need = "a likelihood with pseudo-observations needs each sample to vary. Use LikelihoodMethod.Extended().";
        if (MissingSpread() is { } cause)
            throw Failure.MarkAbsence(new NotSupportedException($"{cause}, and {Need}"));
        return Separate.Augment(extra);
    }

    public override SampleModel Project(double[][] contrasts)
    {
        Sample projected = Sample.Project(contrasts);
        PooledRows rows = PooledRows.Of(projected, new(), out RankDefect defect) ?? throw DependentContrast(defect.Column);
        return new DifferenceModel(projected, rows, Matrices.Product([.. contrasts.SelectMany(row => row)], columns, Dimension));
    }

    public override Func<double[], SampleModel?> CreateSampleRefitter()
    {
        var (subset, white) = (new UnitSubset(), new ReusableRows());
        return frequencies =>
        {
            Sample resample = Sample.Distinct.Resample(frequencies, subset);
            return PooledRows.Of(resample, white, out _) is { } rows ? new DifferenceModel(resample, rows, columns) : null;
        };
    }

    public override WeightedRows Influence() =>
        new WeightedRows().View(pooled.White, Dimension).Gather([.. Enumerable.Range(0, Sample.Rows.Count)]);

    /// <summary>A row's share of the Jacobian is its partial leverage in the regression on the samples.</summary>
    public override InfluenceMoments MomentsAlong(double[] direction)
    {
        using var scratch = ScratchRows.Rent();
        WeightedRows parts = scratch.Take(pooled.White.Count, 2);
        pooled.White.Combine(direction, 0, parts[0]);
        foreach (var (first, end, size) in Units.Strata)
            parts[1].Slice(first, end - first).Fill(1 / (size * size));
        return InfluenceMoments.Of(pooled.White, parts[0], parts[1]);
    }

    private static ArgumentException Singular(RankDefect defect, Sample both)
    {
        string fault = defect.IsConstant ? "constant." : "a linear function of the columns before it, with the same slopes.",
            column = Text.Of($"In both first and second, column {defect.Column} (counted from 0)"),
            message = both.Rows.Dimension == 1
                ? "first and second are both constant. One of them must have at least two different values."
                : $"{column} is {fault} The covariance is singular; leave that column out.";
        return Failure.Degenerate(both.Qualify(message), "second");
    }

    /// <summary>One sample's part in the white covariance of the difference.</summary>
    private double[] PartOfCovariance(Stratum stratum)
    {
        var part = new double[Dimension * Dimension];
        WeightedRows white = pooled.White;
        for (int k = 0; k < part.Length; k++)
        {
            for (int i = stratum.First; i < stratum.End; i++)
                part[k] += white.Weight(i) * white[i, k / Dimension] * white[i, k % Dimension] / white.Total;
        }
        return part;
    }

    /// <summary>Says how a sample fails to vary in every direction; null if both do.</summary>
    private string? MissingSpread() => MissingSpread(0, "first") ?? MissingSpread(1, "second");

    private string? MissingSpread(int stratum, string name)
    {
        WeightedRows rows = Sample.Part(stratum, name).Rows;
        if (Whitening.Into(rows, rows, out RankDefect defect, centred: true) is not null)
            return null;
        string noun = columns.SequenceEqual(Matrices.Diagonal(Dimension, 1)) ? "column" : "profiled parameter",
            place = Dimension > 1 ? Text.Of($" in {noun} {defect.Column} (counted from 0)")
            : columns.Length > 1 ? $" in the {noun}"
            : "";
        return $"The {name} sample has no spread{place}{(defect.IsConstant ? "" : $", given the {noun}s before it")}";
    }

    /// <summary>With λ the pooled rows' multiplier, each sample's is λ times its factor, and the gradient of l is −2nλ.</summary>
    private void Explain(in DualSolution solution, in Ray ray, StatisticDetails details)
    {
        ReadOnlySpan<double> white = solution.Multiplier.Slice(0, Dimension);
        details.SetGradient(white, -2 * SampleSize);
        if (!details.WantsWeights)
            return;

        var point = new double[Dimension + 1];
        ray.PointAt(solution.Point.Distance, point);
        details.Weights = solution.Weights(point);
        double[] multiplier = Matrices.Product(Coordinates.Covector(white), columns, Dimension);
        details.Multiplier =
        [
            .. multiplier.Select(x => x * PooledRows.Factor(Sample, 0)),
            .. multiplier.Select(x => x * PooledRows.Factor(Sample, 1)),
        ];
    }
}
