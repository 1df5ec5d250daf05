// The coverage studies behind the manual's tables, printed as Markdown.
// Arguments, both optional: which study, or all, and a share of the samples for a quicker look.
using System.Globalization;
using EmpiricalLikelihood.Samples;

string name = args.Length > 0 ? args[0] : "all";
double share = args.Length > 1 ? double.Parse(args[1], CultureInfo.InvariantCulture) : 1;

// Each says whether its targets were met.
Dictionary<string, Func<bool>> studies = new()
{
    ["paper"] = () =>
    {
        MeanResult[] results = MeanStudy.Print("The paper's 33 settings", Setting.All, Samples(4000));
        CoveragePicture.Save(results, Path.Combine("artifacts", "coverage"));
        return MeanStudy.MeetsTargets(results);
    },
    ["means"] = () => MeanStudy.Print("Other populations and sizes", OtherSettings.Means, Samples(4000)).Length > 0,
    ["models"] = () =>
    {
        ModelStudy.Print(Samples(10_000), Samples(2000));
        return true;
    },
    ["questions"] = () => QuestionStudy.Print(Samples),
    ["dependence"] = () => SeriesStudy.Print(Samples(2000)) & ClusterStudy.Print(Samples(2000)),
    ["few"] = () => FewUnitsStudy.Print(Samples(2000)),
    ["statistics"] = () => StatisticStudy.Print(Samples(1000)),
    ["survival"] = () => SurvivalStudy.Print(Samples(1000)),
    ["rivals"] = () => RivalStudy.Print(Samples(2000)),
    ["designs"] = () => SurveyStudy.Print(Samples(2000)),
};
if (name != "all" && !studies.ContainsKey(name))
{
    Console.Error.WriteLine($"There is no study called {name}. Choose {string.Join(", ", studies.Keys)} or all.");
    return 2;
}

int missed = studies.Count(study => (name == "all" || name == study.Key) && !study.Value());
return missed == 0 || share < 1 ? 0 : 1;

int Samples(int full) => Math.Max(10, (int)(share * full));
