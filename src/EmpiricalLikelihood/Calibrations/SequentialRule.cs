namespace EmpiricalLikelihood.Calibrations;

/// <summary>Robbins's normal mixture boundary, with the statistic in place of z². In large samples it holds at every look.</summary>
internal sealed record SequentialRule(double PlannedSize) : CalibrationRule
{
    /// <summary>The mixture's variance that makes a 95% interval shortest at the planned size.</summary>
    private const double Tuning = 8.212;

    public override string Label => $"sequential, planned size {Text.Number(PlannedSize, 15)}";

    public override ReferenceDistribution Bind(StatisticToCalibrate subject) =>
        new Boundary(TimeOf(subject.Model), subject.Model, tests: 1, subject.Side);

    public override ReferenceDistribution Bind(FamilyToCalibrate family) =>
        new Boundary(TimeOf(family.Whole.Model), family.Weakest, family.Members.Length, family.Side);

    private double TimeOf(Model model) => Tuning * model.SampleSize / PlannedSize;

    /// <summary>Several tests share the level by Bonferroni's bound. One side has half of the mixture, and no evidence from the other.</summary>
    private sealed class Boundary(double t, Model model, int tests, int side) : ReferenceDistribution
    {
        /// <summary>The logarithm of the p-value at a statistic of 0, before it is cut to 1.</summary>
        private readonly double start =
            model.Dimension * MathNet.Numerics.SpecialFunctions.Log1p(t) / 2 + Math.Log(side == 0 ? tests : tests / 2.0);

        public override string? Remark =>
            SmallSample.Remark(model, "sequential")?.Replace("Use Calibration.Automatic().", "Look when there are more rows.");

        public override double PValue(double statistic) =>
            statistic <= 0 ? 1 : Math.Min(1, Math.Exp(start - statistic * t / (2 * (1 + t))));

        public override double CriticalValue(double level) => Math.Max(0, 2 * (1 + t) / t * (start - Math.Log(1 - level)));
    }
}
