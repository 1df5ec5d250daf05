namespace EmpiricalLikelihood.Calibrations;

/// <summary>The distribution that one likelihood's statistic is referred to. Thread-safe.</summary>
internal abstract class ReferenceDistribution
{
    /// <summary>Something that every result from this distribution should say.</summary>
    public virtual string? Remark => null;

    /// <summary>How results name it, if not as the calibration that was asked for.</summary>
    public virtual string? Label => null;

    public virtual bool IsSimulated => false;

    public virtual int SingularResamples => 0;

    public abstract double PValue(double statistic);

    /// <summary>The largest statistic that a test at 1 − level does not reject.</summary>
    public abstract double CriticalValue(double level);

    /// <summary>This for two sides; for one, the distribution of the signed statistic, if either sign is as likely.</summary>
    public ReferenceDistribution For(int side) => side == 0 ? this : new Signed(this);

    private sealed class Signed(ReferenceDistribution both) : ReferenceDistribution
    {
        public override string? Remark => both.Remark;

        public override double PValue(double statistic) =>
            statistic > 0 ? both.PValue(statistic) / 2 : 1 - both.PValue(-statistic) / 2;

        public override double CriticalValue(double level) =>
            level == 0.5 ? 0 : Math.Sign(level - 0.5) * both.CriticalValue(Math.Abs(2 * level - 1));
    }
}
