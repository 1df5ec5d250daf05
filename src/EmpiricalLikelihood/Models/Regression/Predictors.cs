namespace EmpiricalLikelihood.Models;

/// <summary>A design matrix with orthonormal columns, so that no solver sees the predictors' units or correlation.</summary>
/// <remarks>The white columns are the slopes' and then, if there is an intercept, ones. The caller's intercept comes first.</remarks>
/// <param name="records">The white design, with any spare columns.</param>
/// <param name="count">The number of its own columns.</param>
/// <param name="coordinates">The slopes' white coordinates.</param>
/// <param name="regrading">The map to the first white design from this one, if this one is white under other weights.</param>
internal sealed class Predictors(WeightedRows records, int count, WhiteCoordinates coordinates, WhiteCoordinates? regrading)
{
    /// <summary>A white column to which a predictor's rounding can add this many standard deviations is largely made of it.</summary>
    private const double MaxRounding = 0.05;

    /// <summary>The white design, followed by whatever else the model keeps for each row.</summary>
    public WeightedRows Records => records;

    /// <summary>The white design.</summary>
    public WeightedRows Columns { get; } = new WeightedRows().View(records, count);

    public bool HasIntercept => Count > Slopes;

    public int Count => Columns.Dimension;

    private int Slopes => coordinates.Dimension;

    /// <param name="sample">The predictors are its first columns.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="intercept">Whether to add a column of ones.</param>
    /// <param name="spare">How many more columns <see cref="Records"/> has, for the model to fill.</param>
    public static Result<Predictors> Of(Sample sample, int count, bool intercept, int spare)
    {
        int p = count + (intercept ? 1 : 0);
        if (sample.Shortage(p, Text.Count(p, "coefficient"), sample.Parts.Predictors is null ? count : 1) is { } shortage)
            return Result<Predictors>.Undefined(shortage);

        var records = new WeightedRows(sample.Rows, p + spare);
        var (slopes, given) = (new WeightedRows().View(records, count), new WeightedRows().View(sample.Rows, count));
        if (Whitening.Into(slopes, given, out RankDefect defect, centred: intercept) is not { } white)
            return Result<Predictors>.Undefined(() => Redundant(defect, intercept, sample));
        if (FirstLostInRounding(white.Coordinates, sample.Parts.Rounding) is var lost and >= 0)
            return Result<Predictors>.Undefined(() => Redundant(new(lost, IsConstant: false), intercept, sample));

        if (intercept)
            records.Combine(default, 1, records[count]);
        return new Predictors(records, p, white.Coordinates, regrading: null);
    }

    /// <summary>
    /// Adds Σ factor · row rowᵀ to a whole matrix and, in the same pass, Σ gain · row to a sum. The factors, of either sign, belong to
    /// the rows from the first given, and the scratch is as long as they are.
    /// </summary>
    public static void AddGram(
        WeightedRows design,
        int first,
        ReadOnlySpan<double> factors,
        ReadOnlySpan<double> gain,
        Span<double> scratch,
        Span<double> matrix,
        Span<double> sum
    )
    {
        int p = design.Dimension;
        var (least, greatest) = Kernels.Widest.RangeWithZero(factors);
        if (least == greatest && sum.IsEmpty)
            return;

        using var moments = MomentSums.Rent();

        // The kernel takes square roots, so each sign that occurs has a pass of its own.
        for (int sign = least < 0 ? -1 : 1; sign <= (least < 0 && greatest == 0 ? -1 : 1); sign += 2)
        {
            Kernels.Widest.RootOfPositivePart(factors, sign, scratch);
            moments.Accumulate(design, first, scratch, gain);
            for (int j = 0; j < p; j++)
            {
                for (int k = 0; k <= j; k++)
                    matrix[k * p + j] = matrix[j * p + k] += sign * moments.Second[j * p + k];
            }
        }
        Vectors.AddScaled(moments.First.Slice(0, sum.Length), 1, sum);
    }

    public string Name(int coefficient) =>
        HasIntercept && coefficient == 0 ? "intercept" : Text.Indexed("x", coefficient - (Count - Slopes), Slopes);

    /// <summary>The caller's coefficients that give the same linear predictor as these white ones.</summary>
    public double[] Coefficients(ReadOnlySpan<double> white)
    {
        white = regrading is null ? white : regrading.Covector(white);
        double[] slopes = coordinates.Covector(white.Slice(0, Slopes));
        return HasIntercept ? [white[Slopes] - Vectors.Dot(slopes, coordinates.Origin()), .. slopes] : slopes;
    }

    /// <summary>The caller's row of predictors for a white one. It is linear, so it maps estimating values too.</summary>
    public double[] Row(double[] white)
    {
        white = regrading?.Displacement(white) ?? white;
        double[] row = coordinates.Displacement(white.AsSpan(0, Slopes));
        if (HasIntercept)
            Vectors.AddScaled(coordinates.Origin(), white[Slopes], row);
        return HasIntercept ? [white[Slopes], .. row] : row;
    }

    /// <summary>The mean of each column times a padded value: the least-squares coefficients of those values.</summary>
    public double[] Project(ReadOnlySpan<double> values)
    {
        using var scratch = ScratchRows.Rent();
        Span<double> weighted = scratch.Take(Columns.Count, 1)[0];
        Columns.CopyWeights(weighted);
        Kernels.Widest.Multiply(weighted, values, weighted);
        var coefficients = new double[Count];
        for (int j = 0; j < Count; j++)
            coefficients[j] = Kernels.Widest.Dot(Columns[j], weighted) / Columns.Total;
        return coefficients;
    }

    /// <summary>
    /// The same design with columns that are orthogonal under other padded weights, and still of size 1. Rows of little weight then
    /// have columns of their own, where the others do not drown them. Null if the design is singular under those weights.
    /// </summary>
    public Predictors? WhiteUnder(ReadOnlySpan<double> weights)
    {
        double total = Kernels.Widest.Sum(weights);
        if (total is not (> 0 and <= double.MaxValue))
            return null;
        var shares = new double[weights.Length];
        Vectors.Scale(weights, Doubles.UnitScale(total), shares);

        WeightedRows graded = new(Records, Records.Dimension),
            columns = new WeightedRows().View(graded, Count);
        columns.SetWeights(shares);
        if (Whitening.Into(columns, Columns, out _, centred: false) is not { } white)
            return null;

        double[] root = white.Coordinates.Matrix();
        for (int k = 0; k < Count; k++)
        {
            double scale = Doubles.UnitScale(columns.Magnitude(k));
            columns.Map(k, scale, 0, columns[k]);
            for (int j = k; j < Count; j++)
                root[j * Count + k] /= scale;
        }
        var map = new WhiteCoordinates([.. Enumerable.Repeat(1.0, Count)], new double[Count], new double[Count], root);
        return new(graded, Count, coordinates, map);
    }

    /// <summary>The first column whose part outside those before it is mostly the rounding of several; −1 if there is none.</summary>
    private static int FirstLostInRounding(WhiteCoordinates white, double[] rounding) =>
        Array.FindIndex(Indices.Select(rounding.Length, k => white.Covector(Vectors.Axis(rounding.Length, k))), slopes =>
            slopes.Where((slope, j) => Math.Abs(slope) * rounding[j] > MaxRounding).Skip(1).Any()
        );

    private static ArgumentException Redundant(RankDefect defect, bool intercept, Sample sample)
    {
        string? name = sample.Parts.Predictors?[defect.Column];
        string column = name is null
                ? Text.Of($"In x, column {defect.Column} (counted from 0)")
                : $"In the model, column {Text.Quote(name)}",
            fault = !defect.IsConstant ? "a linear function of the columns before it; leave it out."
            : !intercept || (name is not null && sample.Rows.Magnitude(defect.Column) == 0) ? "zero; leave it out."
            : $"constant, which repeats the intercept; leave it out, or keep it and {(name is null ? "pass intercept: false" : "add \"- 1\" to the formula")}.",
            cause = name?.Contains("]:") == true ? " A combination of levels that has too few rows, or none, does that." : "";
        return new(sample.Qualify($"{column} is {fault}{cause}"), sample.Name);
    }
}
