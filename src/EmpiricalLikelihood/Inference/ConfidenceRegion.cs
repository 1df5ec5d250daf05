using System.Text.Json.Serialization;

namespace EmpiricalLikelihood;

/// <summary>The values of the parameter that a test does not reject. Immutable and thread-safe.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed class ConfidenceRegion
{
    /// <summary>Each point is a search of its own, and no picture needs more.</summary>
    private const int MaxOutlinePoints = 1_000_000;

    /// <summary>A triangle, the coarsest outline, holds a circle of half its corners' radius. This leaves as much again.</summary>
    private const double CornerMargin = 4;

    private readonly Procedure procedure;

    internal ConfidenceRegion(Procedure procedure, IReadOnlyList<string> names, double level) =>
        (this.procedure, Names, Level, CriticalValue) = (procedure, names, level, procedure.CriticalValue(level));

    /// <summary>The parameters' names.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The confidence level.</summary>
    public double Level { get; }

    /// <summary>The largest statistic in the region. For one side, a statistic on the safe side of the estimate counts as negative.</summary>
    public double CriticalValue { get; }

    /// <inheritdoc cref="HypothesisTest.Method"/>
    public string Method => procedure.Provenance.Method;

    /// <inheritdoc cref="HypothesisTest.Calibration"/>
    public string Calibration => procedure.Provenance.Calibration;

    /// <summary>What it rests on, such as "12 clusters" or "blocks of length 8"; null if the rows are independent.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Sampling => procedure.Provenance.Sampling;

    /// <summary>Reasons to read this result with care; usually none.</summary>
    public IReadOnlyList<string> Remarks => procedure.Provenance.Remarks;

    private int Dimension => procedure.Model.Dimension;

    private SolverOptions Options => procedure.Choices.Options;

    /// <summary>Whether a point is in the region.</summary>
    /// <param name="theta">The point.</param>
    public bool Contains(params double[] theta)
    {
        Guard.Point(Guard.NotNull(theta, nameof(theta)), Dimension, nameof(theta));
        return procedure.Covers(theta, CriticalValue);
    }

    /// <inheritdoc cref="Contains(double[])"/>
    public bool Contains(IEnumerable<double> theta) => Contains(Guard.NotNull(theta, nameof(theta)).ToArray());

    /// <summary>Where the ray from the estimate leaves the region.</summary>
    /// <param name="direction">The ray's direction, of any length but 0.</param>
    /// <returns>A new array. If the region has no end that way, the coordinates that change are infinite.</returns>
    /// <exception cref="InvalidOperationException">
    /// The estimate is outside the known parameter space, and the ray misses the region.
    /// </exception>
    public double[] BoundaryPoint(params double[] direction)
    {
        Guard.Point(Guard.NotNull(direction, nameof(direction)), Dimension, nameof(direction));
        if (Array.TrueForAll(direction, value => value == 0))
            throw new ArgumentException("direction is zero.", nameof(direction));
        return Options.Finish(TryBoundaryPoint(direction))
            ?? throw new InvalidOperationException("In this direction the known parameter space cuts the whole region away.");
    }

    /// <summary>The boundary of a two-dimensional region, as the corners of a polygon in anticlockwise order.</summary>
    /// <param name="points">
    /// How many boundary points to find. They are spread evenly round the region, whatever the units. A known parameter
    /// space cuts the polygon, which changes the count; one that is cut away whole has no corners.
    /// </param>
    /// <exception cref="NotSupportedException">The dimension is not 2.</exception>
    /// <exception cref="InvalidOperationException">The region is unbounded.</exception>
    public IReadOnlyList<double[]> Outline(int points = 100)
    {
        const string Advice = "Use Profile to keep two parameters, or BoundaryPoint.";
        Guard.Between(points, 3, MaxOutlinePoints, nameof(points));
        if (Dimension != 2)
            throw new NotSupportedException(Text.Of($"An outline needs dimension 2, not {Dimension}. {Advice}"));

        var polygon = new List<double[]>();
        var scheduler = new ReplicateScheduler(1, Options.Progress, Options.Cancellation);
        scheduler.Run(points, () => i => polygon.Add(Corner(2 * Math.PI * i / points)));
        return Clipping.Polygon(procedure.Space, polygon).AsReadOnly();
    }

    /// <inheritdoc/>
    public override string ToString() =>
        procedure.Provenance.Describe(
            $"{Text.Percent(Level)} confidence region: statistic <= {Text.Number(CriticalValue)}, "
                + $"estimate {Text.Vector(procedure.Estimand.Estimate)}"
        );

    internal double[]? TryBoundaryPoint(double[] direction)
    {
        if (Dimension == 1)
            return TryEnd(Math.Sign(direction[0]));
        var white = new double[Dimension];
        procedure.Model.Coordinates.Aim(direction, white);
        double[] estimate = procedure.Model.Coordinates.Origin(),
            end = procedure.Model.Point(white, procedure.BoundaryDistance(white, CriticalValue));
        for (int j = 0; j < end.Length; j++)
            end[j] = direction[j] == 0 ? estimate[j] : end[j];
        return Clipping.Segment(procedure.Space, estimate, direction, end);
    }

    /// <summary>Whether a point is in the region, given its statistic.</summary>
    internal bool Contains(double[] theta, double statistic) =>
        Doubles.IsFinite(statistic) ? procedure.Signed(statistic, theta) <= CriticalValue : Contains(theta);

    /// <summary>The outline's point at an angle in white coordinates.</summary>
    private double[] Corner(double angle)
    {
        double[] direction = [Math.Cos(angle), Math.Sin(angle)];
        double reach = procedure.BoundaryDistance(direction, CriticalValue);
        return procedure.Model.Point(direction, Doubles.IsFinite(reach) ? reach : BeyondSpace());
    }

    /// <summary>The far end of the first piece on one side of the estimate.</summary>
    private double[]? TryEnd(int side)
    {
        var ray = ValueRange.Between(procedure.Estimand.Estimate[0], side * double.PositiveInfinity);
        ValueRange[] ahead = ray.Cut(procedure.Set(CriticalValue));
        return ahead.Length == 0 ? null : [side > 0 ? ahead[0].Upper : ahead[^1].Lower];
    }

    /// <summary>A white distance so large that a polygon drawn there holds the whole parameter space.</summary>
    private double BeyondSpace()
    {
        var (lower, upper) = (procedure.Space.Lower, procedure.Space.Upper);
        const string Advice = "Use Within to bound it, or the extended method.";
        if (!lower.Concat(upper).All(Doubles.IsFinite))
            throw new InvalidOperationException($"The region is unbounded, so it has no outline. {Advice}");

        var corners = from x in new[] { lower[0], upper[0] } from y in new[] { lower[1], upper[1] } select new[] { x, y };
        return CornerMargin * corners.Max(corner => procedure.Model.Coordinates.Locate(corner, new double[2]));
    }
}
