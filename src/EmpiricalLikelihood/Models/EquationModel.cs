using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>Linear functions of the parameters of fitted equations, with whatever they leave out profiled away.</summary>
internal sealed class EquationModel : Model
{
    private readonly Func<Sample, EquationFit> fitter;
    private readonly EquationFit fit;
    private readonly double[][] contrasts;

    /// <summary>φ = basis · (v, ν): the white coordinates of the contrasts, then nuisance ones uncorrelated with them.</summary>
    private readonly double[] basis;

    private readonly Searches searches;

    private EquationModel(
        Sample sample,
        Func<Sample, EquationFit> fitter,
        EquationFit fit,
        double[][] contrasts,
        WhiteCoordinates coordinates,
        double[] basis
    )
        : base(sample, coordinates)
    {
        (this.fitter, this.fit, this.contrasts, this.basis) = (fitter, fit, contrasts, basis);
        searches = new(this, [], fit.Minimum);
    }

    public override int EquationCount => Equations.Count;

    public override bool RisesAlongRays =>
        Equations.Landscape == Landscape.Convex || (Equations.Landscape == Landscape.Connected && Dimension == 1);

    public override (double Statistic, int Count) ExtraEquations => (fit.Minimum, Equations.Count - Equations.Parameters);

    private Equations Equations => fit.Equations;

    private bool HasNuisance => Dimension < Equations.Parameters;

    /// <summary>The model of all the caller's parameters, as a function fits them to a sample.</summary>
    public static EquationModel Of(Sample sample, Func<Sample, EquationFit> fitter) => Of(fitter(sample), fitter, sample);

    /// <summary>The model of all the caller's parameters, given the fit and the way to fit a resample.</summary>
    public static EquationModel Of(EquationFit fit, Func<Sample, EquationFit> fitter, Sample? sample = null)
    {
        int d = fit.Equations.Origin.Length;
        return Of(sample ?? fit.Equations.Sample, fitter, fit, [.. Enumerable.Range(0, d).Select(j => Vectors.Axis(d, j))]);
    }

    public override string Name(int parameter) => Equations.Name(parameter);

    public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null) =>
        searches.Statistic(theta, options, details);

    public override RayPoint FindOnRay(
        ReadOnlySpan<double> direction,
        in RayTarget target,
        SolverOptions options,
        StatisticDetails? details = null
    ) => searches.FindOnRay(direction, target, options, details);

    public override LikelihoodRatio Augment(PseudoRow[] extra)
    {
        if (HasNuisance && extra.Any(row => row.Scaled != 0))
        {
            throw new NotSupportedException(
                "The balanced likelihood is not defined where nuisance parameters are profiled out. Use LikelihoodMethod.Extended() or Adjusted()."
            );
        }
        return new Searches(
            this,
            extra,
            fit.Minimum == 0 ? 0 : new Objective(Equations, basis, extra).Evaluate(new double[Equations.Parameters])
        );
    }

    public override Model Project(double[][] contrasts)
    {
        double[] inner = [.. this.contrasts.SelectMany(row => row)];
        return Of(Sample, fitter, fit, [.. contrasts.Select(row => RowTimes(row, inner))]);
    }

    public override Model? TryRefit(Sample resample) =>
        Failure.IfItExists(rows => Of(rows, fitter, fitter(rows), contrasts), resample);

    public override WeightedRows Influence()
    {
        int p = Equations.Parameters;
        var influence = new WeightedRows(Sample.Rows, Dimension);
        fit.Values()
            .Multiply(
                [.. Enumerable.Range(0, Dimension).SelectMany(j => fit.Influence(Matrices.Column(basis, p, j)))],
                influence
            );
        return influence;
    }

    protected override Whitening? WhiteEstimatingValues()
    {
        if (HasNuisance || Equations.Count > Equations.Parameters)
            return null;
        WeightedRows values = fit.Values();
        return Whitening.Of(Equations.StatedValues(values), out _) ?? Whitening.Of(values, out _);
    }

    private static EquationModel Of(Sample sample, Func<Sample, EquationFit> fitter, EquationFit fit, double[][] contrasts)
    {
        Equations equations = fit.Equations;
        int k = contrasts.Length,
            p = equations.Parameters;
        double[] scale = new double[k],
            centre = new double[k];
        var rows = new GramSchmidt(p);
        for (int j = 0; j < k; j++)
        {
            double[] row = RowTimes(RowTimes(contrasts[j], equations.Gain), fit.Root);
            scale[j] = Doubles.UnitScale(row[Vectors.IndexOfLargest(row)]);
            centre[j] = Vectors.Dot(contrasts[j], equations.Origin) * scale[j];
            Vectors.Scale(row, scale[j], row);
            if (!rows.TryAdd(row, 1e-13))
                throw DependentContrast(j);
        }

        var coordinates = new WhiteCoordinates(scale, centre, new double[k], rows.Lower());
        rows.Complete();
        return new(
            sample,
            fitter,
            fit,
            contrasts,
            coordinates,
            Matrices.FromColumns([.. rows.Basis.Select(axis => Matrices.Product(fit.Root, axis))])
        );
    }

    private static double[] RowTimes(double[] row, double[] matrix)
    {
        var product = new double[matrix.Length / row.Length];
        Matrices.MultiplyTransposed(matrix, row, product);
        return product;
    }

    /// <summary>The profile with or without pseudo-observations, and the workspaces that its callers are not using.</summary>
    private sealed class Searches(EquationModel model, PseudoRow[] extra, double baseline) : LikelihoodRatio
    {
        private readonly Stack<RaySearch> idle = new();

        public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null)
        {
            Span<double> direction = stackalloc double[theta.Length];
            double distance = model.Coordinates.Locate(theta, direction);
            return FindOnRay(direction, RayTarget.At(Math.Min(distance, 1e100)), options, details).Value;
        }

        public override double BoundaryDistance(ReadOnlySpan<double> direction, double level, SolverOptions options) =>
            FindOnRay(direction, RayTarget.Level(level), options, null).Distance;

        public RayPoint FindOnRay(
            ReadOnlySpan<double> direction,
            in RayTarget target,
            SolverOptions options,
            StatisticDetails? details
        )
        {
            RaySearch? search;
            lock (idle)
                search = idle.Count > 0 ? idle.Pop() : null;
            search ??= Create();
            RayPoint crossing = search.FindOnRay(direction, target, options, details);
            lock (idle)
                idle.Push(search);
            return crossing;
        }

        private RaySearch Create()
        {
            Equations equations = model.Equations;
            var branch = new Branch(new(equations, model.basis, extra), model.Dimension, baseline);
            RivalSearch? rivals =
                model.HasNuisance && equations.Landscape != Landscape.Convex
                    ? new(
                        branch,
                        new(model.fit.Leverage),
                        () => model.Dimension == 1 && extra.Length == 0 ? equations.FarStarts(model.basis) : null,
                        model.SampleSize
                    )
                    : null;
            return new(branch, rivals, !model.RisesAlongRays, model.SampleSize);
        }
    }
}
