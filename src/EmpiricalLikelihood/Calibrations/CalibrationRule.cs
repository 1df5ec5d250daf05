namespace EmpiricalLikelihood.Calibrations;

/// <summary>What a <see cref="Calibration"/> does: it gives a statistic its reference distribution. Immutable.</summary>
internal abstract record CalibrationRule
{
    /// <summary>How results name the calibration.</summary>
    public abstract string Label { get; }

    /// <summary>Refuses at once what it cannot calibrate, but leaves any simulation until it is needed.</summary>
    public abstract ReferenceDistribution Bind(StatisticToCalibrate subject);

    /// <summary>The distribution of a family's largest statistic.</summary>
    public virtual ReferenceDistribution Bind(FamilyToCalibrate family) => throw NoFamilies();

    protected NotSupportedException NoFamilies() =>
        new($"Simultaneous comparisons have no {Label} calibration. Use Calibration.ChiSquare(), Automatic() or Bootstrap().");

    /// <summary>For one sample of a study, which has the threads: its resamples are its own, and its normal samples are shared.</summary>
    public virtual CalibrationRule ForReplicate(long resamplingSeed, CancellationToken cancellationToken) => this;
}
