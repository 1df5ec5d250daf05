using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>What is estimated. As a likelihood ratio, it is the original statistic l of that parameter.</summary>
internal abstract class Model(Sample sample, WhiteCoordinates coordinates) : LikelihoodRatio
{
    private BartlettMoments? bartlett;

    public Sample Sample { get; } = sample;

    /// <summary>Centred on the estimate, and such that the statistic is about n |v|² near it.</summary>
    public WhiteCoordinates Coordinates { get; } = coordinates;

    public int Dimension => Coordinates.Dimension;

    public double SampleSize => Sample.Rows.Total;

    /// <summary>The length of an estimating value.</summary>
    public virtual int EquationCount => Dimension;

    /// <summary>The rows and the equations that the answer effectively rests on, whose ratio says if the sample is small.</summary>
    public virtual (double Rows, int Equations) Support => (SampleSize, EquationCount);

    /// <summary>Whether the statistic is known to rise along every ray from the estimate, as in Lemma 3.1.</summary>
    public virtual bool RisesAlongRays => true;

    /// <summary>False if <see cref="Augment"/> would refuse for this sample's sake.</summary>
    public virtual bool CanAugment => true;

    /// <summary>Something that every result for this model should say.</summary>
    public virtual string? Remark => null;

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

    /// <summary>A parameter's name, until the caller gives another.</summary>
    public abstract string Name(int parameter);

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

    public override double BoundaryDistance(ReadOnlySpan<double> direction, double level, SolverOptions options) =>
        FindOnRay(direction, RayTarget.Level(level), options).Distance;

    public sealed override Segment[] Pieces(ReadOnlySpan<double> direction, double level, SolverOptions options) =>
        ExpandedPieces(direction, level, Expansion.One, options);

    /// <summary>The <see cref="Pieces"/> of the statistic that is extended by a factor γ.</summary>
    public virtual Segment[] ExpandedPieces(
        ReadOnlySpan<double> direction,
        double level,
        Expansion gamma,
        SolverOptions options
    ) => [new(0, gamma.At(level) * BoundaryDistance(direction, level, options))];

    /// <summary>The parameter at a distance along a direction.</summary>
    public virtual double[] Point(ReadOnlySpan<double> direction, double distance) => Coordinates.Point(direction, distance);

    /// <summary>The original likelihood with pseudo-observations added.</summary>
    public abstract LikelihoodRatio Augment(PseudoRow[] extra);

    /// <summary>The profile of some linear functions of the parameter, one a row.</summary>
    public abstract Model Project(double[][] contrasts);

    /// <summary>
    /// One thread's function from a resample's frequencies, one a sampling unit, to the same parameter's model, which is good until the next call.
    /// It gives null where the model does not exist.
    /// </summary>
    public abstract Func<double[], Model?> CreateRefitter();

    /// <summary>
    /// New rows whose mean over a resample is, to first order and but for sign, its estimate in white coordinates; null if
    /// there are none.
    /// </summary>
    public virtual WeightedRows? Influence() => null;

    /// <summary>The estimating values at the estimate, or null where the Bartlett formula does not hold.</summary>
    protected abstract Whitening? WhiteEstimatingValues();

    protected static ArgumentException DependentContrast(int row) =>
        Failure.Degenerate(
            Text.Of($"In contrasts, row {row} (counted from 0) is zero or a linear combination of the rows before it."),
            "contrasts"
        );
}
