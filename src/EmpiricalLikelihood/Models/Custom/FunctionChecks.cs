using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Models;

/// <summary>Faults in a caller's functions that a search would only show by failing. The equations are in natural units.</summary>
internal static class FunctionChecks
{
    /// <summary>A jump below this share of the values may be a step of their rounding.</summary>
    private const double LeastJump = 1e-3;

    /// <summary>These bring any two doubles of like size together.</summary>
    private const int MaxBisections = 100;

    /// <summary>A supplied derivative may miss the differences by this share of the largest of them: far more than their error.</summary>
    private const double SlopeShare = 1e-2;

    /// <summary>And, since the differences of a value that hardly changes are all rounding, by this share of the values a unit.</summary>
    private const double ValueShare = 1e-4;

    /// <summary>Refuses a value that is a step function of a parameter, within a unit of the origin.</summary>
    public static void RefuseIndicators(UserEquations equations)
    {
        WeightedRows here = equations.ValuesAlong(0, 0)!;
        for (int side = 0; side < 2 * equations.Parameters; side++)
        {
            if (FindStep(equations, here, side / 2, side % 2 == 0 ? 1 : -1) is { } fault)
                throw fault;
        }
    }

    /// <summary>Refuses a supplied derivative that is not between the differences on its two sides, which differ at a kink.</summary>
    public static void RefuseWrongJacobian(UserEquations equations)
    {
        WeightedRows here = equations.ValuesAlong(0, 0)!;
        for (int k = 0, p = equations.Parameters; k < p; k++)
        {
            if (Differences(equations, here, k, -1) is not { } left || Differences(equations, here, k, 1) is not { } right)
                continue;
            double[] row = new double[equations.Sample.Rows.Dimension],
                supplied = new double[equations.Count * p],
                allowed =

                [
                    .. Enumerable
                        .Range(0, equations.Count)
                        .Select(j =>
                            here.Magnitude(j) == 0
                                ? double.PositiveInfinity
                                : SlopeShare * right.Magnitude(j) + ValueShare * here.Magnitude(j) / equations.Gain[k * p + k]
                        ),
                ];
            for (int i = 0; i < here.Count; i++)
            {
                UserEquations.Call(equations.Function.Jacobian!, equations.Units, i, row, equations.Origin, supplied);
                for (int j = 0; j < allowed.Length; j++)
                {
                    double slope = supplied[j * p + k],
                        middle = (left[i, j] + right[i, j]) / 2;
                    if (Math.Abs(slope - middle) > allowed[j] + Math.Abs(right[i, j] - middle))
                        throw WrongDerivative(equations, i, j, k, slope, middle);
                }
            }
        }
    }

    /// <summary>The one-sided derivatives of the values in the caller's parameter.</summary>
    private static WeightedRows? Differences(UserEquations equations, WeightedRows here, int k, int sign)
    {
        double step = sign * equations.Derivatives.Step,
            run = equations.Origin[k] + step * equations.Gain[k * equations.Parameters + k] - equations.Origin[k];
        WeightedRows? slopes = run == 0 ? null : equations.ValuesAlong(k, step);
        for (int j = 0; j < slopes?.Dimension; j++)
        {
            Kernels.Widest.AddScaled(here[j], -1, slopes[j]);
            slopes.Map(j, 1 / run, 0, slopes[j]);
        }
        return slopes;
    }

    /// <summary>Nobody asked about the points that this tries, so the caller's function is entitled to throw there.</summary>
    private static ArgumentException? FindStep(UserEquations equations, WeightedRows here, int k, int sign)
    {
        try
        {
            WeightedRows? changes = equations.ValuesAlong(k, sign);
            for (int j = 0; j < changes?.Dimension; j++)
            {
                Kernels.Widest.AddScaled(here[j], -1, changes[j]);
                int row = Vectors.IndexOfLargest(changes[j]);
                if (
                    Math.Abs(changes[row, j]) > LeastJump * here.Magnitude(j)
                    && FindJump(equations, row, j, k, sign) is { } theta
                )
                {
                    return NotSmooth(equations.Sample.Place(row), j, theta);
                }
            }
            return null;
        }
        catch (Exception exception) when (Failure.MayMeanUndefined(exception))
        {
            return null;
        }
    }

    /// <summary>Bisects between two unequal values of one row. Returns the θ of the jump, or null as soon as a third value shows.</summary>
    private static double[]? FindJump(UserEquations equations, int unit, int value, int k, double far)
    {
        double[] row = new double[equations.Sample.Rows.Dimension],
            phi = new double[equations.Parameters],
            theta = new double[equations.Parameters],
            g = new double[equations.Count];
        double near = 0,
            before = At(near),
            after = At(far);
        for (int bisection = 0; bisection < MaxBisections; bisection++)
        {
            double middle = (near + far) / 2,
                found = At(middle);
            if (found != before && found != after)
                return null;
            (near, far) = found == before ? (middle, far) : (near, middle);
        }
        return theta;

        double At(double distance)
        {
            phi[k] = distance;
            equations.Theta(phi, theta);
            UserEquations.Call(equations.Function.Values, equations.Units, unit, row, theta, g);
            return g[value];
        }
    }

    private static ArgumentException NotSmooth(int row, int value, double[] theta) =>
        new(
            Text.Of(
                $"equations is not smooth: value {value} at row {row} (counted from 0) jumps at theta = {Text.Vector(theta)}. "
            ) + "Use ForQuantile for a quantile, or else put a smooth step in place of the indicator.",
            "equations"
        );

    private static ArgumentException WrongDerivative(
        UserEquations equations,
        int unit,
        int value,
        int k,
        double supplied,
        double found
    ) =>
        new(
            Text.Of(
                $"jacobian is not the derivative of equations: for value {value} in parameter {k} at row {equations.Sample.Place(unit)} (counted from 0) "
            )
                + $"and theta = {Text.Vector(equations.Origin, UserEquations.ThetaDigits)}, it returned {Text.Number(supplied)}, but differences give {Text.Number(found)}. "
                + "Correct it, or leave it out.",
            "jacobian"
        );
}
