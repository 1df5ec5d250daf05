namespace EmpiricalLikelihood.Simulation;

/// <summary>
/// What a coverage study does with each sample. Its tallies run through the levels of one method after another.
/// </summary>
internal sealed record StudyDesign(Func<Random, Likelihood> Draw, double[] TrueValue, LikelihoodMethod[] Methods, double[] Levels)
{
    public Calibration? Calibration { get; init; }

    public bool MeasuresLengths { get; init; } = true;

    /// <summary>n, if the study knows it.</summary>
    public int? SampleSize { get; init; }

    /// <summary>Draws one sample, and counts how every method does on it.</summary>
    public void RunReplicate(RandomStream stream, Tally[] tallies, CancellationToken cancellationToken)
    {
        Likelihood? sample = TryDraw(stream);
        if (sample is not null)
            Guard.Length(TrueValue.Length, sample.Dimension, "trueValue");
        Calibration? calibration = (Calibration ?? sample?.Calibration)?.ForReplicate(stream.Next(), cancellationToken);

        for (int m = 0; m < Methods.Length; m++)
        {
            Likelihood? likelihood =
                sample is not null && Methods[m].ExistsFor(sample.Model) ? sample.ForReplicate(Methods[m], calibration!) : null;
            Record(likelihood, tallies.AsSpan(m * Levels.Length, Levels.Length));
        }
    }

    /// <summary>Whether results of the two can be added, as far as can be told without comparing the populations.</summary>
    public bool Matches(StudyDesign other) =>
        TrueValue.SequenceEqual(other.TrueValue)
        && Levels.SequenceEqual(other.Levels)
        && MeasuresLengths == other.MeasuresLengths
        && Methods.Length == other.Methods.Length
        && Methods.Zip(other.Methods, (one, another) => one.Matches(another)).All(same => same)
        && SampleSize == other.SampleSize
        && Calibration?.ToString() == other.Calibration?.ToString();

    /// <summary>Null if the model does not exist for the sample. The caller's function uses the public factories, which can only throw.</summary>
    private Likelihood? TryDraw(Random random)
    {
        try
        {
            return Draw(random) ?? throw new InvalidOperationException("draw returned null.");
        }
        catch (Exception exception) when (Failure.IsAbsence(exception))
        {
            return null;
        }
    }

    /// <summary>Counts one method's result on one sample, at each level. Null means that the method does not exist there.</summary>
    private void Record(Likelihood? likelihood, ReadOnlySpan<Tally> tallies)
    {
        if (likelihood is null)
        {
            foreach (Tally tally in tallies)
                tally.Undefined++;
            return;
        }

        double statistic = likelihood.Statistic(TrueValue);
        for (int k = 0; k < Levels.Length; k++)
        {
            ConfidenceRegion region = likelihood.ConfidenceRegion(Levels[k]);
            if (region.Contains(TrueValue, statistic))
                tallies[k].Covered++;
            if (MeasuresLengths)
                RecordLength(likelihood, region, tallies[k]);
        }
    }

    /// <summary>A region of several parameters has no length, and counts only if it is unbounded along the first axis.</summary>
    private void RecordLength(Likelihood likelihood, ConfidenceRegion region, Tally tally)
    {
        if (TrueValue.Length == 1)
            tally.AddLength(likelihood.ConfidenceInterval(region.Level).Length);
        else if (region.TryBoundaryPoint(Vectors.Axis(TrueValue.Length, 0)) is { } end && !Doubles.AreFinite(end))
            tally.AddLength(double.PositiveInfinity);
    }
}
