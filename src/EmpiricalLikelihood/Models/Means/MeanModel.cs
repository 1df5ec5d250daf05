using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>The mean of the rows: g = x − θ.</summary>
internal sealed class MeanModel : Model
{
    private readonly Whitening white;
    private readonly double radius;

    private MeanModel(Sample sample, Whitening white)
        : base(sample, white.Coordinates)
    {
        this.white = white;
        for (int j = 0; j < Dimension; j++)
        {
            double magnitude = white.Rows.Magnitude(j);
            radius += magnitude * magnitude;
        }
        radius = Math.Sqrt(radius);
    }

    public override WeightedRows MeanRows => white.Rows;

    public static MeanModel Of(Sample sample)
    {
        sample.RequireMoreRowsThan(sample.Rows.Dimension, "the mean of so many columns");
        return new(sample, sample.Whiten());
    }

    /// <summary>Null for a singular sample. Simulations meet many, and exceptions are slow.</summary>
    public static MeanModel? TryOf(Sample sample) =>
        sample.Rows.Count > sample.Rows.Dimension && Whitening.Of(sample.Rows, out _) is { } white ? new(sample, white) : null;

    public override string Name(int parameter) => Text.Indexed("mean", parameter, Dimension);

    public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null)
    {
        Span<double> direction = stackalloc double[theta.Length];
        double distance = Coordinates.Locate(theta, direction);
        using var solver = DualSolver.Rent();
        double value = solver.Evaluate(Along(direction), distance, Sample.Rows, theta, options.StoppingRule(details is not null));
        if (details is not null && Doubles.IsFinite(value))
            Explain(solver, direction, distance, solver.UsedExactRows, details);
        return value;
    }

    public override RayPoint FindOnRay(
        ReadOnlySpan<double> direction,
        in RayTarget target,
        SolverOptions options,
        StatisticDetails? details = null
    )
    {
        using var solver = DualSolver.Rent();
        RayPoint crossing = solver.FindOnRay(Along(direction), target, options.StoppingRule(details is not null));
        if (details is not null && (!target.IsFixed || Doubles.IsFinite(crossing.Value)))
            Explain(solver, direction, crossing.Distance, inDataUnits: false, details);
        return crossing;
    }

    public override LikelihoodRatio Augment(PseudoRow[] extra) => new AugmentedMean(this, extra);

    public override Model Project(double[][] contrasts)
    {
        var projected = new WeightedRows(Sample.Rows, contrasts.Length);
        for (int k = 0; k < contrasts.Length; k++)
        {
            // Only the columns in use are read, so that all d intervals together cost one copy of the data.
            int first = Math.Max(0, Array.FindIndex(contrasts[k], c => c != 0)),
                last = Array.FindLastIndex(contrasts[k], c => c != 0);
            Sample.Rows.Combine(contrasts[k].AsSpan(first, last + 1 - first), 0, projected[k], first);
        }
        InputReader.CheckFinite(projected, nameof(contrasts));
        return new MeanModel(
            Sample.With(projected, Sample.Name),
            Whitening.Of(projected, out RankDefect defect) ?? throw DependentContrast(defect.Column)
        );
    }

    public override Model? TryRefit(Sample resample) => TryOf(resample);

    public override WeightedRows Influence() => white.Rows.Gather([.. Enumerable.Range(0, white.Rows.Count)]);

    protected override Whitening WhiteEstimatingValues() => white;

    private Ray Along(ReadOnlySpan<double> direction) => new(white.Rows, default, direction, radius);

    private void Explain(
        DualSolver solver,
        ReadOnlySpan<double> direction,
        double distance,
        bool inDataUnits,
        StatisticDetails details
    )
    {
        var point = new double[Dimension];
        Vectors.Scale(direction, distance, point);
        details.Weights = solver.Weights(white.Rows, point);
        details.Multiplier = inDataUnits ? solver.Multiplier.ToArray() : Coordinates.Covector(solver.Multiplier);
        details.Gradient = inDataUnits ? Coordinates.WhiteCovector(solver.Multiplier) : solver.Multiplier.ToArray();
        Vectors.Scale(details.Gradient, -2 * SampleSize, details.Gradient);
    }
}
