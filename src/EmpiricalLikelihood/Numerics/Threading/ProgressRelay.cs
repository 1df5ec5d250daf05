namespace EmpiricalLikelihood.Numerics;

/// <summary>Passes progress on at once. <see cref="Progress{T}"/> would post it, and so lose its order.</summary>
internal sealed class ProgressRelay(Action<double> report) : IProgress<double>
{
    /// <summary>The listener for a stage that takes the whole from one share to another. It ends at exactly the second.</summary>
    public static IProgress<double>? Between(IProgress<double>? whole, double from, double to) =>
        whole is null ? null : new ProgressRelay(share => whole.Report(to - (1 - share) * (to - from)));

    public static IProgress<double>? Both(IProgress<double>? first, IProgress<double>? second) =>
        first is null || second is null ? first ?? second : new ProgressRelay((Action<double>)first.Report + second.Report);

    public void Report(double value) => report(value);
}
