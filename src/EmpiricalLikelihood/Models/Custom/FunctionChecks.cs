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

    /// <summary>An indicator jumps in many rows, so this many are enough to find it.</summary>
    private const int MaxRows = 2000;

    /// <summary>Multiples of the golden ratio spread evenly, and fall in step with no pattern in the rows' order.</summary>
    private const double GoldenRatio = 1.618033988749895;

    /// <summary>Refuses a value that is a step function of a parameter, within a unit of the origin.</summary>
    public static void RefuseIndicators(UserEquations equations)
    {
        // Nobody asked about the points that this tries, so the caller's function is entitled to throw there.
        equations = (UserEquations)equations.Exploring();
        if (equations.Units.Count is > MaxRows and int n)
            equations = equations.On([.. Enumerable.Range(0, MaxRows).Select(i => (int)(i * GoldenRatio % 1 * n))]);
        WeightedRows here = equations.Values(),
            changes = new(here, here.Dimension);
        for (int side = 0; side < 2 * equations.Parameters; side++)
        {
            var (k, sign) = (side / 2, side % 2 == 0 ? 1 : -1);
            if (!equations.WriteChanges(here, k, sign, changes))
                continue;
            for (int j = 0; j < here.Dimension; j++)
            {
                int i = Vectors.IndexOfLargest(changes[j]);
                if (Math.Abs(changes[i, j]) > LeastJump * here.Magnitude(j) && FindJump(equations, i, j, k, sign) is { } theta)
                    throw NotSmooth(j, equations.Locate(i, theta));
            }
        }
    }

    /// <summary>Refuses a supplied derivative that is not between the differences on its two sides, which differ at a kink.</summary>
    public static void RefuseWrongJacobian(UserEquations equations)
    {
        WeightedRows here = equations.Values(),
            left = new(here, here.Dimension),
            right = new(here, here.Dimension);
        double[] row = new double[equations.Sample.Rows.Dimension],
            supplied = new double[equations.Count * equations.Parameters];
        for (int k = 0, p = equations.Parameters; k < p; k++)
        {
            if (!WriteDifferences(equations, here, k, -1, left) || !WriteDifferences(equations, here, k, 1, right))
                continue;
            double[] allowed = [.. Enumerable.Range(0, equations.Count).Select(j => Allowed(j, equations.Gain[k * p + k]))];
            for (int i = 0; i < here.Count; i++)
            {
                UserEquations.Call(equations.Function.Jacobian!, equations.Units, i, row, equations.Origin, supplied);
                for (int j = 0; j < allowed.Length; j++)
                {
                    var (slope, middle) = (supplied[j * p + k], (left[i, j] + right[i, j]) / 2);
                    if (Math.Abs(slope - middle) > allowed[j] + Math.Abs(right[i, j] - middle))
                        throw WrongDerivative(j, k, equations.Locate(i, equations.Origin), slope, middle);
                }
            }
        }

        double Allowed(int j, double unit) =>
            here.Magnitude(j) == 0
                ? double.PositiveInfinity
                : SlopeShare * right.Magnitude(j) + ValueShare * here.Magnitude(j) / unit;
    }

    /// <summary>Writes the one-sided derivatives of the values in the caller's parameter, if they exist.</summary>
    private static bool WriteDifferences(UserEquations equations, WeightedRows here, int k, int sign, WeightedRows slopes)
    {
        double step = sign * equations.Derivatives.Step,
            run = equations.Origin[k] + step * equations.Gain[k * equations.Parameters + k] - equations.Origin[k];
        if (run == 0 || !equations.WriteChanges(here, k, step, slopes))
            return false;
        for (int j = 0; j < slopes.Dimension; j++)
            slopes.Map(j, 1 / run, 0, slopes[j]);
        return true;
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

    private static ArgumentException NotSmooth(int value, string place) =>
        new(
            Text.Of($"equations is not smooth: value {value} jumps at {place}. ")
                + "Use ForQuantile for a quantile, or else put a smooth step in place of the indicator.",
            "equations"
        );

    private static ArgumentException WrongDerivative(int value, int k, string place, double supplied, double found) =>
        new(
            Text.Of($"jacobian is not the derivative of equations: for value {value} in parameter {k} at {place}, ")
                + $"it returned {Text.Number(supplied)}, but differences give {Text.Number(found)}. Correct it, or leave it out.",
            "jacobian"
        );
}
