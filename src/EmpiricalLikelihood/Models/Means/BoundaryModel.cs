namespace EmpiricalLikelihood.Models;

/// <summary>
/// The mean of values that are all the same. A proportion can still move towards the outcome that was not seen, under the binomial
/// likelihood ratio −2n log(1 − share of the way there). Any other constant sample is taken to be its population.
/// </summary>
internal sealed class BoundaryModel : SampleModel
{
    private readonly double value,
        reach;

    /// <param name="sample">The rows.</param>
    /// <param name="value">Their one value.</param>
    /// <param name="reach">The other outcome less that value; 0 if there is none.</param>
    public BoundaryModel(Sample sample, double value, double reach)
        : base(sample, CoordinatesOf(value, reach, sample.Rows.Total)) => (this.value, this.reach) = (value, reach);

    public override Variation Variation =>
        reach > 0 ? Variation.Upward
        : reach < 0 ? Variation.Downward
        : Variation.None;

    public override string? Remark =>
        reach == 0
            ? $"All the values of {Sample.Name} are the same. The result takes that to be true of its population too."
            : null;

    public override bool CanAugment => reach == 0;

    public override bool HasUnseenOutcome => reach != 0;

    /// <summary>The white distance to the other outcome, which makes the standard error that of one event.</summary>
    private double Edge => Math.Sqrt(SampleSize);

    /// <summary>The constant sample that is left of a resample.</summary>
    public static BoundaryModel Of(Sample sample, double[] frequencies, Func<double, double> reach)
    {
        double value = sample.Rows[Array.FindIndex(frequencies, frequency => frequency > 0), 0];
        return Of(value, reach(value), frequencies.Sum(), sample.Name);
    }

    /// <summary>One value that occurs so many times.</summary>
    public static BoundaryModel Of(double value, double reach, double count, string name)
    {
        var row = new WeightedRows(1, 1) { [0, 0] = value };
        row.SetWeights([count, .. new double[Kernels.Padding - 1]]);
        return new(new(row, name), value, reach);
    }

    public override string Name(int parameter) => reach == 0 ? "mean" : "proportion";

    public override RayPoint FindOnRay(
        ReadOnlySpan<double> direction,
        in RayTarget target,
        SolverOptions options,
        StatisticDetails? details = null
    )
    {
        RayPoint point =
            target.Limit == 0 ? new(0, 0, double.PositiveInfinity)
            : direction[0] * reach > 0 ? Inward(target, options)
            : target.AtJump(0);
        if (details is not null && Doubles.IsFinite(point.Value))
            Explain(point, details);
        return point;
    }

    /// <summary>The error of a proportion with no events is that of the one event that might have been.</summary>
    public override InfluenceMoments MomentsAlong(double[] direction) => reach == 0 ? InfluenceMoments.Unknown : new(1, 1, 1);

    public override LikelihoodRatio Augment(PseudoRow[] extra)
    {
        const string Need = "A likelihood with pseudo-observations needs both successes and failures.";
        return CanAugment
            ? this
            : throw Failure.MarkAbsence(new NotSupportedException($"{Need} Use LikelihoodMethod.Extended()."));
    }

    public override SampleModel Project(double[][] contrasts) =>
        contrasts[0][0] == 0
            ? throw DependentContrast(0)
            : new BoundaryModel(Sample, contrasts[0][0] * value, contrasts[0][0] * reach);

    public override SampleModel Refit(Sample sample) => new BoundaryModel(sample, value, reach);

    public override SampleModel SumWithin(Grouping grouping) => Refit(grouping.Units.With(grouping.Table(1), Sample.Name));

    public override Func<double[], SampleModel?> CreateSampleRefitter() => _ => this;

    public static WhiteCoordinates CoordinatesOf(double value, double reach, double n)
    {
        double unit = reach != 0 ? Math.Abs(reach) / Math.Sqrt(n)
            : value != 0 ? Math.Abs(value)
            : 1,
            scale = Doubles.UnitScale(unit);
        return new([scale], [value * scale], [0], [unit * scale]);
    }

    private RayPoint Inward(RayTarget target, SolverOptions options)
    {
        if (target.IsFixed && target.Limit >= Edge)
            return RayPoint.Outside(Edge);
        if (target.IsLevel)
            return AtLevel(target.Value);
        if (target.IsFixed)
            return AtLevel(-2 * SampleSize * MathNet.Numerics.SpecialFunctions.Log1p(-target.Limit / Edge));
        return AtLevel(LevelOfPreimage(target, options));
    }

    private double LevelOfPreimage(RayTarget target, SolverOptions options)
    {
        double guess = 2 * Edge * target.Value;
        return RootFinder.Find(Excess, -target.Value, guess, double.MaxValue, options.Tolerance, options.MaxIterations);

        (double, double) Excess(double level) =>
            (AtLevel(level).Distance * target.Expansion.At(level) - target.Value, double.NaN);
    }

    private RayPoint AtLevel(double level)
    {
        double share = -Doubles.Expm1(-level / (2 * SampleSize));
        return new(share * Edge, level, (1 - share) * Edge / (2 * SampleSize));
    }

    /// <summary>The weight that the rows lose goes to the outcome that was not seen, and comes last.</summary>
    private void Explain(RayPoint point, StatisticDetails details)
    {
        details.SetGradient([reach == 0 || point.Distance == 0 ? 0 : Math.Sign(reach) / point.InverseSlope]);
        if (!details.WantsWeights)
            return;
        double share = point.Distance / Edge;
        details.Weights = [.. Enumerable.Range(0, Units.Count).Select(i => Units.Frequency(i) * (1 - share) / SampleSize)];
        details.Multiplier = [share == 0 ? 0 : -1 / (reach * (1 - share))];
        if (reach != 0)
            details.Weights = [.. details.Weights, share];
    }
}
