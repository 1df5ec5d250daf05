namespace EmpiricalLikelihood.Models;

/// <summary>
/// The quantities of a composition. Their statistic is the least sum of the samples' own, over the θ that give them their values.
/// See docs/maintainers/search.md.
/// </summary>
internal sealed class CompositeModel : Model
{
    /// <summary>A quantity that differs from a combination of the others by less than this share is that combination.</summary>
    private const double LeastOwnShare = 1e-10;

    private SamplingUnits? units;
    private LikelihoodRatio? original;

    private CompositeModel(Composition composition, Linearization linear, GramSchmidt axes, double effectiveSize)
        : base(CoordinatesOf(linear.Estimate, axes.Lower(), effectiveSize)) =>
        (Composition, Linear, Axes, EffectiveSampleSize) = (composition, linear, axes.Basis, effectiveSize);

    public Composition Composition { get; }

    public Linearization Linear { get; }

    /// <summary>For each white coordinate of the quantities, the unit vector of the samples' that moves it, to first order.</summary>
    public IReadOnlyList<double[]> Axes { get; }

    public override SamplingUnits Units => units ??= SamplingUnits.Join([.. Samples.Select(sample => sample.Units)]);

    public override IReadOnlyList<SampleModel> Parts => Samples;

    public override double SampleSize => Samples.Sum(sample => sample.SampleSize);

    public override double EffectiveSampleSize { get; }

    public override int EquationCount => Samples.Sum(sample => sample.EquationCount);

    public override bool CanAugment => Array.TrueForAll(Samples, sample => sample.CanAugment);

    public override bool IsUndetermined => UndeterminedRatio.TakesEveryValue(this);

    public override bool MayHavePole => !Composition.IsLinear && !IsUndetermined;

    public override IEnumerable<string> Remarks => Samples.SelectMany(sample => sample.Remarks).Distinct();

    public override (double Statistic, int Count) ExtraEquations =>
        (Samples.Sum(sample => sample.ExtraEquations.Statistic), Samples.Sum(sample => sample.ExtraEquations.Count));

    public override bool HasUnseenOutcome => Array.Exists(Samples, sample => sample.HasUnseenOutcome);

    /// <summary>For a resample of a single quantity, the <see cref="Height.Turns"/> from its estimate to that of the sample.</summary>
    public int TurnsToTruth { get; private set; }

    public bool HasSteps => Array.Exists(Samples, sample => sample.Variation == Variation.Steps);

    private SampleModel[] Samples => Composition.Samples;

    private LikelihoodRatio Original => original ??= Expand(Expansion.One);

    public static Result<CompositeModel> Of(Composition composition) =>
        Linearization.Of(composition).Then(linear => Of(composition, linear));

    /// <summary>The statistic with the samples' parameters expanded by a factor γ.</summary>
    public LikelihoodRatio Expand(Expansion gamma) => Bind(new(this, [], gamma));

    public override LikelihoodRatio Augment(PseudoRow[] extra)
    {
        if (extra.Any(row => row.NeedsLength))
        {
            throw new NotSupportedException(
                "The balanced and the modified adjusted likelihoods are not defined for a function or for several samples. Use LikelihoodMethod.Extended() or Adjusted()."
            );
        }
        return Bind(new(this, extra, Expansion.One));
    }

    public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null) =>
        Original.Statistic(theta, options, details);

    public override double BoundaryDistance(ReadOnlySpan<double> direction, double level, SolverOptions options) =>
        Original.BoundaryDistance(direction, level, options);

    public override ValueRange[] Set(Model model, double level, int side, SolverOptions options) =>
        Original.Set(model, level, side, options);

    public override bool Covers(ReadOnlySpan<double> theta, double level, SolverOptions options) =>
        Original.Covers(theta, level, options);

    /// <summary>A ratio whose denominator has changed sign has gone up through +∞, although it is now lower.</summary>
    public override double ExcessOver(double truth) => TurnsToTruth == 0 ? base.ExcessOver(truth) : -TurnsToTruth;

    public override double[][] CovarianceRoot() => Linear.CovarianceRoot(Composition);

    public override double[] ResamplingMasses(SolverOptions options) =>
        [.. Samples.SelectMany(sample => sample.ResamplingMasses(options))];

    public override Func<double[], Model?> CreateRefitter()
    {
        Func<double[], SampleModel?>[] refitters = Array.ConvertAll(Samples, sample => sample.CreateSampleRefitter());
        double[][] parts = Array.ConvertAll(Samples, sample => new double[sample.Units.Count]);
        return frequencies =>
        {
            var resamples = new SampleModel[Samples.Length];
            for (int j = 0, first = 0; j < Samples.Length; first += parts[j++].Length)
            {
                Array.Copy(frequencies, first, parts[j], 0, parts[j].Length);
                if ((refitters[j](parts[j]) ?? Samples[j].Collapse(parts[j])) is not { } resample)
                    return null;
                resamples[j] = resample;
            }
            CompositeModel? model = Of(new(resamples, Composition.Box, Composition.Quantities)).IfItExists;
            if (model is { Dimension: 1, Composition.IsLinear: false })
                model.TurnsToTruth = new PoleCounter(model, 1).At(Linear.Anchor)?.Turns ?? 0;
            return model;
        };
    }

    protected override InfluenceMoments MomentsOf(int parameter)
    {
        double[] row = [.. Linear.Rows[parameter]];
        Vectors.Normalize(row);
        return IsUndetermined
            ? InfluenceMoments.Unknown
            : InfluenceMoments.OfSum([
                .. from j in Enumerable.Range(0, Samples.Length)
                let part = Composition.Part(j, row).ToArray()
                let error = Vectors.Normalize(part)
                where error > 0 && Samples[j].Variation != Variation.None
                select (error * error, part.Length == 1 ? Samples[j].Moments[0] : Samples[j].MomentsAlong(part)),
            ]);
    }

    private static Result<CompositeModel> Of(Composition composition, Linearization linear)
    {
        var axes = new GramSchmidt(composition.Parameters);
        int dependent = Array.FindIndex(NominalRows(composition, linear), row => !axes.TryAdd(row, LeastOwnShare));
        return dependent >= 0
            ? Result<CompositeModel>.Undefined(() =>
                composition.IsLinear
                    ? DependentContrast(dependent)
                    : Failure.Degenerate(
                        Text.Of(
                            $"Function {dependent} (counted from 0) is determined by those before it, as the third ratio of three means is. Leave it out, or profile it alone."
                        ),
                        "functions"
                    )
            )
            : new CompositeModel(composition, linear, axes, EffectiveSizeOf(composition, linear));
    }

    /// <summary>A constant sample has no error, so for the coordinates' sake it is given about that of the others.</summary>
    private static double[][] NominalRows(Composition composition, Linearization linear)
    {
        double[] sizes = [.. composition.Samples.Select((_, j) => linear.Rows.Max(row => Math.Abs(row[composition.Start(j)])))];
        double usual = sizes.Where((_, j) => composition.Samples[j].Variation != Variation.None).DefaultIfEmpty().Max();
        return linear.Weigh(composition, (sample, j) =>
            sample.Variation == Variation.None && usual > 0 && sizes[j] > 0 ? usual / sizes[j] : 1
        );
    }

    /// <summary>With quantiles, or where some quantity has no variance, the samples' total size.</summary>
    private static double EffectiveSizeOf(Composition composition, Linearization linear)
    {
        SampleModel[] samples = composition.Samples;
        var white = new GramSchmidt(composition.Parameters);
        bool hasVariance =
            samples.Length > 1
            && Doubles.AreFinite(linear.Estimate)
            && !Array.Exists(samples, sample => sample.Variation == Variation.Steps)
            && Array.TrueForAll(linear.CovarianceRoot(composition), row => white.TryAdd(row, LeastOwnShare));
        return hasVariance
            ? EffectiveSize.Of(linear.Rows.Length, samples.Select((sample, j) => (sample.EffectiveSampleSize, Products(j))))
            : samples.Sum(sample => sample.EffectiveSampleSize);

        // With B a sample's columns of the white rows, its part is B Bᵀ, whose traces are those of the smaller BᵀB.
        double[] Products(int j)
        {
            var (first, k) = (composition.Start(j), samples[j].Dimension);
            var products = new double[k * k];
            foreach (double[] row in white.Basis)
            {
                for (int i = 0; i < k; i++)
                    Vectors.AddScaled(row.AsSpan(first, k), row[first + i], products.AsSpan(i * k, k));
            }
            return products;
        }
    }

    private static WhiteCoordinates CoordinatesOf(double[] estimate, double[] root, double size)
    {
        int d = estimate.Length;
        var scale = new double[d];
        for (int j = 0; j < d; j++)
        {
            Span<double> row = root.AsSpan(j * d, d);
            scale[j] = Doubles.UnitScale(row[Vectors.IndexOfLargest(row)]);
            Vectors.Scale(row, scale[j] * Math.Sqrt(size), row);
        }
        return new(scale, [.. estimate.Select((value, j) => value * scale[j])], new double[d], root);
    }

    private LikelihoodRatio Bind(CompositeProblem problem) =>
        Dimension > 1 && SeparateRatio.Suits(Composition) ? new SeparateRatio(problem)
        : Samples.OfType<UndeterminedModel>().FirstOrDefault() is { } cause ? new UndeterminedRatio(problem, cause)
        : Dimension == 1 ? new FunctionRatio(problem)
        : new JointRatio(problem);
}
