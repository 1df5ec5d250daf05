namespace EmpiricalLikelihood.Calibrations;

/// <summary>Chi-square with one degree of freedom a parameter.</summary>
internal sealed record ChiSquareRule : CalibrationRule
{
    public override string Label => "chi-square";

    public override ReferenceDistribution Bind(StatisticToCalibrate subject) =>
        new ChiSquareReference(subject.Model.Dimension, subject.Model).For(subject.Side);

    public override ReferenceDistribution Bind(FamilyToCalibrate family) => new Largest(family.Limit(), family.Weakest);

    private sealed class Largest(LargestNormal limit, Model weakest) : ReferenceDistribution
    {
        private (double Level, double Value)? last;

        public override string? Remark => SmallSample.Remark(weakest, "chi-square");

        public override double PValue(double statistic) => limit.Tail(statistic);

        /// <summary>Every member asks for the same one.</summary>
        public override double CriticalValue(double level)
        {
            lock (limit)
                return (last = last?.Level == level ? last : (level, limit.Quantile(level))).Value.Value;
        }
    }
}

/// <summary>The large-sample limit of every method: equation (2.4) for the original, and Theorem 3.2 for the extended.</summary>
/// <param name="degrees">The degrees of freedom.</param>
/// <param name="model">The model, whose n/d the paper calls the effective sample size.</param>
internal sealed class ChiSquareReference(int degrees, Model model) : ReferenceDistribution
{
    public override string? Remark => SmallSample.Remark(model, "chi-square");

    public override double PValue(double statistic) => TailProbabilities.ChiSquare(degrees, statistic).Upper;

    public override double CriticalValue(double level) => TailProbabilities.ChiSquareQuantile(degrees, level);
}
