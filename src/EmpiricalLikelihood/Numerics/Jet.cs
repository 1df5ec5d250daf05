namespace EmpiricalLikelihood.Numerics;

/// <summary>A function's value and first three derivatives at a point.</summary>
internal readonly record struct Jet(double Value, double First, double Second, double Third)
{
    public static Jet operator *(double factor, Jet jet) =>
        new(factor * jet.Value, factor * jet.First, factor * jet.Second, factor * jet.Third);

    public static Jet operator +(Jet left, Jet right) =>
        new(left.Value + right.Value, left.First + right.First, left.Second + right.Second, left.Third + right.Third);

    /// <summary>NaN unless x is positive.</summary>
    public static Jet Log(double x)
    {
        double inverse = x > 0 ? 1 / x : double.NaN;
        return new(Math.Log(x), inverse, -inverse * inverse, 2 * inverse * inverse * inverse);
    }

    public static Jet Exp(double x) => Math.Exp(x) * new Jet(1, 1, 1, 1);

    /// <summary>The same function with its argument running the other way.</summary>
    public Jet Mirror() => new(Value, -First, Second, -Third);

    /// <summary>The chain rule, where this jet was taken at the inner one's value.</summary>
    public Jet Of(Jet inner) =>
        new(
            Value,
            First * inner.First,
            Second * inner.First * inner.First + First * inner.Second,
            (Third * inner.First * inner.First + 3 * Second * inner.Second) * inner.First + First * inner.Third
        );
}
