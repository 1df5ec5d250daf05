using EmpiricalLikelihood.Data;
using EmpiricalLikelihood.Numerics;
using EmpiricalLikelihood.Solvers;

namespace EmpiricalLikelihood.Models;

/// <summary>g = x · h(η), where a row's score h depends on the change η = x·φ in its linear predictor.</summary>
/// <param name="sample">The rows.</param>
/// <param name="predictors">The white design.</param>
/// <param name="estimate">The caller's coefficients at φ = 0.</param>
/// <param name="unit">The caller's size of one unit of η and of h.</param>
internal abstract class RegressionEquations(Sample sample, Predictors predictors, double[] estimate, double unit)
    : Equations(
        sample,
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

    protected Predictors Predictors { get; } = predictors;

    public sealed override string Name(int parameter) => Predictors.Name(parameter);

    public sealed override bool Evaluate(ReadOnlySpan<double> phi, EquationBuffers buffers)
    {
        WeightedRows scratch = buffers.Scratch;
        Predictors.Columns.Combine(phi, 0, scratch[ScoreColumn]);
        Score(scratch[ScoreColumn], scratch[SlopeColumn], scratch[BendColumn]);
        for (int j = 0; j < Count; j++)
            Kernels.Widest.Multiply(Predictors.Columns[j], scratch[ScoreColumn], buffers.Value(j));
        return Kernels.Widest.Dot(scratch[ScoreColumn], scratch[ScoreColumn]) < double.MaxValue;
    }

    public sealed override bool Differentiate(
        ReadOnlySpan<double> phi,
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> mass,
        bool curvature,
        EquationBuffers buffers
    )
    {
        WeightedRows scratch = buffers.Scratch;
        Span<double> tilt = scratch[TiltColumn],
            product = scratch[ProductColumn];
        Predictors.Columns.Combine(multiplier, 0, tilt);
        Kernels.Widest.Multiply(tilt, scratch[SlopeColumn], product);
        for (int k = 0; k < Count; k++)
            Kernels.Widest.Multiply(Predictors.Columns[k], product, buffers.Slope(k));

        Kernels.Widest.Multiply(mass, scratch[SlopeColumn], product);
        Predictors.Gram(product, scratch[SpareColumn], buffers.Jacobian);
        if (!curvature || IsAffine)
            return true;

        Kernels.Widest.Multiply(mass, scratch[BendColumn], product);
        Kernels.Widest.Multiply(product, tilt, product);
        Predictors.Gram(product, scratch[SpareColumn], buffers.Curvature);
        return true;
    }

    public sealed override WeightedRows StatedValues(WeightedRows values)
    {
        var stated = new WeightedRows(values, Count);
        values.Multiply(
            Matrices.FromColumns([.. Enumerable.Range(0, Count).Select(k => Predictors.Row(Vectors.Axis(Count, k)))]),
            stated
        );
        return stated;
    }

    public sealed override double[] StatedMultiplier(ReadOnlySpan<double> multiplier) =>
        Scaled(Predictors.Coefficients(multiplier), 1 / unit);

    public sealed override ArgumentException Singular(RankDefect defect)
    {
        WeightedRows scratch = At(new double[Count])!.Scratch;
        double least = 1e-9 * scratch.Magnitude(ScoreColumn);
        int[] exact =
        [
            .. Enumerable.Range(0, scratch.Count).Where(i => Math.Abs(scratch[i, ScoreColumn]) <= least).Select(Sample.Place),
        ];
        return Failure.Degenerate(
            $"A coefficient rests only on rows that the model fits exactly (counted from 0: {string.Join(", ", exact.Take(8))}"
                + $"{(exact.Length > 8 ? " and more" : "")}), such as a category with one row or one value of y, so the data say nothing "
                + "of its error. Merge or leave out that part of x.",
            "x"
        );
    }

    protected static double[] Scaled(double[] vector, double factor) => Array.ConvertAll(vector, value => value * factor);

    protected static ArgumentException ExactFit() =>
        Failure.Degenerate("x fits y exactly, so there is no error to draw an inference from.", "y");

    /// <summary>Turns each η into h, NaN if η is impossible, and writes h′ and h″. The padding stays zero.</summary>
    protected abstract void Score(Span<double> values, Span<double> slopes, Span<double> bends);
}
