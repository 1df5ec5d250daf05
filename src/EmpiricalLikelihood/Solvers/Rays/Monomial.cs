namespace EmpiricalLikelihood.Solvers;

/// <summary>The term coefficient · l^power, so that an <see cref="Expansion"/> can be written as its formula.</summary>
internal readonly record struct Monomial(double Coefficient, double Power)
{
    /// <summary>The original statistic itself.</summary>
    public static Monomial L => new(1, 1);

    public static Monomial operator *(double factor, Monomial term) => new(factor * term.Coefficient, term.Power);

    public static Monomial operator /(Monomial term, double divisor) => new(term.Coefficient / divisor, term.Power);

    public Monomial Pow(double exponent) => new(Math.Pow(Coefficient, exponent), Power * exponent);
}
