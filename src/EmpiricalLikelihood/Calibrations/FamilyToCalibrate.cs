namespace EmpiricalLikelihood.Calibrations;

/// <summary>Some contrasts of one likelihood's parameters, whose statistics are all referred to the largest of them.</summary>
/// <param name="Whole">What the contrasts are of.</param>
/// <param name="Space">Its known space.</param>
/// <param name="Contrasts">One a row.</param>
/// <param name="Members">Each contrast's own estimand.</param>
/// <param name="Method">The method.</param>
/// <param name="Options">The solvers' options.</param>
/// <param name="Side">As for a <see cref="StatisticToCalibrate"/>.</param>
internal sealed record FamilyToCalibrate(
    Estimand Whole,
    ParameterSpace Space,
    double[][] Contrasts,
    Estimand[] Members,
    LikelihoodMethod Method,
    SolverOptions Options,
    int Side
)
{
    /// <summary>The member that rests on the fewest rows an equation.</summary>
    public Model Weakest =>
        Members.Select(member => member.Model).OrderBy(model => model.Support.Rows / model.Support.Equations).First();

    public StatisticToCalibrate StatisticOf(Model member) => new(member, Method, Options, Side);

    /// <summary>The large-sample distribution of the largest statistic.</summary>
    public LargestNormal Limit()
    {
        double[][] root = Whole.Model.CovarianceRoot();
        double[] matrix = [.. root.SelectMany(row => row)];
        double[][] rows = Array.ConvertAll(Contrasts, contrast => Matrices.Product(contrast, matrix, root.Length));
        return new(rows, isOneSided: Side != 0, Options.Cancellation);
    }

    /// <summary>The largest statistic of a resample at the sample's estimates; NaN if any does not exist.</summary>
    public double LargestOf(Model? resample)
    {
        try
        {
            return Largest(resample);
        }
        catch (Exception exception) when (Failure.IsAbsence(exception))
        {
            return double.NaN;
        }
    }

    /// <summary>Once the likeliest is known, it is quick to show that each of the others is no larger.</summary>
    private double Largest(Model? resample)
    {
        if (Whole.Of(resample) is not { } whole)
            return double.NaN;
        var members = new List<(Estimand Estimand, double[] Truth, double Excess, double Wald)>();
        for (int k = 0; k < Contrasts.Length; k++)
        {
            Estimand? member = whole.Project([Contrasts[k]], Space).IfItExists;
            if (member is not { Model.IsUndetermined: false } || !Method.ExistsFor(member.Model))
                return double.NaN;
            double[] truth = Members[k].Estimate;
            double excess = member.Estimate[0] - truth[0],
                white = member.Model.Coordinates.WhiteDisplacement([excess])[0];
            double wald = StatisticToCalibrate.Signed(member.Model.EffectiveSampleSize * white * white, Side, excess);
            members.Add((member, truth, excess, wald));
        }

        double largest = double.NegativeInfinity;
        foreach (var (member, truth, excess, _) in members.OrderByDescending(member => member.Wald))
        {
            LikelihoodRatio ratio = Method.Bind(member);
            if (largest > 0 && (Side * excess < 0 || double.IsInfinity(largest) || ratio.Covers(truth, largest, Options)))
                continue;
            largest = Math.Max(largest, StatisticToCalibrate.Signed(ratio.Statistic(truth, Options), Side, excess));
        }
        return largest;
    }
}
