namespace EmpiricalLikelihood.Models;

/// <summary>
/// What is estimated, as methods and calibrations see it. As a likelihood ratio, it is the original statistic l of that parameter.
/// </summary>
internal abstract class Model(WhiteCoordinates coordinates) : LikelihoodRatio
{
    private BartlettMoments? bartlett;
    private InfluenceMoments[]? moments;

    /// <summary>Centred on the estimate, and such that the statistic is about n |v|² near it.</summary>
    public WhiteCoordinates Coordinates { get; } = coordinates;

    public int Dimension => Coordinates.Dimension;

    /// <summary>What a simulation draws.</summary>
    public abstract SamplingUnits Units { get; }

    /// <summary>The independent samples that this rests on.</summary>
    public abstract IReadOnlyList<SampleModel> Parts { get; }

    /// <summary>n: the total frequency of the units.</summary>
    public abstract double SampleSize { get; }

    /// <summary>The n of the methods' corrections and of the calibrations.</summary>
    public abstract double EffectiveSampleSize { get; }

    /// <summary>The length of an estimating value.</summary>
    public virtual int EquationCount => Dimension;

    /// <summary>The rows and the equations that the answer effectively rests on, whose ratio says if the sample is small.</summary>
    public virtual (double Rows, int Equations) Support => (EffectiveSampleSize, EquationCount);

    /// <summary>False if <see cref="Augment"/> would refuse for this sample's sake.</summary>
    public virtual bool CanAugment => true;

    /// <summary>Whether this rests on a proportion with no successes or no failures, which no resample can change.</summary>
    public virtual bool HasUnseenOutcome => false;

    /// <summary>Whether the data rule out no value of some parameter.</summary>
    public virtual bool IsUndetermined => false;

    /// <summary>Whether a single parameter's set may pass through infinity, as a ratio's can.</summary>
    public virtual bool MayHavePole => false;

    /// <summary>What every result for this model should say.</summary>
    public abstract IEnumerable<string> Remarks { get; }

    /// <summary>The white rows, if the parameter is their mean.</summary>
    public virtual WeightedRows? MeanRows => null;

    /// <summary>The test statistic of the equations beyond those that the parameters need, and their number.</summary>
    public virtual (double Statistic, int Count) ExtraEquations => default;

    /// <summary>The moments behind the Bartlett constant, found once.</summary>
    /// <exception cref="NotSupportedException">The formula for the constant does not hold for this model.</exception>
    public BartlettMoments Bartlett =>
        bartlett ??= new(
            WhiteEstimatingValues()
                ?? throw new NotSupportedException(
                    "With nuisance parameters or extra equations the Bartlett constant has no formula. Give the constant, for example "
                        + "from BartlettConstant.Bootstrap, or use LikelihoodMethod.Extended(), which needs none."
                )
        );

    /// <summary>How each parameter's estimate rests on the units, found once.</summary>
    public InfluenceMoments[] Moments => moments ??= [.. Enumerable.Range(0, Dimension).Select(MomentsOf)];

    /// <summary>The fewest units that stand behind any parameter.</summary>
    public double FewestUnits => Moments.Min(one => one.Units);

    public static ArgumentException DependentContrast(int row) =>
        Failure.Degenerate(
            Text.Of($"In contrasts, row {row} (counted from 0) is zero or a linear combination of the rows before it."),
            "contrasts"
        );

    /// <summary>A parameter's name, until the caller gives another.</summary>
    public virtual string Name(int parameter) => Text.Indexed("theta", parameter, Dimension);

    /// <summary>The parameter at a distance along a direction.</summary>
    public virtual double[] Point(ReadOnlySpan<double> direction, double distance) => Coordinates.Point(direction, distance);

    /// <summary>For a resample of one parameter: a number whose sign says on which side of the truth its estimate fell.</summary>
    public virtual double ExcessOver(double truth) => Coordinates.Origin()[0] - truth;

    /// <summary>One row a parameter, whose products with each other are the estimate's covariances.</summary>
    public abstract double[][] CovarianceRoot();

    /// <summary>The units' weights as the caller counts them, with zeros for those that were left out.</summary>
    public virtual double[] Spread(double[] weights) => weights;

    /// <summary>Each unit's chance of being drawn, up to a factor in each stratum, in a world where the estimate is the truth.</summary>
    public abstract double[] ResamplingMasses(SolverOptions options);

    /// <summary>The original likelihood with pseudo-observations added.</summary>
    public abstract LikelihoodRatio Augment(PseudoRow[] extra);

    /// <summary>
    /// One thread's function from a resample's frequencies, one a sampling unit, to the same parameter's model, which is good until the next call.
    /// It gives null where the model does not exist.
    /// </summary>
    public abstract Func<double[], Model?> CreateRefitter();

    /// <summary>The same where only contrasts of the model will be asked about, so that other parameters may be undetermined.</summary>
    public virtual Func<double[], Model?> CreateRefitterToProject() => CreateRefitter();

    /// <summary>
    /// New rows whose mean over a resample is, to first order and but for sign, its estimate in white coordinates; null if
    /// there are none.
    /// </summary>
    public virtual WeightedRows? Influence() => null;

    /// <summary>The estimating values at the estimate, or null where the Bartlett formula does not hold.</summary>
    protected virtual Whitening? WhiteEstimatingValues() => null;

    protected abstract InfluenceMoments MomentsOf(int parameter);
}
