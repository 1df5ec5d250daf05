namespace EmpiricalLikelihood.Tests.Support;

/// <summary>Progress that is kept, and acted on, as it is reported.</summary>
internal sealed class Recorder(Action onReport = null) : List<double>, IProgress<double>
{
    public void Report(double value)
    {
        Add(value);
        onReport?.Invoke();
    }
}
