namespace EmpiricalLikelihood.Inference;

/// <summary>A subject with the caller's choices, on arguments that are already checked.</summary>
internal sealed class Procedure
{
    /// <summary>Stands for a critical value of 0, at which a solver would have nothing to find.</summary>
    private const double LeastLevel = 1e-30;

    /// <summary>The critical value of a 95% interval, within which a one-sided test looks for a pole.</summary>
    private const double UsualLevel = 3.84;

    private readonly LikelihoodRatio ratio;
    private Provenance? provenance;

    /// <param name="subject">What is estimated.</param>
    /// <param name="choices">The method, calibration, alternative and options.</param>
    /// <param name="reference">The distribution to refer to, if it is not the statistic's own.</param>
    public Procedure(Subject subject, Choices choices, ReferenceDistribution? reference = null)
    {
        (Subject, Choices) = (subject, choices);
        ratio = choices.Method.Bind(Estimand);
        var statistic = new StatisticToCalibrate(Model, choices.Method, Options, choices.Side * Estimand.Direction);
        Reference =
            reference is FewUnitsFloor
                ? reference
                : choices.Calibration.Adapt(reference ?? choices.Calibration.Bind(statistic), statistic);
    }

    public Subject Subject { get; }

    public Estimand Estimand => Subject.Estimand;

    public Model Model => Estimand.Model;

    public ParameterSpace Space => Subject.Space;

    public Choices Choices { get; }

    public ReferenceDistribution Reference { get; }

    /// <summary>Asking runs a simulated calibration, whose remark is part of it.</summary>
    public Provenance Provenance =>
        provenance ??= Label with
        {
            Calibration = Reference.Label ?? Choices.Calibration.ToString(),
            Remarks = Array.AsReadOnly(Remarks().OfType<string>().ToArray()),
        };

    /// <summary>The same without the remarks.</summary>
    public Provenance Label =>
        new(Choices.Method.ToString(), Choices.Calibration.ToString(), [])
        {
            Alternative = Choices.Alternative,
            Sampling = Subject.Sampling,
        };

    private LikelihoodRatio LikelihoodRatio => Subject.Fault is null ? ratio : throw Subject.Fault();

    private SolverOptions Options => Choices.Options;

    /// <summary>Shares the reference distribution, which does not depend on the space.</summary>
    public Procedure Within(double[] lower, double[] upper) => new(Subject.Within(lower, upper), Choices, Reference);

    public double Statistic(ReadOnlySpan<double> theta) => Statistic(theta, Options);

    public double StatisticAndGradient(ReadOnlySpan<double> theta, Span<double> gradient)
    {
        var details = StatisticDetails.RentForGradient();
        double statistic = Space.Contains(theta) ? LikelihoodRatio.Statistic(theta, Options, details) : double.PositiveInfinity;
        if (Doubles.IsFinite(statistic) && !details.Gradient.IsEmpty)
            Model.Coordinates.WriteCovector(details.Gradient, gradient);
        else
            gradient.Fill(double.NaN);
        details.Return();
        return statistic;
    }

    public Evaluation Evaluate(double[] theta)
    {
        // The multiplier takes a pass more than the statistic, which must be the same bits however it is asked for.
        var details = new StatisticDetails();
        double statistic = Statistic(theta);
        if (Space.Contains(theta))
            LikelihoodRatio.Statistic(theta, Options, details);
        double[] gradient = details.Gradient.Length == 0 ? [] : Model.Coordinates.Covector(details.Gradient);
        return new(statistic, details, Model.Spread(details.Weights), gradient, details.Preimage ?? [.. theta]);
    }

    public HypothesisTest Test(double[] theta, IReadOnlyList<string> names, string? hypothesis = null)
    {
        CheckSides();
        var findings = new Findings();

        // A one-sided hypothesis that holds the whole space cannot be rejected.
        bool isCertain = Choices.Side > 0 ? theta[0] > Space.Upper[0] : Choices.Side < 0 && theta[0] < Space.Lower[0];
        double statistic = isCertain ? 0 : Statistic(theta, Options.With(findings)),
            p = isCertain ? 1
            : Space.Contains(theta) ? Reference.PValue(Signed(statistic, theta))
            : 0;
        if (Choices.Side != 0 && Model.MayHavePole)
            findings.Doubts |= PoleAt(UsualLevel);
        double[] point = [.. theta];
        return new(() => hypothesis ?? Hypothesis(point, names), names, statistic, Model.Dimension, p, Provenance.With(findings));
    }

    /// <summary>The null hypothesis in words.</summary>
    public string Hypothesis(double[] theta, IReadOnlyList<string> names)
    {
        string relation =
            Choices.Side == 0 ? "="
            : Choices.Side > 0 ? "<="
            : ">=";
        return $"{Text.Tuple(names)} {relation} {Text.Vector(theta, 12)}";
    }

    public ConfidenceInterval Interval(double level, string name)
    {
        var findings = new Findings();
        double criticalValue = CriticalValue(level);
        ValueRange[] set = Set(criticalValue, findings);
        if (Choices.Side != 0 && Model.MayHavePole)
            findings.Doubts |= PoleAt(Math.Abs(criticalValue));
        return new(set, level, Estimand.ShownEstimate[0], name, Provenance.With(findings));
    }

    public double CriticalValue(double level)
    {
        CheckSides();
        Options.Cancellation.ThrowIfCancellationRequested();
        return Reference.CriticalValue(level);
    }

    /// <summary>What is referred to the critical value: the statistic or, for one side, that with the sign of its evidence.</summary>
    public double Signed(double statistic, ReadOnlySpan<double> theta) =>
        Choices.Side == 0 ? statistic : StatisticToCalibrate.Signed(statistic, Choices.Side, Estimand.Estimate[0] - theta[0]);

    public bool Covers(ReadOnlySpan<double> theta, double criticalValue)
    {
        if (!Space.Contains(theta) || double.IsPositiveInfinity(criticalValue))
            return Space.Contains(theta);
        return Choices.Side == 0
            ? LikelihoodRatio.Covers(theta, criticalValue, Options)
            : Signed(Statistic(theta), theta) <= criticalValue;
    }

    /// <summary>The values of a single parameter that are not rejected, as disjoint ranges in order.</summary>
    public ValueRange[] Set(double criticalValue, Findings? findings = null)
    {
        SolverOptions options = findings is null ? Options : Options.With(findings);
        if (Choices.Side == 0)
            return Space.Range(0).Cut(Accepted(criticalValue, 0, options));

        // Values on the safe side are evidence for the hypothesis. A critical value below 0 rejects even the nearer of those.
        var safe = ValueRange.Between(Estimand.Estimate[0], Choices.Side * double.PositiveInfinity);
        if (criticalValue >= 0)
            return Space.Range(0).Cut(ValueRange.Union([.. Accepted(criticalValue, -Choices.Side, options), safe]));
        ValueRange[] farther = safe.Cut(ValueRange.Complement(Accepted(-criticalValue, Choices.Side, options)));
        return Space.Range(0).Cut(farther.Where(piece => piece.Lower < piece.Upper));
    }

    /// <summary>How far a region of several parameters reaches along a white direction, whatever the space.</summary>
    public double BoundaryDistance(ReadOnlySpan<double> direction, double criticalValue) =>
        double.IsInfinity(criticalValue) ? criticalValue : LikelihoodRatio.BoundaryDistance(direction, criticalValue, Options);

    private string?[] Remarks() =>
        [
            .. Subject.Remarks,
            .. Model.Remarks,
            Choices.Method.Remark(Model),
            SmallSample.RemarkOnUnits(Model, isAutomatic: Reference is FewUnitsFloor),
            Reference.Remark,
        ];

    private double Statistic(ReadOnlySpan<double> theta, SolverOptions options)
    {
        options.Cancellation.ThrowIfCancellationRequested();
        return Space.Contains(theta) ? LikelihoodRatio.Statistic(theta, options) : double.PositiveInfinity;
    }

    private ValueRange[] Accepted(double level, int side, SolverOptions options) =>
        double.IsInfinity(level) ? [ValueRange.Whole] : LikelihoodRatio.Set(Model, level > 0 ? level : LeastLevel, side, options);

    /// <summary>One side takes the estimate's sign for the truth's, which is unsound if the set of both sides passes through infinity.</summary>
    private Doubts PoleAt(double level)
    {
        try
        {
            ValueRange[] set = Space.Range(0).Cut(Accepted(level, 0, Options.With(new Findings())));
            return set is [{ Lower: double.NegativeInfinity }, ..] && double.IsInfinity(set[^1].Upper)
                ? Doubts.Pole
                : Doubts.None;
        }
        catch (Exception failure) when (Failure.MayMeanUndefined(failure))
        {
            // Nobody asked for the other side.
            return Doubts.None;
        }
    }

    private void CheckSides()
    {
        const string Advice = "Use Profile, Summary or Compare, or Alternative.TwoSided.";
        if (Choices.Side != 0 && Model.Dimension > 1)
            throw new NotSupportedException(Text.Of($"One side needs one parameter, and there are {Model.Dimension}. {Advice}"));
    }
}
