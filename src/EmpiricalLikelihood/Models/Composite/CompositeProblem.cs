namespace EmpiricalLikelihood.Models;

/// <summary>A composite model under one method: each sample's pseudo-observations, and γ of their summed statistic.</summary>
internal sealed record CompositeProblem(CompositeModel Model, PseudoRow[] Extra, Expansion Gamma)
{
    /// <summary>An expansion by this factor is beyond any value that can be meant.</summary>
    private const double MaxFactor = 1e60;

    public Composition Composition => Model.Composition;

    /// <summary>Each sample's statistic.</summary>
    public IReadOnlyList<LikelihoodRatio> Ratios { get; } =
        Array.ConvertAll(Model.Composition.Samples, sample => Extra.Length == 0 ? sample : sample.Augment(Extra));

    /// <summary>Whether the samples have pseudo-observations.</summary>
    public bool IsAugmented => Extra.Length > 0;

    /// <summary>The level beyond which the region grows no more.</summary>
    public double MaxLevel =>
        Gamma.IsConstant ? Composition.Samples.Sum(EdgeLevel) : Math.Min(double.MaxValue, Gamma.Inverse(MaxFactor));

    /// <summary>At this level a sample's parameter is on the edge of its hull, but for rounding: all rows but one weigh e⁻⁴⁰ of what they did.</summary>
    public static double EdgeLevel(SampleModel sample) => 80 * sample.SampleSize;

    /// <summary>Gives a search the samples, in order.</summary>
    public void AddSamples(NewtonSearch search, SolverOptions options)
    {
        for (int j = 0; j < Ratios.Count; j++)
            Ratios[j].Iterate(Composition.Samples[j], search, options);
    }

    /// <summary>A sample's statistic, if it is that of some equations.</summary>
    public EquationRatio? Equations(int sample) => Ratios[sample] as EquationRatio ?? (Ratios[sample] as EquationModel)?.Original;

    /// <summary>A search keeps to the piece of each sample's region that holds its estimate. This says whether there are others.</summary>
    public Doubts OtherPieces(double level) =>
        Ratios
            .SelectMany((_, j) => Equations(j)?.OtherRoots ?? [])
            .Where(root => root.Statistic < level)
            .Aggregate(Doubts.None, (all, root) => all | (root.Doubts == Doubts.None ? Doubts.Unbounded : root.Doubts));

    /// <summary>Writes what lies behind a statistic, from the samples' own details at the white position that has it.</summary>
    public void Explain(double[] position, double level, SolverOptions options, StatisticDetails details)
    {
        var (weights, multipliers, slopes) = (new List<double>(), new List<double>(), new double[position.Length]);
        for (int j = 0; j < Ratios.Count; j++)
        {
            var (sample, own) = (Composition.Samples[j], new StatisticDetails());
            double[] direction = Composition.Part(j, position).ToArray();
            double distance = Vectors.Normalize(direction);
            Ratios[j].StatisticAt(sample, direction, distance, options, own);
            own.Gradient.CopyTo(Composition.Part(j, slopes));
            weights.AddRange(sample.Spread(own.Weights).Select(weight => weight * sample.SampleSize / Model.SampleSize));
            multipliers.AddRange(own.Multiplier);
        }
        details.SetGradient(Model.HasSteps || level == 0 ? new double[Model.Dimension] : LevelGradient(position, level, slopes));
        if (!details.WantsWeights)
            return;
        (details.Weights, details.Multiplier, details.ExpansionFactor) = ([.. weights], [.. multipliers], Gamma.At(level));
        details.Preimage = Gamma.IsOne
            ? null
            : [.. Composition.Quantities.Select((_, k) => Composition.Value(k, Composition.Theta(position, 1)))];
    }

    /// <summary>
    /// At the least sum, the samples' slopes are Aᵀτ, with A the quantities' derivative in x. The statistic's gradient in the quantities is
    /// then τ/(γ + γ′ τᵀA x). A sample that has not left its estimate, as on a bound, says nothing of τ.
    /// </summary>
    private double[] LevelGradient(double[] position, double level, double[] slopes)
    {
        double[] theta = Composition.Theta(position, Gamma.At(level));
        SampleModel[] samples = Composition.Samples;
        bool[] isHeld = [.. samples.SelectMany((sample, j) => Enumerable.Repeat(IsHeld(sample, j), sample.Dimension))];
        var rows = new GramSchmidt(position.Length);
        int[] independent = Indices.Where(Model.Dimension, k => rows.TryAdd(FreeGradient(k), Doubles.Epsilon));
        double[] parts = [.. rows.Basis.Select(axis => Vectors.Dot(axis, slopes))],
            gradient = new double[Model.Dimension],
            white = new double[Model.Dimension];
        rows.SolveTransposed(parts);
        for (int k = 0; k < parts.Length; k++)
            gradient[independent[k]] = parts[k] / (Gamma.At(level) + Gamma.Slope(level) * Vectors.Dot(slopes, position));
        Model.Coordinates.WriteWhiteCovector(gradient, white);
        return white;

        bool IsHeld(SampleModel sample, int j) => sample.Variation != Variation.Smooth && position[Composition.Start(j)] == 0;
        double[] FreeGradient(int k) => [.. Composition.WhiteGradient(k, theta).Select((part, i) => isHeld[i] ? 0 : part)];
    }
}
