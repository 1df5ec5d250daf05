namespace EmpiricalLikelihood.Models;

/// <summary>One number that is a function of the samples' parameters θ. Immutable.</summary>
/// <remarks>The arguments are what the caller's own function is given at θ.</remarks>
internal sealed class Quantity(Func<double[], double> function, Func<double[], double[]> arguments, double[]? coefficients = null)
{
    /// <summary>Null unless it is known to be linear.</summary>
    public double[]? Coefficients => coefficients;

    private Func<double[], double[]> Arguments => arguments;

    public static Quantity Linear(double[] coefficients) =>
        new(theta => Vectors.Dot(coefficients, theta), theta => theta, coefficients);

    /// <summary>A caller's function of some values, which must come in a new array each time.</summary>
    public static Quantity Of(Func<double[], double> function, Func<double[], double[]> arguments) =>
        new(theta => function(arguments(theta)), arguments);

    /// <summary>Σ coefficient · term.</summary>
    public static Quantity Combine(double[] coefficients, IReadOnlyList<Quantity> terms)
    {
        int[] used = [.. Enumerable.Range(0, terms.Count).Where(k => coefficients[k] != 0).DefaultIfEmpty()];
        Func<double[], double[]> arguments = used is [var only] ? terms[only].Arguments : theta => theta;
        if (used.Any(k => terms[k].Coefficients is null))
            return new(theta => used.Sum(k => coefficients[k] * terms[k].At(theta)), arguments);

        var sum = new double[terms[used[0]].Coefficients!.Length];
        foreach (int k in used)
            Vectors.AddScaled(terms[k].Coefficients, coefficients[k], sum);
        return Linear(sum);
    }

    public double At(double[] theta) => function(theta);

    /// <summary>The same quantity of other parameters, of which θ is a function.</summary>
    public Quantity After(Func<double[], double[]> theta) => new(x => function(theta(x)), x => arguments(theta(x)));

    /// <summary>The same quantity of a longer θ, in which its own parameters are so many from the first given.</summary>
    public Quantity Among(int total, int first, int count) =>
        coefficients is null
            ? After(theta => theta.AsSpan(first, count).ToArray())
            : Linear([.. new double[first], .. coefficients, .. new double[total - first - count]]);

    /// <summary>The error for a θ at which the quantity is needed, and is not a number.</summary>
    public ArgumentException Undefined(double[] theta, string place, string advice = "") =>
        Failure.Degenerate(
            $"function is {Text.Number(At(theta))} at {Text.Vector(arguments(theta), 12)}, {place}.{advice}",
            "function"
        );

    /// <summary>The error for a θ that a search must reach.</summary>
    public ArgumentException Undefined(double[] theta) =>
        Undefined(
            theta,
            "where the answer needs it",
            " If the parameters cannot take such values, say so with Within before Profile. If no box will do, use LikelihoodMethod.Original(), which asks only where the data's weights reach."
        );
}
