using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Moves a <see cref="WeightPoint"/> onto a local minimum of the profile and along it to a target, in the same Newton steps.
/// One thread's workspace.
/// </summary>
internal sealed class WeightClimb
{
    /// <summary>A step multiplies no mass by more than four, nor divides one by more than thirty.</summary>
    private const double MaxRise = 3,
        MaxDrop = 30;

    /// <summary>A mass falls in a straight line until it has been divided by this, and then ever more slowly.</summary>
    private const double StraightDrop = 3;

    /// <summary>Where no mass changes by more than this share, the quadratic model is trusted without a check.</summary>
    private const double TrustedChange = 0.02;

    /// <summary>A step onto the profile leads downhill, so it is cut until it is lost in rounding.</summary>
    private const int MaxHalvings = 30;

    /// <summary>A step along the profile that must be cut more than this was planned from too far off it.</summary>
    private const int MaxHalvingsAlong = 4;

    /// <summary>Below this many units, Newton's system costs little more than a first-order step.</summary>
    private const int FirstOrderUnits = 2000;

    /// <summary>First-order steps go on while no mass changes by more than this, and each leaves at most this share of the last.</summary>
    private const double FirstOrderChange = 0.5,
        FirstOrderContraction = 0.1;

    /// <summary>A step in a large sample is itself only good to a few percent, so its refit need be no better than this.</summary>
    private const double RoughRefit = 0.01;

    /// <summary>Away from an edge, a predicted slope of more than this many times what the masses show is the model's error.</summary>
    private const double MaxSlopeExcess = 1.5;

    /// <summary>Towards an edge, masses that are farther than this from the profile are recentred.</summary>
    private const double MaxEdgeDecrement = 2;

    private readonly WeightHessian hessian = new();
    private readonly ReusableRows storage = new();
    private WeightedRows columns = new();
    private double[] parameters = [];
    private bool isSecondOrder,
        isCurled,
        isHeld;
    private double lastSize;

    public WeightPoint Point { get; } = new();

    private Span<double> StartRatios => columns[0];

    private Span<double> Changes => columns[1];

    private Span<double> StartPhi => parameters.AsSpan(0, Point.Equations.Parameters);

    private Span<double> Move => parameters.AsSpan(Point.Equations.Parameters, Point.Equations.Parameters);

    /// <summary>Climbs from the point's ratios, which it first refits.</summary>
    /// <param name="target">Where to stop.</param>
    /// <param name="rule">The tolerance in the distance, and the most steps.</param>
    /// <param name="incumbent">A result that is already in hand. The climb ends early once it cannot beat that.</param>
    /// <param name="halfSlope">τ, if an earlier climb has left a good one.</param>
    public ProfileResult Climb(in RayTarget target, in StoppingRule rule, in RayPoint? incumbent = null, double? halfSlope = null)
    {
        Begin();
        if (!Point.Refit())
            return ProfileResult.Stalled;
        Point.HalfSlope = halfSlope ?? Point.HalfSlope;

        var progress = new ClimbProgress(target, rule, incumbent);
        for (int iteration = 0; iteration < rule.MaxIterations; iteration++)
        {
            if (Plan(target) is not { } step)
                return progress.Stop(Point);
            if (progress.Judge(step, Point) is { } result)
                return result;

            // A step along the profile can fail where one onto it cannot.
            isHeld = !Advance(step);
            if (isHeld && step.Z == 0)
                return progress.Stop(Point);
            if (
                step.Model is { IsNearEdge: true, Decrement: > MaxEdgeDecrement }
                && !isCurled
                && !Point.Recentre(rule.MaxIterations)
            )
            {
                Retreat();
            }
        }
        return ProfileResult.Stalled;
    }

    public void Release()
    {
        Point.Release();
        hessian.Release();
        storage.Release();
    }

    private void Begin()
    {
        columns = storage.Take(Point.Units.Count, 2);
        Buffers.Reserve(ref parameters, 2 * Point.Equations.Parameters);
        (isHeld, isSecondOrder, lastSize) = (false, Point.Units.Count < FirstOrderUnits, double.PositiveInfinity);
        isCurled = !isSecondOrder;
    }

    /// <summary>The next step, with its changes written; null if there is none.</summary>
    private ClimbStep? Plan(in RayTarget target)
    {
        if (!isSecondOrder)
        {
            if (
                Plan(LocalProfile.FirstOrder(Point), target) is { Change: < FirstOrderChange } step
                && step.Size <= FirstOrderContraction * FirstOrderContraction * lastSize
            )
            {
                return step;
            }
            isSecondOrder = true;
        }
        return hessian.Build(Point) is { } model ? Plan(model, target) : null;
    }

    private ClimbStep? Plan(in LocalProfile model, in RayTarget target)
    {
        if (!(model.StandardError > 0))
            return null;
        RayPoint aim = model.Meet(target);
        ClimbStep step = isHeld ? new(model, aim, 0) : ClimbStep.Towards(model, aim, target.IsLevel);
        if (isSecondOrder)
        {
            hessian.Direction(Point, step.Move, Changes, Move);
        }
        else
        {
            Kernels.Widest.Combine(
                Point.Influence,
                0,
                stackalloc[] { Point.HalfSlope + step.Move / model.StandardError },
                0,
                Changes
            );
            Kernels.Widest.RelativeChange(Point.Ratios, Changes);
        }
        var (least, greatest) = Kernels.Widest.RangeWithZero(Changes);
        return Doubles.IsFinite(step.Move + least + greatest)
            ? step with
            {
                Rise = Math.Abs(greatest),
                Drop = Math.Abs(least),
                Contraction = isSecondOrder ? null : Math.Sqrt(model.Decrement / lastSize),
            }
            : null;
    }

    /// <summary>Halves the step until it lowers an augmented Lagrangian, whose model has its minimum at the full step.</summary>
    private bool Advance(in ClimbStep step)
    {
        Point.Ratios.CopyTo(StartRatios);
        Point.Buffers.Phi.CopyTo(StartPhi);
        lastSize = step.Size;
        double halfSlope = Point.HalfSlope,
            merit = step.Merit(Point),
            length = Math.Min(1, Math.Min(MaxRise / step.Rise, MaxDrop / step.Drop));
        for (
            int halving = 0;
            halving < (step.Z == 0 || step.Model.IsAtEstimate ? MaxHalvings : MaxHalvingsAlong);
            halving++, length /= 2
        )
        {
            Reweigh(length, step.Shrink);
            if (Refit(length, halving) && ((halving == 0 && IsTrusted(step)) || step.Merit(Point) < merit))
            {
                // Newton's own slope is far better than an estimate from the masses, where heavy units are off their best.
                if (step.Model.IsConvex && step.HalfSlope(halfSlope, length) is var predicted and > 0)
                    Point.HalfSlope = step.Model.IsNearEdge ? predicted : Math.Min(predicted, MaxSlopeExcess * Point.HalfSlope);
                return true;
            }
            if (!isSecondOrder)
                Move.Clear();
            (isSecondOrder, isCurled) = (true, false);
        }
        Retreat();
        Point.HalfSlope = halfSlope;
        return false;
    }

    private void Retreat()
    {
        StartRatios.CopyTo(Point.Ratios);
        Refit(length: 0, trial: 1);
    }

    /// <summary>
    /// In a large sample a step curls along ρ = 1/(1 − τ u), which is the whole answer for a mean. In a small one, or once that has
    /// failed, it goes straight, to stay in any thin valley: the equations are linear in the masses.
    /// </summary>
    private void Reweigh(double length, double shrink) =>
        Kernels.Widest.Reweigh(
            StartRatios,
            Changes,
            length,
            curl: isCurled ? 1 : 0,
            isCurled ? shrink : Math.Max(StraightDrop, shrink),
            Point.Ratios
        );

    /// <summary>A step this small cannot go wrong, and its gain may be lost in the merit's rounding.</summary>
    private static bool IsTrusted(in ClimbStep step) =>
        step.Change < TrustedChange && step.Size < TrustedChange * TrustedChange * (1 + step.Model.Value);

    /// <summary>Refits from the change in φ that Newton's system predicts, or failing that from where the step began.</summary>
    private bool Refit(double length, int trial)
    {
        if (!isSecondOrder)
            return Point.Refit(RoughRefit);
        if (Point.Equations.IsAffine && trial == 0)
            return Point.Refit();
        Span<double> phi = Point.Buffers.Phi;
        StartPhi.CopyTo(phi);
        Vectors.AddScaled(Move, length, phi);
        return (Point.Equations.MoveTo(phi, Point.Buffers) && Point.Refit(isCurled ? RoughRefit : 0))
            || (length > 0 && Refit(0, trial));
    }
}
