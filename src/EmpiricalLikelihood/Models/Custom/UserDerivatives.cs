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
        buffers.Jacobian.Clear();
        if (equations.Function.Jacobian is { } jacobian)
            Supply(jacobian, multiplier, mass, buffers);
        else
            Difference(multiplier, mass, buffers);
        if (curvature)
            WriteCurvature(multiplier, mass, buffers);
        return Doubles.AreFinite(buffers.Jacobian) && (!curvature || Doubles.AreFinite(buffers.Curvature));
    }

    /// <summary>Second differences are best at the fourth root of the rounding error.</summary>
    public double WideStep(ReadOnlySpan<double> phi) => Math.Pow(Step, 0.75) * Growth(phi);

    /// <summary>The largest parameter, in its own units.</summary>
    private static double Magnitude(Equations equations)
    {
        double magnitude = 0;
        for (int j = 0, p = equations.Parameters; j < p; j++)
            magnitude = Math.Max(magnitude, Math.Abs(equations.Origin[j]) / Vectors.Magnitude(equations.Gain.AsSpan(j * p, p)));
        return magnitude;
    }

    private static double Growth(ReadOnlySpan<double> phi) => 1 + Vectors.Magnitude(phi) / GrowthDistance;

    /// <summary>Writes θ at φ + a · (axis j) + b · (axis k), and returns it.</summary>
    private Span<double> Theta(ReadOnlySpan<double> phi, Span<double> theta, int j, double a, int k = 0, double b = 0)
    {
        Span<double> moved = stackalloc double[Parameters];
        phi.CopyTo(moved);
        moved[j] += a;
        moved[k] += b;
        equations.Theta(moved, theta);
        return theta;
    }

    /// <summary>Central differences. Each row is fetched once, for all the values of θ.</summary>
    private void Difference(ReadOnlySpan<double> multiplier, ReadOnlySpan<double> mass, EquationBuffers buffers)
    {
        var (p, h, call) = (Parameters, Step * Growth(buffers.Phi), equations.Function.Values);
        using var scratch = ScratchRows.Rent();
        Span<double> thetas = scratch.Take(2 * p * p, 1)[0],
            row = stackalloc double[equations.Sample.Rows.Dimension],
            above = stackalloc double[Count],
            below = stackalloc double[Count],
            jacobian = buffers.Jacobian;
        for (int side = 0; side < 2 * p; side++)
            Theta(buffers.Phi, thetas.Slice(side * p, p), side / 2, side % 2 == 0 ? h : -h);
        for (int i = 0; i < buffers.Units.Count; i++)
        {
            buffers.Units.CopyRow(i, row);
            for (int k = 0, place = (int)buffers.Units[i, row.Length]; k < p; k++)
            {
                call(place, row, thetas.Slice(2 * k * p, p), above);
                call(place, row, thetas.Slice((2 * k + 1) * p, p), below);
                for (int j = 0; j < above.Length; j++)
                    jacobian[j * p + k] += mass[i] * (above[j] -= below[j]);
                buffers.Joint[i, Count + k] = Vectors.Dot(multiplier, above) / (2 * h);
            }
        }
        Vectors.Scale(jacobian, 1 / (2 * h), jacobian);
    }

    private void Supply(RowCall jacobian, ReadOnlySpan<double> multiplier, ReadOnlySpan<double> mass, EquationBuffers buffers)
    {
        int p = Parameters;
        using var scratch = ScratchRows.Rent();
        Span<double> matrix = scratch.Take(Count * p, 1)[0].Slice(0, Count * p),
            row = stackalloc double[equations.Sample.Rows.Dimension],
            theta = stackalloc double[p],
            inTheta = stackalloc double[p],
            inPhi = stackalloc double[p];
        equations.Theta(buffers.Phi, theta);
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
    private void WriteCurvature(ReadOnlySpan<double> multiplier, ReadOnlySpan<double> mass, EquationBuffers buffers)
    {
        var (p, h) = (Parameters, WideStep(buffers.Phi));
        Span<double> theta = stackalloc double[p],
            rises = stackalloc double[p];
        double centre = Total(Theta(buffers.Phi, theta, 0, 0), multiplier, mass, buffers);
        for (int k = 0; k < p; k++)
        {
            rises[k] = Total(Theta(buffers.Phi, theta, k, h), multiplier, mass, buffers) - centre;
            for (int j = 0; j <= k; j++)
            {
                Theta(buffers.Phi, theta, k, j == k ? -h : h, j, j == k ? 0 : h);
                double rise = Total(theta, multiplier, mass, buffers) - centre,
                    second = j == k ? rise + rises[k] : rise - rises[k] - rises[j];
                buffers.Curvature[k * p + j] = buffers.Curvature[j * p + k] = second / (h * h);
            }
        }
    }

    private double Total(Span<double> theta, ReadOnlySpan<double> multiplier, ReadOnlySpan<double> mass, EquationBuffers buffers)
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
