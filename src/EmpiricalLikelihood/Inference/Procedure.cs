using EmpiricalLikelihood.Calibrations;
using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Models;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Inference;

/// <summary>A model with its method, calibration, parameter space and options, on arguments that are already checked.</summary>
internal sealed class Procedure
{
    private Provenance? provenance;

    public Procedure(Model model, LikelihoodMethod method, Calibration calibration, ParameterSpace space, SolverOptions options)
    {
        (Model, Method, Calibration, Space, Options) = (model, method, calibration, space, options);
        LikelihoodRatio = method.Bind(model);
        Reference = calibration.Bind(model, method, options);
    }

    private Procedure(Procedure other, ParameterSpace space) =>
        (Model, Method, Calibration, Space, Options, LikelihoodRatio, Reference) = (
            other.Model,
            other.Method,
            other.Calibration,
            space,
            other.Options,
            other.LikelihoodRatio,
            other.Reference
        );

    public Model Model { get; }

    public LikelihoodMethod Method { get; }

    public Calibration Calibration { get; }

    public ParameterSpace Space { get; }

    public SolverOptions Options { get; }

    public LikelihoodRatio LikelihoodRatio { get; }

    public ReferenceDistribution Reference { get; }

    /// <summary>Asking runs a simulated calibration, whose remark is part of it.</summary>
    public Provenance Provenance =>
        provenance ??= new(
            Method.ToString(),
            Calibration.ToString(),
            Array.AsReadOnly(Model.Remarks.Concat([Method.Remark(Model), Reference.Remark]).OfType<string>().ToArray())
        );

    /// <summary>How results name the procedure.</summary>
    public string Label => $"{Method}, {Calibration}";

    /// <summary>Shares the reference distribution, which does not depend on the space.</summary>
    public Procedure Within(ParameterSpace space) => new(this, space);

    public double Statistic(ReadOnlySpan<double> theta) =>
        Space.Contains(theta) ? LikelihoodRatio.Statistic(theta, Options) : double.PositiveInfinity;

    public double StatisticAndGradient(ReadOnlySpan<double> theta, Span<double> gradient)
    {
        var details = StatisticDetails.RentForGradient();
        double statistic = Space.Contains(theta) ? LikelihoodRatio.Statistic(theta, Options, details) : double.PositiveInfinity;
        if (Doubles.IsFinite(statistic) && !details.Gradient.IsEmpty)
            Model.Coordinates.WriteCovector(details.Gradient, gradient);
        else
            gradient.Fill(double.NaN);
        details.Return();
        return statistic;
    }

    public Evaluation Evaluate(double[] theta)
    {
        // The multiplier takes a pass more than the statistic, which must be the same bits however it is asked for.
        var details = new StatisticDetails();
        double statistic = Statistic(theta);
        if (Space.Contains(theta))
            LikelihoodRatio.Statistic(theta, Options, details);
        double[] gradient = details.Gradient.Length == 0 ? [] : Model.Coordinates.Covector(details.Gradient);
        return new(
            statistic,
            details.Multiplier,
            Model.Spread(details.Weights),
            gradient,
            details.Preimage ?? [.. theta],
            details.ExpansionFactor
        );
    }

    public HypothesisTest Test(double[] theta, IReadOnlyList<string> names)
    {
        double statistic = Statistic(theta),
            p = Reference.PValue(statistic);
        double[] point = [.. theta];
        return new(
            () => $"{Text.Tuple(names)} = {Text.Vector(point, 12)}",
            names,
            statistic,
            Model.Dimension,
            Space.Contains(theta) ? p : 0,
            Provenance
        );
    }

    public ConfidenceInterval Interval(double level, string name)
    {
        double criticalValue = Reference.CriticalValue(level);
        List<(double Lower, double Upper)> pieces =
        [
            .. Pieces([-1], criticalValue).Select(piece => (Point(-1, piece.Far), Point(-1, piece.Near))).Reverse(),
        ];

        // The first piece on each side begins at the estimate, so those two are one.
        Segment[] above = Pieces([1], criticalValue);
        pieces[^1] = (pieces[^1].Lower, Point(1, above[0].Far));
        pieces.AddRange(above.Skip(1).Select(piece => (Point(1, piece.Near), Point(1, piece.Far))));
        return new(
            [
                .. pieces
                    .Select(piece => (Lower: Math.Max(Space.Lower[0], piece.Lower), Upper: Math.Min(Space.Upper[0], piece.Upper)))
                    .Where(piece => piece.Lower <= piece.Upper),
            ],
            level,
            Model.Coordinates.Origin()[0],
            name,
            Provenance
        );

        double Point(double side, double distance) => Model.Point([side], distance)[0];
    }

    public bool Covers(ReadOnlySpan<double> theta, double criticalValue) =>
        Space.Contains(theta) && (double.IsInfinity(criticalValue) || LikelihoodRatio.Covers(theta, criticalValue, Options));

    /// <summary>How far a region reaches along a white direction, whatever the space.</summary>
    public double BoundaryDistance(ReadOnlySpan<double> direction, double criticalValue) =>
        Model.Dimension == 1 || double.IsInfinity(criticalValue)
            ? Pieces(direction, criticalValue)[0].Far
            : LikelihoodRatio.BoundaryDistance(direction, criticalValue, Options);

    public double[] BoundaryPoint(ReadOnlySpan<double> direction, double criticalValue) =>
        Model.Point(direction, BoundaryDistance(direction, criticalValue));

    private Segment[] Pieces(ReadOnlySpan<double> direction, double criticalValue) =>
        double.IsInfinity(criticalValue) ? [new(0, criticalValue)] : LikelihoodRatio.Pieces(direction, criticalValue, Options);
}
