namespace EmpiricalLikelihood.Calibrations;

/// <summary>The distribution that one likelihood's statistic is referred to. Thread-safe.</summary>
internal abstract class ReferenceDistribution
{
    /// <summary>Something that every result from this distribution should say.</summary>
    public virtual string? Remark => null;

    public virtual bool IsSimulated => false;

    public virtual int SingularResamples => 0;

    public abstract double PValue(double statistic);

    /// <summary>The largest statistic that a test at 1 − level does not reject.</summary>
    public abstract double CriticalValue(double level);
}
