using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// The places, other than the estimate, where the profile of a single quantity is low: the dips and the far ends of a
/// <see cref="Sweep"/> on each side. Immutable.
/// </summary>
internal sealed class Anchors
{
    private readonly NestedProblem problem;
    private readonly SolverOptions options;
    private readonly List<Anchor> others = [];

    public Anchors(NestedProblem problem, SolverOptions options)
    {
        (this.problem, this.options) = (problem, options);
        Parametrization whole = problem.Original,
            thin = Sweep.Thin(whole);

        // A few units can leave out a rare category, and then have no Euclidean statistic.
        bool hasSeen = Search(thin);
        if ((!hasSeen || Lowest is not null) && thin.Units != whole.Units)
            hasSeen = Search(whole);

        // A sweep that stalls at once, as where the nuisance parameters run off, rules nothing out. Nor does one of a small sample
        // with extra equations, whose weights are far from equal even at the estimate.
        if ((!hasSeen && problem.HasNuisance) || (problem.Fit.Minimum > 0 && thin.Units == whole.Units))
            Lowest = 0;
    }

    /// <summary>The least statistic at a dip or far out; null if none is below <see cref="Survey.Ceiling"/>.</summary>
    public double? Lowest { get; private set; }

    /// <summary>The low places, and then every point of the sweeps that is not ruled out.</summary>
    public IReadOnlyList<Anchor> All => others;

    /// <summary>Returns false if a sweep found no point at all.</summary>
    private bool Search(Parametrization model)
    {
        using Branch guide = RentGuide(model);
        double ceiling = problem.IsLocal ? Survey.Ceiling : double.PositiveInfinity;
        Sweep[] sweeps = [new(guide, -1, model.Units.Total, ceiling), new(guide, 1, model.Units.Total, ceiling)];
        IEnumerable<Anchor> dips = sweeps
            .SelectMany(sweep => sweep.Dips)
            .Select(dip => problem.IsLocal ? dip : Bottom(dip))
            .Where(IsApart);
        Anchor[] ends = [.. sweeps.Select(sweep => sweep.End).OfType<Anchor>()];

        // Linear equations have the same limit at opposite infinities, but the nuisance parameters need not get from one to the other.
        IEnumerable<Anchor> opposites = problem.HasNuisance && !problem.IsLocal ? ends.Select(end => end.Opposite) : [];
        KeepLow([.. dips, .. ends, .. opposites]);
        if (model.Units == problem.Model.Units)
        {
            others.AddRange(
                sweeps.SelectMany(sweep => sweep.Points).Where(point => MayBeLow(point.Value)).Select(point => point.Anchor)
            );
        }
        return Array.TrueForAll(sweeps, sweep => sweep.Points.Count > 0);
    }

    private void KeepLow(Anchor[] candidates)
    {
        using Branch guide = RentGuide(problem.Original),
            branch = Branch.Rent(problem, [1], options);
        (branch.Effort, branch.IsExploring) = (Effort.Rough, true);
        foreach (Anchor candidate in candidates)
        {
            bool isSolved =
                candidate.Visit(guide) && MayBeLow(guide.Point.Value) && Anchor.At(candidate.Side, guide.Point).Visit(branch);
            if (!isSolved || branch.Point.Value >= Survey.Ceiling)
                continue;
            Lowest = Math.Min(Lowest ?? Survey.Ceiling, branch.Point.Value);
            others.Add(Anchor.At(candidate.Side, branch.Point));
        }
    }

    private Branch RentGuide(Parametrization model)
    {
        var guide = Branch.Rent(problem, [1], options, euclidean: model);
        (guide.Effort, guide.IsExploring) = (Sweep.Effort, true);
        return guide;
    }

    /// <summary>The logarithm is self-concordant, so l ≥ 2(√Q − log(1 + √Q)). Pseudo-observations can make a statistic far lower.</summary>
    private bool MayBeLow(double euclidean)
    {
        double root = Math.Sqrt(euclidean / (1 + euclidean / problem.Fit.Units.Total));
        return problem.Model.IsAugmented || 2 * (root - Math.Log(1 + root)) < problem.Baseline + Survey.Ceiling;
    }

    /// <summary>In a large sample, a dip is far narrower than a sweep's steps.</summary>
    private Anchor Bottom(Anchor near)
    {
        double[] x = near.Coordinates;
        if (StatisticMinimizer.Explore(problem.Original, x, options, euclidean: true) is not { IsSolved: true } bottom)
            return near;
        if (MayBeLow(bottom.Value))
            StatisticMinimizer.Explore(problem.Model, x, options, euclidean: false);
        return Anchor.At(x);
    }

    /// <summary>Whether a dip is not the estimate's own: more than a standard error from it.</summary>
    private bool IsApart(Anchor dip) => Vectors.Normalize(dip.Coordinates) * Math.Sqrt(problem.Fit.Units.Total) > 1;
}
