namespace EmpiricalLikelihood.Numerics;

/// <summary>Adds up the work of several threads into one rising share. The steps are whole, so the last share is exactly 1.</summary>
internal sealed class ProgressMeter(IProgress<double>? listener, long steps)
{
    private readonly object gate = new();
    private long done;

    /// <summary>Reports under a lock, so that the shares rise; and at most once a percent.</summary>
    public void Advance(int count)
    {
        if (listener is null)
            return;
        lock (gate)
        {
            done += count;
            if (100 * done / steps > 100 * (done - count) / steps)
                listener.Report((double)done / steps);
        }
    }

    /// <summary>The listener for a task that is worth so many steps, and reports its own share from 0 to 1.</summary>
    public IProgress<double> Part(int worth)
    {
        int counted = 0;
        return new ProgressRelay(share =>
        {
            int gain = (int)(share * worth) - counted;
            counted += gain;
            Advance(gain);
        });
    }
}
