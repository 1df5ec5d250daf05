using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace EmpiricalLikelihood.Simulation;

/// <summary>Makes of a distribution, which draws from the source that it holds, a function of a source.</summary>
internal static class Population
{
    /// <summary>Enough draws that two unrelated runs of them seldom agree.</summary>
    private const int TrialDraws = 100;

    private const BindingFlags OwnMembers =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly MethodInfo Clone = typeof(object).GetMethod(nameof(MemberwiseClone), OwnMembers)!;

    /// <summary>Held while a caller's own distribution draws. It is one for all, because two of them can share a part.</summary>
    private static readonly object Gate = new();

    /// <summary>A function that draws so many values from a given source alone, on any thread.</summary>
    public static Func<Random, int, double[]> Of(IUnivariateDistribution population)
    {
        if (Guard.NotNull(population, nameof(population)) is not (IContinuousDistribution or IDiscreteDistribution))
            throw new ArgumentException("population must be a continuous or a discrete distribution.", nameof(population));
        if (SamplesByMathNet(population) && Samplers.Replacing(population) is { } draw)
            return (random, count) => Generate.Map(new double[count], _ => draw(random));

        IDistribution original = Copy(population);
        return population.GetType().Assembly == typeof(Normal).Assembly
            ? (random, count) => Draw(Copy(original), random, count)
            : OfCallersOwn(original);
    }

    /// <summary>True of Math.NET's own types, and of a type derived from one unless it has a sampler of its own.</summary>
    private static bool SamplesByMathNet(IUnivariateDistribution population)
    {
        Delegate sample = population is IContinuousDistribution continuous
            ? new Func<double>(continuous.Sample)
            : new Func<int>(((IDiscreteDistribution)population).Sample);
        return sample.Method.DeclaringType?.Assembly == typeof(Normal).Assembly;
    }

    /// <summary>Copies share their parts, such as a mixture's components. So they draw in turn, and give each part its source back.</summary>
    private static Func<Random, int, double[]> OfCallersOwn(IDistribution population)
    {
        IDistribution[] parts = [.. Reachable(population).Skip(1).OfType<IDistribution>()];
        var stream = new RandomStream();
        if (DrawInTurn(stream.Restart(0, 0), TrialDraws).SequenceEqual(DrawInTurn(stream.Restart(0, 0), TrialDraws)))
            return DrawInTurn;
        throw new ArgumentException(
            "population does not draw from its RandomSource alone: the same source gave different values. Pass the source on to "
                + "its parts, or use ForMean(random => row, trueValue, sampleSize).",
            nameof(population)
        );

        double[] DrawInTurn(Random random, int count)
        {
            lock (Gate)
            {
                IDistribution[] holders = [Copy(population), .. parts];
                Random[] sources = Array.ConvertAll(holders, holder => holder.RandomSource);
                try
                {
                    return Draw(holders[0], random, count);
                }
                finally
                {
                    for (int i = 0; i < holders.Length; i++)
                        holders[i].RandomSource = sources[i];
                }
            }
        }
    }

    private static IDistribution Copy(IDistribution distribution) => (IDistribution)Clone.Invoke(distribution, null)!;

    private static double[] Draw(IDistribution copy, Random random, int count)
    {
        copy.RandomSource = random;
        Func<double> next = copy is IContinuousDistribution continuous
            ? continuous.Sample
            : () => ((IDiscreteDistribution)copy).Sample();
        return Generate.Map(new double[count], _ => next());
    }

    /// <summary>An object and all that it holds, each after its holder.</summary>
    private static List<object> Reachable(object root)
    {
        List<object> found = [root];
        var seen = new ConditionalWeakTable<object, object>();
        seen.Add(root, root);
        for (int i = 0; i < found.Count; i++)
        {
            foreach (object? held in Contents(found[i]))
            {
                if (held is null or Random or Delegate or MemberInfo || seen.TryGetValue(held, out _))
                    continue;
                seen.Add(held, held);
                found.Add(held);
            }
        }
        return found;
    }

    [System.Diagnostics.CodeAnalysis.UnconditionalSuppressMessage(
        "Trimming",
        "IL2075",
        Justification = "A part that is not found still gets a source back, from its holder."
    )]
    private static IEnumerable Contents(object holder)
    {
        if (holder is Array array)
            return CanHoldParts(array.GetType().GetElementType()!) ? array : Array.Empty<object>();
        var fields = new List<FieldInfo>();
        for (Type? type = holder.GetType(); type is not null; type = type.BaseType)
            fields.AddRange(type.GetFields(OwnMembers));
        return fields.Where(field => CanHoldParts(field.FieldType)).Select(field => field.GetValue(holder));
    }

    private static bool CanHoldParts(Type type) => !type.IsPrimitive && !type.IsPointer;
}
