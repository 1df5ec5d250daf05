namespace EmpiricalLikelihood.Solvers;

/// <summary>Gathers the doubts of the searches behind one result, and puts them in a user's words.</summary>
internal sealed class Findings
{
    private static readonly SortedList<Doubts, string> Wording = new()
    {
        [Doubts.Unfinished] = "The search did not converge, so the interval may be too short, or the statistic too large.",
        [Doubts.OtherMinimum] =
            "The search found more than one local minimum and used the least. It may have missed another: look for influential rows.",
        [Doubts.Fold] =
            "The search found that the adjusted statistic levels off or falls here, and kept its highest value on the way from the estimate. "
            + "It may have a lower minimum. LikelihoodMethod.Extended() does not level off in this way.",
        [Doubts.OtherRoot] = "The search found another root of the equations. If it has no meaning, exclude it with Within.",
        [Doubts.Pole] =
            "The search passed a pole: a denominator may be 0, so the data do not settle the sign, and a one-sided result is unreliable.",
        [Doubts.Jump] =
            "The search met a jump in the function, and counted the values that it skips as reached. Use a function that is continuous there.",
        [Doubts.Unbounded] =
            "The search found that a sample's own region has no end, so it may have missed values. Use Within to bound it.",
        [Doubts.WeaklyIdentified] =
            "The search ran off towards infinity in a parameter that is weakly identified, so it may have missed values.",
        [Doubts.Undefined] =
            "The search stopped where the function has no value, short of the hypothesis, so the true p-value is smaller.",
    };

    public Doubts Doubts { get; set; }

    public IEnumerable<string> Remarks => Wording.Where(known => (Doubts & known.Key) != 0).Select(known => known.Value);
}
