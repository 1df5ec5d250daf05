namespace EmpiricalLikelihood.Models;

/// <summary>Linear functions of the parameters of fitted equations, with whatever they leave out profiled away.</summary>
internal sealed class EquationModel(FittedEquations source, double[][] own, ContrastAxes axes)
    : SampleModel(source.Sample, axes.Coordinates)
{
    private EquationRatio? original;

    public EquationFit Fit => source.Fit;

    public ContrastAxes Axes => axes;

    public bool HasNuisance => Dimension < Equations.Parameters;

    public override int EquationCount => Equations.Count;

    public override bool RisesAlongRays =>
        Equations.Landscape == Landscape.Convex
        || (Dimension == 1 && (Equations.Landscape == Landscape.Connected || Fit.HasDependentEquations));

    public override bool MayHavePole => !RisesAlongRays;

    public override (double Statistic, int Count) ExtraEquations => (Fit.Minimum, Equations.Count - Equations.Parameters);

    public override string? Remark => Equations.Remark ?? (Fit.HasDependentEquations ? Equations.DependenceRemark : null);

    private Equations Equations => Fit.Equations;

    public EquationRatio Original => original ??= new(this, []);

    /// <summary>The model of all the caller's parameters, as a function fits them to a sample.</summary>
    public static SampleModel Of(Sample sample, Func<Sample, Result<EquationFit>> fitter) =>
        Of(new FittedEquations(sample, fitter(sample).Value, fitter));

    /// <summary>The model of all the caller's parameters.</summary>
    public static SampleModel Of(FittedEquations source)
    {
        int d = source.Fit.Equations.Origin.Length;
        return Of(source, Indices.Select(d, j => Vectors.Axis(d, j)));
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
            || (axes.FirstWithoutSpread is not null && (contrasts.Length > 1 || !CanMove(fit, axes)));
        return isUndetermined
            ? new ExactFitModel(source, contrasts, axes.Coordinates)
            : new EquationModel(source, contrasts, axes);
    }

    /// <summary>Contrasts of contrasts.</summary>
    public static double[][] Compose(double[][] outer, double[][] inner)
    {
        double[] matrix = [.. inner.SelectMany(row => row)];
        return Array.ConvertAll(outer, row => Matrices.Product(row, matrix, inner.Length));
    }

    public override string Name(int parameter) => Equations.Name(parameter);

    public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null) =>
        Original.Statistic(theta, options, details);

    public override RayPoint FindOnRay(
        ReadOnlySpan<double> direction,
        in RayTarget target,
        SolverOptions options,
        StatisticDetails? details = null
    ) => Original.FindOnRay(direction, target, options, details);

    public override SampleIterate Iterate(SampleModel sample, NewtonSearch search, SolverOptions options) =>
        Original.Iterate(sample, search, options);

    public override ValueRange[] ExpandedPieces(
        ReadOnlySpan<double> direction,
        double level,
        Expansion gamma,
        SolverOptions options
    ) => Original.Pieces(direction[0], level, gamma, options);

    public override LikelihoodRatio Augment(PseudoRow[] extra)
    {
        const string Undefined =
            "The balanced and the modified adjusted likelihoods are not defined where nuisance parameters are profiled out.";
        if (HasNuisance && extra.Any(row => row.NeedsLength))
            throw new NotSupportedException($"{Undefined} Use LikelihoodMethod.Extended() or Adjusted().");
        return new EquationRatio(this, extra);
    }

    public override SampleModel Project(double[][] contrasts) => Of(source, Compose(contrasts, own));

    public override Func<double[], SampleModel?> CreateSampleRefitter()
    {
        Func<double[], Model?> refit = CreateRefitterToProject();
        return frequencies => refit(frequencies) as EquationModel;
    }

    public override Func<double[], Model?> CreateRefitterToProject() => new EquationRefitter(source).Of(own);

    public override Func<double[], double[]?> CreateEstimator() => new EquationRefitter(source).Estimate;

    public override SampleModel Refit(Sample sample) => Of(sample, source.Fitter);

    public override SampleModel SumWithin(Grouping grouping) => SummedFit.Model(source.Fit, grouping);

    public override WeightedRows EstimatingValues() => SummedFit.Values(source.Fit);

    public override WeightedRows? Influence()
    {
        if (Axes.FirstWithoutSpread is not null)
            return null;
        using EquationBuffers buffers = Fit.RentBuffers();
        var influence = new WeightedRows(Fit.Units, Dimension);
        for (int j = 0; j < Dimension; j++)
            Equations.Tilt(Fit.Influence(Axes.Directions[j]), buffers, influence[j]);
        return influence;
    }

    /// <summary>A unit's share of the Jacobian is its slope along the way that φ moves with the quantity.</summary>
    public override InfluenceMoments MomentsAlong(double[] direction)
    {
        if (Axes.FirstWithoutSpread is not null)
            return InfluenceMoments.Unknown;

        using EquationBuffers buffers = Fit.RentBuffers();
        using var scratch = ScratchRows.Rent();
        WeightedRows columns = scratch.Take(Fit.Units.Count, 2);
        double[] multiplier = Fit.Influence(
            Matrices.Product(direction, [.. Axes.Directions.SelectMany(axis => axis)], Dimension)
        );
        Equations.Tilt(multiplier, buffers, columns[0]);

        // A score has a way that does not depend on the residuals, which in a few units can be small by chance.
        double[] way = Equations.IsScore ? multiplier : Matrices.Product(direction, Axes.Lifts, Dimension);
        Equations.Slope(multiplier, way, buffers, columns[1]);
        return InfluenceMoments.Of(Fit.Units, columns[0], columns[1]);
    }

    protected override Whitening? WhiteEstimatingValues()
    {
        if (HasNuisance || Equations.Count > Equations.Parameters)
            return null;
        using EquationBuffers buffers = Fit.RentBuffers();
        Equations.WriteValues(buffers);
        return Whitening.Of(Equations.StatedValues(buffers.Values), out _) ?? Whitening.Of(buffers.Values, out _);
    }

    /// <summary>Whether the weights move a quantity that has no spread at the estimate, as they do a variance at its maximum.</summary>
    private static bool CanMove(EquationFit fit, ContrastAxes axes)
    {
        // In standard deviations of one unit: far enough for a change of second order to show above rounding, whatever the sample size.
        const double Tilt = 0.05,
            Rounding = 1e-11;
        using var search = NewtonSearch.Rent();
        var iterate = search.Add<WeightIterate>(new(fit.Equations, fit.Units, fit.Centre, axes.Rows), SolverOptions.Default);
        return !(iterate.Restart() && iterate.Tilt(fit.Tilt(Tilt)) && Math.Abs(iterate.Position[0]) < Rounding);
    }
}
