namespace EmpiricalLikelihood.Models;

/// <summary>
/// Gives the quantities some values at the expanded parameters. To first order that is γ · rows · x = b, which is a preimage along the
/// ray b. So it sets the search's target, whatever that was. Given a point of the contour in expanded white coordinates, the
/// tangent there stands in for it.
/// </summary>
internal sealed class ContourConstraints(CompositeProblem problem, double[] values, double[]? tangentAt = null) : Constraints
{
    private double[] origin = [],
        last = [];
    private double gamma = 1;

    private Composition Composition => problem.Composition;

    private bool IsLinear => Composition.IsLinear || tangentAt is not null;

    public override bool Linearize(ReadOnlySpan<double> position, double statistic, double expected, ref RayTarget target)
    {
        if (IsLinear && Ray.Length > 0)
            return true;

        // The tangent is taken where the search expects to end, since near the hull's edge the statistic lags far behind γ's.
        gamma = tangentAt is null ? problem.Gamma.At(Math.Max(0, Doubles.IsFinite(expected) ? expected : statistic)) : 1;
        origin = tangentAt ?? position.ToArray();
        double[] theta = Composition.Theta(origin, gamma),
            rounded = Composition.IsLinear ? Composition.WhiteEstimate() : [.. origin.Select(part => gamma * part)];
        last = tangentAt is null ? Values(theta) : values;
        Rows.Reset(values.Length * theta.Length);
        Ray.Reset(values.Length);
        for (int k = 0; k < values.Length; k++)
        {
            Composition.WhiteGradient(k, theta).CopyTo(Rows.Row(k, theta.Length));
            Ray[k] = values[k] - last[k] + Vectors.Dot(rounded, Rows.Row(k, theta.Length));
        }

        // One quantity may be much steeper here than at the estimate.
        double distance =
            values.Length == 1
                ? Math.Abs(Ray[0]) / Vectors.Normalize(Rows.Span.ToArray())
                : Vectors.Normalize(problem.Model.Coordinates.WhiteDisplacement(Ray));
        Vectors.Scale(Ray, distance > 0 ? 1 / distance : 0, Ray);
        target = RayTarget.Preimage(distance, problem.Gamma);
        return Doubles.AreFinite(Rows) && Doubles.IsFinite(distance);
    }

    public override bool Correct(ReadOnlySpan<double> position, double statistic, Span<double> changes)
    {
        if (IsLinear)
            return true;
        Values(Composition.Theta(position, gamma)).CopyTo(changes);
        Vectors.AddScaled(last, -1, changes);
        Vectors.Scale(changes, 1 / gamma, changes);
        return Doubles.AreFinite(changes);
    }

    public override bool TryBend(ReadOnlySpan<double> move, Span<double> destination) =>
        !IsLinear && Composition.TryBend(origin, gamma, Rows, move, destination);

    private double[] Values(double[] theta) => [.. values.Select((_, k) => Composition.Probe(k, theta))];
}
