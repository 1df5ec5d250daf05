using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Starts a long climb in a large sample from the same climb in a weighted subsample. Far out, a few units take much of the weight,
/// and most steps go to finding them. So the subsample holds every unit of great influence. One thread's workspace.
/// </summary>
internal sealed class PilotClimb
{
    /// <summary>Units drawn evenly, for each parameter. As many again are drawn by their influence.</summary>
    private const int UnitsAParameter = 200;

    /// <summary>With fewer units than this many subsamples, the pilot saves less than it costs.</summary>
    private const int LeastSubsamples = 5;

    /// <summary>The climb that follows starts n/subsample from the profile, in the statistic, so the subsample grows with n.</summary>
    private const double LeastShare = 0.02;

    /// <summary>At this error in the distance, the heavy units' ratios are within a few percent.</summary>
    private const double Tolerance = 1e-6;

    private const int MaxSteps = 30;

    /// <summary>At this white distance, a unit whose influence is ten standard deviations has doubled its weight or lost it.</summary>
    private const double FarDistance = 0.1;

    /// <summary>The largest starting ratio of a unit that the pilot has not seen on its own.</summary>
    private const double MaxUnseenRatio = 10;

    private readonly ReusableRows storage = new();
    private readonly List<(int Unit, double Chance)> drawn = [];

    /// <summary>Given a climb at the estimate, sets its ratios. Returns τ for them, or null if they are still 1.</summary>
    public double? Start(WeightClimb climb, EquationFit fit, in RayTarget target)
    {
        WeightPoint point = climb.Point;
        int p = fit.Equations.Parameters;
        if (fit.Units.Count < LeastSubsamples * 2 * UnitsAParameter * p || !IsFar(fit, point, target))
            return null;

        Span<double> gradient = stackalloc double[p];
        point.Gradient.CopyTo(gradient);
        Draw(point, Math.Max(UnitsAParameter * p, (int)(LeastShare * fit.Units.Count)));
        if (point.Pose(fit, Gather(fit.Units), gradient) && point.Refit())
        {
            point.Perturb();
            if (
                climb.Climb(target, new(Tolerance, MaxSteps, Polished: false, Threads: 1)) is
                { IsFound: true, Point.Value: < double.PositiveInfinity }
            )
            {
                return Extend(point, fit, gradient);
            }
        }
        point.Pose(fit, fit.Units, gradient);
        return null;
    }

    public void Release() => storage.Release();

    private static bool IsFar(EquationFit fit, WeightPoint point, in RayTarget target) =>
        !fit.HasDependentEquations && Parabola.DistanceTo(target, fit.Units.Total) > FarDistance && point.Refit();

    /// <summary>Systematic sampling, with chances in proportion to a constant plus the influence's fourth power.</summary>
    private void Draw(WeightPoint point, int count)
    {
        Span<double> squares = point.Influence;
        Kernels.Widest.Multiply(squares, squares, squares);
        double even = count / point.Units.Total,
            byInfluence = count / Kernels.Widest.Dot(squares, squares),
            due = 0.5;
        ReadOnlySpan<double> frequencies = point.Frequencies.Slice(0, point.Units.Count);
        drawn.Clear();
        for (int i = 0; i < frequencies.Length; i++)
        {
            double chance = even * frequencies[i] + byInfluence * squares[i] * squares[i];
            if (chance >= 1)
            {
                drawn.Add((i, 1));
            }
            else if ((due += chance) >= 1)
            {
                drawn.Add((i, chance));
                due--;
            }
        }
    }

    private WeightedRows Gather(WeightedRows units)
    {
        WeightedRows subsample = storage.Take(drawn.Count, units.Dimension);
        double[] frequencies = storage.UnitWeights();
        for (int k = 0; k < drawn.Count; k++)
        {
            frequencies[k] = units.Weight(drawn[k].Unit) / drawn[k].Chance;
            for (int j = 0; j < units.Dimension; j++)
                subsample[k, j] = units[drawn[k].Unit, j];
        }
        subsample.SetWeights(frequencies);
        return subsample;
    }

    /// <summary>Gives every unit the ratio 1/(1 + λ·g) at the pilot's φ and λ, and those that stood for themselves their own.</summary>
    private double? Extend(WeightPoint point, EquationFit fit, ReadOnlySpan<double> gradient)
    {
        Span<double> phi = stackalloc double[gradient.Length],
            multiplier = stackalloc double[gradient.Length],
            found = storage.Take(drawn.Count, 1)[0];
        double halfSlope = point.HalfSlope;
        point.Buffers.Phi.CopyTo(phi);
        Vectors.Scale(point.Adjoint, halfSlope, multiplier);
        point.Ratios.CopyTo(found);
        if (!point.Pose(fit, fit.Units, gradient, phi))
        {
            point.Pose(fit, fit.Units, gradient);
            return null;
        }

        Span<double> ratios = point.Ratios;
        fit.Equations.Tilt(multiplier, point.Buffers, ratios);
        foreach (ref double ratio in ratios)
            ratio = ratio > 1 / MaxUnseenRatio - 1 ? 1 / (1 + ratio) : MaxUnseenRatio;
        for (int k = 0; k < drawn.Count; k++)
        {
            if (drawn[k].Chance == 1)
                ratios[drawn[k].Unit] = found[k];
        }
        return halfSlope;
    }
}
