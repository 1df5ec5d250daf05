namespace EmpiricalLikelihood.Models;

/// <summary>Damped Newton steps up a generalized linear model's quasi-likelihood, to a root of its equations.</summary>
/// <remarks>Steps are added to each row's η, so a row whose η is tiny beside the others' keeps its digits.</remarks>
internal sealed class GlmAscent : IDisposable
{
    /// <summary>A mean that starts too high falls by a factor of e a step, so this spans 80 orders of magnitude.</summary>
    private const int MaxSteps = 200;

    /// <summary>An ordinary fit has settled by now. A separated one never does, since its steps do not shrink.</summary>
    private const int UsualSteps = 15;

    /// <summary>Below this pivot, a few rows carry so much of the information that the others' would be lost to rounding.</summary>
    private const double GoodPivot = 1e-4;

    /// <summary>Below this pivot, the quasi-likelihood is not clearly concave.</summary>
    private const double LeastPivot = 1e-12;

    /// <summary>A step this small beside η changes only its last digits.</summary>
    private const double Rounding = 1e-14;

    /// <summary>A step this small gains less than the height can show. If the next is no shorter, it was rounding error.</summary>
    private const double NoiseFloor = 1e-7;

    /// <summary>At a root, the mean score is below this share of the scores' spread, even if they have only a few digits.</summary>
    private const double MaxImbalance = 1e-2;

    /// <summary>An ascent that fails after moving some η by this many of the link's units was on its way to infinity.</summary>
    private const double RunOffDistance = 20;

    private const int EtaColumn = 0,
        TrialColumn = 1,
        ChangeColumn = 2,
        HeightColumn = 3,
        ScoreColumn = 4,
        SlopeColumn = 5,
        FrequencyColumn = 6,
        FactorColumn = 7,
        GainColumn = 8,
        SpareColumn = 9;

    private readonly GlmProblem problem;
    private readonly ScratchRows scratch = ScratchRows.Rent();
    private readonly WeightedRows columns;
    private readonly double[] gradient,
        hessian,
        step;
    private double[] coefficients = [];
    private Predictors design;
    private double height;

    public GlmAscent(GlmProblem problem)
    {
        int p = problem.Predictors.Count;
        (this.problem, design) = (problem, problem.Predictors);
        (gradient, hessian, step) = (new double[p], new double[p * p], new double[p]);
        columns = scratch.Take(design.Columns, SpareColumn + 1);
        columns.CopyWeights(columns[FrequencyColumn]);
    }

    private GlmLink Link => problem.Family.Link;

    /// <summary>Climbs from white coefficients. Undefined means that they run off to infinity.</summary>
    public Outcome Climb(double[] start)
    {
        design = problem.Predictors;
        coefficients = design.Coefficients(start);
        design.Columns.Combine(start, 0, columns[EtaColumn]);
        Kernels.Widest.AddScaled(problem.Offset, 1, columns[EtaColumn]);
        if (!Doubles.IsFinite(height = Evaluate(columns[EtaColumn])))
            return Outcome.Stalled;

        double first = columns.Magnitude(EtaColumn);
        Outcome outcome = Iterate();
        bool isFar = columns.Magnitude(EtaColumn) > first + RunOffDistance * Link.Unit(first);
        return outcome == Outcome.Stalled && isFar ? Outcome.Undefined : outcome;
    }

    /// <summary>Where the last ascent ended, if it was solved.</summary>
    public GlmRoot Root() =>
        new(coefficients, columns[EtaColumn].ToArray(), design, height, problem.IsFittedExactlyBy(columns[EtaColumn]));

    public void Dispose() => scratch.Dispose();

    private Outcome Iterate()
    {
        double lastSize = double.PositiveInfinity;
        for (int iteration = 0; iteration < MaxSteps; iteration++)
        {
            if ((iteration == UsualSteps && problem.IsSeparated) || !FindStep())
                return Outcome.Undefined;
            double magnitude = columns.Magnitude(EtaColumn),
                size = columns.Magnitude(ChangeColumn) / (magnitude + Link.Unit(magnitude));
            bool isSettled = size <= Rounding || (size <= NoiseFloor && size > lastSize / 2);
            if (isSettled && IsRoot())
                return IsOnPlateau(magnitude + Link.Unit(magnitude)) ? Outcome.Undefined : Outcome.Solved;
            if (!Advance(onTrust: size <= NoiseFloor))
                break;
            lastSize = size;
        }
        return Outcome.Stalled;
    }

    private bool IsRoot()
    {
        double squares = Kernels.Widest.Dot(columns[GainColumn], columns[ScoreColumn]);
        return Vectors.Dot(gradient, gradient) <= MaxImbalance * MaxImbalance * squares * columns.Total
            || problem.IsFittedExactlyBy(columns[EtaColumn]);
    }

    /// <summary>On the way to a supremum at infinity, the steps also stop once the slope is lost in the scores' rounding error.</summary>
    private bool IsOnPlateau(double scale)
    {
        Span<double> terms = columns[SpareColumn];
        for (int k = 0, p = step.Length; k < p; k++)
        {
            Kernels.Widest.Multiply(design.Columns[k], columns[GainColumn], terms);

            // The factor's diagonal holds the reciprocal of each column's own information.
            if (Doubles.Epsilon * columns.Magnitude(SpareColumn) * hessian[k * p + k] > NoiseFloor * scale)
                return true;
        }
        return false;
    }

    /// <summary>Writes each row's quasi-likelihood and its derivatives, and returns their sum; NaN if some η is impossible.</summary>
    private double Evaluate(ReadOnlySpan<double> eta)
    {
        JetColumns jets = new(columns[HeightColumn], columns[ScoreColumn], columns[SlopeColumn], columns[SpareColumn]);
        problem.Family.QuasiLikelihood(problem.Response, eta, columns.Count, jets);
        return Doubles.IsFinite(Kernels.Widest.Sum(jets.First)) ? columns.Sum(jets.Value) : double.NaN;
    }

    /// <summary>Halves the step until the height does not fall by more than its rounding error.</summary>
    private bool Advance(bool onTrust)
    {
        double least = onTrust ? -double.MaxValue : height - Rounding * columns.Total * columns.Magnitude(HeightColumn);
        return LineSearch.Backtrack(least, TryLength) > 0;
    }

    private bool TryLength(double leastHeight, double length)
    {
        columns[EtaColumn].CopyTo(columns[TrialColumn]);
        Kernels.Widest.AddScaled(columns[ChangeColumn], length, columns[TrialColumn]);
        double next = Evaluate(columns[TrialColumn]);
        if (!(next >= leastHeight))
            return false;
        height = next;
        columns[TrialColumn].CopyTo(columns[EtaColumn]);
        Vectors.AddScaled(design.Coefficients(step), length, coefficients);
        return true;
    }

    /// <summary>
    /// Newton's step where the quasi-likelihood is concave, and Fisher scoring's elsewhere. False if the rows that still carry
    /// information no longer determine the coefficients.
    /// </summary>
    private bool FindStep()
    {
        design = problem.Predictors;
        Kernels.Widest.Multiply(columns[FrequencyColumn], columns[ScoreColumn], columns[GainColumn]);
        if (!(Factor(ObservedInformation()) > GoodPivot))
        {
            if (problem.IsSeparated || design.WhiteUnder(PositiveInformation()) is not { } graded)
                return false;
            design = graded;
            if (!(Factor(ObservedInformation()) > LeastPivot) && !(Factor(PositiveInformation()) > 0))
                return false;
        }
        Cholesky.Solve(hessian, gradient, step);
        design.Columns.Combine(step, 0, columns[ChangeColumn]);
        return Doubles.AreFinite(step);
    }

    /// <summary>Finds the gradient, and factors the information matrix of these weights. Returns its least pivot.</summary>
    private double Factor(ReadOnlySpan<double> information)
    {
        Array.Clear(hessian, 0, hessian.Length);
        Array.Clear(gradient, 0, gradient.Length);
        Predictors.AddGram(design.Columns, 0, information, columns[GainColumn], columns[SpareColumn], hessian, gradient);
        return Cholesky.Factor(hessian, step.Length);
    }

    private Span<double> ObservedInformation()
    {
        columns.Map(SlopeColumn, -1, 0, columns[FactorColumn]);
        Kernels.Widest.Multiply(columns[FrequencyColumn], columns[FactorColumn], columns[FactorColumn]);
        return columns[FactorColumn];
    }

    /// <summary>The expected information, unless the observed is never negative.</summary>
    private Span<double> PositiveInformation()
    {
        if (problem.Family.Roots != GlmRoots.Several)
            return ObservedInformation();
        for (int i = 0; i < columns.Count; i++)
            columns[i, FactorColumn] = columns.Weight(i) * problem.Family.Information(columns[i, EtaColumn]);
        return columns[FactorColumn];
    }
}
