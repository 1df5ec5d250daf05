namespace EmpiricalLikelihood.Models;

/// <summary>Linear functions of a statistic of the weights. Their statistic is the least l of any masses that give them their values.</summary>
internal sealed class StatisticModel : SampleModel
{
    private StatisticModel(StatisticUnits source, double[] centre, double[][] contrasts, Whitening white)
        : base(source.Units, white.Coordinates.About(Array.ConvertAll(contrasts, contrast => Vectors.Dot(contrast, centre)))) =>
        (Source, Centre, Contrasts, White) = (source, centre, contrasts, white);

    public StatisticUnits Source { get; }

    /// <summary>What the statistic writes at the estimate.</summary>
    public double[] Centre { get; }

    public double[][] Contrasts { get; }

    /// <summary>The units' influence on the contrasts at the estimate.</summary>
    public Whitening White { get; }

    public override bool CanAugment => false;

    /// <summary>The model of all the statistic's parameters, or of some contrasts that it has for other frequencies.</summary>
    public static Result<SampleModel> Of(StatisticUnits source, StatisticModel? like = null)
    {
        WeightedStatistic statistic = source.Statistic;
        double[] estimate = [.. like?.Centre ?? new double[statistic.Names.Length]];
        var influence = new WeightedRows(source.Units.Rows, estimate.Length);
        if (!source.Linearize(source.Frequencies, new double[statistic.Rows], estimate, influence))
            return Undefined(() => statistic.NoEstimate(estimate));

        double[][] contrasts = like?.Contrasts ?? statistic.Contrasts;
        int flat = Array.FindIndex([.. Enumerable.Range(0, estimate.Length)], j => influence.Magnitude(j) <= statistic.Rounding);
        if (flat >= 0 && statistic.Boundary(source.Weights(), estimate[0]) is var (isTrial, reach, share))
        {
            if (source.CountUnitsWith(isTrial) is var trials and > 0)
                return BoundaryModel.Of(estimate[0], reach, trials / share, source.Units.Name).Project(contrasts);
        }

        RankDefect defect = new(flat, IsConstant: true);
        return flat < 0 && Whitening.Of(Combine(influence, contrasts), out defect, centred: false) is { } white
            ? new StatisticModel(source, estimate, contrasts, white)
            : Undefined(() => statistic.NoSpread(defect.Column));

        Result<SampleModel> Undefined(Func<string> message) =>
            Result<SampleModel>.Undefined(() => Failure.Degenerate(message(), statistic.Argument));
    }

    public static NotSupportedException NoPseudoObservations() =>
        new(
            "A statistic of the weights has no estimating values to make a pseudo-observation from. Use LikelihoodMethod.Extended()."
        );

    public override string Name(int parameter) => Source.Statistic.Names[parameter];

    public override RayPoint FindOnRay(
        ReadOnlySpan<double> direction,
        in RayTarget target,
        SolverOptions options,
        StatisticDetails? details = null
    ) => new MassSearch(this).Find(direction, target, options, details);

    /// <summary>A search over several samples asks about nearby points, so each starts from the last.</summary>
    public override SampleIterate Iterate(SampleModel sample, NewtonSearch search, SolverOptions options) =>
        new MassSearch(this).Iterate(sample, search, options);

    public override LikelihoodRatio Augment(PseudoRow[] extra) => throw NoPseudoObservations();

    public override SampleModel Project(double[][] contrasts)
    {
        double[] matrix = Coordinates.Matrix();
        double[][] rows = Array.ConvertAll(contrasts, contrast => Matrices.Product(contrast, matrix, Dimension));
        WeightedRows influence = Combine(White.Rows, rows);
        Whitening white = Whitening.Into(influence, influence, out RankDefect defect, centred: false)
            ?? throw DependentContrast(defect.Column);
        return new StatisticModel(Source, Centre, EquationModel.Compose(contrasts, Contrasts), white);
    }

    public override Func<double[], SampleModel?> CreateSampleRefitter() => Source.Refitter(units => Of(units, this));

    public override WeightedRows Influence() => White.Rows.Gather([.. Enumerable.Range(0, Source.Count)]);

    public override InfluenceMoments MomentsAlong(double[] direction) =>
        InfluenceMoments.Of(White.Rows, Combine(White.Rows, [direction])[0]);

    public static NotSupportedException NoStrata(string place) =>
        new(
            $"The strata would make a row's weight negative {place}, and a statistic of the weights takes none. Leave out StratifiedBy, which errs on the safe side, or use ForEquations."
        );

    private static WeightedRows Combine(WeightedRows columns, double[][] rows)
    {
        var combined = new WeightedRows(columns, rows.Length);
        columns.Multiply([.. rows.SelectMany(row => row)], combined);
        return combined;
    }
}
