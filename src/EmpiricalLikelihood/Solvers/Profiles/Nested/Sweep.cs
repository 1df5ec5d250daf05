using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// A coarse walk along the Euclidean profile of a single quantity, on one side. That statistic is cheap, has much the same dips as
/// the original, and carries on across gaps where zero leaves the hull.
/// </summary>
internal sealed class Sweep
{
    /// <summary>The walk begins so many standard errors out.</summary>
    private const double FirstStep = 2;

    /// <summary>So many units show the shape of the profile beyond a few standard errors as well as all would.</summary>
    private const int MaxUnits = 200;

    /// <summary>Multiples of this spread evenly over [0, 1), and keep in step with no pattern in the order of the units.</summary>
    private const double GoldenRatio = 0.6180339887498949;

    /// <summary>The ratio of one distance to the last. Below 2, it sees both the hump and the dip of a mirror image of the estimate.</summary>
    private const double Growth = 1.7;

    /// <summary>The d log l/d log t that a fall must exceed to be more than the walk's own error.</summary>
    private const double LeastFall = 1e-3;

    /// <summary>Twice running, and beyond the data's own spread, a d log l/d log t below this is that of a limit.</summary>
    private const double Settled = 0.05;

    private readonly List<(Anchor, double)> points = [];
    private readonly List<Anchor> dips = [];

    /// <param name="guide">A Euclidean branch.</param>
    /// <param name="side">−1 or 1.</param>
    /// <param name="total">Its sample size.</param>
    /// <param name="ceiling">The statistic at which to stop.</param>
    public Sweep(Branch guide, int side, double total, double ceiling)
    {
        guide.Aim([side]);
        guide.Restart();
        double last = double.PositiveInfinity;
        int stalls = 0;
        for (double t = FirstStep / Math.Sqrt(total); t < Survey.Horizon && stalls < Effort.MaxStalls; t *= Growth)
        {
            RayProbe probe = guide.Probe(t);
            stalls += probe.Outcome == Outcome.Stalled ? 1 : 0;
            if (!probe.IsSolved)
                continue;
            if (probe.Value > ceiling)
                return;
            points.Add((Anchor.At(side, guide.Point), probe.Value));
            double elasticity = probe.Slope * t / probe.Value;
            if (last < -LeastFall && elasticity > 0)
                dips.Add(Anchor.At(side, guide.Point));
            bool hasSettled = t > 1 && Math.Max(Math.Abs(last), Math.Abs(elasticity)) < Settled;
            last = elasticity;
            if (hasSettled)
                break;
        }
        End = points.Count > 0 ? Anchor.At(side, guide.Point) : null;
        if (last < -Settled && End is not null)
            dips.Add(End);
    }

    /// <summary>The walk only needs to keep to its valley, so a Newton step or two at each distance will do.</summary>
    public static Effort Effort { get; } = Effort.Rough with { Fall = 0.01, MaxIterations = 12 };

    /// <summary>Each point solved, with its statistic.</summary>
    public IReadOnlyList<(Anchor Anchor, double Value)> Points => points;

    /// <summary>The points that follow a fall.</summary>
    public IReadOnlyList<Anchor> Dips => dips;

    /// <summary>The last point; null if there is none, or the walk stopped at the ceiling.</summary>
    public Anchor? End { get; }

    /// <summary>Whether there are too few units for a subsample to save much.</summary>
    public static bool IsSmall(WeightedRows units) => units.Count <= 2 * MaxUnits;

    /// <summary>The model on few enough units for a first sweep, which is the model itself if it is small.</summary>
    public static Parametrization Thin(Parametrization model)
    {
        WeightedRows units = model.Units;
        if (IsSmall(units))
            return model;
        int[] chosen = [.. Enumerable.Range(0, MaxUnits).Select(k => (int)(k * GoldenRatio % 1 * units.Count))];
        WeightedRows few = units.Gather(chosen);
        few.SetWeights([.. chosen.Select(units.Weight), .. new double[few.Stride - few.Count]]);
        return model with { Units = few };
    }
}
