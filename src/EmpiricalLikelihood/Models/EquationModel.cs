using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>Linear functions of the parameters of fitted equations, with whatever they leave out profiled away.</summary>
internal sealed class EquationModel : SampleModel
{
    /// <summary>A white distance beyond every edge, whose square is still a double.</summary>
    public const double MaxDistance = 1e100;

    /// <summary>A gap is sought at distances that shrink by the first factor, down to the second share of an end's.</summary>
    private const double GapStep = 0.7,
        LeastGapShare = 0.05;

    private readonly FittedEquations source;
    private readonly double[][] contrasts;
    private NestedRatio? nested;

    private EquationModel(FittedEquations source, double[][] contrasts, ContrastAxes axes)
        : base(source.Sample, axes.Coordinates) => (this.source, this.contrasts, Axes) = (source, contrasts, axes);

    public EquationFit Fit => source.Fit;

    public ContrastAxes Axes { get; }

    public bool HasNuisance => Dimension < Equations.Parameters;

    public override int EquationCount => Equations.Count;

    public override bool RisesAlongRays =>
        Equations.Landscape == Landscape.Convex
        || (Equations.Landscape == Landscape.Connected && Dimension == 1)
        || SearchesWeights;

    public override bool MayHaveHorns =>
        Dimension > 1 && Equations.Landscape == Landscape.Connected && Equations.Count == Equations.Parameters;

    public override (double Statistic, int Count) ExtraEquations => (Fit.Minimum, Equations.Count - Equations.Parameters);

    public override string? Remark => Equations.Remark ?? (Fit.HasDependentEquations ? Equations.DependenceRemark : null);

    private Equations Equations => Fit.Equations;

    private NestedRatio Nested => nested ??= new(this, []);

    /// <summary>
    /// One quantity is profiled over the weights where they determine it. Dependent equations leave no other way, since the hull of
    /// their values has no interior.
    /// </summary>
    private bool SearchesWeights =>
        Dimension == 1
        && HasNuisance
        && Equations.Count == Equations.Parameters
        && (Equations.Landscape == Landscape.Connected || Fit.HasDependentEquations);

    /// <summary>The model of all the caller's parameters, as a function fits them to a sample.</summary>
    public static SampleModel Of(Sample sample, Func<Sample, Result<EquationFit>> fitter) =>
        Of(new FittedEquations(sample, fitter(sample).Value, fitter));

    /// <summary>The model of all the caller's parameters.</summary>
    public static SampleModel Of(FittedEquations source)
    {
        int d = source.Fit.Equations.Origin.Length;
        return Of(source, [.. Enumerable.Range(0, d).Select(j => Vectors.Axis(d, j))]);
    }

    /// <summary>The model of some contrasts of the caller's parameters.</summary>
    public static SampleModel Of(FittedEquations source, double[][] contrasts)
    {
        var axes = new ContrastAxes(source.Fit, contrasts);
        return axes.FirstRedundant is { } row ? throw DependentContrast(row) : Of(source, contrasts, axes);
    }

    /// <summary>The same, with their axes.</summary>
    public static SampleModel Of(FittedEquations source, double[][] contrasts, ContrastAxes axes)
    {
        EquationFit fit = source.Fit;
        bool isUndetermined =
            (fit.HasDependentEquations && axes.Gradients.Any(fit.ExactUnits.AreNeededBy))
            || (axes.FirstWithoutSpread is not null && (contrasts.Length > 1 || !WeightSearch.CanMove(fit, axes.Gradients[0])));
        return isUndetermined
            ? new UndeterminedModel(source, contrasts, axes.Coordinates)
            : new EquationModel(source, contrasts, axes);
    }

    /// <summary>Contrasts of contrasts.</summary>
    public static double[][] Compose(double[][] outer, double[][] inner)
    {
        double[] matrix = [.. inner.SelectMany(row => row)];
        return Array.ConvertAll(outer, row => Matrices.Product(row, matrix, inner.Length));
    }

    public override string Name(int parameter) => Equations.Name(parameter);

    public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null)
    {
        Span<double> direction = stackalloc double[theta.Length];
        double distance = Coordinates.Locate(theta, direction);
        return FindOnRay(direction, RayTarget.At(Math.Min(distance, MaxDistance)), options, details).Value;
    }

    public override RayPoint FindOnRay(
        ReadOnlySpan<double> direction,
        in RayTarget target,
        SolverOptions options,
        StatisticDetails? details = null
    )
    {
        if (!SearchesWeights)
            return Nested.FindOnRay(direction, target, options, details);

        Span<double> gradient = stackalloc double[Equations.Parameters];
        Vectors.Scale(Axes.Gradients[0], direction[0], gradient);
        ProfileResult result = WeightSearch.Find(Fit, gradient, target, options, details);
        if (!result.IsFound)
        {
            // Where a mass and a fitted mean reach their limits together, the multiplier is the better variable.
            return Fit.HasDependentEquations
                ? throw Failure.NotConverged("The search for the profile's weights", options.MaxIterations)
                : Nested.FindOnRay(direction, target, options, details);
        }
        if (details is not null)
            Vectors.Scale(details.Gradient, direction[0], details.Gradient);
        return result.Point;
    }

    public override (double[] Point, RayPoint Reach)? FindSupport(
        double[] normal,
        double level,
        SolverOptions options,
        StatisticDetails? details
    )
    {
        var change = new double[Equations.Parameters];
        ProfileResult result = WeightSearch.Find(
            Fit,
            Axes.GradientAlong(normal),
            RayTarget.Level(level),
            options,
            details,
            change
        );
        if (result.Outcome != Outcome.Solved || !(result.Point.Distance < MaxDistance))
            return null;
        Vectors.AddScaled(Fit.Centre, -1, change);
        double[] point = [.. normal.Select((_, k) => Vectors.Dot(Axes.GradientAlong(Vectors.Axis(Dimension, k)), change))];

        // The climb's last step is only predicted, so its distance is more exact than its parameters.
        Vectors.AddScaled(normal, result.Point.Distance - Vectors.Dot(normal, point), point);
        return (point, result.Point);
    }

    public override Segment[] ExpandedPieces(ReadOnlySpan<double> direction, double level, Expansion gamma, SolverOptions options)
    {
        if (!RisesAlongRays)
            return Nested.Pieces(direction, level, gamma, options);
        Segment[] pieces = base.ExpandedPieces(direction, level, gamma, options);
        if (SearchesWeights && Equations.Landscape == Landscape.Unknown)
            RequireNoGap(direction, pieces[0].Far / gamma.At(level), level, options);
        return pieces;
    }

    public override LikelihoodRatio Augment(PseudoRow[] extra)
    {
        if (HasNuisance && extra.Any(row => row.Scaled != 0))
        {
            throw new NotSupportedException(
                "The balanced likelihood is not defined where nuisance parameters are profiled out. Use LikelihoodMethod.Extended() or Adjusted()."
            );
        }
        return new NestedRatio(this, extra);
    }

    public override SampleModel Project(double[][] contrasts) => Of(source, Compose(contrasts, this.contrasts));

    public override Func<double[], SampleModel?> CreateSampleRefitter()
    {
        var refitter = new EquationRefitter(source);
        return frequencies => refitter.Refit(frequencies, contrasts) as EquationModel;
    }

    public override Func<double[], Model?> CreateRefitterToProject()
    {
        var refitter = new EquationRefitter(source);
        return frequencies => refitter.Refit(frequencies, contrasts);
    }

    public override Func<double[], double[]?> CreateEstimator() => new EquationRefitter(source).Estimate;

    public override SampleModel SumWithin(Grouping grouping) => SummedFit.Model(source.Fit, grouping);

    public override WeightedRows EstimatingValues() => SummedFit.Values(source.Fit);

    public override WeightedRows? Influence()
    {
        if (Axes.FirstWithoutSpread is not null)
            return null;
        using EquationBuffers buffers = Fit.RentBuffers();
        var influence = new WeightedRows(Fit.Units, Dimension);
        for (int j = 0; j < Dimension; j++)
            Equations.Tilt(Axes.Influence(j), buffers, influence[j]);
        return influence;
    }

    protected override Whitening? WhiteEstimatingValues()
    {
        if (HasNuisance || Equations.Count > Equations.Parameters)
            return null;
        using EquationBuffers buffers = Fit.RentBuffers();
        Equations.WriteValues(buffers);
        return Whitening.Of(Equations.StatedValues(buffers.Values), out _) ?? Whitening.Of(buffers.Values, out _);
    }

    /// <summary>Where the weights need not determine the parameters, a climb can leap a pole to another root. Shorter climbs show that.</summary>
    private void RequireNoGap(ReadOnlySpan<double> direction, double end, double level, SolverOptions options)
    {
        for (double share = GapStep; share > LeastGapShare && Doubles.IsFinite(end); share *= GapStep)
        {
            if (FindOnRay(direction, RayTarget.At(share * end), options).Value > level)
            {
                throw Failure.NotConverged(
                    "The search for the profile's weights",
                    "its set and its test disagree. The equations are dependent at the estimate, where the model may degenerate."
                );
            }
        }
    }
}
