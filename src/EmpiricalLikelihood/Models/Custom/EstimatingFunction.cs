namespace EmpiricalLikelihood;

/// <summary>
/// Estimating equations, or their derivatives, in a form that allocates nothing. It may be called from several threads.
/// </summary>
/// <param name="row">One observation.</param>
/// <param name="theta">The parameter.</param>
/// <param name="destination">Receives every value: g, or ∂g/∂θ one equation after another.</param>
public delegate void EstimatingFunction(ReadOnlySpan<double> row, ReadOnlySpan<double> theta, Span<double> destination);
