using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>The derivatives in φ of a caller's equations: from their own jacobian if they gave one, and otherwise by differences.</summary>
internal sealed class UserDerivatives(UserEquations equations)
{
    /// <summary>A difference over more than this share of a unit of φ would be no derivative.</summary>
    private const double MaxStep = 0.1;

    /// <summary>Beyond this distance from the origin the values grow, and their rounding with them, so the steps grow too.</summary>
    private const double GrowthDistance = 100;

    /// <summary>Central differences are best at the cube root of the rounding error, which grows with θ beside its unit.</summary>
    public double Step { get; } = Math.Min(MaxStep, Math.Pow(Doubles.Epsilon * (1 + Magnitude(equations)), 1.0 / 3));

    private int Count => equations.Count;

    private int Parameters => equations.Parameters;

    /// <inheritdoc cref="Equations.Differentiate"/>
    public bool Write(ReadOnlySpan<double> multiplier, ReadOnlySpan<double> mass, bool curvature, EquationBuffers buffers)
    {
        ReadOnlySpan<double> phi = buffers.Phi;
        buffers.Jacobian.Clear();
        if (equations.Function.Jacobian is { } jacobian)
            Supply(jacobian, phi, multiplier, mass, buffers);
        else
            Difference(phi, Step * Growth(phi), multiplier, mass, buffers);
        if (curvature)
            DifferenceTwice(phi, WideStep(phi), multiplier, mass, buffers);
        return Doubles.AreFinite(buffers.Jacobian) && (!curvature || Doubles.AreFinite(buffers.Curvature));
    }

    /// <summary>Second differences are best at the fourth root of the rounding error.</summary>
    public double WideStep(ReadOnlySpan<double> phi) => Math.Pow(Step, 0.75) * Growth(phi);

    /// <summary>The largest parameter, in its own units.</summary>
    private static double Magnitude(Equations equations)
    {
        double magnitude = 0;
        for (int j = 0, p = equations.Parameters; j < p; j++)
        {
            ReadOnlySpan<double> gains = equations.Gain.AsSpan(j * p, p);
            magnitude = Math.Max(magnitude, Math.Abs(equations.Origin[j] / gains[Vectors.IndexOfLargest(gains)]));
        }
        return magnitude;
    }

    private static double Growth(ReadOnlySpan<double> phi) => 1 + Math.Abs(phi[Vectors.IndexOfLargest(phi)]) / GrowthDistance;

    /// <summary>θ at φ + a · (axis j) + b · (axis k).</summary>
    private void Theta(ReadOnlySpan<double> phi, int j, double a, int k, double b, Span<double> theta)
    {
        Span<double> moved = stackalloc double[Parameters];
        phi.CopyTo(moved);
        moved[j] += a;
        moved[k] += b;
        equations.Theta(moved, theta);
    }

    private void Difference(
        ReadOnlySpan<double> phi,
        double h,
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> mass,
        EquationBuffers buffers
    )
    {
        int p = Parameters;
        Span<double> above = stackalloc double[p],
            below = stackalloc double[p],
            row = stackalloc double[equations.Sample.Rows.Dimension];
        Span<double> rise = stackalloc double[Count],
            lower = stackalloc double[Count];
        for (int k = 0; k < p; k++)
        {
            Theta(phi, k, h, k, 0, above);
            Theta(phi, k, -h, k, 0, below);
            Span<double> slopes = buffers.Slope(k);
            for (int i = 0; i < buffers.Units.Count; i++)
            {
                UserEquations.Call(equations.Function.Values, buffers.Units, i, row, above, rise);
                UserEquations.Call(equations.Function.Values, buffers.Units, i, row, below, lower);
                for (int j = 0; j < Count; j++)
                    buffers.Jacobian[j * p + k] += mass[i] * (rise[j] = (rise[j] - lower[j]) / (2 * h));
                slopes[i] = Vectors.Dot(multiplier, rise);
            }
        }
    }

    private void Supply(
        UserFunction.Call jacobian,
        ReadOnlySpan<double> phi,
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> mass,
        EquationBuffers buffers
    )
    {
        int p = Parameters;
        Span<double> theta = stackalloc double[p],
            row = stackalloc double[equations.Sample.Rows.Dimension];
        Span<double> inTheta = stackalloc double[p],
            inPhi = stackalloc double[p],
            matrix = buffers.Scratch.Values.AsSpan(0, Count * p);
        equations.Theta(phi, theta);
        for (int i = 0; i < buffers.Units.Count; i++)
        {
            UserEquations.Call(jacobian, buffers.Units, i, row, theta, matrix);
            Vectors.AddScaled(matrix, mass[i], buffers.Jacobian);
            Matrices.MultiplyTransposed(matrix, multiplier, inTheta);
            Matrices.MultiplyTransposed(equations.Gain, inTheta, inPhi);
            for (int k = 0; k < p; k++)
                buffers.Slope(k)[i] = inPhi[k];
        }
        for (int j = 0; j < Count; j++)
        {
            Matrices.MultiplyTransposed(equations.Gain, buffers.Jacobian.Slice(j * p, p), inPhi);
            inPhi.CopyTo(buffers.Jacobian.Slice(j * p));
        }
    }

    /// <summary>Second differences of Σ mass λ·g. They steer the search, and their error does not reach its result.</summary>
    private void DifferenceTwice(
        ReadOnlySpan<double> phi,
        double h,
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> mass,
        EquationBuffers buffers
    )
    {
        Span<double> curvature = buffers.Curvature;
        int p = Parameters;
        Span<double> theta = stackalloc double[p],
            rises = stackalloc double[p];
        equations.Theta(phi, theta);
        double centre = Total(theta, multiplier, mass, buffers);
        for (int k = 0; k < p; k++)
        {
            Theta(phi, k, h, k, 0, theta);
            rises[k] = Total(theta, multiplier, mass, buffers) - centre;
            for (int j = 0; j <= k; j++)
            {
                Theta(phi, k, j == k ? -h : h, j, j == k ? 0 : h, theta);
                double rise = Total(theta, multiplier, mass, buffers) - centre;
                curvature[k * p + j] = curvature[j * p + k] = (j == k ? rise + rises[k] : rise - rises[k] - rises[j]) / (h * h);
            }
        }
    }

    private double Total(
        ReadOnlySpan<double> theta,
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> mass,
        EquationBuffers buffers
    )
    {
        Span<double> row = stackalloc double[equations.Sample.Rows.Dimension],
            g = stackalloc double[Count];
        double total = 0;
        for (int i = 0; i < buffers.Units.Count; i++)
        {
            UserEquations.Call(equations.Function.Values, buffers.Units, i, row, theta, g);
            total += mass[i] * Vectors.Dot(multiplier, g);
        }
        return total;
    }
}
