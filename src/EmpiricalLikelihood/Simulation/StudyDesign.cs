using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Simulation;

/// <summary>
/// What a coverage study does with each sample. Its tallies run through the levels of one method after another.
/// </summary>
internal sealed record StudyDesign(
    Func<Random, Likelihood> Draw,
    double[] TrueValue,
    LikelihoodMethod[] Methods,
    double[] Levels,
    Calibration? Calibration,
    bool MeasuresLengths
)
{
    /// <summary>n, if the study knows it.</summary>
    public int? SampleSize { get; init; }

    public void Observe(RandomStream stream, Tally[] tallies, CancellationToken cancellationToken)
    {
        Likelihood? sample = Failure.IfItExists(
            static call => call.Draw(call.stream) ?? throw new InvalidOperationException("draw returned null."),
            (Draw, stream)
        );
        if (sample is not null)
            Guard.Length(TrueValue.Length, sample.Dimension, "trueValue");
        Calibration? calibration = (Calibration ?? sample?.Calibration)?.ForReplicate(stream.Next(), cancellationToken);

        for (int m = 0; m < Methods.Length; m++)
        {
            Likelihood? likelihood = sample is null
                ? null
                : Failure.IfItExists(
                    static call => call.sample.ForReplicate(call.method, call.calibration!),
                    (sample, method: Methods[m], calibration)
                );
            double statistic = likelihood?.Statistic(TrueValue) ?? double.NaN;
            for (int k = 0; k < Levels.Length; k++)
            {
                Tally tally = tallies[m * Levels.Length + k];
                if (likelihood is null)
                {
                    tally.Undefined++;
                    continue;
                }

                ConfidenceRegion region = likelihood.ConfidenceRegion(Levels[k]);
                if (Doubles.IsFinite(statistic) ? statistic <= region.CriticalValue : region.Contains(TrueValue))
                    tally.Covered++;
                if (MeasuresLengths && TrueValue.Length == 1)
                {
                    ConfidenceInterval interval = likelihood.ConfidenceInterval(Levels[k]);
                    tally.AddLength(interval.IsEmpty ? 0 : interval.Upper - interval.Lower);
                }
                else if (
                    MeasuresLengths
                    && region.TryBoundaryPoint(Vectors.Axis(TrueValue.Length, 0)) is { } end
                    && !Doubles.AreFinite(end)
                )
                {
                    tally.AddLength(double.PositiveInfinity);
                }
            }
        }
    }

    /// <summary>Whether results of the two can be added, as far as can be told without comparing the populations.</summary>
    public bool Matches(StudyDesign other) =>
        TrueValue.SequenceEqual(other.TrueValue)
        && Levels.SequenceEqual(other.Levels)
        && MeasuresLengths == other.MeasuresLengths
        && Methods.Select(method => method.ToString()).SequenceEqual(other.Methods.Select(method => method.ToString()))
        && SampleSize == other.SampleSize
        && Calibration?.ToString() == other.Calibration?.ToString();
}
