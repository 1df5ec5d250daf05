namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// How far the barrier parameter μ of a <see cref="RayPath"/> may change in one step: boldly while steps go well, and less
/// after each overshoot. The constants are tuning. They set the number of passes, and not the answer.
/// </summary>
internal struct BarrierSchedule()
{
    /// <summary>A step that went this share of its way had a μ that was easy to reach, or else one that was fair.</summary>
    private const double EasyStep = 0.9,
        FairStep = 0.5;

    /// <summary>The least factor on μ after an easy step, a fair one and a blocked one. A blocked iterate needs centring.</summary>
    private const double EasyCut = 0.05,
        FairCut = 0.1,
        BlockedCut = 0.5;

    /// <summary>A step multiplies the least y by about the cut, so a deeper one would leave that y few digits.</summary>
    private const double DeepestCut = 1e-6;

    /// <summary>The greatest factor on μ once it has overshot. Each further turn takes a power of it, so that μ cannot cycle.</summary>
    private const double FirstStride = 10,
        StrideDecay = 0.7;

    /// <summary>A full step leaves each w·y off μ by dw·dy. Within this share of μ, the iterate is on the path.</summary>
    private const double PathWidth = 0.5;

    /// <summary>A step may always go this share of the way to y = 0, and more when the cut needs it to.</summary>
    private const double LeastBoundaryShare = 0.995;

    private double stride = double.PositiveInfinity,
        cut = BlockedCut;
    private bool isOnPath,
        isRising;

    /// <summary>How much of the way to y = 0 or w = 0 the next step may go.</summary>
    public readonly double BoundaryShare => Math.Max(LeastBoundaryShare, 1 - cut);

    /// <summary>The μ to aim at next.</summary>
    /// <param name="aimed">The μ that the last step aimed at.</param>
    /// <param name="reached">The iterate's own μ, the mean of w·y.</param>
    /// <param name="factor">The factor on that which would meet the target.</param>
    public double Next(double aimed, double reached, double factor)
    {
        if (isOnPath && factor > 1 != isRising)
            (isRising, stride) = (!isRising, Math.Min(FirstStride, Math.Pow(stride, StrideDecay)));
        double next = reached * Doubles.Clamp(factor, Math.Max(cut, 1 / stride), stride);
        if (isOnPath)
            return next;

        // Off the path, μ may only fall, and only until it first goes too far.
        return double.IsInfinity(stride) && factor < 1 ? Math.Min(aimed, next) : aimed;
    }

    /// <summary>Learns from a step, which went a share <paramref name="length"/> of its way.</summary>
    public void Record(StepRange range, double length, double aimed, double reached)
    {
        isOnPath = length == 1 && range.SlackSize * range.DualSize < PathWidth * aimed / reached;

        // Easy steps deepen the cut superlinearly. That gains up to 2.3× on an EEL statistic outside the hull at 100 × 5.
        cut =
            length > EasyStep ? Doubles.Clamp(cut * Math.Sqrt(cut) / 2, DeepestCut, EasyCut)
            : length > FairStep ? FairCut
            : BlockedCut;
    }
}
