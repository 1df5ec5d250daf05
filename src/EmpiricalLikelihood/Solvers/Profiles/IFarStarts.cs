namespace EmpiricalLikelihood.Solvers;

/// <summary>A model's own way to find points inside the hull, far out in the profile of one parameter.</summary>
internal interface IFarStarts
{
    /// <summary>How many attempts are worth making.</summary>
    int Attempts { get; }

    /// <summary>
    /// Looks for nuisance coordinates that go with a distance on one side. An attempt gives the same answer every time.
    /// </summary>
    bool TryFind(int attempt, int side, double distance, Span<double> nuisance);
}
