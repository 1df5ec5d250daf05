using EmpiricalLikelihood;
using Experiment;

var random = new Random(1);
var users = Dataset.FromRecords(Enumerable.Range(0, 60_000).Select(i => User.Draw(random, i % 3)));
Likelihood Variants(Func<Dataset, Likelihood> metric) => Likelihood.ForGroups(users, "Variant", metric);

Show("revenue a user", Variants(v => Likelihood.ForMean(v.Numbers("Revenue"))));
Show("the 95th percentile of latency", Variants(v => Likelihood.ForQuantile(v.Numbers("Latency"), 0.95)));

// One user's sessions are not independent, so the metric is a ratio of two means over users.
Show(
    "clicks a session",
    Variants(v =>
        Likelihood.ForMean(v.Numbers("Clicks").Zip(v.Numbers("Sessions"), (c, s) => new[] { c, s })).Profile(m => m[0] / m[1])
    )
);

// A covariate from before the experiment takes out noise, and leaves the effect what it was.
Show(
    "revenue, adjusted for earlier revenue",
    Likelihood.ForLinearRegression(users, "Revenue ~ Variant + EarlierRevenue").AveragePredictions("Variant")
);

static void Show(string metric, Likelihood variants) =>
    Console.WriteLine(
        $"\nLift in {metric}\n{variants.Profile(("B", m => m[1] / m[0] - 1), ("C", m => m[2] / m[0] - 1)).Compare(Comparisons.Each())}"
    );
