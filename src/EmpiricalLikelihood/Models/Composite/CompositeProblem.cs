using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>A composite model under one method.</summary>
/// <param name="Model">The model.</param>
/// <param name="Extra">The pseudo-observations that each sample is given, if any.</param>
/// <param name="Gamma">The factor by which θ is expanded, as a function of the sum of the samples' statistics.</param>
internal sealed record CompositeProblem(CompositeModel Model, PseudoRow[] Extra, Expansion Gamma)
{
    /// <summary>An expansion by this factor is beyond any value that can be meant.</summary>
    private const double MaxFactor = 1e60;

    public Composition Composition => Model.Composition;

    /// <summary>Each sample's statistic.</summary>
    public IReadOnlyList<LikelihoodRatio> Ratios { get; } =
        Array.ConvertAll(Model.Composition.Samples, sample => RatioOf(sample, Extra));

    /// <summary>Whether some sample's region may have parts that no ray reaches.</summary>
    public bool MayHaveHorns => Ratios.Any(ratio => ratio is SampleModel { MayHaveHorns: true });

    /// <summary>
    /// Whether a climb may miss an extreme, with no way to find it: on such a part of an adjusted regression's region, or where an
    /// adjusted statistic has levelled off and a curved function has not.
    /// </summary>
    public bool MayMissExtremes =>
        (IsAugmented && !Composition.IsLinear)
        || Composition
            .Samples.Zip(Ratios, (sample, ratio) =>
                sample is EquationModel { Dimension: > 1 } && ratio is not SampleModel { MayHaveHorns: true }
            )
            .Contains(true);

    /// <summary>Whether the samples have pseudo-observations.</summary>
    public bool IsAugmented => Extra.Length > 0;

    /// <summary>The level beyond which the region grows no more.</summary>
    public double MaxLevel =>
        Gamma.IsConstant ? Composition.Samples.Sum(EdgeLevel) : Math.Min(double.MaxValue, Gamma.Inverse(MaxFactor));

    /// <summary>At this level a sample's parameter is on the edge of its hull, but for rounding: all rows but one weigh e⁻⁴⁰ of what they did.</summary>
    public static double EdgeLevel(SampleModel sample) => 80 * sample.SampleSize;

    /// <summary>A sample's statistic: its model, or that with pseudo-observations.</summary>
    public static LikelihoodRatio RatioOf(SampleModel sample, PseudoRow[] extra) =>
        extra.Length == 0 ? sample : sample.Augment(extra);
}
