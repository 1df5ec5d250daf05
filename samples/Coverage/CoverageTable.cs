namespace EmpiricalLikelihood.Samples;

/// <summary>The extended likelihood's coverage at 95% for some questions, beside a usual method's on the same samples.</summary>
internal static class CoverageTable
{
    private const int Resamples = 99;

    /// <summary>Prints the table, and says whether every target was met.</summary>
    /// <param name="title">Its heading.</param>
    /// <param name="usual">The usual method's name.</param>
    /// <param name="questions">One a row.</param>
    /// <param name="samples">How many to draw for each.</param>
    /// <param name="coverage">Measures it from a number of samples and a seed, if it is not that of a region.</param>
    public static bool Print(
        string title,
        string usual,
        IEnumerable<Question> questions,
        int samples,
        Func<Question, Calibration, int, int, double>? coverage = null
    )
    {
        Console.WriteLine($"\n## {title}: {samples} samples, {Resamples} replicates\n");
        Console.WriteLine($"| Design | {usual} | EEL | EEL, automatic | Target |\n|---|--:|--:|--:|---|");
        coverage ??= OfRegion;
        bool allMet = true;
        foreach (var (seed, question) in questions.Index())
        {
            int usualCovers = 0;
            double chiSquare = coverage(question with { Draw = DrawAndCount }, Calibration.ChiSquare(), samples, seed),
                automatic = coverage(question, Calibration.Automatic(Resamples), samples, seed);
            bool met = question.Target?.IsMet((double)usualCovers / samples, chiSquare, automatic) ?? true;
            Console.WriteLine(
                $"| {question.Name} | {(double)usualCovers / samples:F3} | {chiSquare:F3} | {automatic:F3} | {question.Target}{(met ? "" : ": missed")} |"
            );
            allMet &= met;

            Trial DrawAndCount(Random random)
            {
                Trial trial = question.Draw(random);
                Interlocked.Add(ref usualCovers, trial.UsualCovers ? 1 : 0);
                return trial;
            }
        }
        return allMet;
    }

    private static double OfRegion(Question question, Calibration calibration, int samples, int seed) =>
        CoverageStudy
            .ForModel(random => question.Draw(random).Likelihood, question.TrueValue)
            .WithMethods(LikelihoodMethod.Extended())
            .With(calibration)
            .WithoutLengths()
            .Run(samples, seed, progress: new ProgressLine(question.Name))
            .Rows[0]
            .Coverage;
}
