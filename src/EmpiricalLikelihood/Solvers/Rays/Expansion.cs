namespace EmpiricalLikelihood.Solvers;

/// <summary>An expansion factor γ(l) = 1 + coefficient · l^power. A power of 0 makes it constant.</summary>
internal readonly record struct Expansion(double Coefficient, double Power)
{
    /// <summary>γ = 1, which expands nothing.</summary>
    public static Expansion One => default;

    public bool IsOne => Coefficient == 0;

    public bool IsConstant => Power == 0 || IsOne;

    public double At(double level) => 1 + Excess(level);

    /// <summary>γ − 1.</summary>
    public double Excess(double level) => IsOne ? 0 : Coefficient * (Power == 1 ? level : Math.Pow(level, Power));

    public double Slope(double level) => IsConstant ? 0 : Coefficient * Power * Math.Pow(level, Power - 1);

    /// <summary>The level at which γ is a given factor.</summary>
    public double Inverse(double factor)
    {
        double scaled = Math.Max(0, factor - 1) / Coefficient;
        return Power == 1 ? scaled : Math.Pow(scaled, 1 / Power);
    }
}
