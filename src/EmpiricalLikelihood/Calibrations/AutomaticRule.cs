namespace EmpiricalLikelihood.Calibrations;

/// <summary>
/// A bootstrap, whose quantiles are kept between those under normal data and a multiple of them. A plain bootstrap fails where its
/// resamples have too few different rows, or lose the few that hold the variance. A mean's resamples get some noise as well.
/// </summary>
internal sealed record AutomaticRule(SimulationPlan Plan) : SimulationRule("automatic", Plan)
{
    /// <summary>The cap, as a multiple of the quantile under normal data.</summary>
    private const double Cap = 3;

    /// <summary>The rows a dimension from which a mean's resamples are varied enough to need only the least noise.</summary>
    private const double EnoughRows = 5;

    /// <summary>The rows a dimension at which resamples say nothing of use, and are all noise.</summary>
    private const double TooFewRows = 3;

    /// <summary>Some noise always stays, so that no resample is singular.</summary>
    private const double MinNoise = 0.05;

    protected override string SingularAdvice => "The automatic rule caps what they add.";

    public override ReferenceDistribution Bind(StatisticToCalibrate subject) =>
        new LargeSampleShortcut(base.Bind(subject), () => new ChiSquareRule().Bind(subject), [subject]);

    public override ReferenceDistribution Bind(FamilyToCalibrate family)
    {
        StatisticToCalibrate[] members = Array.ConvertAll(family.Members, member => family.StatisticOf(member.Model));
        return new LargeSampleShortcut(base.Bind(family), () => new ChiSquareRule().Bind(family), members);
    }

    /// <summary>The share of the variance in a mean's resamples that is noise.</summary>
    private static double NoiseShare(double rowsPerDimension) =>
        Doubles.Clamp((EnoughRows - rowsPerDimension) / (EnoughRows - TooFewRows), MinNoise, 1);

    protected override SimulatedStatistics Draw(StatisticToCalibrate subject, SimulationPlan plan) => Simulate(subject, plan);

    protected override SimulatedStatistics Draw(FamilyToCalibrate family, SimulationPlan plan) => Simulate(family, plan);

    public static SimulatedStatistics Simulate(StatisticToCalibrate subject, SimulationPlan plan)
    {
        Model model = subject.Model;
        double noise = model.MeanRows is null ? 0 : NoiseShare(model.EffectiveSampleSize / model.Dimension);
        if (noise == 1)
            return new(NormalQuantiles.Of(subject, plan), 0);

        double[] normal = NormalQuantiles.Of(subject, plan.Silent());
        SimulatedStatistics draws =
            noise > 0 ? BootstrapRule.SimulateSmoothed(subject, plan, noise) : BootstrapRule.Simulate(subject, plan);
        return subject.Side == 0 ? Bound(draws, normal) : BoundSpread(draws, normal);
    }

    public static SimulatedStatistics Simulate(FamilyToCalibrate family, SimulationPlan plan) =>
        Bound(BootstrapRule.Simulate(family, plan), NormalQuantiles.Of(family, plan.Silent()));

    /// <summary>A signed quantile below zero is kept between the same bounds, which then come in the other order.</summary>
    private static SimulatedStatistics Bound(SimulatedStatistics draws, double[] normal)
    {
        static double Bounded(double value, double floor) =>
            Doubles.Clamp(value, Math.Min(floor, Cap * floor), Math.Max(floor, Cap * floor));
        return draws with { Values = [.. draws.Values.Zip(normal, Bounded)] };
    }

    /// <summary>
    /// Skewness shifts a signed root, so that one tail is rightly lighter than under normal data. The floor is therefore on the
    /// distance between opposite quantiles of the root, and each of the two makes up half of a shortfall.
    /// </summary>
    private static SimulatedStatistics BoundSpread(SimulatedStatistics draws, double[] normal)
    {
        double[] roots = [.. draws.Values.Zip(normal, (value, floor) => SignedRoot(Capped(value, floor)))];
        var values = new double[roots.Length];
        for (int i = 0; i < roots.Length; i++)
        {
            double halfDistance = Math.Abs(roots[i] - roots[roots.Length - 1 - i]) / 2,
                shortfall = Math.Max(0, Math.Sqrt(Math.Abs(normal[i])) - halfDistance),
                root = roots[i] + Math.Sign(normal[i]) * shortfall;
            values[i] = Capped(root * Math.Abs(root), normal[i]);
        }
        Array.Sort(values);
        return draws with { Values = values };

        static double Capped(double value, double floor) => Doubles.Clamp(value, -Cap * Math.Abs(floor), Cap * Math.Abs(floor));

        static double SignedRoot(double value) => Math.Sign(value) * Math.Sqrt(Math.Abs(value));
    }
}
