namespace EmpiricalLikelihood.Inference;

/// <summary>The results in one row of a table. One whose search fails is NaN, with a remark, so that the others stand.</summary>
internal sealed class TableRow(Procedure procedure, string name)
{
    private double Estimate => procedure.Estimand.Estimate[0];

    /// <summary>The interval, and the test of a value.</summary>
    public SummaryRow Summarize(double level, double value, bool showsTest)
    {
        try
        {
            // Both rest on the calibration, and a simulation that fails should run only once.
            procedure.CriticalValue(level);
        }
        catch (Exception failure) when (Failure.IsStall(failure))
        {
            HypothesisTest test = MissingTest([name], [value], failure);
            return new(MissingInterval(level, Estimate, failure), test) { ShowsTest = showsTest };
        }
        return showsTest ? new(Interval(level), Test([name], [value])) : new(Interval(level), TestAfterTheCall);
    }

    public ConfidenceInterval Interval(double level) => Interval(level, Estimate, () => procedure.Interval(level, name));

    /// <summary>The same for an interval that is found in another way, or on another scale.</summary>
    public ConfidenceInterval Interval(double level, double estimate, Func<ConfidenceInterval> find)
    {
        try
        {
            return find();
        }
        catch (Exception failure) when (Failure.IsStall(failure))
        {
            return MissingInterval(level, estimate, failure);
        }
    }

    /// <summary>Tests some values, which are most often zeros. The caller may not have chosen them, so a function may well be undefined there.</summary>
    public HypothesisTest Test(string[] names, double[] values)
    {
        try
        {
            return procedure.Test(values, Array.AsReadOnly(names));
        }
        catch (Exception failure) when (Failure.IsStall(failure) || (failure is ArgumentException && Failure.IsAbsence(failure)))
        {
            return MissingTest(names, values, failure);
        }
    }

    /// <summary>The call that made the table is over, so its token and its listener no longer apply.</summary>
    private HypothesisTest TestAfterTheCall()
    {
        Choices choices = procedure.Choices with { Options = procedure.Choices.Options.With(CancellationToken.None, null) };
        return new TableRow(new(procedure.Subject, choices, procedure.Reference), name).Test([name], [0]);
    }

    private ConfidenceInterval MissingInterval(double level, double estimate, Exception failure) =>
        new([], level, estimate, name, Explain("interval", failure)) { IsFound = false };

    private HypothesisTest MissingTest(string[] names, double[] values, Exception failure)
    {
        string hypothesis = procedure.Hypothesis(values, names);
        return new(() => hypothesis, Array.AsReadOnly(names), double.NaN, names.Length, double.NaN, Explain("test", failure));
    }

    private Provenance Explain(string result, Exception failure) =>
        procedure.Label with
        {
            Remarks = [$"The search for the {result} of {name} failed: {Failure.Cause(failure)}"],
        };
}
