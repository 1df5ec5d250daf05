using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Models;

/// <summary>An exact fit to p rows of a least-squares problem, moved by exchanging one row at a time. Borrowed from the thread.</summary>
internal sealed class ElementalFit : IDisposable
{
    /// <summary>A change below this share of the largest is rounding error.</summary>
    private const double Rounding = 1e-9;

    /// <summary>The simplex method, which this resembles, takes a few exchanges a variable.</summary>
    private const int ExchangesARow = 10;

    private readonly RandomStream stream = new();
    private readonly ReusableRows storage = new();
    private WeightedRows? records,
        columns;
    private int[] chosen = [];
    private double[] fit = [],
        edges = [];
    private int p;

    public ReadOnlySpan<int> Rows => chosen.AsSpan(0, p);

    /// <summary>How far the fit moves, squared, for errors of 1 in the chosen rows.</summary>
    public double Sensitivity => Vectors.Dot(edges.AsSpan(0, p * p), edges);

    private Span<double> Fit => fit.AsSpan(0, p);

    private Span<double> Residuals => columns![0];

    /// <summary>Each row's change along the edge last measured.</summary>
    private Span<double> Changes => columns![1];

    /// <summary>From random rows, looks for a fit φ with gradient · φ beyond a goal.</summary>
    /// <param name="units">The records.</param>
    /// <param name="gradient">The distance's derivative.</param>
    /// <param name="goal">The distance to pass.</param>
    /// <param name="seed">Chooses the first rows.</param>
    /// <param name="farthest">Whether to go as far as exchanges can, or to pass the goal by as little as they can.</param>
    public bool TryPass(WeightedRows units, ReadOnlySpan<double> gradient, double goal, int seed, bool farthest)
    {
        Reset(units, gradient.Length);
        if (!ChooseRows(stream.Restart(1, seed)))
            return false;
        goal += Rounding * Math.Abs(goal);
        for (int exchanges = 0; exchanges < ExchangesARow * p; exchanges++)
        {
            double needed = farthest ? double.PositiveInfinity : goal - Vectors.Dot(gradient, Fit);
            if (needed < 0 || !Exchange(gradient, needed))
                break;
        }
        return Vectors.Dot(gradient, Fit) > goal;
    }

    public void Dispose()
    {
        records = null;
        storage.Release();
        ThreadLocalPool<ElementalFit>.Return(this);
    }

    /// <summary>Moves the fit off chosen row j, by one unit, and keeps it on the others.</summary>
    private Span<double> Edge(int j) => edges.AsSpan(j * p, p);

    private void Reset(WeightedRows units, int coefficients)
    {
        (records, columns, p) = (units, storage.Take(units.Count, 2), coefficients);
        if (chosen.Length < p)
            (chosen, fit, edges) = (new int[p], new double[p], new double[p * p]);
        Fit.Clear();
        for (int j = 0; j < p; j++)
        {
            Edge(j).Clear();
            Edge(j)[j] = 1;
        }
    }

    private bool ChooseRows(Random random)
    {
        int count = records!.Count;
        for (int j = 0; j < p; j++)
        {
            double least = Measure(j);
            int start = random.Next(count),
                i = start;
            while (!(Math.Abs(Changes[i]) > least))
            {
                if ((i = (i + 1) % count) == start)
                    return false;
            }
            Pivot(j, i);
        }
        return true;
    }

    /// <summary>Makes the exchange that gains what is needed by the least margin, or failing that the one that gains most.</summary>
    private bool Exchange(ReadOnlySpan<double> gradient, double needed)
    {
        double best = Rounding * Math.Abs(Vectors.Dot(gradient, Fit));
        var (leaving, entering) = (-1, -1);
        for (int j = 0; j < p; j++)
        {
            double least = Measure(j),
                slope = Vectors.Dot(gradient, Edge(j));
            ReadOnlySpan<double> residuals = Residuals,
                changes = Changes;
            for (int i = 0; i < records!.Count; i++)
            {
                double gain = Math.Abs(changes[i]) > least ? slope * residuals[i] / changes[i] : 0;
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

    /// <summary>Finds every row's residual and its change along an edge. Returns the change below which a row is parallel to it.</summary>
    private double Measure(int edge)
    {
        LinearEquations.Subtract(records!, Fit, Residuals);
        records!.Combine(Edge(edge), 0, Changes);
        return Rounding * columns!.Magnitude(1);
    }

    private void Pivot(int leaving, int entering)
    {
        Span<double> edge = Edge(leaving),
            row = stackalloc double[p];
        Vectors.Scale(edge, 1 / Changes[entering], edge);
        Vectors.AddScaled(edge, Residuals[entering], Fit);
        records!.CopyRow(chosen[leaving] = entering, row);
        for (int j = 0; j < p; j++)
        {
            if (j != leaving)
                Vectors.AddScaled(edge, -Vectors.Dot(row, Edge(j)), Edge(j));
        }
    }
}
