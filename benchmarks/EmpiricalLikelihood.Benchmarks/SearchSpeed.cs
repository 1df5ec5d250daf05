using System.Reflection;
using System.Runtime.Loader;

namespace EmpiricalLikelihood.Benchmarks;

/// <summary>The time of each <see cref="SearchWorkload"/>, beside that of a released build in the same process.</summary>
internal static class SearchSpeed
{
    /// <param name="arguments">The path of the released EmpiricalLikelihood.dll, if any, then the rows to run, or none for all.</param>
    /// <returns>The exit code: 1 if any row is under its wanted ratio, and 2 for an unknown name or file.</returns>
    public static int Command(string[] arguments)
    {
        string? path = arguments is [var first, ..] && first.EndsWith(".dll", StringComparison.OrdinalIgnoreCase) ? first : null;
        string[] names = path is null ? arguments : arguments[1..],
            known = [.. SearchWorkload.All.Select(workload => workload.Name)];
        string? fault =
            path is not null && !File.Exists(path) ? $"There is no file {path}."
            : names.Except(known).FirstOrDefault() is { } unknown
                ? $"There is no row {unknown}. The rows are: {string.Join(", ", known)}."
            : null;
        if (fault is not null)
        {
            Console.Error.WriteLine(fault);
            return 2;
        }

        Func<string, bool, Action>[] builds = path is null ? [SearchWorkload.Prepare] : [SearchWorkload.Prepare, Against(path)];
        bool met = true;
        Console.WriteLine(
            "| Name | Workload | Data | Released | This build | Ratio | Wanted | |\n|---|---|---|--:|--:|--:|--:|---|"
        );
        foreach (SearchWorkload row in SearchWorkload.All.Where(row => names.Length == 0 || names.Contains(row.Name)))
        {
            foreach (bool skewed in new[] { false, true })
            {
                double[] times = Clock.InTurns([.. builds.Select(prepare => prepare(row.Name, skewed))]);
                var (released, ratio) = path is null ? ("", (double?)null) : (Clock.Format(times[1]), times[1] / times[0]);
                bool under = ratio < row.Wanted;
                met &= !under;
                Console.WriteLine(
                    $"| {row.Name} | {row.Title} | {(skewed ? "exponential" : "normal")} | {released} | {Clock.Format(times[0])} "
                        + $"| {ratio:0.0×} | {row.Wanted}× | {(under ? "UNDER" : "")} |"
                );
            }
        }
        return met ? 0 : 1;
    }

    /// <summary>Loads this assembly again, where its reference to the library resolves to the given file.</summary>
    private static Func<string, bool, Action> Against(string path) =>
        new WithLibrary(Path.GetFullPath(path))
            .LoadFromAssemblyPath(typeof(SearchWorkload).Assembly.Location)
            .GetType(typeof(SearchWorkload).FullName!)!
            .GetMethod(nameof(SearchWorkload.Prepare))!
            .CreateDelegate<Func<string, bool, Action>>();

    private sealed class WithLibrary(string path) : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName name) =>
            name.Name == typeof(Likelihood).Assembly.GetName().Name ? LoadFromAssemblyPath(path) : null;
    }
}
