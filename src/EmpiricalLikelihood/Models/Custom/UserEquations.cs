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
    /// <summary>Enough digits of θ for the caller to try their function there.</summary>
    public const int ThetaDigits = 12;

    private UserEquations(Sample sample, WeightedRows units, UserFunction function, double[] origin, double[] gain)
        : base(sample, units, function.Count, origin, gain) => (Function, Derivatives) = (function, new(this));

    public UserFunction Function { get; }

    public UserDerivatives Derivatives { get; }

    public override string DependenceRemark =>
        "Some combination of the equations is zero in every row at the estimate. A constant group does that, but so does a model that "
        + "degenerates there, as a curve of amplitude 0 does: check the estimate.";

    /// <summary>Room for one row's supplied derivatives.</summary>
    public override int ScratchColumns =>
        Function.Jacobian is null ? 0 : Count * Parameters / Math.Max(Count, Kernels.Padding) + 1;

    /// <summary>The equations about a start, in the caller's units. A record is a row and then its index among those given.</summary>
    public static UserEquations Of(Sample sample, UserFunction function, double[] start)
    {
        int d = sample.Rows.Dimension;
        var records = new WeightedRows(sample.Rows, d + 1);
        for (int j = 0; j < d; j++)
            sample.Rows[j].CopyTo(records[j]);
        for (int i = 0; i < records.Count; i++)
            records[i, d] = sample.Place(i);
        return new(sample, records, function, start, Matrices.Diagonal(start.Length, 1));
    }

    /// <summary>Calls one of the caller's functions on a unit, whose row it copies into the room given.</summary>
    public static void Call(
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

    public override string Name(int parameter) => Text.Indexed("theta", parameter, Parameters);

    /// <summary>The same equations about another θ, with a unit of φ for each parameter.</summary>
    public UserEquations About(double[] theta, double[] units)
    {
        var gain = new double[Gain.Length];
        for (int k = 0; k < units.Length; k++)
            gain[k * units.Length + k] = units[k];
        return new(Sample, Units, Function, theta, gain);
    }

    /// <summary>The same equations about the point φ, with a gain that is this one's times a matrix.</summary>
    public UserEquations Move(double[] phi, double[]? basis = null)
    {
        var theta = new double[Parameters];
        Theta(phi, theta);
        return new(Sample, Units, Function, theta, basis is null ? Gain : Matrices.Product(Gain, basis, Parameters));
    }

    public UserEquations With(UserFunction function) => new(Sample, Units, function, Origin, Gain);

    public UserEquations WithNumericalDerivatives() => With(Function with { Jacobian = null });

    public override Equations Exploring() => With(Function.Exploring());

    public void Theta(ReadOnlySpan<double> phi, Span<double> theta)
    {
        Matrices.Multiply(Gain, phi, theta);
        Vectors.AddScaled(Origin, 1, theta);
    }

    /// <summary>A new table of the values at φ; null if they do not exist.</summary>
    public WeightedRows? ValuesAt(ReadOnlySpan<double> phi)
    {
        using var buffers = EquationBuffers.Rent(this, Units);
        if (!Evaluate(phi, buffers))
            return null;
        var values = new WeightedRows(Units, Count);
        for (int j = 0; j < Count; j++)
            buffers.Value(j).CopyTo(values[j]);
        return values;
    }

    /// <summary>The values a distance along one axis of φ.</summary>
    public WeightedRows? ValuesAlong(int axis, double distance)
    {
        Span<double> phi = stackalloc double[Parameters];
        phi[axis] = distance;
        return ValuesAt(phi);
    }

    public override bool Differentiate(
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> mass,
        bool curvature,
        EquationBuffers buffers
    ) => Derivatives.Write(multiplier, mass, curvature, buffers);

    /// <summary>NaN is a fault. An infinite value is taken for overflow, and so for a point outside the hull.</summary>
    public override void ReportFault(ReadOnlySpan<double> phi)
    {
        Report(phi, double.IsNaN);

        // If the values exist, it was their differences that failed, which reach a little way out from φ.
        if (ValuesAt(phi) is null)
            return;
        for (int k = 0; k < 2 * Parameters; k++)
        {
            double[] near = phi.ToArray();
            near[k / 2] += (k % 2 == 0 ? 2 : -2) * Derivatives.WideStep(phi);
            Report(near, double.IsNaN);
        }
    }

    /// <summary>Throws if any value or supplied derivative at φ is of a kind.</summary>
    public void Report(ReadOnlySpan<double> phi, Predicate<double> isFault)
    {
        var theta = new double[Parameters];
        Theta(phi, theta);
        Report(Function.Values, "equations", new double[Count], theta, isFault);
        if (Function.Jacobian is { } jacobian)
            Report(jacobian, "jacobian", new double[Count * Parameters], theta, isFault);
    }

    public override ArgumentException Singular(RankDefect defect) =>
        new(
            Text.Of(
                $"At theta = {Text.Vector(Origin)}, where the search for the estimate ended, value {defect.Column} of equations (counted from 0) is "
            )
                + (defect.IsConstant ? "the same in every row." : "a linear function of the values before it.")
                + " Leave that equation out or, if this is not the solution meant, try another start.",
            "equations"
        );

    protected override bool Prepare(EquationBuffers buffers)
    {
        Span<double> theta = stackalloc double[Parameters],
            row = stackalloc double[Sample.Rows.Dimension],
            g = stackalloc double[Count];
        Theta(buffers.Phi, theta);
        for (int i = 0; i < buffers.Units.Count; i++)
        {
            Call(Function.Values, buffers.Units, i, row, theta, g);
            if (!Doubles.AreFinite(g))
                return false;
            buffers.Values.SetRow(i, g);
        }
        return true;
    }

    private void Report(UserFunction.Call call, string name, double[] result, double[] theta, Predicate<double> isFault)
    {
        var row = new double[Sample.Rows.Dimension];
        for (int i = 0; i < Units.Count; i++)
        {
            Call(call, Units, i, row, theta, result);
            if (Array.FindIndex(result, isFault) is not (var j and >= 0))
                continue;
            throw new ArgumentException(
                Text.Of(
                    $"{name} returned {Text.Number(result[j])} as value {j} at row {Sample.Place(i)} (counted from 0), for theta = {Text.Vector(theta, ThetaDigits)}."
                ),
                name
            );
        }
    }
}
