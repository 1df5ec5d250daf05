namespace EmpiricalLikelihood.Solvers;

/// <summary>Some contrasts of fitted equations, with or without pseudo-observations, as the searches see them. Immutable.</summary>
/// <remarks>The centre is the estimate of φ. Each row of the contrasts is the derivative in φ of a white coordinate x.</remarks>
internal sealed record ProfileProblem(Equations Equations, WeightedRows Units, double[] Centre, double[] Contrasts)
{
    /// <summary>The multiplications that all the other starts of one search may take: about a hundredth of a second, since a table has many.</summary>
    private const double StartBudget = 3e7;

    /// <summary>About the steps that a start takes.</summary>
    private const int StepsAStart = 20;

    private Equations? exploring;

    /// <inheritdoc cref="Equations.Exploring"/>
    public Equations Exploring => exploring ??= Equations.Exploring();

    /// <summary>The length of x.</summary>
    public int Dimension => Contrasts.Length / Centre.Length;

    public bool HasNuisance => Dimension < Centre.Length;

    /// <summary>The statistic at the estimate, from which the profile is measured.</summary>
    public double Baseline { get; init; }

    /// <summary>Whether a search should step in the weights, and not in the parameters.</summary>
    public bool ByWeights { get; init; }

    /// <summary>About how many multiplications a Newton step takes.</summary>
    public double Work => Equations.Work(Units);

    /// <summary>How many other starts a search can afford, if a step takes so much work.</summary>
    public static int AffordableStarts(double work) => (int)(StartBudget / (StepsAStart * work));

    /// <summary>Writes x for some parameters.</summary>
    public void Locate(ReadOnlySpan<double> phi, Span<double> position)
    {
        Span<double> change = stackalloc double[phi.Length];
        phi.CopyTo(change);
        Vectors.AddScaled(Centre, -1, change);
        Matrices.Multiply(Contrasts, change, position);
    }
}
