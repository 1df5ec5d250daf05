using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>
/// Damped Gauss–Newton steps that shorten the weighted mean of a caller's values: the generalized method of moments. It needs no
/// hull, so it can start anywhere.
/// </summary>
internal sealed class MomentMatching : IDisposable
{
    /// <summary>An exponential that starts too high falls by a factor of e a step, so this spans 80 orders of magnitude.</summary>
    private const int MaxSteps = 200;

    /// <summary>These cut a step to below its own rounding error.</summary>
    private const int MaxHalvings = 60;

    /// <summary>A step must gain this share of what it promised, which one that follows a derivative's rounding error cannot.</summary>
    private const double LeastGain = 1e-2;

    /// <summary>If a step can remove no more than this share of the misfit, the rest is for the extra equations.</summary>
    private const double LeastPromise = 1e-4;

    /// <summary>Below this misfit a whole step either succeeds or has met rounding error.</summary>
    private const double NearRoot = 1e-8;

    /// <summary>A parameter whose effect is another's but for this share has none of its own that differences can show.</summary>
    private const double LeastOwnEffect = 1e-9;

    /// <summary>A value that has shrunk by this factor may be vanishing in every row, and is magnified no further.</summary>
    private const double LeastShrinkage = 1e-8;

    private readonly EquationBuffers buffers;
    private readonly double[] firstSizes;

    private MomentMatching(UserEquations start)
    {
        (Equations, buffers) = (start, EquationBuffers.Rent(start, start.Units));
        start.Evaluate(new double[start.Parameters], buffers);
        firstSizes = Columns(buffers.Values.Magnitude);
    }

    private UserEquations Equations { get; set; }

    /// <summary>Matches the moments from the origin of some equations, where they have values.</summary>
    /// <returns>The equations about the end, and whether no step could do better there.</returns>
    public static (UserEquations End, bool HasSettled) From(UserEquations start)
    {
        // Weighing by the values' covariance is best near the solution, but forbids long steps far from it.
        UserEquations near;
        using (var rough = new MomentMatching(start))
        {
            rough.Descend(rough.WeighBySize);
            near = NaturalUnits.At(start, rough.Equations.Origin)!;
        }

        // A covariance that followed θ would reward values for growing, and so lead off to infinity.
        using var fine = new MomentMatching(near);
        Func<double[], double[]> weigh = Whitening.Of(fine.buffers.Values, out _) is { } white
            ? vector => white.Coordinates.WhiteDisplacement(vector)
            : fine.WeighBySize();
        bool hasSettled = fine.Descend(() => weigh);
        return (fine.Equations, hasSettled);
    }

    public void Dispose() => buffers.Dispose();

    private double[] Columns(Func<int, double> measure) => [.. Enumerable.Range(0, Equations.Count).Select(measure)];

    private Func<double[], double[]> WeighBySize()
    {
        double[] sizes = Columns(j => Math.Max(buffers.Values.Magnitude(j), LeastShrinkage * firstSizes[j]));
        return vector => [.. vector.Zip(sizes, (value, size) => size > 0 ? value / size : value)];
    }

    private bool Descend(Func<Func<double[], double[]>> weighing)
    {
        for (int iteration = 0; iteration < MaxSteps; iteration++)
        {
            if (!TryStep(weighing()))
                return true;
        }
        return false;
    }

    /// <summary>Steps from the origin, where the buffers are, and takes as the new φ what the step's own Jacobian makes white.</summary>
    private bool TryStep(Func<double[], double[]> weigh)
    {
        int p = Equations.Parameters;
        double[] residual = weigh(Columns(buffers.Values.Mean));
        if (EquationFit.MeanJacobian(Equations, buffers) is not { } jacobian)
            return false;

        // A parameter that has no effect of its own here stays put for this step.
        var effects = new GramSchmidt(Equations.Count);
        int[] active =
        [
            .. Enumerable.Range(0, p).Where(k => effects.TryAdd(weigh(Matrices.Column(jacobian, p, k)), LeastOwnEffect)),
        ];
        double[] reduced = [.. effects.Basis.Select(axis => -Vectors.Dot(axis, residual))],
            lower = effects.Lower(),
            step = new double[p];
        double misfit = Vectors.Length(residual),
            promise = Vectors.Length(reduced);
        if (!(promise > Math.Max(Doubles.Epsilon / 2, LeastPromise * misfit)))
            return false;
        Triangular.SolveTransposed(lower, reduced);
        for (int k = 0; k < active.Length; k++)
            step[active[k]] = reduced[k];
        if (!TryShorten(step, weigh, misfit, promise))
            return false;

        UserEquations white = Equations.Move(step, active.Length == p ? Triangular.InverseOfTransposed(lower, p) : null);
        Equations = Doubles.AreFinite(white.Gain) ? white : Equations.Move(step);
        buffers.Phi.Clear();
        return true;
    }

    /// <summary>Halves the step until it gains enough, and leaves the buffers at its end.</summary>
    private bool TryShorten(double[] step, Func<double[], double[]> weigh, double misfit, double promise)
    {
        double wanted = LeastGain * promise * promise;
        for (int halving = 0; halving < (misfit < NearRoot ? 1 : MaxHalvings); halving++, wanted /= 2)
        {
            if (
                Equations.Evaluate(step, buffers)
                && Math.Pow(Vectors.Length(weigh(Columns(buffers.Values.Mean))), 2) < misfit * misfit - wanted
            )
            {
                return true;
            }
            Vectors.Scale(step, 0.5, step);
        }
        return false;
    }
}
