namespace EmpiricalLikelihood.Methods;

/// <summary>l (1 − b/n), the statistic of the region (2.7).</summary>
internal sealed class BartlettMethod(BartlettSource constant) : LikelihoodMethod(constant.Label("BEL"))
{
    internal override LikelihoodRatio Bind(Model model)
    {
        double b = constant.For(model),
            n = model.EffectiveSampleSize;
        if (ExistsFor(model))
            return new Scaled(model, 1 - b / n);
        throw Failure.MarkAbsence(
            new NotSupportedException(
                $"The Bartlett correction does not exist here: b = {Text.Number(b, 3)} is not below n = {Text.Number(n)}. "
                    + "Use the extended method, LikelihoodMethod.Extended(), which needs no constant."
            )
        );
    }

    internal override bool ExistsFor(Model model) => constant.For(model) < model.EffectiveSampleSize;

    internal override LikelihoodMethod ForShareOfRows(double share) =>
        constant.Times(share) is { } b ? new BartlettMethod(b) : this;

    private sealed class Scaled(Model model, double factor) : LikelihoodRatio
    {
        public override double Statistic(ReadOnlySpan<double> theta, SolverOptions options, StatisticDetails? details = null)
        {
            double value = model.Statistic(theta, options, details);
            if (details is not null)
                Vectors.Scale(details.Gradient, factor, details.Gradient);
            return factor * value;
        }

        public override double BoundaryDistance(ReadOnlySpan<double> direction, double level, SolverOptions options) =>
            model.BoundaryDistance(direction, level / factor, options);

        public override ValueRange[] Set(Model owner, double level, int side, SolverOptions options) =>
            model.Set(owner, level / factor, side, options);

        public override bool Covers(ReadOnlySpan<double> theta, double level, SolverOptions options) =>
            model.Covers(theta, level / factor, options);
    }
}
