using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// One local minimum over the nuisance parameters, followed along a ray of the others. It steps from one solved point to the next,
/// and so stays inside the hull wherever it is asked to go. Borrowed from the thread.
/// </summary>
internal sealed class Branch : IRay, IDisposable
{
    /// <summary>A statistic must be below the estimate's by this share, and the tolerance, to be more than rounding.</summary>
    private const double BaselineMargin = 1e-6;

    /// <summary>A walk that has folded into a lower branch so many times is going round in circles.</summary>
    private const int MaxFolds = 5;

    /// <summary>The relative step with which a walk sets out again from a fold.</summary>
    private const double StepFromFold = 1e-3;

    /// <summary>A parameter with a large offset moves in steps of its own rounding, which make jumps of up to this share.</summary>
    private const double RoundingJump = 1e-5;

    /// <summary>Values have vanished if they shrink by the second factor over the first share of a distance.</summary>
    private const double JustShort = 1e-3,
        Vanished = 1e-9;

    /// <summary>Nearer than this, a flat statistic is at its minimum, and not at its limit.</summary>
    private const double LeastPlateauDistance = 0.1;

    /// <summary>The d log l/d log t below which a statistic has stopped rising, and has all but stopped.</summary>
    private const double Flat = 1e-7,
        NearlyFlat = 1e-4;

    /// <summary>The cancellation at which a statistic has reached its limit to six digits; and a profile, if it is nearly flat.</summary>
    private const double LimitCancellation = 1e6,
        ProfileLimitCancellation = 1e8;

    private readonly Objective objective = new();
    private readonly NuisanceMinimizer minimizer;
    private readonly ReusableVector direction = new(),
        x = new();
    private readonly BranchPoint present = new();
    private NestedProblem? problem;
    private bool checksEstimate;

    public Branch() => minimizer = new(objective);

    public NestedProblem Problem => problem!;

    public ReadOnlySpan<double> Direction => direction;

    public Effort Effort { get; set; }

    /// <summary>The last point solved. Copy it to come back later.</summary>
    public BranchPoint Point { get; } = new();

    /// <inheritdoc cref="EstimatingValues.IsExploring"/>
    public bool IsExploring
    {
        get => objective.Values.IsExploring;
        set => objective.Values.IsExploring = value;
    }

    private Span<double> Nuisance => x.Span.Slice(Problem.Kept);

    /// <summary>A branch at the estimate: of the problem's statistic or, if one is given, of a like model's Euclidean statistic.</summary>
    public static Branch Rent(
        NestedProblem problem,
        ReadOnlySpan<double> direction,
        SolverOptions options,
        Parametrization? euclidean = null
    )
    {
        Branch branch = ThreadLocalPool<Branch>.Rent();
        (branch.problem, branch.Effort) = (problem, Effort.For(options, problem.HasNuisance));

        // A resample has no caller to give a better start to, and one statistic of 0 barely moves a quantile.
        branch.checksEstimate = euclidean is null && !problem.Model.IsAugmented && !options.IsForResample;
        branch.objective.Pose(euclidean ?? problem.Model, options, euclidean is not null);
        branch.Aim(direction);
        branch.Restart();
        return branch;
    }

    public void Dispose()
    {
        problem = null;
        objective.Release();
        ThreadLocalPool<Branch>.Return(this);
    }

    public void Aim(ReadOnlySpan<double> unitDirection) => direction.Set(unitDirection);

    /// <summary>Goes back to the estimate.</summary>
    public void Restart()
    {
        x.Reset(Problem.Model.Coordinates);
        Point.Set(0, 0, 0, Nuisance, Nuisance);
        minimizer.Reset(Problem.Kept);
    }

    /// <summary>Goes to a point that was solved before, and keeps nothing of where it has been since.</summary>
    public void MoveTo(BranchPoint point)
    {
        Point.CopyFrom(point);
        minimizer.Reset(Problem.Kept);
    }

    /// <summary>Probes a distance from these nuisance coordinates, and keeps nothing of where the branch has been.</summary>
    public RayProbe ProbeFrom(double distance, ReadOnlySpan<double> nuisance)
    {
        Nuisance.Clear();
        Point.Set(distance, 0, 0, nuisance, Nuisance);
        minimizer.Reset(Problem.Kept);
        return Probe(distance);
    }

    public RayProbe Probe(double distance)
    {
        Vectors.Scale(direction, distance, x);
        Point.Nuisance.CopyTo(Nuisance);
        Vectors.AddScaled(Point.Tangent, distance - Point.Distance, Nuisance);
        Minimum minimum = minimizer.Minimize(x, Effort.Fall, Effort.MaxIterations);
        if (!minimum.IsSolved)
            return new(minimum.Outcome);

        Check(minimum.Value);
        double value = objective.IsEuclidean ? minimum.Value : Math.Max(0, minimum.Value - Problem.Baseline),
            slope = Vectors.Dot(direction, objective.Gradient);
        Span<double> tangent = stackalloc double[Nuisance.Length];
        minimizer.WriteTangent(direction, tangent);
        Point.Set(distance, value, slope, Nuisance, tangent);
        return new(Outcome.Solved, value, slope, HasLevelledOff());
    }

    /// <summary>Solves the present distance again from another point, and moves there if that is a lower minimum.</summary>
    /// <param name="start">The other point.</param>
    /// <param name="halvings">How often to go half of the remaining way first, which keeps to a valley that narrows.</param>
    public bool TryLowerFrom(BranchPoint start, int halvings = 0)
    {
        present.CopyFrom(Point);
        MoveTo(start);
        while (halvings > 0 && Probe((Point.Distance + present.Distance) / 2).IsSolved)
            halvings--;
        bool isLower = Probe(present.Distance) is { IsSolved: true } probe && probe.Value < (1 - RoundingJump) * present.Value;
        if (!isLower)
            MoveTo(present);
        return isLower;
    }

    /// <summary>Follows the branch outwards, from where it is to a target.</summary>
    public ProfileResult Follow(in RayTarget target, double guess)
    {
        for (int folds = 0; folds < MaxFolds; folds++)
        {
            ProfileResult result = RayRootFinder.TryFind(
                this,
                target,
                Point.Distance,
                guess,
                Effort.Distance,
                Effort.MaxIterations,
                Effort.MaxStalls
            );
            if (!result.IsFound || result.Point.InverseSlope != 0 || RayRootFinder.IsAtEdge(Point.Distance, Point.Slope))
                return result;
            if (
                result.Outcome == Outcome.Solved
                && Math.Abs(Point.Value - result.Point.Value) <= RoundingJump * result.Point.Value
            )
            {
                return ProfileResult.At(result.Point with { InverseSlope = 1 / Point.Slope });
            }

            // A smooth statistic has no other jumps: the branch has folded into a lower one, and the bracket was stale.
            guess = (1 + StepFromFold) * Point.Distance;
        }
        return ProfileResult.Stalled;
    }

    /// <summary>
    /// Whether an equation vanishes in every row at a distance, as one of a curve's does at an amplitude of zero. The equations have
    /// lost rank there, so that no root identifies the nuisance parameters.
    /// </summary>
    public bool Degenerates(double distance)
    {
        bool wasExploring = IsExploring;
        IsExploring = true;
        double[]? near = SizesAt((1 - JustShort) * distance),
            there = SizesAt(distance);
        IsExploring = wasExploring;
        return near is not null && there is not null && near.Zip(there, (size, left) => left < Vanished * size).Contains(true);
    }

    /// <summary>Throws if the caller's own function is why the last probe was undefined.</summary>
    public void ReportFault() => Problem.Model.Equations.ReportFault(Problem.Model.Phi(x));

    /// <summary>Describes the last probe, which was solved.</summary>
    public void Explain(StatisticDetails details) => objective.Explain(details, Problem.Kept);

    private double[]? SizesAt(double distance)
    {
        Vectors.Scale(direction, distance, x);
        Nuisance.Clear();
        EstimatingValues values = objective.Values;
        return values.MoveTo(x) ? [.. Enumerable.Range(0, values.Count).Select(values.Values.Magnitude)] : null;
    }

    /// <summary>Throws if a solved point shows the problem to be wrongly posed.</summary>
    private void Check(double statistic)
    {
        if (checksEstimate && statistic < Problem.Baseline - (BaselineMargin + Effort.Fall) * (1 + Problem.Baseline))
            throw Problem.BeatenAt(x, statistic);
        if (!objective.Values.AreAllMet(objective.Masses))
        {
            throw Failure.MarkAbsence(
                new NotSupportedException(
                    "The equations are dependent at the estimate but not around it, as those of a variance of two different values are. "
                        + "Such data allow no joint test and no pseudo-observations: profile one parameter, with LikelihoodMethod.Extended()."
                )
            );
        }
    }

    /// <summary>
    /// With pseudo-observations, a statistic tends to a limit as one row comes to dwarf the others. Only noise lies beyond
    /// the point where it has stopped rising, or where that row has taken most of the others' digits.
    /// </summary>
    private bool HasLevelledOff()
    {
        if (!Problem.Model.IsAugmented || Point.Distance < LeastPlateauDistance)
            return false;
        double elasticity = Math.Abs(Point.Slope) * Point.Distance / Point.Value;
        return elasticity < Flat
            || (
                Problem.HasNuisance
                    ? elasticity < NearlyFlat && objective.Cancellation() > ProfileLimitCancellation
                    : objective.Cancellation() > LimitCancellation
            );
    }
}
