namespace EmpiricalLikelihood.Solvers;

/// <summary>The function γ(τ) = 1 + coefficient · τ^power. A power of 0 makes it constant.</summary>
internal readonly record struct Expansion(double Coefficient, double Power)
{
    public bool IsConstant => Power == 0 || Coefficient == 0;

    public double At(double level) => 1 + Excess(level);

    /// <summary>γ − 1.</summary>
    public double Excess(double level) => Coefficient == 0 ? 0 : Coefficient * (Power == 1 ? level : Math.Pow(level, Power));

    public double Slope(double level) => IsConstant ? 0 : Coefficient * Power * Math.Pow(level, Power - 1);

    public double Inverse(double factor)
    {
        double scaled = Math.Max(0, factor - 1) / Coefficient;
        return Power == 1 ? scaled : Math.Pow(scaled, 1 / Power);
    }
}
