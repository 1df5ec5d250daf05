namespace EmpiricalLikelihood.Inference;

/// <summary>The results in one row of a table. One whose search fails is NaN, with a remark, so that the others stand.</summary>
/// <param name="procedure">The procedure behind the row.</param>
/// <param name="name">The row's name.</param>
internal sealed class TableRow(Procedure procedure, string name)
{
    private double Estimate => procedure.Estimand.Estimate[0];

    /// <summary>The interval and the test of zero.</summary>
    public SummaryRow Summarize(double level, bool showsTest)
    {
        try
        {
            // Both rest on the calibration, and a simulation that fails should run only once.
            procedure.CriticalValue(level);
        }
        catch (Exception failure) when (Failure.IsStall(failure))
        {
            return new(MissingInterval(level, Estimate, failure), MissingTest([name], failure)) { ShowsTest = showsTest };
        }
        return showsTest ? new(Interval(level), Test([name])) : new(Interval(level), TestAfterTheCall);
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

    /// <summary>Tests that the parameters are all zero. The caller did not choose that value, so a function may well be undefined there.</summary>
    public HypothesisTest Test(string[] names)
    {
        try
        {
            return procedure.Test(new double[names.Length], Array.AsReadOnly(names));
        }
        catch (Exception failure) when (Failure.IsStall(failure) || (failure is ArgumentException && Failure.IsAbsence(failure)))
        {
            return MissingTest(names, failure);
        }
    }

    /// <summary>The call that made the table is over, so its token and its listener no longer apply.</summary>
    private HypothesisTest TestAfterTheCall()
    {
        Choices choices = procedure.Choices with { Options = procedure.Choices.Options.With(CancellationToken.None, null) };
        return new TableRow(new(procedure.Subject, choices, procedure.Reference), name).Test([name]);
    }

    private ConfidenceInterval MissingInterval(double level, double estimate, Exception failure) =>
        new([], level, estimate, name, Explain("interval", failure)) { IsFound = false };

    private HypothesisTest MissingTest(string[] names, Exception failure)
    {
        string hypothesis = procedure.Hypothesis(new double[names.Length], names);
        return new(() => hypothesis, Array.AsReadOnly(names), double.NaN, names.Length, double.NaN, Explain("test", failure));
    }

    private Provenance Explain(string result, Exception failure) =>
        procedure.Label with
        {
            Remarks = [$"The search for the {result} of {name} failed: {Failure.Cause(failure)}"],
        };
}
