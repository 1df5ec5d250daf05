namespace EmpiricalLikelihood.Calibrations;

/// <summary>
/// A simulated distribution, kept no lower than one that allows for how few units stand behind the estimate. Resamples of two or three units
/// cannot show what those hide.
/// </summary>
internal sealed class FewUnitsFloor(ReferenceDistribution simulated, StatisticToCalibrate subject) : ReferenceDistribution
{
    private readonly Lazy<ReferenceDistribution?> floor = new(() => Choose(subject), LazyThreadSafetyMode.PublicationOnly);

    public override string? Remark => simulated.Remark;

    public override string? Label => simulated.Label;

    public override bool IsSimulated => simulated.IsSimulated;

    public override int SingularResamples => simulated.SingularResamples;

    public override double PValue(double statistic) => Math.Max(simulated.PValue(statistic), floor.Value?.PValue(statistic) ?? 0);

    public override double CriticalValue(double level) =>
        Math.Max(simulated.CriticalValue(level), floor.Value?.CriticalValue(level) ?? double.NegativeInfinity);

    /// <summary>A quantile's statistic is binomial, and has no standard error to go by.</summary>
    private static ReferenceDistribution? Choose(StatisticToCalibrate subject) =>
        subject.Model.HasUnseenOutcome && subject.Model.FewestUnits < SmallSample.FewUnits ? new NoEvents()
        : SmallSample.HidesFewUnits(subject.Model) && subject.Model.Parts.All(sample => sample.Variation != Variation.Steps)
            ? new Student(subject).For(subject.Side)
        : null;

    /// <summary>The chance of no event is exactly exp(−l/2), which gives Clopper and Pearson's one-sided bound.</summary>
    private sealed class NoEvents : ReferenceDistribution
    {
        public override double PValue(double statistic) => Math.Exp(-Math.Max(0, statistic) / 2);

        public override double CriticalValue(double level) => -2 * Math.Log(1 - level);
    }

    /// <summary>The critical values at which the set first reaches an end of Student's interval for the parameter with the fewest units.</summary>
    private sealed class Student : ReferenceDistribution
    {
        /// <summary>Beyond this t, no p-value matters.</summary>
        private const double MaxT = 1e6;

        private const double Tolerance = 1e-9;

        private readonly StatisticToCalibrate subject;
        private readonly LikelihoodRatio ratio;
        private readonly double degrees;

        /// <summary>The white move that raises that parameter by its standard error, with divisor k − 1.</summary>
        private readonly double[] step;

        public Student(StatisticToCalibrate subject)
        {
            Model model = subject.Model;
            (this.subject, ratio, degrees) = (subject, subject.Method.Bind(model), Math.Max(1, model.FewestUnits - 1));
            double[][] root = model.CovarianceRoot();
            double[] weakest = [.. root[Array.FindIndex(model.Moments, one => one.Units == model.FewestUnits)]];
            Vectors.Normalize(weakest);
            double[] move = Array.ConvertAll(root, row => Math.Sqrt(1 + 1 / degrees) * Vectors.Dot(row, weakest));
            step = model.Coordinates.WhiteDisplacement(move);
        }

        public override double PValue(double statistic)
        {
            if (!(statistic > 0))
                return 1;

            double goal = Math.Log(1 + Math.Min(statistic, double.MaxValue)),
                t = RootFinder.Find(Excess, -Math.Max(goal, Doubles.Epsilon), 1, MaxT, Tolerance, subject.Options.MaxIterations);
            return Tails(t * t).Upper;

            (double, double) Excess(double x) => (Math.Log(1 + StatisticAt(x)) - goal, double.NaN);
        }

        public override double CriticalValue(double level) => StatisticAt(Math.Sqrt(TailProbabilities.Quantile(Tails, level)));

        private (double Lower, double Upper) Tails(double square) => TailProbabilities.F(1, degrees, square / degrees);

        /// <summary>A side on which the statistic cannot be found leaves the other to decide.</summary>
        private double StatisticAt(double t) => Math.Min(Side(t), Side(-t));

        private double Side(double t)
        {
            try
            {
                return ratio.Statistic(subject.Model.Coordinates.Point(step, t), subject.Options);
            }
            catch (Exception failure) when (Failure.IsStall(failure) || Failure.IsAbsence(failure))
            {
                return double.PositiveInfinity;
            }
        }
    }
}
