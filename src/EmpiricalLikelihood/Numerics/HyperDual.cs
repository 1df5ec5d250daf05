namespace EmpiricalLikelihood.Numerics;

/// <summary>A number with its derivatives along two directions and their mixed one, so that a formula differentiates itself.</summary>
internal readonly record struct HyperDual(double Value, double First, double Second, double Mixed)
{
    public static implicit operator HyperDual(double constant) => new(constant, 0, 0, 0);

    public static HyperDual operator +(HyperDual a, HyperDual b) =>
        new(a.Value + b.Value, a.First + b.First, a.Second + b.Second, a.Mixed + b.Mixed);

    public static HyperDual operator -(HyperDual a, HyperDual b) =>
        new(a.Value - b.Value, a.First - b.First, a.Second - b.Second, a.Mixed - b.Mixed);

    public static HyperDual operator *(HyperDual a, HyperDual b) =>
        new(
            a.Value * b.Value,
            a.First * b.Value + a.Value * b.First,
            a.Second * b.Value + a.Value * b.Second,
            a.Mixed * b.Value + a.First * b.Second + a.Second * b.First + a.Value * b.Mixed
        );

    public static HyperDual operator /(HyperDual a, HyperDual b)
    {
        double inverse = 1 / b.Value;
        return a * b.Chain(inverse, -inverse * inverse, 2 * inverse * inverse * inverse);
    }

    public HyperDual Sqrt()
    {
        double root = Math.Sqrt(Value);
        return Chain(root, 0.5 / root, -0.25 / (root * Value));
    }

    public HyperDual Exp()
    {
        double exponential = Math.Exp(Value);
        return Chain(exponential, exponential, exponential);
    }

    /// <summary>A function of this number, given its value and two derivatives.</summary>
    private HyperDual Chain(double value, double slope, double bend) =>
        new(value, slope * First, slope * Second, slope * Mixed + bend * First * Second);
}
