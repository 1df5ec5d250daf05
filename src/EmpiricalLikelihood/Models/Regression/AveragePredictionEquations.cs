namespace EmpiricalLikelihood.Models;

/// <summary>
/// A regression's equations, and below them θ − μ for each level, where μ is a row's fitted mean with a column set to that level. φ is the
/// regression's own, and then each θ's change.
/// </summary>
/// <remarks>A record is the regression's own and then, for each level, the derivatives in φ of its linear predictor and that predictor itself.</remarks>
internal sealed class AveragePredictionEquations : Equations
{
    /// <summary>A column of numbers with more different values than this is no category.</summary>
    private const int MaxNumericLevels = 20;

    private readonly Equations regression;
    private readonly GlmFamily family;

    /// <summary>The regression's parameters.</summary>
    private readonly int p;

    /// <summary>The change in a θ for a change of 1 in its φ, and the unit of its equation.</summary>
    private readonly double unit;

    private AveragePredictionEquations(Equations regression, GlmFamily family, WeightedRows records, double[] means, double unit)
        : base(regression.Sample, records, regression.Count + means.Length, means, GainOf(regression.Count, means, unit)) =>
        (this.regression, this.family, p, this.unit) = (regression, family, regression.Count, unit);

    public override Landscape Landscape => regression.Landscape;

    /// <summary>Each level's −μ, −μ′ and −μ″, and then two to spare.</summary>
    public override int ScratchColumns => 3 * Levels + 2;

    public override string? Remark => regression.Remark;

    private int Levels => Origin.Length;

    /// <summary>The average predictions of a formula, before any design, and their levels.</summary>
    public static (Subject Subject, string[] Levels) Of(FormulaModel model, string column)
    {
        var (data, fitted, remarks) = model.Fit ?? throw FormulaModel.NoIntercepts();
        string[] used = [.. model.Matrix.Codings.SelectMany(coding => coding.Variable.Sources)];
        if (!used.Contains(column))
            throw Refusal($"is {Text.Quote(column)}, which no term of the formula uses.{Spelling.Suggest(column, used)}");
        const string Advice = "For the effect of a number, use its coefficient, or Predict.";
        int numbers = model.Matrix.Categories.Contains(column) ? 0 : data.Categories(column, nameof(column)).Count;
        if (numbers > MaxNumericLevels)
            throw Refusal($"{Text.Quote(column)} has {numbers} different numbers, but the limit is {MaxNumericLevels}. {Advice}");

        Factor factor = data.AsFactor(column, nameof(column));
        long rows = (long)data.RowCount * factor.Levels.Length;
        Guard.Size(rows, model.Matrix.Names.Length, nameof(column), "With every level for each row, the model has");
        WeightedRows[] tables = Indices.Select(factor.Levels.Length, l =>
            model.Rows(data.Fill(column, RowAt(l)), nameof(column))
        );
        SampleModel averages = EquationModel.Of(
            new(fitted.Sample, Stack(fitted.Fit).Value, sample => fitted.Fitter(sample).Then(Stack))
        );
        return (Subject.Of(averages).Remarking(remarks), factor.Levels);

        Result<EquationFit> Stack(EquationFit fit) => EquationFit.Of(Of(fit.Equations, model.Family, tables));
        int RowAt(int level) => Array.IndexOf(factor.Codes, Array.IndexOf(factor.LevelOfCode, level));
        static ArgumentException Refusal(FormattableString fault) => new($"column {Text.Of(fault)}", nameof(column));
    }

    public override string Name(int parameter) => Text.Indexed("mean", parameter, Levels);

    public override void WriteValues(EquationBuffers buffers)
    {
        regression.WriteValues(buffers.Rows.Buffers);
        for (int j = 0; j < p; j++)
            buffers.Rows.Buffers.Value(j).CopyTo(buffers.Value(j));
        for (int l = 0; l < Levels; l++)
            WriteValue(l, buffers, buffers.Value(p + l));
    }

    public override bool Sum(ReadOnlySpan<double> mass, EquationBuffers buffers, Span<double> destination)
    {
        regression.Sum(mass, buffers.Rows.Buffers, destination.Slice(0, p));
        buffers.Jacobian.Clear();
        for (int j = 0; j < p; j++)
            buffers.Rows.Buffers.Jacobian.Slice(j * p, p).CopyTo(buffers.Jacobian.Slice(j * Count));
        for (int l = 0; l < Levels; l++)
            destination[p + l] = SumLevel(l, 1, mass, buffers, buffers.Jacobian.Slice((p + l) * Count, Count));
        return true;
    }

    public override bool SumWithSlopes(
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> mass,
        EquationBuffers buffers,
        Span<double> values,
        Span<double> slopes
    )
    {
        slopes.Clear();
        regression.SumWithSlopes(multiplier.Slice(0, p), mass, buffers.Rows.Buffers, values.Slice(0, p), slopes.Slice(0, p));
        for (int l = 0; l < Levels; l++)
            values[p + l] = SumLevel(l, multiplier[p + l], mass, buffers, slopes);
        return true;
    }

    public override bool Differentiate(
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> mass,
        bool curvature,
        EquationBuffers buffers
    )
    {
        EquationBuffers own = buffers.Rows.Buffers;
        regression.Differentiate(multiplier.Slice(0, p), mass, curvature, own);
        buffers.Curvature.Clear();
        for (int k = 0; k < p; k++)
        {
            own.Slope(k).CopyTo(buffers.Slope(k));
            own.Curvature.Slice(k * p, p).CopyTo(buffers.Curvature.Slice(k * Count));
        }

        for (int l = 0; l < Levels; l++)
            AddLevel(l, multiplier[p + l], mass, curvature && !family.IsLeastSquares, buffers);
        return Sum(mass, buffers, stackalloc double[Count]);
    }

    public override void Tilt(ReadOnlySpan<double> multiplier, EquationBuffers buffers, Span<double> destination)
    {
        regression.Tilt(multiplier.Slice(0, p), buffers.Rows.Buffers, destination);
        for (int l = 0; l < Levels; l++)
            Kernels.Widest.AddScaled(WriteValue(l, buffers, Spare(buffers)), multiplier[p + l], destination);
    }

    public override void Slope(
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> change,
        EquationBuffers buffers,
        Span<double> destination
    )
    {
        regression.Slope(multiplier.Slice(0, p), change.Slice(0, p), buffers.Rows.Buffers, destination);
        for (int l = 0; l < Levels; l++)
        {
            buffers.Units.Combine(change.Slice(0, p), 0, Spare(buffers), First(l));
            Kernels.Widest.Multiply(Spare(buffers), buffers.Scratch[3 * l + 1], Spare(buffers));
            buffers.Scratch.Map(3 * Levels, 1 / unit, change[p + l], Spare(buffers));
            Kernels.Widest.AddScaled(Spare(buffers), multiplier[p + l], destination);
        }
    }

    public override double[] StatedMultiplier(ReadOnlySpan<double> multiplier, ReadOnlySpan<double> phi) =>
        [
            .. regression.StatedMultiplier(multiplier.Slice(0, p), phi.Slice(0, p)),
            .. multiplier.Slice(p).ToArray().Select(part => -part / unit),
        ];

    public override ArgumentException Singular(RankDefect defect) => regression.Singular(defect);

    protected override bool Prepare(EquationBuffers buffers)
    {
        if (!buffers.Rows.IsPosed)
            buffers.Rows.Pose(regression, buffers.Units);

        WeightedRows scratch = buffers.Scratch;
        Span<double> zeros = scratch[3 * Levels + 1],
            coefficients = stackalloc double[p + 1];
        zeros.Clear();
        buffers.Phi.Slice(0, p).CopyTo(coefficients);
        coefficients[p] = 1;
        for (int l = 0; l < Levels; l++)
        {
            buffers.Units.Combine(coefficients, 0, Spare(buffers), First(l));
            JetColumns means = new(default, scratch[3 * l], scratch[3 * l + 1], scratch[3 * l + 2]);
            family.WriteNegativeMeans(zeros, Spare(buffers), scratch.Count, means);
            if (!Doubles.IsFinite(Kernels.Widest.Sum(scratch[3 * l])))
                return false;
        }

        return regression.MoveTo(buffers.Phi.Slice(0, p), buffers.Rows.Buffers);
    }

    /// <summary>From the equations about their estimate and, for each level, the predictors and the offset of every row given.</summary>
    private static AveragePredictionEquations Of(Equations regression, GlmFamily family, WeightedRows[] tables)
    {
        var (own, p) = (regression.Units, regression.Count);
        var records = new WeightedRows(own, own.Dimension + tables.Length * (p + 1));
        own.Values.AsSpan(0, own.Dimension * own.Stride).CopyTo(records.Values);
        var (means, jets, unit) = (new double[tables.Length], new WeightedRows(own, 4), 0.0);
        for (int l = 0, first = own.Dimension; l < tables.Length; l++, first += p + 1)
        {
            WeightedRows table = regression.Sample.KeepsAllRows
                ? tables[l]
                : tables[l].Gather(Indices.Select(own.Count, regression.Sample.Place));
            for (int k = 0; k <= p; k++)
                table.Combine(k < p ? Matrices.Column(regression.Gain, p, k) : [.. regression.Origin, 1], 0, records[first + k]);

            family.WriteNegativeMeans(jets[3], records[first + p], own.Count, new(default, jets[0], jets[1], jets[2]));
            means[l] = -jets.Mean(0);
            unit = Math.Max(unit, jets.Magnitude(1) * Enumerable.Range(first, p).Max(records.Magnitude));
        }

        return new(regression, family, records, means, unit);
    }

    /// <summary>Each θ moves with its own φ alone, and those follow the regression's p.</summary>
    private static double[] GainOf(int p, double[] means, double unit) =>
        [.. Matrices.Diagonal(p + means.Length, unit).Skip(p * (p + means.Length))];

    /// <summary>Where a level's columns begin in a record.</summary>
    private int First(int level) => regression.Units.Dimension + level * (p + 1);

    private Span<double> Spare(EquationBuffers buffers) => buffers.Scratch[3 * Levels];

    private Span<double> WriteValue(int level, EquationBuffers buffers, Span<double> destination)
    {
        buffers.Scratch.Map(3 * level, 1, Origin[level], destination);
        Kernels.Widest.Combine(destination, 0, [1 / unit], buffers.Phi[p + level], destination);
        destination.Slice(buffers.Units.Count).Clear();
        return destination;
    }

    /// <summary>Returns Σ mass g for a level's equation, and adds a multiple of its gradient.</summary>
    private double SumLevel(int level, double factor, ReadOnlySpan<double> mass, EquationBuffers buffers, Span<double> gradient)
    {
        Kernels.Widest.Multiply(buffers.Scratch[3 * level + 1], mass, Spare(buffers));
        for (int k = 0; k < p; k++)
            gradient[k] += factor / unit * Kernels.Widest.Dot(Spare(buffers), buffers.Units[First(level) + k]);
        gradient[p + level] += factor * Kernels.Widest.Sum(mass);
        return Kernels.Widest.Dot(WriteValue(level, buffers, Spare(buffers)), mass);
    }

    /// <summary>Adds a level's part of the units' slopes, and of the curvature.</summary>
    private void AddLevel(int level, double multiplier, ReadOnlySpan<double> mass, bool curvature, EquationBuffers buffers)
    {
        Span<double> product = Spare(buffers);
        double factor = multiplier / unit;
        buffers.Units.Combine(default, multiplier, buffers.Slope(p + level));
        for (int k = 0; k < p; k++)
        {
            ReadOnlySpan<double> column = buffers.Units[First(level) + k];
            Kernels.Widest.Multiply(column, buffers.Scratch[3 * level + 1], product);
            Kernels.Widest.AddScaled(product, factor, buffers.Slope(k));
            Kernels.Widest.Multiply(column, buffers.Scratch[3 * level + 2], product);
            Kernels.Widest.Multiply(product, mass, product);
            for (int j = 0; curvature && j < p; j++)
                buffers.Curvature[k * Count + j] += factor * Kernels.Widest.Dot(product, buffers.Units[First(level) + j]);
        }
    }
}
