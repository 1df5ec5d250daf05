namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// An iterate of estimating equations: masses f ρ, parameters φ with Σ f ρ g(φ) = 0, and a multiplier λ. Newton's step moves all three,
/// and leaves the equations slightly unmet. The subclasses differ in how they meet them again. See docs/maintainers/search.md.
/// </summary>
internal abstract class EquationIterate : SampleIterate
{
    /// <summary>The share of its frequency that just keeps a unit in the fit.</summary>
    private const double LeftOut = 0.02;

    private readonly ReusableRows storage = new();

    /// <summary>R⁻¹J = Qᵀ Lᵀ, by columns. A step moves φ by L⁻ᵀξ.</summary>
    private readonly GramSchmidt effects = new();

    /// <summary>For each coordinate of a step, its change in φ, and in the white multiplier Rᵀλ.</summary>
    private readonly ReusableVector moves = new(),
        images = new();

    protected EquationIterate() => Moments = new(Buffers);

    public override double SampleSize => Problem.Units.Total;

    public override double Work => Problem.Work;

    protected ProfileProblem Problem { get; private set; } = null!;

    protected Equations Equations { get; private set; } = null!;

    protected EquationBuffers Buffers { get; } = new();

    protected ValueMoments Moments { get; }

    protected ReusableVector Multiplier { get; } = new();

    /// <summary>The prepared step: φ where it starts, and its changes in φ and in λ.</summary>
    protected ReusableVector StartPhi { get; } = new();

    protected ReusableVector PhiChange { get; } = new();

    protected ReusableVector MultiplierChange { get; } = new();

    /// <summary>The frequencies, which a start may change, with the masses, their ratios ρ, and two columns to spare.</summary>
    protected WeightedRows Columns { get; private set; } = new();

    protected Span<double> Masses => Columns[0];

    /// <summary>Padded with ones.</summary>
    protected Span<double> Ratios => Columns[1];

    protected Span<double> Frequencies => Columns.Weights.AsSpan(0, Columns.Stride);

    /// <summary>Takes up a problem. In exploring, nobody asked about the points tried, so a caller's function may throw there.</summary>
    public virtual void Pose(ProfileProblem problem, SolverOptions options, bool isExploring)
    {
        (Problem, Equations) = (problem, isExploring ? problem.Exploring : problem.Equations);
        Buffers.Reset(Equations, problem.Units);
        Columns = storage.Take(problem.Units.Count, 4);
        Columns.SetWeights(storage.UnitWeights());
        Position.Reset(problem.Dimension);
    }

    public sealed override bool Restart() => StartAt(Problem.Centre);

    /// <summary>Starts from some parameters, with the true frequencies. Returns false if there is no statistic there.</summary>
    public bool StartAt(ReadOnlySpan<double> phi)
    {
        Problem.Units.CopyWeights(Frequencies);
        Columns.SetWeights(Columns.Weights!);
        Ratios.Fill(1);
        Multiplier.Reset(Equations.Count);
        Begin();
        return Equations.MoveTo(phi, Buffers) && Meet();
    }

    /// <summary>Takes nearly all the frequency from a unit, and from those that share its rows.</summary>
    public bool LeaveOut(int unit)
    {
        for (int count = Columns.Count, reach = Math.Min(Equations.Overlap, count / 2) - 1, k = -reach; k <= reach; k++)
            Frequencies[(unit + k + count) % count] *= LeftOut;
        Columns.SetWeights(Columns.Weights!);
        return Meet();
    }

    /// <summary>Goes back to the true frequencies, and keeps the masses as far as it can.</summary>
    public bool RestoreFrequencies()
    {
        Problem.Units.CopyWeights(Frequencies);
        Columns.SetWeights(Columns.Weights!);
        TakeRatiosFromMasses();
        return Meet();
    }

    public sealed override bool Expand()
    {
        if (!Differentiate() || !Moments.Measure(Equations, Multiplier, Masses, Ratios) || !FindMoves())
            return false;

        int p = Equations.Parameters,
            q = Equations.Count;
        ReadOnlySpan<double> residuals = Moments.ResidualProducts.Slice(0, q);
        Span<double> slope = stackalloc double[p];
        Matrices.MultiplyTransposed(Buffers.Jacobian, Multiplier, slope);
        Vectors.AddScaled(Moments.ResidualProducts.Slice(q), 1, slope);
        Decrement = Math.Max(0, Moments.ResidualSquares - Vectors.Dot(residuals, residuals));
        Gradient.Reset(p);
        Hessian.Reset(p * p);
        Response.Reset(Position.Length * p);
        for (int k = 0; k < p; k++)
        {
            Gradient[k] = Vectors.Dot(moves.Row(k, p), slope) + Vectors.Dot(images.Row(k, q), residuals);
            WriteHessianRow(k);
            for (int j = 0; j < Position.Length; j++)
                Response[j * p + k] = Vectors.Dot(moves.Row(k, p), Problem.Contrasts.AsSpan(j * p));
        }
        return Doubles.AreFinite(Gradient) && Doubles.AreFinite(Hessian);
    }

    public override double Prepare(ReadOnlySpan<double> step, ReadOnlySpan<double> slope, double growth)
    {
        StartPhi.Set(Buffers.Phi);
        Matrices.MultiplyTransposed(moves, step, PhiChange.Reset(Equations.Parameters));
        Matrices.MultiplyTransposed(images, step, MultiplierChange.Reset(Equations.Count));
        Vectors.AddScaled(Moments.ResidualProducts.Slice(0, Equations.Count), 1, MultiplierChange);
        Triangular.SolveTransposed(Moments.Root, MultiplierChange);
        return 1;
    }

    /// <summary>Writes what lies behind the statistic, given the change in φ for each coordinate of the position.</summary>
    public void Explain(double[] lifts, StatisticDetails details)
    {
        Span<double> slope = stackalloc double[Equations.Parameters],
            gradient = stackalloc double[Position.Length];
        Equations.SumWithSlopes(Multiplier, Masses, Buffers, stackalloc double[Equations.Count], slope);
        Matrices.Multiply(lifts, slope, gradient);
        details.SetGradient(gradient, 2);
        if (!details.WantsWeights)
            return;
        details.Multiplier = Equations.StatedMultiplier(Multiplier, Buffers.Phi);
        details.Weights = new double[Columns.Count];
        Vectors.Scale(Masses.Slice(0, Columns.Count), 1 / Columns.Total, details.Weights);
    }

    /// <summary>Lets go of what an idle workspace should not keep alive.</summary>
    public override void Dispose()
    {
        (Problem, Equations) = (null!, null!);
        Buffers.Release();
        Moments.Release();
        storage.Release();
        base.Dispose();
    }

    /// <summary>Forgets any earlier search.</summary>
    protected abstract void Begin();

    /// <summary>Meets the equations again, from where the buffers and the ratios are, and finds the statistic and the position.</summary>
    protected abstract bool Meet();

    /// <summary>Leaves the multiplier, the Jacobian, the curvature and the equations' blocks those of this iterate.</summary>
    protected abstract bool Differentiate();

    /// <summary>Moves the buffers by a share of the prepared step.</summary>
    protected bool MovePhi(double length) => Equations.MoveBy(StartPhi, PhiChange, length, Buffers);

    /// <summary>Turns a gradient in ξ into one in φ.</summary>
    protected void ToPhi(ReadOnlySpan<double> gradient, Span<double> destination)
    {
        for (int k = 0; k < gradient.Length; k++)
            destination[k] = Vectors.Dot(effects.Coordinates(k), gradient);
    }

    protected void TakeRatiosFromMasses()
    {
        for (int i = 0; i < Columns.Count; i++)
            Ratios[i] = Masses[i] / Frequencies[i];
    }

    protected bool Settle(double statistic)
    {
        Statistic = statistic - Problem.Baseline;
        Problem.Locate(Buffers.Phi, Position);
        return Doubles.IsFinite(Statistic) && Doubles.AreFinite(Position);
    }

    /// <summary>The image of a move P is R⁻¹(J − Z) P, where Z is the values' products with the slopes.</summary>
    private bool FindMoves()
    {
        int p = Equations.Parameters,
            q = Equations.Count;
        Span<double> column = stackalloc double[q];
        effects.Reset(q);
        moves.Reset(p * p);
        images.Reset(p * q);
        for (int k = 0; k < p; k++)
        {
            for (int j = 0; j < q; j++)
                column[j] = Buffers.Jacobian[j * p + k];
            Triangular.Solve(Moments.Root, column);
            if (!effects.TryAdd(column, 0))
                return false;

            Span<double> move = moves.Row(k, p).Slice(0, k + 1);
            move[k] = 1;
            effects.SolveTransposed(move);
            effects.Basis[k].CopyTo(images.Row(k, q));
            for (int j = 0; j <= k; j++)
                Vectors.AddScaled(Moments.SlopeProducts(j).Slice(0, q), -move[j], images.Row(k, q));
        }
        return true;
    }

    /// <summary>The Hessian is the images' products plus Pᵀ(C − S) P, where C is the curvature and S the slopes' products.</summary>
    private void WriteHessianRow(int k)
    {
        int p = Equations.Parameters,
            q = Equations.Count;
        Span<double> move = moves.Row(k, p).Slice(0, k + 1),
            image = images.Row(k, q),
            bent = stackalloc double[k + 1];
        for (int j = 0; j <= k; j++)
        {
            ReadOnlySpan<double> products = Moments.SlopeProducts(j).Slice(q);
            bent[j] = Vectors.Dot(move, Buffers.Curvature.Slice(j * p)) - Vectors.Dot(products, move);
            Vectors.AddScaled(products.Slice(0, j), -move[j], bent);
        }
        for (int j = 0; j <= k; j++)
            Hessian[k * p + j] = Hessian[j * p + k] = Vectors.Dot(image, images.Row(j, q)) + Vectors.Dot(bent, moves.Row(j, p));
    }
}
