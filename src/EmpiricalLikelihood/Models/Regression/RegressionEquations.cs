namespace EmpiricalLikelihood.Models;

/// <summary>g = x · h(η), where a row's score h depends on the change η = x·φ in its linear predictor.</summary>
/// <param name="sample">The rows.</param>
/// <param name="predictors">The white design. A unit's record is its row of that, and then what the score needs.</param>
/// <param name="estimate">The caller's coefficients at φ = 0.</param>
/// <param name="unit">The caller's size of one unit of η and of h.</param>
internal abstract class RegressionEquations(Sample sample, Predictors predictors, double[] estimate, double unit)
    : Equations(sample, predictors.Records, predictors.Count, estimate, GainOf(predictors, unit))
{
    /// <summary>The first scratch column that is the subclass's own.</summary>
    protected const int ScoreColumn = 3;

    /// <summary>All the work on this many rows is done while they are in the cache, so a pass reads a large design once.</summary>
    private const int BlockRows = 1024;

    private const int ProductColumn = 1,
        SpareColumn = 2;

    public sealed override bool IsScore => true;

    public sealed override int ScratchColumns => 6;

    public sealed override string Name(int parameter) => predictors.Name(parameter);

    public sealed override void WriteValues(EquationBuffers buffers)
    {
        for (int first = 0; first < buffers.Units.Count; first += BlockRows)
        {
            RowScores scores = Scores(buffers, first);
            for (int j = 0; j < Count; j++)
                Kernels.Widest.Multiply(buffers.Units[j].Slice(first), scores.Values, scores.Of(buffers.Value(j)));
        }
    }

    public sealed override bool Sum(ReadOnlySpan<double> mass, EquationBuffers buffers, Span<double> destination)
    {
        buffers.Jacobian.Clear();
        destination.Clear();
        for (int first = 0; first < buffers.Units.Count; first += BlockRows)
        {
            RowScores scores = Scores(buffers, first);
            Span<double> gain = buffers.Scratch[RowScores.TiltColumn].Slice(0, scores.Length);
            Kernels.Widest.Multiply(mass.Slice(first), scores.Values, gain);
            AddGram(buffers, first, mass.Slice(first), scores.Slopes, gain, buffers.Jacobian, destination);
        }
        return true;
    }

    public sealed override bool SumWithSlopes(
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> mass,
        EquationBuffers buffers,
        Span<double> values,
        Span<double> slopes
    )
    {
        values.Clear();
        slopes.Clear();
        for (int first = 0; first < buffers.Units.Count; first += BlockRows)
        {
            RowScores scores = Scores(buffers, first);
            Span<double> ofValues = buffers.Scratch[ProductColumn].Slice(0, scores.Length),
                ofSlopes = scores.Tilted(multiplier, scores.Slopes);
            Kernels.Widest.Multiply(mass.Slice(first), scores.Values, ofValues);
            Kernels.Widest.Multiply(mass.Slice(first), ofSlopes, ofSlopes);
            for (int j = 0; j < Count; j++)
            {
                values[j] += Kernels.Widest.Dot(ofValues, buffers.Units[j].Slice(first));
                slopes[j] += Kernels.Widest.Dot(ofSlopes, buffers.Units[j].Slice(first));
            }
        }
        return true;
    }

    public sealed override void Tilt(ReadOnlySpan<double> multiplier, EquationBuffers buffers, Span<double> destination)
    {
        for (int first = 0; first < buffers.Units.Count; first += BlockRows)
        {
            RowScores scores = Scores(buffers, first);
            scores.Project(multiplier, scores.Values, scores.Of(destination));
        }
    }

    public sealed override void Slope(
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> change,
        EquationBuffers buffers,
        Span<double> destination
    )
    {
        for (int first = 0; first < buffers.Units.Count; first += BlockRows)
        {
            RowScores scores = Scores(buffers, first);
            scores.Project(change, scores.Tilted(multiplier, scores.Slopes), scores.Of(destination));
        }
    }

    public sealed override bool Differentiate(
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> mass,
        bool curvature,
        EquationBuffers buffers
    )
    {
        buffers.Jacobian.Clear();
        for (int first = 0; first < buffers.Units.Count; first += BlockRows)
        {
            RowScores scores = Scores(buffers, first);
            Span<double> tilted = scores.Tilted(multiplier, scores.Slopes);
            AddGram(buffers, first, mass.Slice(first), scores.Slopes, tilted, buffers.Jacobian, default);
            for (int k = 0; k < Count; k++)
                Kernels.Widest.Multiply(buffers.Units[k].Slice(first), tilted, scores.Of(buffers.Slope(k)));
        }
        return !curvature || PrepareBlocks(multiplier, mass, buffers);
    }

    public sealed override bool PrepareBlocks(ReadOnlySpan<double> multiplier, ReadOnlySpan<double> mass, EquationBuffers buffers)
    {
        multiplier.CopyTo(buffers.Multiplier);
        buffers.Curvature.Clear();
        for (int first = 0; first < buffers.Units.Count && !IsAffine; first += BlockRows)
        {
            RowScores scores = Scores(buffers, first);
            Span<double> tilted = scores.Tilted(multiplier, scores.Bends);
            AddGram(buffers, first, mass.Slice(first), tilted, tilted, buffers.Curvature, default);
        }
        return true;
    }

    public sealed override void WriteBlock(EquationBuffers buffers, int first, WeightedRows block)
    {
        RowScores scores = Scores(buffers, first, block.Stride);
        Span<double> tilted = scores.Tilted(buffers.Multiplier, scores.Slopes);
        for (int j = 0; j < Count; j++)
        {
            ReadOnlySpan<double> x = buffers.Units[j].Slice(first);
            Kernels.Widest.Multiply(x, scores.Values, block[j]);
            Kernels.Widest.Multiply(x, tilted, block[Count + j]);
        }
    }

    public sealed override WeightedRows StatedValues(WeightedRows values)
    {
        var stated = new WeightedRows(values, Count);
        values.Multiply(Matrices.FromColumns(Indices.Select(Count, k => predictors.Row(Vectors.Axis(Count, k)))), stated);
        return stated;
    }

    public sealed override double[] StatedMultiplier(ReadOnlySpan<double> multiplier, ReadOnlySpan<double> phi) =>
        Scaled(predictors.Coefficients(multiplier), 1 / unit);

    public sealed override ArgumentException Singular(RankDefect defect) => ExactFit(Sample);

    protected static double[] Scaled(double[] vector, double factor) => Array.ConvertAll(vector, value => value * factor);

    protected static ArgumentException ExactFit(Sample sample) =>
        new(
            $"The model fits {sample.Parts.Response} exactly, so there is no error to draw an inference from.",
            sample.Parts.ResponseArgument
        );

    /// <summary>The scores of some records at the buffers' φ, which are good until the next call.</summary>
    protected abstract RowScores Scores(EquationBuffers buffers, int first, int length);

    private static double[] GainOf(Predictors design, double unit) =>
        Matrices.FromColumns(Indices.Select(design.Count, k => Scaled(design.Coefficients(Vectors.Axis(design.Count, k)), unit)));

    private RowScores Scores(EquationBuffers buffers, int first) =>
        Scores(buffers, first, Math.Min(BlockRows, buffers.Units.Stride - first));

    /// <summary>Adds Σ mass · factor · x xᵀ and Σ gain · x, for the records that have factors.</summary>
    private void AddGram(
        EquationBuffers buffers,
        int first,
        ReadOnlySpan<double> mass,
        ReadOnlySpan<double> factors,
        ReadOnlySpan<double> gain,
        Span<double> matrix,
        Span<double> sum
    )
    {
        Span<double> product = buffers.Scratch[ProductColumn].Slice(0, factors.Length),
            spare = buffers.Scratch[SpareColumn].Slice(0, factors.Length);
        Kernels.Widest.Multiply(mass, factors, product);
        Predictors.AddGram(buffers.LeadingColumns(Count), first, product, gain, spare, matrix, sum);
    }
}
