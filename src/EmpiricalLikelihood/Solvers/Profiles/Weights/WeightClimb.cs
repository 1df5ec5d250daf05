using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Moves a <see cref="WeightPoint"/> onto a local minimum of the profile and along it to a target, in the same Newton steps.
/// One thread's workspace.
/// </summary>
internal sealed class WeightClimb
{
    /// <summary>A step multiplies no mass by more than about five, nor divides one by more than thirty.</summary>
    private const double MaxRise = 1.5, MaxDrop = 30;

    /// <summary>Where no mass changes by more than this share, the quadratic model is trusted without a check.</summary>
    private const double TrustedChange = 0.02;

    private const int MaxHalvings = 30;

    /// <summary>Below this many units, Newton's system costs little more than a first-order step.</summary>
    private const int FirstOrderUnits = 2000;

    /// <summary>First-order steps go on while no mass changes by more than this, and each leaves at most this share of the last.</summary>
    private const double FirstOrderChange = 0.5, FirstOrderContraction = 0.1;

    /// <summary>A first-order step is itself only good to a few percent, so its refit need be no better than this.</summary>
    private const double RoughRefit = 0.01;

    /// <summary>The relative error in the distance at which a climb that rounding has stopped is accepted.</summary>
    private const double NoiseFloor = 1e-7;

    /// <summary>Steps without a better error, once within <see cref="NoiseFloor"/>, that show rounding has stopped the climb.</summary>
    private const int Patience = 3;

    /// <summary>A profile whose statistic grows by less than this share when the distance doubles has levelled off.</summary>
    private const double LevelElasticity = 1e-9;

    /// <summary>Where the standard error has shrunk to this share of the estimate's, no masses move the distance any further.</summary>
    private const double FlatShare = 1e-6;

    private readonly WeightHessian hessian = new();
    private readonly ScratchRows storage = new();
    private WeightedRows columns = new();
    private double[] parameters = [];
    private bool isSecondOrder;
    private double lastSize;

    public WeightPoint Point { get; } = new();
    public static bool Trace; public static long Steps;

    private Span<double> StartRatios => columns[0];

    private Span<double> Changes => columns[1];

    private Span<double> StartPhi => parameters.AsSpan(0, Point.Equations.Parameters);

    private Span<double> Move => parameters.AsSpan(Point.Equations.Parameters, Point.Equations.Parameters);

    /// <summary>Climbs from the point's ratios, which it first refits.</summary>
    /// <param name="target">Where to stop.</param>
    /// <param name="rule">The tolerance in the distance, and the most steps.</param>
    /// <param name="incumbent">A result that is already in hand. The climb ends early once it cannot beat that.</param>
    public ProfileResult Climb(in RayTarget target, in StoppingRule rule, in RayPoint? incumbent = null)
    {
        Begin();
        if (!Point.Refit())
            return ProfileResult.Stalled;

        var (best, leastError, waited) = (default(RayPoint), double.PositiveInfinity, 0);
        for (int iteration = 0; iteration < rule.MaxIterations && waited < Patience; iteration++)
        {
            if (Plan(target) is not { } step)
                break;
            Steps++;
            if (Trace) Console.WriteLine($"{iteration} {isSecondOrder} t={step.Model.Distance:G8} L={step.Model.Statistic:G8} fall={step.Model.Fall:G3} p={step.Model.Pull:G3} c={step.Model.Curvature:G3} se={step.Model.StandardError:G3} cx={step.Model.IsConvex} z={step.Z:G3} e={step.Least:G3},{step.Greatest:G3} aim={step.Aim} err={Error(step, rule.Polished):G3}");
            if (HasLevelledOff(step))
                return ProfileResult.At(target.OnPlateau(step.Model.Value));
            double error = Error(step, rule.Polished);
            if (error <= (rule.Polished ? rule.Tolerance * rule.Tolerance : rule.Tolerance) || CannotBeat(step, error, target, incumbent))
                return ProfileResult.At(step.Aim);

            if (error < leastError)
                (best, leastError, waited) = (step.Aim, error, error < leastError / 2 ? 0 : waited);
            if (leastError < NoiseFloor)
                waited++;
            if (!Advance(step))
                break;
        }
        if (leastError < NoiseFloor && rule.MaxIterations > Patience)
            return ProfileResult.At(best);
        return IsFlat ? ProfileResult.At(target.AtJump(Math.Max(0, Point.Distance))) : ProfileResult.Stalled;
    }

    public void Release()
    {
        Point.Release();
        storage.Release();
    }

    /// <summary>The distance is in white units, where the estimate's standard error is 1/√n.</summary>
    public bool IsFlat => Point.StandardError * Math.Sqrt(Point.Units.Total) < FlatShare;

    private static bool HasLevelledOff(in Step step) =>
        step.Model is { IsRising: true, Distance: > 1 } model && step.Z > 0 && model.Elasticity < LevelElasticity * model.Value && model.Fall < LevelElasticity * model.Value;

    /// <summary>Once the steps are small, the error bounds where the climb can end.</summary>
    private static bool CannotBeat(in Step step, double error, in RayTarget target, in RayPoint? incumbent) =>
        incumbent is { } other
        && error < 0.01
        && step.Model.Fall < 0.05
        && (
            target.IsFixed && Doubles.IsFinite(other.Value)
                ? step.Aim.Value - 10 * error * step.Model.Elasticity > other.Value
                : step.Aim.Distance * (1 + 10 * error) < other.Distance
        );

    private void Begin()
    {
        columns = storage.Take(Point.Units.Count, 2);
        Buffers.Reserve(ref parameters, 2 * Point.Equations.Parameters);
        (isSecondOrder, lastSize) = (Point.Units.Count < FirstOrderUnits, double.PositiveInfinity);
    }

    /// <summary>The next step, with its changes written; null if there is none.</summary>
    private Step? Plan(in RayTarget target)
    {
        if (!isSecondOrder)
        {
            if (Point.Residual <= FirstOrderContraction * FirstOrderContraction * lastSize && Plan(LocalProfile.FirstOrder(Point), target) is { Change: < FirstOrderChange } step)
                return step;
            isSecondOrder = true;
            if (!Point.Refit())
                return null;
        }
        return hessian.Build(Point, StartRatios, Changes) is { } model ? Plan(model, target) : null;
    }

    private Step? Plan(in LocalProfile model, in RayTarget target)
    {
        if (!(model.StandardError > 0) || model.Meet(target) is not { } aim)
            return null;
        double z = model.StepTo(aim.Value, target.IsLevel);
        if (isSecondOrder)
        {
            hessian.Direction(Point, z, Changes, Move);
        }
        else
        {
            Kernels.Best.Combine(Point.Influence, 0, stackalloc[] { Point.HalfSlope + z / model.StandardError }, 0, Changes);
            Kernels.Best.RelativeChange(Point.Ratios, 1, Changes);
        }
        var (least, greatest) = Kernels.Best.Range(Changes);
        return Doubles.IsFinite(z + least + greatest) ? new(model, aim, z, least, greatest) : null;
    }

    /// <summary>
    /// The relative error in the distance of the point aimed at. The model's error is of third order, so it is the step's size
    /// times a measure of how far the model is from the truth. Towards an edge it is never more than the gap that is left.
    /// </summary>
    private double Error(in Step step, bool polished)
    {
        LocalProfile model = step.Model;
        if (!model.IsRising)
            return model.Statistic == 0 ? step.Change : double.PositiveInfinity;
        double inexactness =
            polished || !model.IsConvex ? 1
            : isSecondOrder ? Math.Min(1, step.Change)
            : Math.Max(step.Change, 3 * Math.Sqrt(model.Fall / lastSize));
        double error = step.Size * inexactness + (model.IsConvex ? 0 : 1);
        return Math.Min(error, Math.Max(1, model.Fall) + 2 * model.Rate) / model.Elasticity + Point.DistanceError / model.Distance;
    }

    /// <summary>Halves the step until it lowers an augmented Lagrangian, whose model has its minimum at the full step.</summary>
    private bool Advance(in Step step)
    {
        Point.Ratios.CopyTo(StartRatios);
        Point.Buffers.Phi.CopyTo(StartPhi);
        lastSize = step.Size;
        double length = Math.Min(1, Math.Min(MaxRise / step.Greatest, MaxDrop / Math.Abs(step.Least))), start = step.Merit(step.Model.Distance, step.Model.Statistic);
        for (int halving = 0; halving < MaxHalvings; halving++, length /= 2)
        {
            Kernels.Best.Reweigh(StartRatios, Changes, length, Point.Ratios);
            if (Refit(halving == 0 ? length : 0) && ((halving == 0 && step.Change < TrustedChange && Math.Abs(step.Z) * step.Model.StandardError < TrustedChange * step.Model.Distance) || step.Merit(Point.Distance, Point.Statistic) < start))
            {
                if (Trace && length < 1) Console.WriteLine($"   length {length:G3} halvings {halving}");
                return true;
            }
            if (!isSecondOrder)
            {
                isSecondOrder = true;
                Move.Clear();
            }
        }
        StartRatios.CopyTo(Point.Ratios);
        Refit(0);
        return false;
    }

    /// <summary>Refits from the change in φ that Newton's system predicts, or failing that from where the step began.</summary>
    private bool Refit(double length)
    {
        if (!isSecondOrder)
            return Point.Refit(RoughRefit);
        Span<double> phi = Point.Buffers.Phi;
        StartPhi.CopyTo(phi);
        Vectors.AddScaled(Move, length, phi);
        return (Point.Equations.MoveTo(phi, Point.Buffers) && Point.Refit()) || (length > 0 && Refit(0));
    }

    /// <param name="Model">The profile beside the point.</param>
    /// <param name="Aim">Where that meets the target.</param>
    /// <param name="Z">The standard errors to move.</param>
    /// <param name="Least">The most negative relative change in a mass.</param>
    /// <param name="Greatest">The most positive.</param>
    private readonly record struct Step(LocalProfile Model, RayPoint Aim, double Z, double Least, double Greatest)
    {
        /// <summary>A flatter profile is given this curvature by the merit's penalty, so that the merit has a minimum.</summary>
        private const double MeritCurvature = 0.5;

        public double Change => Math.Max(-Least, Greatest);

        /// <summary>The squared length, in units of the statistic.</summary>
        public double Size => Model.Fall + Math.Max(1, Math.Abs(Model.Curvature)) * Z * Z;

        public double Merit(double distance, double statistic)
        {
            double z = (distance - Model.Distance) / Model.StandardError;
            return statistic - 2 * (Model.Pull + Model.Curvature * Z) * z + Math.Max(0, MeritCurvature - Model.Curvature) * (z - Z) * (z - Z);
        }
    }
}
