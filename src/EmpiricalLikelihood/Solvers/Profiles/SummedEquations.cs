namespace EmpiricalLikelihood.Solvers;

/// <summary>Some equations with their rows' values mapped to the units of a design.</summary>
internal abstract class UnitEquations(Equations rows, Grouping grouping, WeightedRows records)
    : Equations(grouping.AsSample(records), records, rows.Count, rows.Origin, rows.Gain)
{
    public sealed override Landscape Landscape => grouping.KeepsSigns ? rows.Landscape : Landscape.Unknown;

    public sealed override bool IsAffine => rows.IsAffine;

    public sealed override bool IsScore => rows.IsScore;

    public sealed override int Overlap => grouping.Overlap;

    public sealed override string? Remark => rows.Remark;

    public sealed override string? DependenceRemark => rows.DependenceRemark;

    public sealed override string Name(int parameter) => rows.Name(parameter);

    public sealed override WeightedRows StatedValues(WeightedRows values) => rows.StatedValues(values);

    public sealed override double[] StatedMultiplier(ReadOnlySpan<double> multiplier, ReadOnlySpan<double> phi) =>
        rows.StatedMultiplier(multiplier, phi);

    public sealed override ArgumentException Singular(RankDefect defect) => SummedEquations.NoSpread(grouping, defect);
}

/// <summary>
/// Equations whose unit's record is only its index: the work is done on the rows, in <see cref="RowBuffers"/>, with each row's mass
/// taken from its units'.
/// </summary>
internal sealed class SummedEquations : UnitEquations
{
    /// <summary>Rows whose values and slopes are made at once, and stay in the cache until they are summed.</summary>
    private const int ChunkRows = 1024;

    private readonly Equations rows;
    private readonly Grouping grouping;

    private SummedEquations(Equations rows, Grouping grouping, WeightedRows indices)
        : base(rows, grouping, indices) => (this.rows, this.grouping) = (rows, grouping);

    public override bool HasWholeRecords => false;

    public static SummedEquations Of(Equations rows, Grouping grouping)
    {
        WeightedRows indices = grouping.Table(1);
        for (int unit = 0; unit < grouping.Count; unit++)
            indices[unit, 0] = unit;
        return new(rows, grouping, indices);
    }

    public override Equations Exploring() => new SummedEquations(rows.Exploring(), grouping, Units);

    public override double Work(WeightedRows units) => rows.Work(rows.Units);

    public override void WriteValues(EquationBuffers buffers)
    {
        RowBuffers own = buffers.Rows;
        rows.WriteValues(own.Buffers);
        for (int j = 0; j < Count; j++)
            own.Grouping.Sum(own.Buffers.Value(j), buffers.Value(j));
    }

    public override bool Differentiate(
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> mass,
        bool curvature,
        EquationBuffers buffers
    )
    {
        RowBuffers own = buffers.Rows;
        if (!rows.Differentiate(multiplier, own.Spread(mass), curvature, own.Buffers))
            return false;
        own.Buffers.Jacobian.CopyTo(buffers.Jacobian);
        own.Buffers.Curvature.CopyTo(buffers.Curvature);
        for (int k = 0; k < Parameters; k++)
            own.Grouping.Sum(own.Buffers.Slope(k), buffers.Slope(k));
        return true;
    }

    public override bool Sum(ReadOnlySpan<double> mass, EquationBuffers buffers, Span<double> destination)
    {
        RowBuffers own = buffers.Rows;
        bool exists = rows.Sum(own.Spread(mass), own.Buffers, destination);
        own.Buffers.Jacobian.CopyTo(buffers.Jacobian);
        return exists;
    }

    public override bool SumWithSlopes(
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> mass,
        EquationBuffers buffers,
        Span<double> values,
        Span<double> slopes
    ) => rows.SumWithSlopes(multiplier, buffers.Rows.Spread(mass), buffers.Rows.Buffers, values, slopes);

    /// <summary>Clusters can be summed a chunk of rows at a time, so that the rows' own table is never made.</summary>
    public override bool PrepareBlocks(ReadOnlySpan<double> multiplier, ReadOnlySpan<double> mass, EquationBuffers buffers)
    {
        RowBuffers own = buffers.Rows;
        if (own.Grouping is not Clusters clusters)
            return base.PrepareBlocks(multiplier, mass, buffers);
        if (!rows.PrepareBlocks(multiplier, own.Spread(mass), own.Buffers))
            return false;
        own.Buffers.Curvature.CopyTo(buffers.Curvature);

        using var scratch = ScratchRows.Rent();
        for (int j = 0; j < Count + Parameters; j++)
            buffers.Value(j).Clear();
        for (int first = 0; first < clusters.Rows; first += ChunkRows)
        {
            WeightedRows chunk = scratch.Take(Math.Min(ChunkRows, clusters.Rows - first), Count + Parameters);
            rows.WriteBlock(own.Buffers, first, chunk);
            for (int j = 0; j < chunk.Dimension; j++)
                clusters.Add(first, chunk[j], buffers.Value(j));
        }
        return true;
    }

    public override void Tilt(ReadOnlySpan<double> multiplier, EquationBuffers buffers, Span<double> destination)
    {
        RowBuffers own = buffers.Rows;
        rows.Tilt(multiplier, own.Buffers, own.Column);
        own.Grouping.Sum(own.Column, destination.Slice(0, buffers.Units.Stride));
    }

    public override void Slope(
        ReadOnlySpan<double> multiplier,
        ReadOnlySpan<double> change,
        EquationBuffers buffers,
        Span<double> destination
    )
    {
        RowBuffers own = buffers.Rows;
        rows.Slope(multiplier, change, own.Buffers, own.Column);
        own.Grouping.Sum(own.Column, destination.Slice(0, buffers.Units.Stride));
    }

    public override void ReportFault(ReadOnlySpan<double> phi) => rows.ReportFault(phi);

    /// <summary>The error for units whose sums are linearly dependent.</summary>
    public static ArgumentException NoSpread(Grouping grouping, RankDefect defect)
    {
        string how = grouping.KeepsSigns ? "Summed within" : "Centred in the strata of",
            fault = defect.IsConstant ? "the same in all" : "a linear function of those before it",
            place = Text.Of($"{how} the {grouping.Units.Noun}, estimating value {defect.Column} (counted from 0)"),
            argument = !grouping.KeepsSigns ? "strata"
            : grouping.Overlap > 1 ? "length"
            : "clusters";
        return Failure.Degenerate($"{place} is {fault}, so they show nothing of its error.", argument);
    }

    protected override bool Prepare(EquationBuffers buffers)
    {
        if (!buffers.Rows.IsPosed)
            buffers.Rows.Pose(rows, grouping, ReferenceEquals(buffers.Units, Units) ? null : buffers.Units);
        return rows.MoveTo(buffers.Phi, buffers.Rows.Buffers);
    }
}
