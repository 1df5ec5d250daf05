using EmpiricalLikelihood;
using Experiment;

var random = new Random(1);
User[] control = [.. Enumerable.Range(0, 20_000).Select(_ => User.Draw(random, treated: false))];
User[] treated = [.. Enumerable.Range(0, 20_000).Select(_ => User.Draw(random, treated: true))];

Likelihood Arms(Func<User[], Likelihood> metric) => Likelihood.ForIndependentSamples(metric(control), metric(treated));
Likelihood Lift(Likelihood arms) => arms.Profile(m => m[1] / m[0] - 1).WithNames("lift");

var conversion = Arms(users => Likelihood.ForProportion(users.Count(user => user.Revenue > 0), users.Length));
Show($"Lift in conversion, truly {User.Buying - 1:0.00}", Lift(conversion));

var revenue = Arms(users => Likelihood.ForMean(users.Select(user => user.Revenue)));
Show($"Lift in revenue a user, truly {User.Buying - 1:0.00}", Lift(revenue));
Console.WriteLine(Lift(revenue).With(Alternative.Greater).Test(0));

// One user's sessions are not independent, so the metric is a ratio of two means over users.
var clicks = Arms(users =>
    Likelihood.ForMean(users.Select(user => new double[] { user.Clicks, user.Sessions })).Profile(m => m[0] / m[1])
);
Show($"Lift in clicks a session, truly {User.Clicking - 1:0.00}", Lift(clicks));

var latency = Arms(users => Likelihood.ForQuantile(users.Select(user => user.Latency), 0.95));
Show($"Lift in the 95th percentile of latency, truly {User.Slowing - 1:0.00}", Lift(latency));
Show("The most that it rose, in milliseconds", latency.Profile(q => q[1] - q[0]).With(Alternative.Less));

// A covariate from before the experiment takes out noise, and leaves the effect what it was.
User[] all = [.. control, .. treated];
var adjusted = Likelihood.ForLinearRegression(
    all.Select(user => new[] { user.Treated ? 1 : 0, user.EarlierRevenue }),
    all.Select(user => user.Revenue)
);
Show("Change in revenue a user", revenue.Profile(m => m[1] - m[0]));
Show("The same, adjusted for earlier revenue", adjusted.Profile(1));

static void Show(string question, Likelihood likelihood) => Console.WriteLine($"\n{question}\n{likelihood.ConfidenceInterval()}");
