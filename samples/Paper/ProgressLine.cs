namespace EmpiricalLikelihood.Samples;

/// <summary>Shows the share done on one line of a terminal, and rubs it out at the end.</summary>
internal sealed class ProgressLine(string label) : IProgress<double>
{
    public void Report(double value)
    {
        if (!Console.IsErrorRedirected)
            Console.Error.Write(value < 1 ? $"{label}: {100 * value:F0}%\r" : $"{new string(' ', label.Length + 6)}\r");
    }
}
