namespace EmpiricalLikelihood;

/// <summary>
/// An empirical likelihood: tests, confidence intervals and regions for a parameter, with no assumed distribution.
/// A <c>For…</c> method says what is estimated. It starts with the extended likelihood and chi-square calibration.
/// </summary>
/// <remarks>
/// Immutable and thread-safe, with its own copy of the data: at most 250 million values in 1,000 columns.
/// An iteration that does not converge throws <see cref="MathNet.Numerics.NonConvergenceException"/>. In a table it costs
/// only its own interval or test, which is NaN and has a remark.
/// </remarks>
public sealed partial class Likelihood
{
    private readonly Procedure procedure;

    /// <summary>Null unless the parameters are all of a formula's coefficients.</summary>
    private readonly FormulaModel? formula;

    private IReadOnlyList<string>? names;
    private IReadOnlyList<double>? estimate;
    private Likelihood[]? marginals;

    private Likelihood(Procedure procedure, IReadOnlyList<string>? names, FormulaModel? formula = null) =>
        (this.procedure, this.names, this.formula) = (procedure, names, formula);

    /// <summary>The number of parameters.</summary>
    public int Dimension => Model.Dimension;

    /// <summary>The maximum empirical likelihood estimate θ̃, at which the statistic is 0.</summary>
    public IReadOnlyList<double> Estimate => estimate ??= Array.AsReadOnly(procedure.Estimand.ShownEstimate);

    /// <summary>The parameters' names, as summaries and plots show them.</summary>
    public IReadOnlyList<string> Names => names ??= Array.AsReadOnly(Enumerable.Range(0, Dimension).Select(Model.Name).ToArray());

    /// <summary>Which empirical likelihood this is.</summary>
    public LikelihoodMethod Method => Choices.Method;

    /// <summary>Which distribution the statistic is referred to.</summary>
    public Calibration Calibration => Choices.Calibration;

    /// <summary>Which side counts against a value.</summary>
    public Alternative Alternative => Choices.Alternative;

    /// <summary>
    /// The n in the methods' corrections and the calibrations. For one sample it is the rows or clusters less any strata, or the rows over the block length.
    /// For several it is Welch's,
    /// which counts each by its share in the variance of what is estimated.
    /// </summary>
    public double EffectiveSampleSize => Model.EffectiveSampleSize;

    internal SolverOptions Options => Choices.Options;

    internal Model Model => procedure.Model;

    private Choices Choices => procedure.Choices;

    /// <summary>The same parameter and data under another empirical likelihood.</summary>
    /// <param name="method">The likelihood.</param>
    /// <exception cref="NotSupportedException">The method does not exist for this model or this sample.</exception>
    public Likelihood With(LikelihoodMethod method) => Change(Choices with { Method = Guard.NotNull(method, nameof(method)) });

    /// <summary>The same statistic, referred to another distribution.</summary>
    /// <param name="calibration">The distribution.</param>
    /// <exception cref="NotSupportedException">The calibration does not exist for this model.</exception>
    public Likelihood With(Calibration calibration) =>
        Change(Choices with { Calibration = Guard.NotNull(calibration, nameof(calibration)) });

    /// <summary>The same likelihood, solved with other options.</summary>
    /// <param name="options">The options.</param>
    public Likelihood With(SolverOptions options) =>
        Change(Guard.NotNull(options, nameof(options)).With(Options.Cancellation, Options.Progress));

    /// <summary>
    /// The same likelihood, whose calls throw <see cref="OperationCanceledException"/> within about a pass over the data once a token
    /// is cancelled. So do those of the likelihoods and regions made from it. Cancelling spoils nothing: give it another token to go on.
    /// </summary>
    /// <param name="cancellationToken">The token, which replaces any earlier one.</param>
    public Likelihood With(CancellationToken cancellationToken) => Change(Options.With(cancellationToken, Options.Progress));

    /// <summary>
    /// The same likelihood, whose tests, intervals, tables, outlines and case influences report their progress. So do those of the
    /// likelihoods made from it. Each call reports one rising share, which ends at 1.
    /// </summary>
    /// <param name="progress">Is told the share done, on any of the call's threads but one at a time. It replaces any earlier one.</param>
    public Likelihood With(IProgress<double> progress) =>
        Change(Options.With(Options.Cancellation, Guard.NotNull(progress, nameof(progress))));

    /// <summary>The same likelihood, with one-sided tests and bounds. They refer the statistic's signed root to the calibration.</summary>
    /// <param name="alternative">Which side counts against a value.</param>
    public Likelihood With(Alternative alternative)
    {
        if (alternative is Alternative.TwoSided or Alternative.Less or Alternative.Greater)
            return Change(Choices with { Alternative = alternative });
        string fault = Text.Of($"alternative is {alternative}, but must be TwoSided, Less or Greater.");
        throw new ArgumentOutOfRangeException(nameof(alternative), fault);
    }

    /// <summary>The same likelihood, whose <see cref="Summary"/> and <see cref="Compare"/> test other values than zero, such as 1 for a ratio.</summary>
    /// <param name="values">One value for all the rows of the table, or one each. A profile keeps them only for parameters that it keeps as they are.</param>
    public Likelihood WithNull(params double[] values)
    {
        Guard.Point(Guard.NotNull(values, nameof(values)), values.Length, nameof(values));
        return values.Length > 0
            ? Change(Choices with { Null = [.. values] })
            : throw new ArgumentException("values is empty.", nameof(values));
    }

    /// <summary>The same likelihood with other names for its parameters.</summary>
    /// <param name="names">One name a parameter, an intercept included.</param>
    public Likelihood WithNames(params string[] names)
    {
        Guard.Length(Guard.NotNull(names, nameof(names)).Length, Dimension, nameof(names));
        if (Array.FindIndex(names, string.IsNullOrWhiteSpace) is var blank and >= 0)
            throw new ArgumentException(Text.Of($"names is blank at index {blank}."), nameof(names));
        return new(procedure, Array.AsReadOnly(names.ToArray()), formula);
    }

    /// <inheritdoc cref="WithNames(string[])"/>
    public Likelihood WithNames(IEnumerable<string> names) => WithNames(Guard.NotNull(names, nameof(names)).ToArray());

    /// <summary>
    /// Narrows the parameter space to a closed box. Outside it the statistic is +∞, and intervals and regions are cut to it.
    /// </summary>
    /// <param name="lower">The least value of each parameter, or −∞.</param>
    /// <param name="upper">The greatest value of each parameter, or +∞.</param>
    public Likelihood Within(double[] lower, double[] upper)
    {
        Guard.Length(Guard.NotNull(lower, nameof(lower)).Length, Dimension, nameof(lower));
        Guard.Length(Guard.NotNull(upper, nameof(upper)).Length, Dimension, nameof(upper));
        for (int j = 0; j < Dimension; j++)
        {
            if (lower[j] <= upper[j] && lower[j] < double.PositiveInfinity && upper[j] > double.NegativeInfinity)
                continue;
            string ends = $"lower = {Text.Number(lower[j], 15)} to upper = {Text.Number(upper[j], 15)}",
                name = double.IsNaN(upper[j]) ? nameof(upper) : nameof(lower);
            throw Failure.Argument(name, $"At index {j}, no value lies from {ends}.");
        }
        return new(procedure.Within([.. lower], [.. upper]), names, formula);
    }

    /// <inheritdoc cref="Within(double[], double[])"/>
    public Likelihood Within(IEnumerable<double> lower, IEnumerable<double> upper) =>
        Within(Guard.NotNull(lower, nameof(lower)).ToArray(), Guard.NotNull(upper, nameof(upper)).ToArray());

    /// <summary>The statistic −2 log R(θ).</summary>
    /// <param name="theta">The value of the parameter.</param>
    public double Statistic(params double[] theta) => Statistic(new ReadOnlySpan<double>(Guard.NotNull(theta, nameof(theta))));

    /// <summary>The statistic −2 log R(θ). Once a thread has warmed up, this allocates nothing, but for a function or several samples.</summary>
    /// <param name="theta">The value of the parameter.</param>
    public double Statistic(params ReadOnlySpan<double> theta)
    {
        Guard.Point(theta, Dimension, nameof(theta));
        return procedure.Statistic(theta);
    }

    /// <inheritdoc cref="Statistic(double[])"/>
    public double Statistic(IEnumerable<double> theta) => Statistic(Guard.NotNull(theta, nameof(theta)).ToArray());

    /// <summary>
    /// The statistic −2 log R(θ) and its gradient from one solve, for samplers and optimisers. Once a thread has warmed up,
    /// this allocates nothing, but for a function or several samples.
    /// </summary>
    /// <param name="theta">The value of the parameter.</param>
    /// <param name="gradient">Receives the statistic's derivative in each parameter, or NaNs where the statistic is +∞.</param>
    /// <returns>
    /// The statistic. The gradient can take a step more of the solver, so this agrees with
    /// <see cref="Statistic(double[])"/> to the tolerance, and not always to the last bit.
    /// </returns>
    public double StatisticAndGradient(ReadOnlySpan<double> theta, Span<double> gradient)
    {
        Guard.Point(theta, Dimension, nameof(theta));
        Guard.Length(gradient.Length, Dimension, nameof(gradient));
        return procedure.StatisticAndGradient(theta, gradient);
    }

    /// <summary>The statistic with its multiplier, weights, gradient, preimage and expansion factor.</summary>
    /// <param name="theta">The value of the parameter.</param>
    public Evaluation Evaluate(params double[] theta) => procedure.Evaluate(Checked(theta));

    /// <inheritdoc cref="Evaluate(double[])"/>
    public Evaluation Evaluate(IEnumerable<double> theta) => Evaluate(Guard.NotNull(theta, nameof(theta)).ToArray());

    /// <summary>Tests that the parameter has a given value.</summary>
    /// <param name="theta">The value under the null hypothesis.</param>
    public HypothesisTest Test(params double[] theta) => Options.Finish(procedure.Test(Checked(theta), Names));

    /// <inheritdoc cref="Test(double[])"/>
    public HypothesisTest Test(IEnumerable<double> theta) => Test(Guard.NotNull(theta, nameof(theta)).ToArray());

    /// <summary>The confidence interval for a single parameter. If the set has gaps, see <see cref="ConfidenceInterval.Pieces"/>.</summary>
    /// <param name="level">The confidence level, strictly between 0 and 1.</param>
    /// <exception cref="NotSupportedException">There is more than one parameter.</exception>
    public ConfidenceInterval ConfidenceInterval(double level = 0.95)
    {
        const string Advice = "Use ConfidenceIntervals, Profile or ConfidenceRegion.";
        return Dimension == 1
            ? Options.Finish(procedure.Interval(Guard.Level(level, nameof(level)), Names[0]))
            : throw new NotSupportedException(Text.Of($"An interval needs one parameter, and there are {Dimension}. {Advice}"));
    }

    /// <summary>One profile interval a parameter. Each has the level on its own, not jointly with the others.</summary>
    /// <param name="level">The confidence level, strictly between 0 and 1.</param>
    public IReadOnlyList<ConfidenceInterval> ConfidenceIntervals(double level = 0.95)
    {
        Guard.Level(level, nameof(level));
        return Array.AsReadOnly(ForEachParameter((row, _) => row.Interval(level)));
    }

    /// <summary>The joint confidence region for all the parameters.</summary>
    /// <param name="level">The confidence level, strictly between 0 and 1.</param>
    public ConfidenceRegion ConfidenceRegion(double level = 0.95) =>
        Options.Finish(new ConfidenceRegion(procedure, Names, Guard.Level(level, nameof(level))));

    /// <summary>Each parameter's estimate, profile interval and test of zero, or of the values of <see cref="WithNull"/>, as a table.</summary>
    /// <param name="level">The confidence level, strictly between 0 and 1.</param>
    public Summary Summary(double level = 0.95)
    {
        Guard.Level(level, nameof(level));
        double[] values = Choices.NullOf(Dimension);
        SummaryRow[] rows = ForEachParameter(
            (row, j) => row.Summarize(level, values[j], showsTest: Choices.Null is not null || procedure.Space.AdmitsZero(j))
        );
        string tests =
            (rows.Any(row => row.ShowsTest) ? $"; each test is of {Choices.DescribeNull()}" : "")
            + (Choices.Null is null && procedure.Estimand.IsFunction ? "; for a ratio, WithNull(1) tests 1" : "");
        return new(rows, $"Empirical likelihood, n = {Text.Number(Model.SampleSize)} ({procedure.Label}){tests}");
    }

    /// <summary>
    /// Tests the equations beyond those that the parameters need. Whatever the method and calibration, this refers the original
    /// statistic at the estimate to chi-square.
    /// </summary>
    /// <exception cref="NotSupportedException">There are no more equations than parameters.</exception>
    public HypothesisTest OveridentificationTest()
    {
        var (statistic, count) = Model.ExtraEquations;
        const string Advice = "Use ForEquations with more equations than parameters.";
        if (count == 0)
            throw new NotSupportedException($"There are no extra equations to test. {Advice}");

        var reference = new ChiSquareReference(count, Model);
        string[] remarks = [.. procedure.Subject.Remarks.Append(reference.Remark).OfType<string>()];
        var provenance = new Provenance("OEL", "chi-square", remarks) { Sampling = procedure.Subject.Sampling };
        return new(() => "the extra equations", [], statistic, count, reference.PValue(statistic), provenance);
    }

    /// <summary>
    /// How many resamples behind a simulated calibration were singular, so that the statistic did not exist on them.
    /// They count as its largest values. Asking runs the simulation if it has not been run.
    /// </summary>
    public int CountSingularResamples() => Options.Finish(procedure.Reference.SingularResamples);

    /// <inheritdoc/>
    public override string ToString() =>
        $"Empirical likelihood: n = {Text.Number(Model.SampleSize)}, estimate {Text.Vector(Estimate)} ({procedure.Label})";

    /// <summary>For one sample of a study, which has the threads.</summary>
    internal Likelihood ForReplicate(LikelihoodMethod method, Calibration calibration) =>
        Change(new Choices(method, calibration, Alternative, Options.OnOneThread()));

    internal static Likelihood Of(SampleModel model, ParameterSpace? space = null) =>
        Of(space is null ? Subject.Of(model) : Subject.Of(model, space));

    private static Likelihood Of(Subject subject, string[]? names = null) =>
        new(new(subject, Choices.Default), names is null ? null : Array.AsReadOnly(names));

    private Likelihood Change(Choices choices) => new(new(procedure.Subject, choices), names, formula);

    private Likelihood Change(SolverOptions options) => Change(Choices with { Options = options });

    /// <summary>Asks a question of each parameter's profile, which is given with its index.</summary>
    private T[] ForEachParameter<T>(Func<TableRow, int, T> ask)
    {
        if (Dimension == 1)
            return [Options.Finish(Ask(this, 0))];
        if (!procedure.Reference.IsSimulated)
            return RowScheduler.Run(Model, Dimension, Options, (j, own) => Ask(Project([Vectors.Axis(Dimension, j)], own), j));

        // Each simulation has all the threads in its turn. Only here are the profiles kept, since a mean's hold a copy of its data.
        Likelihood[] profiles = marginals ?? [.. Enumerable.Range(0, Dimension).Select(InTurn)];
        profiles = Interlocked.CompareExchange(ref marginals, profiles, null) ?? profiles;
        return [.. profiles.Select((profile, j) => profile.Options.Finish(Ask(profile, j)))];

        T Ask(Likelihood profile, int j) => ask(new(profile.procedure, profile.Names[0]), j);

        Likelihood InTurn(int j)
        {
            Options.Cancellation.ThrowIfCancellationRequested();
            return Project([Vectors.Axis(Dimension, j)], Options.ForStage((double)j / Dimension, (j + 1.0) / Dimension));
        }
    }

    private double[] Checked(double[] theta)
    {
        Guard.Point(Guard.NotNull(theta, nameof(theta)), Dimension, nameof(theta));
        return theta;
    }
}
