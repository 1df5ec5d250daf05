using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;
using Normal = MathNet.Numerics.Distributions.Normal;

namespace EmpiricalLikelihood.Models;

/// <summary>
/// Finds the maximum empirical likelihood estimate of a caller's equations from any start, inside the hull or not.
/// </summary>
/// <remarks>Equations also vanish at infinity and where they degenerate. If the start leads there, ever farther ones are tried.</remarks>
internal static class UserFitter
{
    private const int MaxStarts = 60;

    /// <summary>The standard deviation of the logarithm of a start's factor grows by this each time, and so reaches 5.</summary>
    private const double SpreadAStart = 1.0 / 12;

    /// <summary>Fits the caller's own rows, and checks their functions at the start and at the estimate.</summary>
    public static Result<EquationFit> FitAndCheck(Sample sample, UserFunction function, double[] start)
    {
        CheckCounts(function.Count, start);
        return Equations(sample, function, start)
            .Then(equations =>
            {
                UserEquations natural = NaturalUnits.At(equations, start)!;
                FunctionChecks.RefuseIndicators(natural);
                CheckJacobian(equations, start);
                return Search(natural);
            })
            .Then<EquationFit>(fit =>
            {
                CheckJacobian((UserEquations)fit.Equations, fit.Equations.Origin);
                return fit;
            });
    }

    /// <summary>Fits a resample with functions that have been checked.</summary>
    public static Result<EquationFit> Fit(Sample sample, UserFunction function, double[] start) =>
        Equations(sample, function, start).Then(equations => Search(NaturalUnits.At(equations, start)!));

    private static void CheckCounts(int q, double[] start)
    {
        int p = start.Length;
        if (q >= p && q <= Guard.MaxDimension)
            return;
        throw new ArgumentException(
            Text.Of($"There are {q} equations for the {p} parameters of start; there must be from {p} to {Guard.MaxDimension}."),
            nameof(start)
        );
    }

    private static void CheckJacobian(UserEquations equations, double[] theta)
    {
        if (equations.Function.Jacobian is not null)
            FunctionChecks.RefuseWrongJacobian(NaturalUnits.At(equations, theta)!);
    }

    private static Result<UserEquations> Equations(Sample sample, UserFunction function, double[] start)
    {
        if (sample.Shortage(function.Count, Text.Count(function.Count, "equation"), sample.Rows.Dimension) is { } shortage)
            return Result<UserEquations>.Undefined(shortage);
        var equations = UserEquations.Of(sample, function, start);
        equations.Report(new double[start.Length], value => !Doubles.IsFinite(value));
        return equations;
    }

    private static Result<EquationFit> Search(UserEquations first)
    {
        EstimateSearch search = first.Count == first.Parameters ? new RootSearch(first) : new MinimumSearch(first);
        foreach (UserEquations start in Starts(first))
        {
            search.TryFrom(start);
            if (search.IsFinished)
                break;
        }
        return search.Result();
    }

    /// <summary>The caller's start, the ends of ascents from it, and then random multiples of it; each in natural units.</summary>
    private static IEnumerable<UserEquations> Starts(UserEquations first)
    {
        yield return first;
        first = (UserEquations)first.Exploring();
        if (first.Count == first.Parameters)
        {
            yield return ScoreAscent.From(first, 1);
            yield return ScoreAscent.From(first, -1);
        }

        var stream = new RandomStream();
        for (int attempt = 1; attempt < MaxStarts; attempt++)
        {
            stream.Restart(0, attempt);
            double[] theta = Array.ConvertAll(first.Origin, value => Scatter(value, attempt, stream));
            if (NaturalUnits.At(first, theta) is { } start)
                yield return start;
        }
    }

    private static double Scatter(double value, int attempt, Random random)
    {
        double logFactor = attempt * SpreadAStart * Normal.Sample(random, 0, 1);
        return value == 0 ? Math.Sinh(logFactor) : value * Math.Exp(logFactor);
    }
}
