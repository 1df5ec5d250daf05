using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>
/// Starts far out in a least-squares profile. Every weighted fit is an average of exact fits to p rows, so a coefficient's
/// profile is finite just as far as such a fit reaches, often along a spike that no walk from the estimate finds. This
/// looks for those fits by exchanging one row at a time. One thread's workspace.
/// </summary>
internal sealed class ElementalStarts : IFarStarts
{
    private readonly WeightedRows design,
        residuals;
    private readonly RandomStream stream = new();
    private readonly int p;
    private readonly int[] chosen;
    private readonly double[] metric,
        fit,
        row,
        misses,
        reach,
        system,
        sums;

    /// <summary>Row j moves the fit off chosen row j, by one unit, and keeps it on the others.</summary>
    private readonly double[] edges;

    public ElementalStarts(WeightedRows white, WeightedRows residuals, double[] basis)
    {
        (this.residuals, p) = (residuals, white.Dimension);
        double[][] axes = [.. Enumerable.Range(0, p).Select(k => Matrices.Column(basis, p, k))];
        white.Multiply([.. axes.SelectMany(axis => axis)], design = new(white, p));
        metric = [.. axes.SelectMany(a => axes.Select(b => Vectors.Dot(a, b)))];
        (chosen, fit, row, sums, edges, system) = (
            new int[p],
            new double[p],
            new double[p],
            new double[p],
            new double[p * p],
            new double[p * p]
        );
        (misses, reach) = (new double[white.Stride], new double[white.Stride]);
    }

    public int Attempts => (int)Doubles.Clamp(2e5 / design.Count / p / p, 2, 200);

    public bool TryFind(int attempt, int side, double distance, Span<double> nuisance)
    {
        if (!ChooseRows(stream.Restart(1, attempt)))
            return false;
        for (int exchanges = 0; side * fit[0] <= distance; exchanges++)
        {
            if (exchanges == 10 * p || !Exchange(side, distance))
                return false;
        }

        // A little weight on every row puts the fit inside the hull, and enough of it brings the fit back to the distance.
        double least = -60,
            most = 60;
        for (int i = 0; i < 60; i++)
        {
            Blend(Math.Exp((least + most) / 2));
            (least, most) = side * fit[0] > distance ? ((least + most) / 2, most) : (least, (least + most) / 2);
        }
        fit.AsSpan(1).CopyTo(nuisance);
        return Doubles.AreFinite(fit);
    }

    private bool ChooseRows(Random random)
    {
        Array.Clear(fit, 0, p);
        for (int i = 0; i < p * p; i++)
            edges[i] = i % (p + 1) == 0 ? 1 : 0;
        for (int j = 0; j < p; j++)
        {
            double least = Measure(j);
            int start = random.Next(design.Count),
                i = start;
            while (!(Math.Abs(reach[i]) > least))
            {
                if ((i = (i + 1) % design.Count) == start)
                    return false;
            }
            Pivot(j, i);
        }
        return true;
    }

    /// <summary>Makes the exchange that passes the distance by least, or failing that the one that gains most.</summary>
    private bool Exchange(int side, double distance)
    {
        double needed = distance - side * fit[0],
            best = 1e-9 * Math.Abs(fit[0]);
        var (leaving, entering) = (-1, -1);
        for (int j = 0; j < p; j++)
        {
            double least = Measure(j);
            for (int i = 0; i < design.Count; i++)
            {
                double gain = Math.Abs(reach[i]) > least ? side * edges[j * p] * misses[i] / reach[i] : 0;
                if (best > needed && leaving >= 0 ? gain > needed && gain < best : gain > best)
                    (best, leaving, entering) = (gain, j, i);
            }
        }
        if (leaving < 0)
            return false;
        Measure(leaving);
        Pivot(leaving, entering);
        return true;
    }

    /// <summary>
    /// Finds every row's residual and its change along an edge. Returns the change below which a row is parallel to it.
    /// </summary>
    private double Measure(int edge)
    {
        Vectors.Scale(fit, -1, row);
        design.Combine(row, 0, misses);
        Kernels.Widest.AddScaled(residuals[0], 1, misses);
        design.Combine(edges.AsSpan(edge * p, p), 0, reach);
        var (least, greatest) = Kernels.Widest.RangeWithZero(reach);
        return 1e-9 * Math.Max(-least, greatest);
    }

    private void Pivot(int leaving, int entering)
    {
        Span<double> edge = edges.AsSpan(leaving * p, p);
        Vectors.Scale(edge, 1 / reach[entering], edge);
        Vectors.AddScaled(edge, misses[entering], fit);
        design.CopyRow(chosen[leaving] = entering, row);
        for (int j = 0; j < p; j++)
        {
            if (j != leaving)
                Vectors.AddScaled(edge, -Vectors.Dot(row, edges.AsSpan(j * p)), edges.AsSpan(j * p, p));
        }
    }

    /// <summary>The fit with weight 1 on each chosen row and this much spread over all, whose own fit is zero.</summary>
    private void Blend(double weight)
    {
        Vectors.Scale(metric, weight, system);
        Array.Clear(sums, 0, p);
        foreach (int i in chosen)
        {
            design.CopyRow(i, row);
            Vectors.AddScaled(row, residuals[i, 0], sums);
            for (int j = 0; j < p; j++)
                Vectors.AddScaled(row, row[j], system.AsSpan(j * p));
        }
        Cholesky.Factor(system, p);
        Cholesky.Solve(system, sums, fit);
    }
}
