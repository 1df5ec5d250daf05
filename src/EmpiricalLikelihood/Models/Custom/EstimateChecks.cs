using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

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
        double[] jacobian = Jacobian(equations);
        WeightedRows values = equations.ValuesAlong(0, 0)!;
        for (int j = 0; j < equations.Count; j++)
        {
            double mean = Math.Abs(values.Mean(j)),
                rounding = Rounding * jacobian.Skip(j * p).Take(p).Max(Math.Abs);
            if (!(mean <= rounding + MaxStandardErrors * RootMeanSquare(values, j) / Math.Sqrt(values.Count)))
                return false;
        }
        return true;
    }

    /// <summary>
    /// The fit in white coordinates, if the values are independent and the data identify every parameter. The derivatives that set
    /// those coordinates are checked by differences taken in them, which fails where the rows' derivatives only cancel or vanish.
    /// </summary>
    public static Result<EquationFit> RegularFit(UserEquations equations, double minimum = 0) =>
        Independent(equations, minimum)
            .Then(first =>
            {
                UserEquations white = equations.Move(first.Centre, first.Root);
                Result<EquationFit> confirmed = Independent(white.WithNumericalDerivatives(), minimum).Then(Confirmed);
                return equations.Function.Jacobian is null ? confirmed : confirmed.Then(_ => Independent(white, minimum));
            });

    /// <summary>
    /// Far out, where equations only tend to zero, they are small beside their standard errors too. But there a Newton step is as long
    /// as the parameter itself.
    /// </summary>
    public static Result<EquationFit> Stationary(EquationFit fit, UserEquations start)
    {
        var equations = (UserEquations)fit.Equations;
        int p = equations.Parameters;
        WeightedRows values = equations.ValuesAlong(0, 0)!;
        double[] step = [.. Enumerable.Range(0, p).Select(values.Mean)],
            units = InUnitsOf(start, equations.Origin).Gain;
        var jacobian = new LuFactors();
        jacobian.Factor(Jacobian(equations), p);
        jacobian.Solve(step);
        step = Matrices.Product(equations.Gain, step);
        for (int k = 0; k < p; k++)
        {
            if (Math.Abs(step[k]) > units[k * p + k])
                return EquationFit.NotIdentified(k, equations.Sample.Name);
        }
        return fit;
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
        EquationFit
            .Of(equations, minimum)
            .Then(fit =>
                fit.HasDependentEquations ? Result<EquationFit>.Undefined(() => equations.Singular(FirstDependent(fit))) : fit
            );

    private static RankDefect FirstDependent(EquationFit fit) =>
        new(fit.IndependentEquations.TakeWhile((j, k) => j == k).Count(), IsConstant: false);

    /// <summary>Every gain is triangular, so the first axis that is not white belongs to the first parameter at fault.</summary>
    private static Result<EquationFit> Confirmed(EquationFit fit)
    {
        int p = fit.Rank;
        for (int k = 0; k < p; k++)
        {
            if (fit.Root[k * p + k] is not (> 1 / MaxDisagreement and < MaxDisagreement))
                return EquationFit.NotIdentified(k, fit.Equations.Sample.Name);
        }
        return fit.Leverage.Values[0] < MaxCancellation ? fit : EquationFit.NotIdentified(p - 1, fit.Equations.Sample.Name);
    }

    /// <summary>Dependent values have no white coordinates, so the Jacobian is checked against one from wider differences.</summary>
    private static Result<EquationFit> ConfirmedByWiderSteps(EquationFit fit)
    {
        int p = fit.Equations.Parameters;
        UserEquations equations = ((UserEquations)fit.Equations).WithNumericalDerivatives();
        double[] wide = Jacobian(equations.Move(fit.Centre, Matrices.Diagonal(p, StepRatio)));
        var narrow = new LuFactors();
        narrow.Factor(Jacobian(equations), p);
        for (int k = 0; k < p; k++)
        {
            double[] column = Matrices.Column(wide, p, k);
            narrow.Solve(column);
            column[k] -= StepRatio;
            if (!(Vectors.Normalize(column) < SameJacobian * StepRatio))
                return EquationFit.NotIdentified(k, equations.Sample.Name);
        }
        return fit;
    }

    /// <summary>The mean of ∂g/∂φ at the origin; zero if it does not exist.</summary>
    private static double[] Jacobian(UserEquations equations)
    {
        using var buffers = EquationBuffers.Rent(equations, equations.Units);
        equations.MoveTo(new double[equations.Parameters], buffers);
        return EquationFit.MeanJacobian(equations, buffers) ?? new double[equations.Count * equations.Parameters];
    }

    /// <summary>Overwrites the column.</summary>
    private static double RootMeanSquare(WeightedRows values, int j)
    {
        double scale = Doubles.UnitScale(values.Magnitude(j));
        values.Map(j, scale, 0, values[j]);
        Kernels.Widest.Multiply(values[j], values[j], values[j]);
        return Math.Sqrt(values.Mean(j)) / scale;
    }
}
