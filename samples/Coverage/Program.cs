// The coverage studies behind the manual's tables, printed as Markdown.
// Arguments, both optional: which study (paper, means, models, questions, dependence or all), and a share of the samples for a quicker look.
using System.Globalization;
using EmpiricalLikelihood.Samples;

string study = args.Length > 0 ? args[0] : "all";
double share = args.Length > 1 ? double.Parse(args[1], CultureInfo.InvariantCulture) : 1;
if (study is not ("paper" or "means" or "models" or "questions" or "dependence" or "all"))
{
    Console.Error.WriteLine($"There is no study called {study}. Choose paper, means, models, questions, dependence or all.");
    return 2;
}

bool met = true;
if (study is "paper" or "all")
{
    MeanResult[] results = MeanStudy.Print("The paper's 33 settings", Setting.All, Samples(4000));
    CoveragePicture.Save(results, Path.Combine("artifacts", "coverage"));
    met = share < 1 || MeanStudy.MeetsTargets(results);
}
if (study is "means" or "all")
    MeanStudy.Print("Other populations and sizes", OtherSettings.Means, Samples(4000));
if (study is "models" or "all")
    ModelStudy.Print(Samples(10_000), Samples(2000));
if (study is "questions" or "all")
    met &= QuestionStudy.Print(Samples) || share < 1;
if (study is "dependence" or "all")
    met &= (SeriesStudy.Print(Samples(2000)) & ClusterStudy.Print(Samples(2000))) || share < 1;
return met ? 0 : 1;

int Samples(int full) => Math.Max(10, (int)(share * full));
