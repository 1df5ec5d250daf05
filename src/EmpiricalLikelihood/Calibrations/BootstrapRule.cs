namespace EmpiricalLikelihood.Calibrations;

/// <summary>A statistic at the estimate, over resamples.</summary>
internal sealed record BootstrapRule(SimulationPlan Plan) : SimulationRule("bootstrap", Plan)
{
    /// <summary>A resample's mean that is nearer zero has too few digits left to give a direction.</summary>
    private const double MinDistance = 1e-6;

    /// <summary>A plain bootstrap would find no error at all in such a sample.</summary>
    private const string UnseenOutcome =
        "A sample has no successes or no failures, and no resample of it can differ. So the automatic rule stands in for the bootstrap.";

    protected override string SingularAdvice =>
        "With the extended likelihood, Calibration.Automatic() keeps the critical value finite.";

    protected override string InfiniteAdvice => SingularAdvice;

    protected override SimulatedStatistics Draw(StatisticToCalibrate subject, SimulationPlan plan) =>
        subject.Model.HasUnseenOutcome ? StandingIn(AutomaticRule.Simulate(subject, plan)) : Simulate(subject, plan);

    protected override SimulatedStatistics Draw(FamilyToCalibrate family, SimulationPlan plan) =>
        family.Whole.Model.HasUnseenOutcome ? StandingIn(AutomaticRule.Simulate(family, plan)) : Simulate(family, plan);

    private static SimulatedStatistics StandingIn(SimulatedStatistics draws) => draws with { Remark = UnseenOutcome };

    /// <summary>The largest of a family's statistics, over resamples.</summary>
    public static SimulatedStatistics Simulate(FamilyToCalibrate family, SimulationPlan plan)
    {
        var resampler = new Resampler(family.Whole.Model, family.Options);
        return plan.Simulate(plan.ResamplingSeed, () =>
        {
            Func<double[], Model?> refit = family.Whole.Model.CreateRefitterToProject();
            var counts = new double[resampler.Masses.Length];
            var indices = new int[resampler.DrawsCounts ? 0 : (int)resampler.Size];
            return (stream, _) =>
            {
                if (resampler.DrawsCounts)
                {
                    resampler.DrawCounts(stream, counts);
                }
                else
                {
                    resampler.Draw(stream, indices);
                    Resampler.Tally(indices, counts);
                }
                return family.LargestOf(refit(counts));
            };
        });
    }

    /// <summary>Any observer is shown each replicate's index and how often it drew each unit, from several threads.</summary>
    public static SimulatedStatistics Simulate(
        StatisticToCalibrate subject,
        SimulationPlan plan,
        Action<int, double[]>? observe = null
    )
    {
        var (model, method, options, _) = subject;
        var resampler = new Resampler(model, options);
        double[] estimate = model.Coordinates.Origin();
        Expansion? expansion = model.MeanRows is null ? null : method.FixedExpansion(resampler.Size);
        return plan.Simulate(plan.ResamplingSeed, () =>
        {
            Func<double[], Model?> refit = model.CreateRefitter();
            var counts = new double[resampler.Masses.Length];
            if (resampler.DrawsCounts)
                return OfDrawnCounts;

            var indices = new int[(int)resampler.Size];
            WeightedRows? rows = expansion is null ? null : new(indices.Length, model.Dimension);
            return OfDrawnUnits;

            double OfDrawnCounts(RandomStream stream, int index)
            {
                resampler.DrawCounts(stream, counts);
                observe?.Invoke(index, counts);
                return subject.StatisticOf(refit(counts), estimate);
            }

            double OfDrawnUnits(RandomStream stream, int index)
            {
                resampler.Draw(stream, indices);
                double? value = rows is null
                    ? null
                    : TryStatisticAtZero(model.MeanRows!.Gather(indices, rows), expansion!.Value, subject);
                if (value is null || observe is not null)
                    Resampler.Tally(indices, counts);
                observe?.Invoke(index, counts);
                return value ?? subject.StatisticOf(refit(counts), estimate);
            }
        });
    }

    /// <summary>Resamples of a mean's white rows, in which normal noise makes up a share of the variance.</summary>
    /// <remarks>Very large frequencies get no noise: it would need a row for every observation, and they have no use for it.</remarks>
    public static SimulatedStatistics SimulateSmoothed(StatisticToCalibrate subject, SimulationPlan plan, double share)
    {
        var (model, method, options, _) = subject;
        var resampler = new Resampler(model, options);
        if (resampler.DrawsCounts)
            return Simulate(subject, plan);
        Expansion? expansion = method.FixedExpansion(resampler.Size);
        return plan.Simulate(plan.ResamplingSeed, () =>
        {
            int n = (int)resampler.Size,
                d = model.Dimension;
            var (indices, rows, noise, zero) = (new int[n], new WeightedRows(n, d), new double[n], new double[d]);
            var storage = new ReusableRows();
            return (stream, _) =>
            {
                resampler.Draw(stream, indices);
                model.MeanRows!.Gather(indices, rows);
                for (int j = 0; j < d; j++)
                {
                    stream.NextNormals(Math.Sqrt(share), noise);
                    rows.Map(j, Math.Sqrt(1 - share), 0, rows[j]);
                    Vectors.AddScaled(noise, 1, rows[j]);
                }
                return (expansion is { } known ? TryStatisticAtZero(rows, known, subject) : null)
                    ?? subject.StatisticOf(MeanModel.TryOf(new(rows, nameof(rows)), storage), zero);
            };
        });
    }

    /// <summary>
    /// The statistic at zero for a resample of white rows. These are white enough for Newton's method as they are, so no model
    /// is built. Null where that is not enough: near the hull's edge, outside it, or for a singular resample.
    /// </summary>
    /// <remarks>This gains 15× on the OEL bootstrap of 50 × 2, and 11× on the EEL one.</remarks>
    private static double? TryStatisticAtZero(WeightedRows rows, Expansion expansion, StatisticToCalibrate subject)
    {
        int d = rows.Dimension;
        Span<double> mean = stackalloc double[d],
            direction = stackalloc double[d];
        for (int j = 0; j < d; j++)
            direction[j] = -(mean[j] = rows.Mean(j));
        double distance = Vectors.Normalize(direction);
        if (distance < MinDistance)
            return null;

        using var solver = DualSolver.Rent();
        DualSolution solution = solver.FindOnRayByNewton(
            new(rows, mean, direction, double.MaxValue),
            RayTarget.Preimage(distance, expansion),
            subject.Options.StoppingRule()
        );
        return solution.Outcome == Outcome.Solved ? StatisticToCalibrate.Signed(solution.Statistic, subject.Side, mean[0]) : null;
    }
}
