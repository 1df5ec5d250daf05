namespace EmpiricalLikelihood.Models;

/// <summary>Whether the origin of a caller's equations, where a search has ended, is an estimate.</summary>
internal static class EstimateChecks
{
    /// <summary>At a root, each value's mean is below this share of its standard error.</summary>
    private const double MaxStandardErrors = 1e-3;

    /// <summary>Or else it is what a change of this share of a unit of φ would account for, which is rounding error.</summary>
    private const double Rounding = 1e-13;

    /// <summary>In a unit of at least this share of a parameter, that change exceeds the parameter's own rounding.</summary>
    private const double LeastUnit = 1e-2;

    /// <summary>A standard error that changes by this factor with the step of the differences was made of their error.</summary>
    private const double MaxDisagreement = 2;

    /// <summary>A mean derivative that is this many times smaller than one row's part in it is what rounding left of a sum of zero.</summary>
    private const double MaxCancellation = 1e6;

    /// <summary>The ratio of two steps for the same differences. It is no power of two, so that their rounding errors differ.</summary>
    private const double StepRatio = 7;

    /// <summary>Two Jacobians that agree to this share in every direction are not made of the differences' error.</summary>
    private const double SameJacobian = 0.01;

    public static bool IsRoot(UserEquations equations)
    {
        int p = equations.Parameters;
        WeightedRows values = equations.Values();
        double[] excess = [.. Enumerable.Range(0, p).Select(j => Excess(values, j))];
        if (excess.Max() <= 0)
            return true;
        return equations.MeanJacobian() is { } jacobian
            && Enumerable.Range(0, p).All(j => excess[j] <= Rounding * jacobian.Skip(j * p).Take(p).Max(Math.Abs));
    }

    /// <summary>
    /// The fit in white coordinates, if the values are independent and the data identify every parameter. The derivatives that set
    /// those coordinates are checked by differences taken in them, which fails where the rows' derivatives only cancel or vanish.
    /// </summary>
    public static Result<EquationFit> RegularFit(UserEquations equations, double minimum = 0) =>
        Independent(equations, minimum)
            .Then(first =>
            {
                if (equations.Function.Jacobian is null && IsIdentity(first.Root, first.Rank))
                    return Confirmed(first);
                UserEquations white = equations.InBasis(first.Root);
                Result<EquationFit> confirmed = Independent(ByDifferences(white), minimum).Then(Confirmed);
                return equations.Function.Jacobian is null ? confirmed : confirmed.Then(_ => Independent(white, minimum));
            });

    /// <summary>
    /// Far out, where equations only tend to zero, they are small beside their standard errors too. But there a Newton step is as long
    /// as the parameter itself.
    /// </summary>
    public static Result<EquationFit> Stationary(EquationFit fit, UserEquations start)
    {
        var equations = (UserEquations)fit.Equations;
        double[] mean = equations.Summarize(fit.Centre)!.Means,
            white = [.. Enumerable.Range(0, fit.Rank).Select(k => Vectors.Dot(fit.Influence(Vectors.Axis(fit.Rank, k)), mean))],
            step = Matrices.Product(equations.Gain, Matrices.Product(fit.Root, white)),
            units = InUnitsOf(start, equations.Origin).Gain;
        return Identified(fit, k => Math.Abs(step[k]) <= units[k * step.Length + k]);
    }

    /// <summary>The fit at a root where the values are dependent, if the data still identify every parameter.</summary>
    public static Result<EquationFit> DependentFit(UserEquations equations) =>
        EquationFit.Of(equations).Then(fit => fit.HasDependentEquations ? ConfirmedByWiderSteps(fit) : RegularFit(equations));

    /// <summary>
    /// The equations in the units of their start. Values that vanish at a root have no size there, and only in such units can they be
    /// told from rounding error. So can a parameter from 0.
    /// </summary>
    public static UserEquations InUnitsOf(UserEquations start, double[] theta)
    {
        double[] units = [.. theta.Select((value, k) => Math.Max(start.Gain[k * theta.Length + k], LeastUnit * Math.Abs(value)))];
        return start.About([.. theta.Zip(units, (value, unit) => Math.Abs(value) < Doubles.Epsilon * unit ? 0 : value)], units);
    }

    private static Result<EquationFit> Independent(UserEquations equations, double minimum) =>
        EquationFit.Of(equations, minimum).Then(fit => fit.HasDependentEquations ? Singular(equations, fit) : fit);

    private static Result<EquationFit> Singular(UserEquations equations, EquationFit fit) =>
        Result<EquationFit>.Undefined(() =>
            equations.Singular(new(fit.IndependentEquations.TakeWhile((j, k) => j == k).Count(), IsConstant: false))
        );

    private static UserEquations ByDifferences(UserEquations equations) =>
        equations.With(equations.Function with { Jacobian = null });

    private static bool IsIdentity(double[] matrix, int p) =>
        matrix.Zip(Matrices.Diagonal(p, 1), (entry, wanted) => Math.Abs(entry - wanted)).Max() < SameJacobian;

    /// <summary>The fit, or else the error for the first parameter that fails a test.</summary>
    private static Result<EquationFit> Identified(EquationFit fit, Func<int, bool> passes) =>
        Enumerable.Range(0, fit.Equations.Parameters).TakeWhile(passes).Count() is var first && first < fit.Equations.Parameters
            ? EquationFit.NotIdentified(first, fit.Equations.Sample.Name)
            : fit;

    /// <summary>Every gain is triangular, so the first axis that is not white belongs to the first parameter at fault.</summary>
    private static Result<EquationFit> Confirmed(EquationFit fit) =>
        Identified(fit, k => fit.Root[k * fit.Rank + k] is > 1 / MaxDisagreement and < MaxDisagreement)
            .Then(_ => Identified(fit, k => k < fit.Rank - 1 || !DerivativesCancel((UserEquations)fit.Equations)));

    /// <summary>Whether a white step that hardly moves the values' mean moves some row's by more than their whole size.</summary>
    private static bool DerivativesCancel(UserEquations white) =>
        white.Summarize([.. white.Origin.Select(_ => 1 / MaxCancellation)]) is not { } moved
        || moved.Sizes.Zip(white.Summarize(new double[white.Parameters])!.Sizes, (after, before) => after / before).Max()
            > MaxDisagreement;

    /// <summary>Dependent values have no white coordinates, so the Jacobian is checked against one from wider differences.</summary>
    private static Result<EquationFit> ConfirmedByWiderSteps(EquationFit fit)
    {
        int p = fit.Equations.Parameters;
        UserEquations equations = ByDifferences((UserEquations)fit.Equations);
        double[] wide = equations.InBasis(Matrices.Diagonal(p, StepRatio)).MeanJacobian() ?? new double[p * p];
        double[][] ratios = LuFactors.Divide(equations.MeanJacobian() ?? new double[p * p], Matrices.Columns(wide, p));
        for (int k = 0; k < p; k++)
            ratios[k][k] -= StepRatio;
        return Identified(fit, k => Vectors.Normalize(ratios[k]) < SameJacobian * StepRatio);
    }

    /// <summary>How far a column's mean is beyond the allowed share of its standard error about zero. Overwrites the column.</summary>
    private static double Excess(WeightedRows values, int j)
    {
        var (mean, scale) = (values.Mean(j), Doubles.UnitScale(values.Magnitude(j)));
        values.Map(j, scale, 0, values[j]);
        Kernels.Widest.Multiply(values[j], values[j], values[j]);
        return Math.Abs(mean) - MaxStandardErrors * (Math.Sqrt(values.Mean(j) / values.Count) / scale);
    }
}
