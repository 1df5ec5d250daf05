namespace EmpiricalLikelihood.Models;

/// <summary>White coordinates x for some linear functions of a fit's parameters.</summary>
internal sealed class ContrastAxes
{
    /// <summary>A contrast that differs from a combination of the others by less than this share is that combination.</summary>
    private const double LeastOwnShare = 1e-13;

    /// <summary>With dependent equations, a spread below this share of its natural size is the rounding error of none at all.</summary>
    private const double LeastSpread = 1e-9;

    private readonly EquationFit fit;
    private readonly GramSchmidt directions;
    private double[]? rows,
        lifts;

    public ContrastAxes(EquationFit fit, double[][] contrasts)
    {
        (this.fit, directions) = (fit, new(fit.Rank));
        int k = contrasts.Length;
        double[] theta = Matrices.Product(fit.Equations.Gain, fit.Centre),
            scale = new double[k],
            centre = new double[k],
            residue = new double[k];
        Gradients = new double[k][];
        for (int j = 0; j < k; j++)
        {
            double[] gradient = Gradients[j] = Matrices.Product(contrasts[j], fit.Equations.Gain, theta.Length),
                row = Matrices.Product(gradient, fit.Root, gradient.Length);
            double least = LeastSpread * Vectors.Magnitude(gradient);
            bool varies = !fit.HasDependentEquations || Vectors.Magnitude(row) > least * Vectors.Magnitude(fit.Root);
            scale[j] = Doubles.UnitScale(Vectors.Magnitude(varies ? row : gradient));
            centre[j] = Vectors.Dot(contrasts[j], fit.Equations.Origin) * scale[j];
            residue[j] = Vectors.Dot(contrasts[j], theta) * scale[j];
            Vectors.Scale(gradient, scale[j], gradient);
            Vectors.Scale(row, scale[j], row);
            if (!varies || !directions.TryAdd(row, LeastOwnShare))
                FirstWithoutSpread ??= j;
        }
        Coordinates = new(scale, centre, residue, FirstWithoutSpread is null ? directions.Lower() : Matrices.Diagonal(k, 1));
        if (k == 1 && FirstWithoutSpread is null)
            Vectors.Scale(Gradients[0], 1 / directions.Lower()[0], Gradients[0]);
    }

    /// <summary>Only centred, and not white, if some contrast has no spread.</summary>
    public WhiteCoordinates Coordinates { get; }

    /// <summary>A multiple of each contrast's derivative in φ. That of a single contrast is the derivative of its coordinate.</summary>
    public double[][] Gradients { get; }

    /// <summary>The first contrast that, to first order, the weights cannot move apart from those before it.</summary>
    public int? FirstWithoutSpread { get; }

    /// <summary>The first contrast that is a combination of those before it, whatever the data.</summary>
    public int? FirstRedundant
    {
        get
        {
            if (FirstWithoutSpread is null)
                return null;
            var span = new GramSchmidt(fit.Equations.Parameters);
            return Array.FindIndex(Gradients, gradient => !span.TryAdd(gradient, LeastOwnShare)) is var j and >= 0 ? j : null;
        }
    }

    /// <summary>For each coordinate, its unit vector among the fit's own white coordinates.</summary>
    public IReadOnlyList<double[]> Directions => directions.Basis;

    /// <summary>Each coordinate's derivative in φ, one a row.</summary>
    public double[] Rows => rows ??= WhiteGradients();

    /// <summary>For each coordinate, the shortest change in φ that raises it by 1, one a row.</summary>
    public double[] Lifts =>
        lifts ??= FirstWithoutSpread is null
            ? [.. Directions.SelectMany(axis => Matrices.Product(fit.Root, axis))]
            : [.. Rows.Select(part => part / Vectors.Dot(Rows, Rows))];

    /// <summary>Writes the φ nearest the estimate whose x is a distance along a direction.</summary>
    public void WritePhi(ReadOnlySpan<double> direction, double distance, Span<double> phi)
    {
        Matrices.MultiplyTransposed(Lifts, direction, phi);
        Vectors.Scale(phi, distance, phi);
        Vectors.AddScaled(fit.Centre, 1, phi);
    }

    private double[] WhiteGradients()
    {
        double[][] columns = [.. fit.Centre.Select((_, k) => Array.ConvertAll(Gradients, gradient => gradient[k]))];
        if (Gradients.Length > 1)
            Array.ForEach(columns, column => directions.Solve(column));
        return Matrices.FromColumns(columns);
    }
}
