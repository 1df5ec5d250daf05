using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>g = x · h(η), where a row's score h depends on the change η = x·φ in its linear predictor.</summary>
/// <param name="sample">The rows.</param>
/// <param name="predictors">The white design. A unit's record is its row of that, and then what the score needs.</param>
/// <param name="estimate">The caller's coefficients at φ = 0.</param>
/// <param name="unit">The caller's size of one unit of η and of h.</param>
internal abstract class RegressionEquations(Sample sample, Predictors predictors, double[] estimate, double unit)
    : Equations(
        sample,
        predictors.Records,
        predictors.Count,
        estimate,
        Matrices.FromColumns([
            .. Enumerable
                .Range(0, predictors.Count)
                .Select(k => Scaled(predictors.Coefficients(Vectors.Axis(predictors.Count, k)), unit)),
        ])
    )
{
    private const int ScoreColumn = 0,
        SlopeColumn = 1,
        BendColumn = 2,
        TiltColumn = 3,
        ProductColumn = 4,
        SpareColumn = 5;

    public sealed override int ScratchColumns => 6;

    public sealed override string Name(int parameter) => predictors.Name(parameter);

    public sealed override void WriteValues(EquationBuffers buffers)
    {
        for (int j = 0; j < Count; j++)
            Kernels.Widest.Multiply(buffers.Units[j], buffers.Scratch[ScoreColumn], buffers.Value(j));
    }

    public sealed override bool Sum(ReadOnlySpan<double> mass, EquationBuffers buffers, Span<double> destination)
    {
        WeightedRows scratch = buffers.Scratch;
        Kernels.Widest.Multiply(mass, scratch[SlopeColumn], scratch[ProductColumn]);
        Kernels.Widest.Multiply(mass, scratch[ScoreColumn], scratch[TiltColumn]);
        Predictors.Gram(
            buffers.LeadingColumns(Count),
            scratch[ProductColumn],
            scratch[TiltColumn],
            scratch[SpareColumn],
            buffers.Jacobian,
            destination
        );
        return true;
    }

    public sealed override void Tilt(ReadOnlySpan<double> multiplier, EquationBuffers buffers, Span<double> destination)
    {
        buffers.Units.Combine(multiplier, 0, destination);
        Kernels.Widest.Multiply(destination, buffers.Scratch[ScoreColumn], destination);
    }

    public sealed override void Slope(
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> change,
        EquationBuffers buffers,
        Span<double> destination
    )
    {
        Span<double> tilt = buffers.Scratch[TiltColumn];
        buffers.Units.Combine(multiplier, 0, tilt);
        buffers.Units.Combine(change, 0, destination);
        Kernels.Widest.Multiply(destination, tilt, destination);
        Kernels.Widest.Multiply(destination, buffers.Scratch[SlopeColumn], destination);
    }

    public sealed override bool Differentiate(
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> mass,
        bool curvature,
        EquationBuffers buffers
    )
    {
        WeightedRows scratch = buffers.Scratch;
        Kernels.Widest.Multiply(mass, scratch[SlopeColumn], scratch[ProductColumn]);
        Predictors.Gram(buffers.LeadingColumns(Count), scratch[ProductColumn], scratch[SpareColumn], buffers.Jacobian);
        WriteTiltedSlopes(multiplier, curvature ? mass : default, buffers);
        for (int k = 0; k < Count; k++)
            Kernels.Widest.Multiply(buffers.Units[k], scratch[TiltColumn], buffers.Slope(k));
        return true;
    }

    public sealed override bool PrepareBlocks(ReadOnlySpan<double> multiplier, ReadOnlySpan<double> mass, EquationBuffers buffers)
    {
        WriteTiltedSlopes(multiplier, mass, buffers);
        return true;
    }

    public sealed override void WriteBlock(EquationBuffers buffers, int first, WeightedRows block)
    {
        for (int j = 0; j < Count; j++)
        {
            ReadOnlySpan<double> x = buffers.Units[j].Slice(first);
            Kernels.Widest.Multiply(x, buffers.Scratch[ScoreColumn].Slice(first), block[j]);
            Kernels.Widest.Multiply(x, buffers.Scratch[TiltColumn].Slice(first), block[Count + j]);
        }
    }

    public sealed override WeightedRows StatedValues(WeightedRows values)
    {
        var stated = new WeightedRows(values, Count);
        values.Multiply(
            Matrices.FromColumns([.. Enumerable.Range(0, Count).Select(k => predictors.Row(Vectors.Axis(Count, k)))]),
            stated
        );
        return stated;
    }

    public sealed override double[] StatedMultiplier(ReadOnlySpan<double> multiplier, ReadOnlySpan<double> phi) =>
        Scaled(predictors.Coefficients(multiplier), 1 / unit);

    public sealed override ArgumentException Singular(RankDefect defect) => ExactFit();

    protected static double[] Scaled(double[] vector, double factor) => Array.ConvertAll(vector, value => value * factor);

    protected static ArgumentException ExactFit() =>
        new("x fits y exactly, so there is no error to draw an inference from.", "y");

    protected sealed override bool Prepare(EquationBuffers buffers)
    {
        WeightedRows scratch = buffers.Scratch;
        Score(buffers.Units, buffers.Phi, scratch[ScoreColumn], scratch[SlopeColumn], scratch[BendColumn]);
        return Kernels.Widest.Dot(scratch[ScoreColumn], scratch[ScoreColumn]) < double.MaxValue;
    }

    /// <summary>Writes each record's h, NaN if η is impossible, and h′ and h″. The padding stays zero.</summary>
    protected abstract void Score(
        WeightedRows records,
        ReadOnlySpan<double> phi,
        Span<double> values,
        Span<double> slopes,
        Span<double> bends
    );

    /// <summary>Leaves (x·λ) h′, whose product with x is a slope, in the tilt column. Given masses, it writes the curvature too.</summary>
    private void WriteTiltedSlopes(ReadOnlySpan<double> multiplier, ReadOnlySpan<double> mass, EquationBuffers buffers)
    {
        WeightedRows scratch = buffers.Scratch;
        Span<double> tilt = scratch[TiltColumn],
            product = scratch[ProductColumn];
        buffers.Units.Combine(multiplier, 0, tilt);
        if (!mass.IsEmpty && !IsAffine)
        {
            Kernels.Widest.Multiply(mass, scratch[BendColumn], product);
            Kernels.Widest.Multiply(product, tilt, product);
            Predictors.Gram(buffers.LeadingColumns(Count), product, scratch[SpareColumn], buffers.Curvature);
        }
        Kernels.Widest.Multiply(tilt, scratch[SlopeColumn], tilt);
    }
}
