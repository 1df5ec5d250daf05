namespace EmpiricalLikelihood.Models;

/// <summary>
/// Measures a single quantity's <see cref="Height"/> in one direction. The function is a black box, so its poles are found by
/// looking along the straight line from the estimate.
/// </summary>
internal sealed class PoleCounter
{
    /// <summary>The white distance that stands for a region with no end.</summary>
    public const double Endless = 1e60;

    /// <summary>Within this many standard errors a score is nearly linear in the value, and beyond them logarithmic.</summary>
    private const double LinearErrors = 8;

    /// <summary>Above the score of any double, which stands for that of an infinite value.</summary>
    private const double MaxScore = 1000;

    /// <summary>A stretch is smooth if its middle is off the straight line by less than this share of its rise.</summary>
    private const double SmoothShare = 0.1;

    /// <summary>Or else by less than this share of its scores, or by what so many roundings of θ or of the value would explain.</summary>
    private const double Negligible = 1e-8,
        Roundings = 100;

    /// <summary>A stretch that is still not smooth after so many halvings holds a jump or a pole.</summary>
    private const int MaxHalvings = 44;

    /// <summary>Towards a pole, the quantity grows many times over this many of those shortest stretches.</summary>
    private const double PoleWidths = 1000,
        PoleGrowth = 20;

    /// <summary>A change in the score of more than this over such a stretch is a jump.</summary>
    private const double LeastJump = 1e-3;

    /// <summary>The most values to take along one line. A pole needs a few hundred.</summary>
    private const int MaxValues = 3000;

    /// <summary>A region with no end takes the quantity beyond so many standard errors only if that has none either.</summary>
    private const double EndlessErrors = 1e30;

    private readonly Composition composition;
    private readonly double[] anchor;
    private readonly double centre,
        noise;
    private double[] from = [],
        to = [];
    private int values,
        turns;
    private bool hasSpike;

    public PoleCounter(CompositeModel model, int side)
    {
        (composition, Side, centre) = (model.Composition, side, side * model.Linear.Centre[0]);
        Error = model.Coordinates.Displacement([1 / Math.Sqrt(model.EffectiveSampleSize)])[0];
        (anchor, Steepest) = (model.Linear.Anchor, Array.ConvertAll(model.Axes[0], part => side * part));
        noise = composition.IsLinear
            ? 0
            : Roundings * (Doubles.Epsilon * Math.Abs(centre) / Error + composition.Differentiator.Rounding(anchor));
    }

    /// <summary>1 for up, and −1 for down.</summary>
    public int Side { get; }

    /// <summary>The direction in which the height rises fastest at the estimate, in standard errors.</summary>
    public double[] Steepest { get; }

    /// <summary>The quantity's standard error.</summary>
    public double Error { get; }

    /// <summary>Whether the quantity jumps on the way to the last height.</summary>
    public bool HasJump { get; private set; }

    /// <summary>The height at the estimate, or beside it.</summary>
    public Height Start => new(0, centre);

    /// <summary>Whether every value has been passed on the way to a height, or the quantity has become infinite.</summary>
    public bool IsSummit(Height height) =>
        height.Reaches(new(1, centre)) || height is { Turns: 0, Value: double.PositiveInfinity };

    /// <summary>A rising function of the value that has no units, and is never too steep or too large to compute with.</summary>
    public double Score(double value)
    {
        double x = (value - centre) / (LinearErrors * Error),
            size = Math.Abs(x);
        double score =
            size > 1e8
                ? Math.Log(size) + Math.Log(2)
                : MathNet.Numerics.SpecialFunctions.Log1p(size + size * size / (1 + Math.Sqrt(1 + size * size)));
        return double.IsNaN(x) ? x : Math.Sign(x) * Math.Min(score, MaxScore);
    }

    /// <summary>The score's derivative in the height.</summary>
    public double ScoreSlope(double value) => 1 / (LinearErrors * Error * Math.Cosh(Score(value)));

    /// <summary>The score of one height less that of another, with each turn counting more than all values.</summary>
    public double Difference(Height height, Height other) =>
        Score(height.Value) - Score(other.Value) + 2 * MaxScore * ((double)height.Turns - other.Turns);

    /// <summary>The height at θ; null if the quantity is NaN there.</summary>
    /// <param name="theta">The point.</param>
    /// <param name="isEndless">Whether it stands for one that is infinitely far.</param>
    /// <param name="via">A point on the way from the estimate, with its height, if the way is not straight.</param>
    public Height? At(double[] theta, bool isEndless = false, (double[] Theta, Height Height)? via = null)
    {
        double value = Side * composition.Value(0, theta);
        if (double.IsNaN(value))
            return null;

        var (start, known) = via is { Height.Value: > double.MinValue and < double.MaxValue } ? via.Value : (anchor, Start);
        (turns, hasSpike, HasJump) = (known.Turns, false, false);
        if (!composition.IsLinear)
            Scan(start, Score(known.Value), theta, Score(value));
        return hasSpike ? new(0, double.PositiveInfinity) : new(turns, isEndless ? Limit(value) : value);
    }

    /// <summary>The same at a θ that the answer may not need, where the caller's exception only means that there is no height.</summary>
    public Height? Probe(double[] theta) => double.IsNaN(composition.Probe(0, theta)) ? null : At(theta);

    /// <summary>Whether two endless paths from the estimate pass every value between them, but for a limit that they share.</summary>
    public bool SpansEveryValue(IEnumerable<double[]> one, IEnumerable<double[]> other) =>
        Math.Abs(Difference(Along(one), Along(other))) >= 2 * MaxScore - Negligible;

    /// <summary>
    /// The height at which the quantity ceases to exist, on the way to a θ where it is NaN. A root is still far from 0 one rounding from
    /// its edge, so the last rise is added again.
    /// </summary>
    public Height AtDomainEdge(double[] theta)
    {
        (from, to) = (anchor, theta);
        var (inside, outside) = (0.0, 1.0);
        while ((inside + outside) / 2 is var middle && outside - inside > Doubles.Epsilon * outside && middle > 0)
            (inside, outside) = double.IsNaN(ScoreAt(middle)) ? (inside, middle) : (middle, outside);
        double[] edge = PointAt(inside),
            before = PointAt(inside * (1 - Math.Min(SmoothShare, Roundings * Doubles.Epsilon + noise)));
        Height height = At(edge) ?? Start;
        double rise = height.Value - Side * composition.Probe(0, before);
        return rise > 0 ? new(height.Turns, height.Value + rise) : height;
    }

    /// <summary>
    /// Whether the box between the estimate and θ holds a point like 0/0, beside which every value is taken. Two ways round
    /// such a point pass the poles differently.
    /// </summary>
    public bool Encloses(double[] theta)
    {
        IEnumerable<int> axes = Enumerable.Range(0, theta.Length);
        return Along(axes.Select(k => Splice(theta, anchor, k + 1))).Turns
            != Along(axes.Reverse().Select(k => Splice(anchor, theta, k))).Turns;

        static double[] Splice(double[] head, double[] tail, int cut) => [.. head.AsSpan(0, cut), .. tail.AsSpan(cut)];
    }

    /// <summary>The height that the quantity tends to along straight lines from the estimate through some points.</summary>
    private Height Along(IEnumerable<double[]> path)
    {
        var (last, value) = (anchor, centre);
        turns = 0;
        foreach (double[] next in path)
        {
            double nextValue = Side * composition.Probe(0, next);
            Scan(last, Score(value), next, Score(nextValue));
            (last, value) = (next, nextValue);
        }
        return new(turns, Limit(value));
    }

    /// <summary>What a value stands for at a θ that stands for one infinitely far.</summary>
    private double Limit(double value) =>
        Math.Abs(value - centre) > EndlessErrors * Error ? value * double.PositiveInfinity : value;

    private void Scan(double[] start, double startScore, double[] end, double endScore)
    {
        (from, to, values) = (start, end, 0);
        Scan(0, startScore, 1, endScore, MaxHalvings, isSuspect: false);
    }

    /// <summary>The halves of a stretch that was not smooth are suspect, and must pass twice: a spike can pass once by chance.</summary>
    private void Scan(double left, double leftScore, double right, double rightScore, int halvings, bool isSuspect)
    {
        if (halvings == 0)
        {
            Classify(left, leftScore, right, rightScore);
            return;
        }
        double middle = (left + right) / 2,
            score = ScoreAt(middle);
        bool isRough =
            Math.Abs(score - (leftScore + rightScore) / 2)
            > SmoothShare * Math.Abs(rightScore - leftScore) + Negligible * Math.Abs(score) + noise;
        if (!(isRough || isSuspect) || double.IsNaN(score) || values > MaxValues)
            return;

        // A point that falls on the pole itself would hide the change of sign.
        if (Math.Abs(score) == MaxScore && ScoreAt(left + 0.4 * (right - left)) is var beside && Math.Abs(beside) < MaxScore)
            (middle, score) = (left + 0.4 * (right - left), beside);
        Scan(left, leftScore, middle, score, halvings - 1, isRough);
        Scan(middle, score, right, rightScore, halvings - 1, isRough);
    }

    /// <summary>Counts a pole at which the quantity changes sign, or notes a jump, or a pole at which it only rises without bound.</summary>
    private void Classify(double left, double leftScore, double right, double rightScore)
    {
        double margin = PoleWidths * (right - left),
            before = ScoreAt(left - margin),
            after = ScoreAt(right + margin);
        if (!(Grows(before, leftScore) && Grows(after, rightScore)))
        {
            HasJump |=
                Math.Abs(rightScore - leftScore)
                > LeastJump + noise + 2 * (Math.Abs(leftScore - before) + Math.Abs(after - rightScore));
            return;
        }
        turns += leftScore * rightScore < 0 ? Math.Sign(leftScore) : 0;
        hasSpike |= before > 0 && after > 0 && turns == 0;

        static bool Grows(double from, double to) => Math.Abs(Math.Sinh(to)) > PoleGrowth * Math.Abs(Math.Sinh(from));
    }

    private double ScoreAt(double share)
    {
        values++;
        return Score(Side * composition.Probe(0, PointAt(share)));
    }

    private double[] PointAt(double share)
    {
        var theta = new double[from.Length];
        for (int k = 0; k < theta.Length; k++)
            theta[k] = from[k] + share * (to[k] - from[k]);
        return theta;
    }
}
