namespace EmpiricalLikelihood.Models;

/// <summary>
/// A quantity's extremes where samples move in steps, as quantiles do. The level is shared out among the samples by branch and
/// bound, which takes the quantity to be monotone in each parameter, as a difference or a ratio is.
/// </summary>
internal sealed class StepSearch(CompositeProblem problem, int side, SolverOptions options)
    : ExtremeSearch(problem, side, options)
{
    /// <summary>Each further sample multiplies the work by about twice the root of its size.</summary>
    private const int MaxSamples = 4;

    /// <summary>A level this share below a step's is that of the step before.</summary>
    private const double JustBelow = 1e-11;

    /// <summary>The samples in the order in which they take their share. Only the last can be smooth: it takes what is left.</summary>
    private readonly int[] order = [.. Enumerable.Range(0, problem.Ratios.Count).OrderBy(j => IsSmooth(problem.Model.Parts[j]))];

    /// <summary>For each sample, the distance that stands for no end. A quantile's white unit is that of its data.</summary>
    private readonly double[] endless = [.. problem.Model.Parts.Select(sample => PoleCounter.Endless * sample.WhiteError)];

    private readonly double[] signs = new double[problem.Ratios.Count],
        distances = new double[problem.Ratios.Count],
        levels = new double[problem.Ratios.Count];
    private double gamma;
    private Height enough;
    private Corner best = null!;

    /// <summary>Refuses what the search cannot do.</summary>
    public static void Check(Composition composition)
    {
        int smooth = composition.Samples.Count(IsSmooth);
        if (composition.Parameters <= composition.Samples.Length && composition.Samples.Length <= MaxSamples && smooth <= 1)
            return;
        string limit = Text.Of($"A function of quantiles can rest on at most {MaxSamples} numbers");
        throw new NotSupportedException($"{limit}, of which only one is not a quantile. Use Compare, or Profile to keep fewer.");
    }

    public override Extreme Highest(double level, Height goal)
    {
        (gamma, enough, best) = (Problem.Gamma.At(level), goal, new(Height.Lowest, new double[order.Length], 0));
        if (!Composition.IsLinear && !Options.IsForResample)
            Monotonicity.Require(Composition, Farthest(-1, level), Farthest(1, level));
        for (int corner = 0; corner < 1 << order.Length; corner++)
        {
            // The first corner is the one that the gradient points to, so that it prunes the others.
            for (int j = 0; j < order.Length; j++)
                signs[j] = (Poles.Side * Problem.Model.Axes[0][j] < 0) == ((corner >> j & 1) == 0) ? -1 : 1;
            Share(0, level);
        }
        return best;
    }

    /// <summary>Bisects the level. A corner that reaches the goal gives its own least level, which is most often the answer.</summary>
    public override (double Level, Extreme Point) LeastLevel(Height goal, double ceiling)
    {
        var (low, high) = (0.0, 0.0);
        while (!Highest(high, goal).Height.Reaches(goal))
        {
            if (high >= ceiling || best.Undefined is not null)
                return (double.PositiveInfinity, best);
            (low, high) = (high, Math.Min(ceiling, 4 * high + 4));
        }

        Corner found = best;
        for (int round = 0; round < Options.MaxIterations; round++)
        {
            high = Math.Min(high, LeastLevelOf(found, goal, high));
            double trial = round % 3 == 2 ? (low + high) / 2 : high * (1 - JustBelow);
            if (low >= high * (1 - JustBelow))
                return (high, found);
            if (Highest(trial, Height.Unreachable).Height.Reaches(goal))
                (found, high) = (best, trial);
            else
                low = trial;
        }
        throw Failure.NotConverged("The search over the quantiles' steps", Options.MaxIterations);
    }

    private static bool IsSmooth(SampleModel sample) => sample.Variation is not (Variation.Steps or Variation.None);

    /// <summary>The least level that both pays for a corner and expands it enough.</summary>
    private double LeastLevelOf(Corner corner, Height goal, double high)
    {
        double Gap(double level) =>
            HeightAt(corner.Position, Problem.Gamma.At(level), out _) is not { } height ? -1
            : height.Reaches(goal) ? Poles.Difference(height, goal)
            : Math.Min(-double.Epsilon, Poles.Difference(height, goal));

        double tolerance = Math.Min(Options.Tolerance, JustBelow / 10);
        return Problem.Gamma.IsConstant || Gap(corner.Level) >= 0
            ? corner.Level
            : RootFinder.Find(level => (Gap(level), double.NaN), Gap(0), high, high, tolerance, Options.MaxIterations);
    }

    /// <summary>Each parameter as far to one side as the whole level takes it.</summary>
    private double[] Farthest(int side, double level)
    {
        for (int rank = 0; rank < order.Length; rank++)
        {
            signs[order[rank]] = side;
            Take(rank, level);
        }
        return Theta(Displacements(), gamma);
    }

    /// <summary>Tries every way to share a level among the samples from this rank on.</summary>
    private void Share(int rank, double level)
    {
        if (rank + 1 < order.Length)
        {
            Divide(rank, level, 0, level);
            return;
        }
        Take(rank, level);
        double[] displacements = Displacements();
        if (HeightAt(displacements, gamma, out double[] theta) is not { } height)
            best = best with { Undefined = Composition.Box.Clamp(theta) };
        else if (!best.Height.Reaches(height))
            best = new(height, displacements, levels.Sum()) { Undefined = best.Undefined };
    }

    /// <summary>Tries one sample's steps whose levels lie between two, unless the best that they could do is no gain.</summary>
    private void Divide(int rank, double level, double least, double most)
    {
        double own = Take(rank, most);
        if (own < least || best.Height.Reaches(enough))
            return;
        for (int later = rank + 1; later < order.Length; later++)
            Take(later, level - least);
        if (HeightAt(Displacements(), gamma, out _) is { } bound && best.Height.Reaches(bound))
            return;

        Share(rank + 1, level - own);
        if (own > least)
        {
            Divide(rank, level, least, (least + own) / 2);
            Divide(rank, level, (least + own) / 2 * (1 + JustBelow / 10), own * (1 - JustBelow / 10));
        }
    }

    /// <summary>Moves a sample as far as a level allows, and returns the level that this uses.</summary>
    private double Take(int rank, double level)
    {
        int j = order[rank];
        SampleModel sample = Composition.Samples[j];
        LikelihoodRatio ratio = Problem.Ratios[j];
        double allowed = Math.Min(level, CompositeProblem.EdgeLevel(sample));
        distances[j] = IsSmooth(sample) && level == 0 ? 0 : ratio.BoundaryDistance([signs[j]], allowed, Options);
        return levels[j] = IsSmooth(sample) ? level : ratio.Statistic(sample.Point([signs[j]], distances[j]), Options);
    }

    private double[] Displacements() => [.. distances.Select((distance, j) => signs[j] * Math.Min(distance, endless[j]))];

    private double[] Theta(double[] displacements, double factor) =>
        [.. displacements.Select((move, j) => Composition.Samples[j].Point([move < 0 ? -1 : 1], factor * Math.Abs(move))[0])];

    private Height? HeightAt(double[] displacements, double factor, out double[] theta)
    {
        theta = Theta(displacements, factor);
        bool isEndless = displacements.Where((part, j) => Math.Abs(part) >= endless[j]).Any();
        Height? height = Poles.At(theta, isEndless);
        if (isEndless && !Composition.IsLinear && height is not { Value: double.PositiveInfinity or double.NegativeInfinity })
            Options.Note(Doubts.Unbounded);
        return !Composition.IsLinear && Poles.Encloses(theta) ? Height.Everything : height;
    }

    /// <summary>One step of each sample: the signed white distances of their far ends, and the sum of their statistics.</summary>
    private sealed record Corner(Height Height, double[] Position, double Level) : Extreme(Height, Position);
}
