namespace EmpiricalLikelihood.Calibrations;

/// <summary>Simulated statistics in rising order, and how many of the infinite ones stand for singular samples.</summary>
internal sealed record SimulatedStatistics(double[] Values, int Singular);
