namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// An estimate as a function of the units' masses, known only to first order about some of them. That is all that
/// <see cref="SequentialLinearization"/> needs of a model.
/// </summary>
internal interface IWeightedEstimate
{
    /// <summary>The units, with their frequencies.</summary>
    WeightedRows Units { get; }

    /// <summary>
    /// Whatever fixes the linearization, such as the masses. A change of length 1 should be large. The search mixes states, with shares
    /// that may be negative. Pseudo-values will not do: a mixture of them belongs to no masses, which leaves an error of the first order.
    /// </summary>
    Span<double> State { get; }

    /// <summary>
    /// Writes each unit's pseudo-value for the state: the white estimate plus the unit's influence, so that their mean under nearby masses
    /// is about the estimate there. Returns false if there are none.
    /// </summary>
    bool WritePseudoValues(WeightedRows values);

    /// <summary>Writes the move from the state towards that of some masses. Returns false if there is none.</summary>
    bool WriteMove(ReadOnlySpan<double> masses, Span<double> move);
}
