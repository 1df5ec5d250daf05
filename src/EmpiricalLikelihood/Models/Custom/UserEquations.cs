using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>
/// A caller's equations about a point. The gain makes φ roughly white, so differences in φ need no step size from the caller
/// and do not suffer from the parameters' units or correlation.
/// </summary>
internal sealed class UserEquations : Equations
{
    private readonly UserFunction function;
    private readonly double step;

    public UserEquations(Sample sample, WeightedRows units, UserFunction function, double[] origin, double[] gain)
        : base(sample, units, function.Count, origin, gain)
    {
        // Central differences are best at the cube root of the rounding error, which grows with θ beside its scale.
        int p = origin.Length;
        double magnitude = origin.Select((theta, j) => Math.Abs(theta) / gain.Skip(j * p).Take(p).Max(Math.Abs)).Max();
        (this.function, step) = (function, Math.Min(0.1, Math.Pow(Doubles.Epsilon * (1 + magnitude), 1.0 / 3)));
    }

    /// <summary>Room for one row's supplied derivatives.</summary>
    public override int ScratchColumns =>
        function.Jacobian is null ? 0 : Count * Parameters / Math.Max(Count, Kernels.Padding) + 1;

    public override string Name(int parameter) => Text.Indexed("theta", parameter, Parameters);

    /// <summary>The same equations about the point φ, with a gain that is this one's times a matrix.</summary>
    public UserEquations Move(double[] phi, double[]? basis = null)
    {
        var theta = new double[Parameters];
        Theta(phi, theta);
        double[] gain = basis is null
            ? Gain
            : Matrices.FromColumns([.. phi.Select((_, k) => Matrices.Product(Gain, Matrices.Column(basis, Parameters, k)))]);
        return new(Sample, Units, function, theta, gain);
    }

    /// <summary>A record is a row and then its index among those given, for messages.</summary>
    public static WeightedRows Records(Sample sample)
    {
        int d = sample.Rows.Dimension;
        var records = new WeightedRows(sample.Rows, d + 1);
        for (int j = 0; j < d; j++)
            sample.Rows[j].CopyTo(records[j]);
        for (int i = 0; i < records.Count; i++)
            records[i, d] = sample.Place(i);
        return records;
    }

    /// <summary>New buffers with the values at φ; null if they do not exist.</summary>
    public EquationBuffers? At(ReadOnlySpan<double> phi)
    {
        EquationBuffers buffers = new EquationBuffers().Reset(this, Units);
        return Evaluate(phi, buffers) ? buffers : null;
    }

    protected override bool Prepare(EquationBuffers buffers)
    {
        ReadOnlySpan<double> phi = buffers.Phi;
        Span<double> theta = stackalloc double[Parameters],
            row = stackalloc double[Sample.Rows.Dimension],
            g = stackalloc double[Count];
        Theta(phi, theta);
        for (int i = 0; i < buffers.Units.Count; i++)
        {
            Call(function.Values, buffers.Units, i, row, theta, g);
            if (!Doubles.AreFinite(g))
                return false;
            buffers.Values.SetRow(i, g);
        }
        return true;
    }

    public override bool Differentiate(
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> mass,
        bool curvature,
        EquationBuffers buffers
    )
    {
        ReadOnlySpan<double> phi = buffers.Phi;
        buffers.Jacobian.Clear();
        if (function.Jacobian is null)
            Difference(phi, step * Growth(phi), multiplier, mass, buffers);
        else
            Supply(function.Jacobian, phi, multiplier, mass, buffers);
        if (curvature)
            DifferenceTwice(phi, WideStep(phi), multiplier, mass, buffers);
        return Doubles.AreFinite(buffers.Jacobian) && (!curvature || Doubles.AreFinite(buffers.Curvature));
    }

    /// <summary>NaN is a fault. An infinite value is taken for overflow, and so for a point outside the hull.</summary>
    public override void ReportFault(ReadOnlySpan<double> phi)
    {
        Report(phi, double.IsNaN);

        // If the values exist, it was their differences that failed, which reach a little way out from φ.
        if (At(phi) is null)
            return;
        for (int k = 0; k < 2 * Parameters; k++)
        {
            double[] near = phi.ToArray();
            near[k / 2] += (k % 2 == 0 ? 2 : -2) * WideStep(phi);
            Report(near, double.IsNaN);
        }
    }

    /// <summary>Throws if any value or supplied derivative at φ is of a kind.</summary>
    public void Report(ReadOnlySpan<double> phi, Predicate<double> isFault)
    {
        double[] theta = new double[Parameters],
            row = new double[Sample.Rows.Dimension];
        Theta(phi, theta);
        foreach (
            var (call, name, length) in new[]
            {
                (function.Values, "equations", Count),
                (function.Jacobian, "jacobian", Count * Parameters),
            }
        )
        {
            var result = new double[length];
            for (int i = 0; call is not null && i < Units.Count; i++)
            {
                Call(call, Units, i, row, theta, result);
                if (Array.FindIndex(result, isFault) is not (var j and >= 0))
                    continue;
                throw new ArgumentException(
                    Text.Of(
                        $"{name} returned {Text.Number(result[j])} as value {j} at row {Sample.Place(i)} (counted from 0), for theta = {Text.Vector(theta, 12)}."
                    ),
                    name
                );
            }
        }
    }

    public override ArgumentException Singular(RankDefect defect) =>
        Failure.Degenerate(
            Text.Of(
                $"At theta = {Text.Vector(Origin)}, where the search for the estimate ended, value {defect.Column} of equations (counted from 0) is "
            )
                + (defect.IsConstant ? "the same in every row." : "a linear function of the values before it.")
                + " Leave that equation out or, if this is not the solution meant, try another start.",
            "equations"
        );

    /// <summary>Far from the origin the values grow, and their rounding with them.</summary>
    private static double Growth(ReadOnlySpan<double> phi) => 1 + Math.Abs(phi[Vectors.IndexOfLargest(phi)]) / 100;

    /// <summary>Second differences are best at the fourth root of the rounding error.</summary>
    private double WideStep(ReadOnlySpan<double> phi) => Math.Pow(step, 0.75) * Growth(phi);

    private void Theta(ReadOnlySpan<double> phi, Span<double> theta)
    {
        Matrices.Multiply(Gain, phi, theta);
        Vectors.AddScaled(Origin, 1, theta);
    }

    /// <summary>θ at φ + a · (axis j) + b · (axis k).</summary>
    private void Theta(ReadOnlySpan<double> phi, int j, double a, int k, double b, Span<double> theta)
    {
        Span<double> moved = stackalloc double[Parameters];
        phi.CopyTo(moved);
        moved[j] += a;
        moved[k] += b;
        Theta(moved, theta);
    }

    private static void Call(
        UserFunction.Call call,
        WeightedRows units,
        int index,
        Span<double> row,
        ReadOnlySpan<double> theta,
        Span<double> destination
    )
    {
        units.CopyRow(index, row);
        call((int)units[index, row.Length], row, theta, destination);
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
            row = stackalloc double[Sample.Rows.Dimension];
        Span<double> rise = stackalloc double[Count],
            lower = stackalloc double[Count];
        for (int k = 0; k < p; k++)
        {
            Theta(phi, k, h, k, 0, above);
            Theta(phi, k, -h, k, 0, below);
            Span<double> slopes = buffers.Slope(k);
            for (int i = 0; i < buffers.Units.Count; i++)
            {
                Call(function.Values, buffers.Units, i, row, above, rise);
                Call(function.Values, buffers.Units, i, row, below, lower);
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
            row = stackalloc double[Sample.Rows.Dimension];
        Span<double> inTheta = stackalloc double[p],
            inPhi = stackalloc double[p],
            matrix = buffers.Scratch.Values.AsSpan(0, Count * p);
        Theta(phi, theta);
        for (int i = 0; i < buffers.Units.Count; i++)
        {
            Call(jacobian, buffers.Units, i, row, theta, matrix);
            Vectors.AddScaled(matrix, mass[i], buffers.Jacobian);
            Matrices.MultiplyTransposed(matrix, multiplier, inTheta);
            Matrices.MultiplyTransposed(Gain, inTheta, inPhi);
            for (int k = 0; k < p; k++)
                buffers.Slope(k)[i] = inPhi[k];
        }
        for (int j = 0; j < Count; j++)
        {
            Matrices.MultiplyTransposed(Gain, buffers.Jacobian.Slice(j * p, p), inPhi);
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
        Theta(phi, theta);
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
        Span<double> row = stackalloc double[Sample.Rows.Dimension],
            g = stackalloc double[Count];
        double total = 0;
        for (int i = 0; i < buffers.Units.Count; i++)
        {
            Call(function.Values, buffers.Units, i, row, theta, g);
            total += mass[i] * Vectors.Dot(multiplier, g);
        }
        return total;
    }
}
