using EmpiricalLikelihood.Numerics;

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
    /// Whatever fixes the linearization, such as the pseudo-values themselves. The search mixes these, so any mixture must have a
    /// meaning, and a change of length 1 should be large.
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
