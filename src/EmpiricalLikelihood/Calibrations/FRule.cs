namespace EmpiricalLikelihood.Calibrations;

/// <summary>Hotelling's T²: d(n − 1)/(n − d) times F(d, n − d).</summary>
internal sealed record FRule : CalibrationRule
{
    public override string Label => "F";

    public override ReferenceDistribution Bind(StatisticToCalibrate subject) =>
        new Hotelling(subject.Model, subject.Model.Dimension, subject.Model.EffectiveSampleSize).For(subject.Side);

    private sealed class Hotelling(Model model, int d, double n) : ReferenceDistribution
    {
        public override string? Remark => SmallSample.Remark(model, "F");

        public override double PValue(double statistic) => Tails(statistic).Upper;

        public override double CriticalValue(double level) => TailProbabilities.Quantile(Tails, level);

        private (double Lower, double Upper) Tails(double statistic) => TailProbabilities.F(d, n - d, statistic / (n - 1));
    }
}
