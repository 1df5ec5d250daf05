namespace EmpiricalLikelihood.Models;

/// <summary>
/// The generalized method of moments (GMM): damped Gauss–Newton steps that shorten the weighted mean of a caller's values, whose
/// length is the misfit. It needs no hull, so it can start anywhere.
/// </summary>
/// <remarks>Differences cost two passes a parameter, so Broyden's update takes their place for as long as the steps converge fast.</remarks>
internal sealed class GaussNewton(UserEquations equations)
{
    /// <summary>An exponential that starts too high falls by a factor of e a step, so this spans 80 orders of magnitude.</summary>
    private const int MaxSteps = 200;

    /// <summary>Armijo's share of the promised gain, which a step that follows a derivative's rounding error cannot reach.</summary>
    private const double LeastGain = 1e-2;

    /// <summary>If a step can remove no more than this share of the misfit, the rest is for the extra equations.</summary>
    private const double LeastPromise = 1e-4;

    /// <summary>A step that leaves no more than this share of the misfit shows that the equations are nearly linear over it.</summary>
    private const double Contraction = 0.25;

    /// <summary>A misfit below this is rounding error, which neither a shorter step nor a new Jacobian would lessen.</summary>
    private const double Rounding = 1e-13;

    /// <summary>A parameter whose effect is another's but for this share has none of its own that differences can show.</summary>
    private const double LeastOwnEffect = 1e-9;

    /// <summary>A value that has shrunk by this factor may be vanishing in every row, and is magnified no further.</summary>
    private const double LeastShrinkage = 1e-8;

    private ValueSummary values = equations.Summarize(new double[equations.Parameters])!;

    /// <summary>Broyden's estimate of the Jacobian, while it can be trusted.</summary>
    private double[]? secant;

    /// <summary>The basis of φ that the last Jacobian makes white, in which the next one is taken.</summary>
    private double[]? whiteBasis;

    /// <summary>Multiplies a vector by the root of GMM's weight matrix.</summary>
    private delegate double[] Weighting(double[] vector);

    /// <summary>Two-step GMM, from the origin of some equations that have values there.</summary>
    /// <returns>The equations about the end, and whether no step could do better there.</returns>
    public static (UserEquations End, bool HasConverged) From(UserEquations start)
    {
        // Weighting by the values' covariance is best near the solution, but forbids long steps far from it.
        var rough = new GaussNewton(start);
        double[] floors = [.. rough.values.Sizes.Select(size => LeastShrinkage * size)];
        UserEquations near = NaturalUnits.At(start, rough.Run(now => BySize(now.Sizes, floors)).End.Origin)!;

        // A covariance that followed θ would reward values for growing, and so lead off to infinity.
        Weighting weigh = Whitening.Of(near.Values(), out _) is { Coordinates: var white }
            ? vector => white.WhiteDisplacement(vector)
            : BySize(rough.values.Sizes, new double[start.Count]);
        return new GaussNewton(near).Run(_ => weigh);
    }

    private static Weighting BySize(double[] sizes, double[] floors) =>
        vector => [.. vector.Select((value, j) => Math.Max(sizes[j], floors[j]) is > 0 and var size ? value / size : value)];

    private (UserEquations End, bool HasConverged) Run(Func<ValueSummary, Weighting> weighting)
    {
        int steps = 0;
        while (steps < MaxSteps && TryIterate(weighting(values)))
            steps++;
        return (Whitened(), steps < MaxSteps);
    }

    private UserEquations Whitened() =>
        whiteBasis is not null && equations.InBasis(whiteBasis) is var white && Doubles.AreFinite(white.Gain) ? white : equations;

    private bool TryIterate(Weighting weigh)
    {
        if (secant is not null && TryStep(secant, weigh))
            return true;
        if (secant is not null && Vectors.Length(weigh(values.Means)) < Rounding)
            return false;
        (equations, whiteBasis, secant) = (Whitened(), null, null);
        return equations.MeanJacobian() is { } jacobian && TryStep(jacobian, weigh);
    }

    private bool TryStep(double[] jacobian, Weighting weigh)
    {
        double[] mean = values.Means;
        var (step, promise) = LeastSquares(jacobian, weigh(mean), weigh);
        double misfit = Vectors.Length(weigh(mean));
        return promise > Math.Max(Doubles.Epsilon / 2, LeastPromise * misfit)
            && (secant is not null || misfit < Rounding ? TryLength(step, 1) : LineSearch.Backtrack(step, TryLength) > 0);

        bool TryLength(double[] whole, double length)
        {
            double[] change = Array.ConvertAll(whole, part => length * part);
            if (equations.Summarize(change) is not { } next)
                return false;
            double left = Vectors.Length(weigh(next.Means));
            bool isFast = left <= Contraction * misfit;
            if (!isFast && (secant is not null || !(left * left < misfit * misfit - LeastGain * length * promise * promise)))
                return false;
            (equations, values) = (equations.Move(change), next);
            secant = isFast ? Broyden(jacobian, change, [.. next.Means.Zip(mean, (after, before) => after - before)]) : null;
            return true;
        }
    }

    /// <summary>The step, and the length of the misfit's part that it would remove. A parameter with no effect of its own stays put.</summary>
    private (double[] Step, double Promise) LeastSquares(double[] jacobian, double[] residual, Weighting weigh)
    {
        int p = equations.Parameters;
        var effects = new GramSchmidt(equations.Count);
        double[][] columns = Matrices.Columns(jacobian, p);
        int[] active = [.. Enumerable.Range(0, p).Where(k => effects.TryAdd(weigh(columns[k]), LeastOwnEffect))];
        double[] reduced = [.. effects.Basis.Select(axis => -Vectors.Dot(axis, residual))],
            step = new double[p];
        double promise = Vectors.Length(reduced);
        effects.SolveTransposed(reduced);
        for (int k = 0; k < active.Length; k++)
            step[active[k]] = reduced[k];
        if (secant is null && active.Length == p)
            whiteBasis = Triangular.InverseOfTransposed(effects.Lower(), p);
        return (step, promise);
    }

    /// <summary>Makes the least change in a Jacobian by which a step accounts for the rise that it gave.</summary>
    private static double[] Broyden(double[] jacobian, double[] step, double[] rise)
    {
        for (int j = 0; j < rise.Length; j++)
        {
            Span<double> row = jacobian.AsSpan(j * step.Length, step.Length);
            Vectors.AddScaled(step, (rise[j] - Vectors.Dot(row, step)) / Vectors.Dot(step, step), row);
        }
        return jacobian;
    }
}
