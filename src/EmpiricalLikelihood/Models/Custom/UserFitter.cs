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
    public static EquationFit FitAndCheck(Sample sample, UserFunction function, double[] start)
    {
        if (function.Count < start.Length || function.Count > Guard.MaxDimension)
            throw WrongCount(function.Count, start.Length, nameof(start));
        UserEquations first = Equations(sample, function, start).Value;
        FunctionChecks.RefuseIndicators(first);
        if (function.Jacobian is not null)
            FunctionChecks.RefuseWrongJacobian(first);
        EquationFit fit = Search(first).Value;
        if (function.Jacobian is not null)
            FunctionChecks.RefuseWrongJacobian(NaturalUnits.At(first, fit.Equations.Origin)!);
        return fit;
    }

    /// <summary>Fits a resample with functions that have been checked.</summary>
    public static Result<EquationFit> Fit(Sample sample, UserFunction function, double[] start) =>
        Equations(sample, function, start).Then(Search);

    private static ArgumentException WrongCount(int q, int p, string name) =>
        new(
            Text.Of($"There are {q} equations for the {p} parameters of start; there must be from {p} to {Guard.MaxDimension}."),
            name
        );

    /// <summary>The equations about the start, in natural units.</summary>
    private static Result<UserEquations> Equations(Sample sample, UserFunction function, double[] start)
    {
        if (sample.Shortage(function.Count, Text.Count(function.Count, "equation"), sample.Rows.Dimension) is { } shortage)
            return Result<UserEquations>.Undefined(shortage);
        var equations = UserEquations.Of(sample, function, start);
        return equations.FindFault(new double[start.Length], value => !Doubles.IsFinite(value)) is { } fault
            ? throw new ArgumentException(fault.Message, fault.Name)
            : NaturalUnits.At(equations, start)!;
    }

    private static Result<EquationFit> Search(UserEquations first)
    {
        var failures = new FailedStarts();
        EquationFit? fit =
            first.Count == first.Parameters
                ? new RootSearch(failures).Run(Starts(first))
                : new MinimumSearch(failures).Run(Starts(first));

        // An estimate that was found by exploring must let the caller's exceptions through again.
        return fit?.Equations is UserEquations found && found.Function != first.Function
            ? EquationFit.Of(found.With(first.Function), fit.Minimum)
            : fit ?? failures.Explain(first);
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
