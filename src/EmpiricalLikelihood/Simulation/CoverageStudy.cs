using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace EmpiricalLikelihood;

/// <summary>
/// Estimates by simulation how often confidence regions cover a true value. Every method and level sees the same samples.
/// It starts with the original and the extended likelihood at 95%. Immutable.
/// </summary>
public sealed class CoverageStudy
{
    /// <summary>Leaves room for a run's indices in a long.</summary>
    private const double MaxFirstReplicate = 1e18;

    private readonly StudyDesign design;

    private CoverageStudy(StudyDesign design) => this.design = design;

    /// <summary>A study of the mean of a Math.NET distribution.</summary>
    /// <param name="population">
    /// A continuous or discrete distribution. It is copied, and its own random source is not used. One of your own must draw
    /// from its <see cref="IDistribution.RandomSource"/> alone, and draws on one thread at a time.
    /// </param>
    /// <param name="trueValue">The population's mean.</param>
    /// <param name="sampleSize">n, at least 2.</param>
    public static CoverageStudy ForMean(IUnivariateDistribution population, double trueValue, int sampleSize)
    {
        Func<Random, int, double[]> values = Population.Of(population);
        Guard.Between(sampleSize, 2, Guard.MaxValues, nameof(sampleSize));
        return new(ForModel(Draw, [trueValue]).design with { SampleSize = sampleSize });

        Likelihood Draw(Random random) =>
            Likelihood.Mean(InputReader.Read(values(random, sampleSize), nameof(population)), nameof(population), null);
    }

    /// <summary>A study of the mean of any population.</summary>
    /// <param name="population">Draws one row, from the given source alone. It is called from several threads.</param>
    /// <param name="trueValue">The population's mean.</param>
    /// <param name="sampleSize">n, more than the dimension.</param>
    public static CoverageStudy ForMean(Func<Random, double[]> population, double[] trueValue, int sampleSize)
    {
        Guard.NotNull(population, nameof(population));
        int d = Guard.NotNull(trueValue, nameof(trueValue)).Length;
        Guard.Size(Guard.AtLeast(sampleSize, d + 1, nameof(sampleSize)), d, nameof(sampleSize), "A sample would have");
        return new(ForModel(Draw, trueValue).design with { SampleSize = sampleSize });

        Likelihood Draw(Random random)
        {
            var rows = new WeightedRows(sampleSize, d);
            for (int i = 0; i < sampleSize; i++)
            {
                double[] row = population(random) ?? throw new ArgumentException("population returned null.", nameof(population));
                rows.SetRow(i, row.Length == d ? row : throw WrongLength(row.Length));
            }
            return Likelihood.Mean(InputReader.CheckFinite(rows, nameof(population)), nameof(population), null);
        }

        ArgumentException WrongLength(int length) =>
            Failure.Argument(nameof(population), $"population drew a row of length {length}, but trueValue has length {d}.");
    }

    /// <summary>A study of any model or profile.</summary>
    /// <param name="draw">
    /// Draws one whole sample, from the given source alone, and returns its likelihood. It is called from several threads.
    /// </param>
    /// <param name="trueValue">The parameter's value in the population.</param>
    public static CoverageStudy ForModel(Func<Random, Likelihood> draw, double[] trueValue)
    {
        int d = Guard.NotNull(trueValue, nameof(trueValue)).Length;
        if (d == 0)
            throw new ArgumentException("trueValue is empty.", nameof(trueValue));
        Guard.Point(trueValue, d, nameof(trueValue));
        Guard.NotNull(draw, nameof(draw));
        return new(new(draw, [.. trueValue], [LikelihoodMethod.Original(), LikelihoodMethod.Extended()], [0.95]));
    }

    /// <summary>The same study of other methods.</summary>
    /// <param name="methods">At least one method.</param>
    public CoverageStudy WithMethods(params LikelihoodMethod[] methods) =>
        new(design with { Methods = Copy(methods, method => Guard.NotNull(method, nameof(methods)), nameof(methods)) });

    /// <summary>The same study at other confidence levels.</summary>
    /// <param name="levels">At least one level, strictly between 0 and 1.</param>
    public CoverageStudy WithLevels(params double[] levels) =>
        new(design with { Levels = Copy(levels, level => Guard.Level(level, nameof(levels)), nameof(levels)) });

    /// <summary>The same study under another calibration. One seed gives the same samples under every calibration.</summary>
    /// <param name="calibration">The calibration. A bootstrap is seeded afresh for each sample.</param>
    public CoverageStudy With(Calibration calibration) =>
        new(design with { Calibration = Guard.NotNull(calibration, nameof(calibration)) });

    /// <summary>The same study without looking for the ends of intervals and regions, which takes most of the time.</summary>
    public CoverageStudy WithoutLengths() => new(design with { MeasuresLengths = false });

    /// <summary>
    /// Runs the study. A sample depends on the seed and its index alone, so the threads do not change the result.
    /// </summary>
    /// <param name="replicates">The number of samples. Memory does not grow with it.</param>
    /// <param name="seed">Chooses the samples.</param>
    /// <param name="firstReplicate">
    /// The first sample's index. Ranges can be run apart and joined by <see cref="CoverageResult.Add"/>.
    /// </param>
    /// <param name="maxDegreeOfParallelism">The most threads to use; by default, one a processor.</param>
    /// <param name="progress">Is told the share done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the study with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="NonConvergenceException">A solver failed. The message gives the sample's index.</exception>
    public CoverageResult Run(
        int replicates,
        int seed = 0,
        long firstReplicate = 0,
        int? maxDegreeOfParallelism = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        Guard.AtLeast(replicates, 1, nameof(replicates));
        Guard.Between(firstReplicate, 0, MaxFirstReplicate, nameof(firstReplicate));
        var scheduler = new ReplicateScheduler(Guard.Threads(maxDegreeOfParallelism), progress, cancellationToken);

        var parts = new System.Collections.Concurrent.ConcurrentQueue<Tally[]>();
        scheduler.Run(replicates, () =>
        {
            var stream = new RandomStream();
            Tally[] tallies = [.. Enumerable.Range(0, design.Methods.Length * design.Levels.Length).Select(_ => new Tally())];
            parts.Enqueue(tallies);
            return index =>
            {
                try
                {
                    design.RunReplicate(stream.Restart(seed, firstReplicate + index), tallies, cancellationToken);
                }
                catch (NonConvergenceException exception)
                {
                    string message = Text.Of($"In replicate {firstReplicate + index}: {exception.Message}");
                    throw new NonConvergenceException(message, exception);
                }
            };
        });
        return new(design, parts.Aggregate(Tally.Sum), [new(seed, firstReplicate, replicates)]);
    }

    private static T[] Copy<T>(T[] items, Converter<T, T> check, string name) =>
        Guard.NotNull(items, name).Length > 0
            ? Array.ConvertAll(items, check)
            : throw new ArgumentException($"{name} is empty.", name);
}
