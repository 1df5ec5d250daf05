namespace EmpiricalLikelihood.Models;

/// <summary>Each equation's weighted mean and largest absolute value over the rows, at one θ.</summary>
internal sealed record ValueSummary(double[] Means, double[] Sizes);

/// <summary>
/// A caller's equations about a point. The gain makes φ roughly white, so differences in φ need no step size from the caller
/// and do not suffer from the parameters' units or correlation.
/// </summary>
internal sealed class UserEquations : Equations
{
    /// <summary>Enough digits of θ for the caller to try their function there.</summary>
    private const int ThetaDigits = 12;

    private UserEquations(Sample sample, WeightedRows units, UserFunction function, double[] origin, double[] gain)
        : base(sample, units, function.Count, origin, gain) => (Function, Derivatives) = (function, new(this));

    public UserFunction Function { get; }

    public UserDerivatives Derivatives { get; }

    public override string DependenceRemark =>
        "Some combination of the equations is zero in every row at the estimate. A constant group does that, but so does a model that "
        + "degenerates there, as a curve of amplitude 0 does: check the estimate.";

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
    public static void Call(RowCall call, WeightedRows units, int i, Span<double> row, Span<double> theta, Span<double> result)
    {
        units.CopyRow(i, row);
        call((int)units[i, row.Length], row, theta, result);
    }

    public override string Name(int parameter) => Text.Indexed("theta", parameter, Parameters);

    /// <summary>A unit and a θ, in words for an error.</summary>
    public string Locate(int unit, double[] theta) =>
        Text.Of($"row {(int)Units[unit, Units.Dimension - 1]} (counted from 0), for theta = {Text.Vector(theta, ThetaDigits)}");

    /// <summary>The same equations about another θ, with a unit of φ for each parameter.</summary>
    public UserEquations About(double[] theta, double[] units)
    {
        var gain = new double[Gain.Length];
        for (int k = 0; k < units.Length; k++)
            gain[k * units.Length + k] = units[k];
        return new(Sample, Units, Function, theta, gain);
    }

    /// <summary>The same equations about the point φ.</summary>
    public UserEquations Move(double[] phi) => new(Sample, Units, Function, Theta(phi), Gain);

    /// <summary>The same equations with a gain that is this one's times a matrix.</summary>
    public UserEquations InBasis(double[] basis) =>
        new(Sample, Units, Function, Origin, Matrices.Product(Gain, basis, Parameters));

    public UserEquations With(UserFunction function) => new(Sample, Units, function, Origin, Gain);

    /// <summary>The same equations on some of the rows.</summary>
    public UserEquations On(int[] rows) => new(Sample, Units.Gather(rows), Function, Origin, Gain);

    public override Equations Exploring() => With(Function.Exploring());

    /// <summary>A new table of the values at the origin, where they are known to exist.</summary>
    public WeightedRows Values()
    {
        var values = new WeightedRows(Units, Count);
        Write(new double[Parameters], Units, values);
        return values;
    }

    /// <summary>Writes how the values differ from those given, a distance along one axis of φ. False if they do not exist there.</summary>
    public bool WriteChanges(WeightedRows from, int axis, double distance, WeightedRows changes)
    {
        Span<double> phi = stackalloc double[Parameters];
        phi[axis] = distance;
        if (!Write(phi, Units, changes))
            return false;
        for (int j = 0; j < Count; j++)
            Kernels.Widest.AddScaled(from[j], -1, changes[j]);
        return true;
    }

    /// <summary>Null if the values do not exist at φ.</summary>
    public ValueSummary? Summarize(ReadOnlySpan<double> phi)
    {
        using var buffers = EquationBuffers.Rent(this, Units);
        IEnumerable<int> all = Enumerable.Range(0, Count);
        return Evaluate(phi, buffers)
            ? new([.. all.Select(buffers.Values.Mean)], [.. all.Select(buffers.Values.Magnitude)])
            : null;
    }

    /// <summary>The mean of ∂g/∂φ at the origin; null if it does not exist.</summary>
    public double[]? MeanJacobian()
    {
        using var buffers = EquationBuffers.Rent(this, Units);
        buffers.Phi.Clear();
        return EquationFit.MeanJacobian(this, buffers);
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
        // If the values exist, it was their differences that failed, which reach a little way out from φ.
        double reach = 2 * Derivatives.WideStep(phi);
        double[] distances = Summarize(phi) is null ? [] : [reach, -reach];
        foreach (double[] point in Descent.StartsAround(phi.ToArray(), distances).Prepend(phi.ToArray()))
        {
            if (FindFault(point, double.IsNaN) is { } fault)
                throw Failure.NoValue(fault.Message, fault.Name);
        }
    }

    /// <summary>Describes the first value or supplied derivative at φ that is of a kind, and names its function.</summary>
    public (string Message, string Name)? FindFault(double[] phi, Predicate<double> isFault)
    {
        double[] theta = Theta(phi),
            row = new double[Sample.Rows.Dimension];
        return Find(Function.Values, "equations", Count) ?? Find(Function.Jacobian, "jacobian", Count * Parameters);

        (string, string)? Find(RowCall? call, string name, int count)
        {
            var result = new double[count];
            for (int i = 0; call is not null && i < Units.Count; i++)
            {
                Call(call, Units, i, row, theta, result);
                if (Array.FindIndex(result, isFault) is var j and >= 0)
                    return (Text.Of($"{name} returned {Text.Number(result[j])} as value {j} at {Locate(i, theta)}."), name);
            }
            return null;
        }
    }

    public override ArgumentException Singular(RankDefect defect) =>
        new(
            $"At theta = {Text.Vector(Origin)}, where the search for the estimate ended, "
                + Text.Of($"value {defect.Column} of equations (counted from 0) is ")
                + (defect.IsConstant ? "the same in every row." : "a linear function of the values before it.")
                + " Leave that equation out or, if this is not the solution meant, try another start.",
            "equations"
        );

    protected override bool Prepare(EquationBuffers buffers) => Write(buffers.Phi, buffers.Units, buffers.Values);

    private bool Write(ReadOnlySpan<double> phi, WeightedRows units, WeightedRows values)
    {
        Span<double> theta = stackalloc double[Parameters],
            row = stackalloc double[Sample.Rows.Dimension],
            g = stackalloc double[Count];
        Theta(phi, theta);
        for (int i = 0; i < units.Count; i++)
        {
            Call(Function.Values, units, i, row, theta, g);
            if (!Doubles.AreFinite(g))
                return false;
            values.SetRow(i, g);
        }
        return true;
    }
}
