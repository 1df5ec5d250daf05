namespace EmpiricalLikelihood.Models;

/// <summary>A model of one sample's own parameters, whose statistic is solved along rays from the estimate.</summary>
internal abstract class SampleModel(Sample sample, WhiteCoordinates coordinates) : Model(coordinates)
{
    public Sample Sample { get; } = sample;

    public sealed override SamplingUnits Units => Sample.Units;

    public sealed override IReadOnlyList<SampleModel> Parts => [this];

    public sealed override double SampleSize => Sample.Rows.Total;

    public sealed override double EffectiveSampleSize => SampleSize - Sample.DegreesLost;

    public sealed override IEnumerable<string> Remarks => Remark is { } remark ? [remark] : [];

    /// <summary>Something that every result for this model should say.</summary>
    public virtual string? Remark => null;

    /// <summary>Whether the statistic is known to rise along every ray from the estimate, as in Lemma 3.1.</summary>
    public virtual bool RisesAlongRays => true;

    /// <summary>Whether the estimate is +∞. The coordinates' origin is then the least value at which the statistic is 0.</summary>
    public virtual bool HasInfiniteEstimate => false;

    public virtual Variation Variation => Variation.Smooth;

    /// <summary>The white values that a single parameter can take.</summary>
    public (double Least, double Greatest) WhiteRange =>
        (
            Variation is Variation.Upward or Variation.None ? 0 : double.NegativeInfinity,
            Variation is Variation.Downward or Variation.None ? 0 : double.PositiveInfinity
        );

    /// <summary>The standard error of a white coordinate or, where there is none, a distance of that order.</summary>
    public virtual double WhiteError => 1 / Math.Sqrt(SampleSize);

    /// <summary>
    /// The point along a unit direction that meets a target; for a preimage, the farthest such point.
    /// <paramref name="details"/> receives what lies behind the statistic there.
    /// </summary>
    public abstract RayPoint FindOnRay(
        ReadOnlySpan<double> direction,
        in RayTarget target,
        SolverOptions options,
        StatisticDetails? details = null
    );

    public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null)
    {
        Span<double> direction = stackalloc double[theta.Length];
        double distance = Coordinates.Locate(theta, direction);
        return FindOnRay(direction, RayTarget.At(distance), options, details).Value;
    }

    public override double BoundaryDistance(ReadOnlySpan<double> direction, double level, SolverOptions options) =>
        FindOnRay(direction, RayTarget.Level(level), options).Distance;

    public sealed override double StatisticAt(
        SampleModel sample,
        ReadOnlySpan<double> direction,
        double distance,
        SolverOptions options,
        StatisticDetails? details
    ) => FindOnRay(direction, RayTarget.At(distance), options, details).Value;

    public sealed override ValueRange[] Pieces(ReadOnlySpan<double> direction, double level, SolverOptions options) =>
        ExpandedPieces(direction, level, Expansion.One, options);

    /// <summary>The <see cref="Pieces"/> of the statistic that is extended by a factor γ.</summary>
    public virtual ValueRange[] ExpandedPieces(
        ReadOnlySpan<double> direction,
        double level,
        Expansion gamma,
        SolverOptions options
    ) => [new(0, gamma.At(level) * BoundaryDistance(direction, level, options))];

    public override double[][] CovarianceRoot()
    {
        double[] root = Coordinates.Matrix();
        Vectors.Scale(root, WhiteError, root);
        return Matrices.Rows(root, Dimension);
    }

    public sealed override double[] Spread(double[] weights) => Sample.Spread(weights);

    /// <summary>Extra equations hold only under the fitted weights.</summary>
    public sealed override double[] ResamplingMasses(SolverOptions options)
    {
        if (ExtraEquations.Count == 0)
            return [.. Enumerable.Range(0, Units.Count).Select(Units.Frequency)];
        var details = new StatisticDetails();
        Statistic(Coordinates.Origin(), options, details);
        return details.Weights;
    }

    /// <summary>The profile of some linear functions of the parameter, one a row.</summary>
    public abstract SampleModel Project(double[][] contrasts);

    /// <summary>The same model of some of its rows, with other frequencies. Only asked of a model as it was first fitted.</summary>
    public virtual SampleModel Refit(Sample sample) => throw new InvalidOperationException("This model has no rows to weigh.");

    /// <summary>The model of the same parameters on the units of a design. Only asked of a model as it was first fitted.</summary>
    public virtual SampleModel SumWithin(Grouping grouping) =>
        throw new InvalidOperationException("This model has no rows to sum.");

    /// <summary>The rows' estimating values at the estimate, but for their means.</summary>
    public virtual WeightedRows EstimatingValues() => Sample.Rows;

    public sealed override Func<double[], Model?> CreateRefitter() => CreateSampleRefitter();

    /// <inheritdoc cref="CreateRefitter"/>
    public abstract Func<double[], SampleModel?> CreateSampleRefitter();

    /// <summary>
    /// One thread's function from the units' frequencies to the estimate, or to null. That can exist where a model does not, as an exact
    /// fit does. Only asked of a model as it was first fitted.
    /// </summary>
    public virtual Func<double[], double[]?> CreateEstimator()
    {
        Func<double[], SampleModel?> refit = CreateSampleRefitter();
        return frequencies => (refit(frequencies) ?? Collapse(frequencies))?.Coordinates.Origin();
    }

    /// <summary>
    /// The model of a resample that has lost all its spread, which is ordinary beside other samples; null if there is none.
    /// </summary>
    public virtual SampleModel? Collapse(double[] frequencies) => null;

    /// <summary>How the estimate along a white unit direction rests on the units.</summary>
    public virtual InfluenceMoments MomentsAlong(double[] direction)
    {
        if ((MeanRows ?? WhiteEstimatingValues()?.Rows) is not { } white)
            return InfluenceMoments.Unknown;

        using var scratch = ScratchRows.Rent();
        Span<double> influence = scratch.Take(white.Count, 1)[0];
        white.Combine(direction, 0, influence);
        return InfluenceMoments.Of(white, influence);
    }

    protected sealed override InfluenceMoments MomentsOf(int parameter)
    {
        var direction = new double[Dimension];
        Coordinates.WriteWhiteCovector(Vectors.Axis(Dimension, parameter), direction);
        Vectors.Normalize(direction);
        return MomentsAlong(direction);
    }
}
