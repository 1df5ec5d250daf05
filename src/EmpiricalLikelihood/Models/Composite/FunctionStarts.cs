namespace EmpiricalLikelihood.Models;

/// <summary>
/// The starts of a <see cref="FunctionSearch"/>. Each takes the samples to where the search at a level begins, and says whether it could.
/// </summary>
internal sealed class FunctionStarts(CompositeProblem problem, PoleCounter poles, NewtonSearch search, SolverOptions options)
{
    /// <summary>A direction leads elsewhere if its cosine with that of the known maximum is below this.</summary>
    private const double Elsewhere = 0.7;

    /// <summary>It is promising if its share of the best gain is this much above a linear function's, which is that cosine.</summary>
    private const double Promising = 0.1;

    /// <summary>A skewed sample's region can reach this many times as far as the delta method's ellipsoid.</summary>
    private const double SkewedReach = 3;

    private const int MaxDirections = 4;

    private Composition Composition => problem.Composition;

    /// <summary>A sample on a bound starts beside it if the quantity is infinite or flat there.</summary>
    public bool FromEstimate(double level) => Enumerable.Range(0, Composition.Samples.Length).All(Restart);

    /// <summary>The other starts that are worth their cost, given the position of a maximum. A resample is spared them.</summary>
    public IEnumerable<Func<double, bool>> Others(double level, double[] known) =>
        options.IsForResample || level > ProfileResult.FarLevel
            ? []
            : Directions(level, known)
                .Select(Along)
                .Concat(level < ProfileResult.FarLevel ? WithoutUnits(level) : [])
                .Take(Math.Max(1, ProfileProblem.AffordableStarts(search.Samples.Sum(sample => sample.Work))));

    private bool Restart(int j)
    {
        var (sample, k) = (Composition.Samples[j], Composition.Start(j));
        return search.Samples[j] is SolvedIterate own && sample.Variation is Variation.Upward or Variation.Downward
            ? own.StartAt(sample.Coordinates.WhiteDisplacement([problem.Model.Linear.Anchor[k] - Composition.Estimate[k]]))
            : search.Samples[j].Restart();
    }

    /// <summary>
    /// Of the direction opposite the known maximum and those in which one parameter goes farthest, the ones in which the quantity gains
    /// clearly more than a linear function would. They are judged on the ellipsoid, where a point costs no solve. An adjusted statistic
    /// levels off, so that one sample may do best with the whole level whatever the function.
    /// </summary>
    private IEnumerable<double[]> Directions(double level, double[] known)
    {
        if (Composition.IsLinear && !problem.IsAugmented)
            return [];
        double[] found = InErrors(known);
        double near = Math.Max(Gain(found, 1), Gain(poles.Steepest, 1)),
            far = Math.Max(Gain(found, SkewedReach), Gain(poles.Steepest, SkewedReach));
        return (
            from direction in Composition.ParameterDirections().Prepend(Array.ConvertAll(found, part => -part))
            let cosine = Vectors.Dot(direction, found)
            let bar = Promising + Math.Max(0, cosine)
            let share = Math.Max(Gain(direction, 1) / near, Gain(direction, SkewedReach) / far)
            where problem.IsAugmented && cosine is > 0 and < 1 - 1e-6 || cosine < Elsewhere && share > bar
            orderby share descending
            select direction
        ).Take(MaxDirections);

        // Where the quantity does not exist, it may well have run off to infinity on the way.
        double Gain(double[] direction, double reach)
        {
            double[] position = Composition.OnEllipsoid(direction, reach * Math.Sqrt(level)),
                theta = Composition.Theta(position, problem.Gamma.At(level));
            Height height = poles.Probe(theta) ?? (reach == 1 ? poles.AtDomainEdge(theta) : poles.Start);
            return Math.Max(double.Epsilon, poles.Difference(height, poles.Start));
        }
    }

    /// <summary>The region's farthest point in a direction.</summary>
    private Func<double, bool> Along(double[] direction) =>
        level => FromEstimate(level) && search.SolveRoughly(new([1], InErrors(direction)), RayTarget.Level(level), options);

    /// <summary>A vector over each sample's standard error, scaled to length 1.</summary>
    private double[] InErrors(double[] vector)
    {
        double[] scaled = Composition.Scale(vector, (sample, _) => 1 / sample.WhiteError);
        Vectors.Normalize(scaled);
        return scaled;
    }

    /// <summary>The maximum without a unit of high leverage.</summary>
    private IEnumerable<Func<double, bool>> WithoutUnits(double statistic) =>
        from j in Enumerable.Range(0, Composition.Samples.Length)
        let ratio = problem.Equations(j)
        where ratio is not null
        from rank in Enumerable.Range(0, ratio.CountInfluentialUnits(statistic, options))
        select Without((EquationIterate)search.Samples[j], ratio.Model.Fit.Leverage.Units[rank]);

    private Func<double, bool> Without(EquationIterate iterate, int unit) =>
        level => FromEstimate(level) && iterate.LeaveOut(unit) && Climb(level) && iterate.RestoreFrequencies();

    private bool Climb(double level) =>
        search.SolveRoughly(new FunctionConstraint(problem, poles, level, Height.Unreachable), RayTarget.Level(level), options);
}
