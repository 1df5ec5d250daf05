namespace EmpiricalLikelihood.Solvers;

/// <summary>
/// Where <see cref="Equations"/> work on some units. Borrowed from the thread, so that a statistic allocates nothing.
/// </summary>
internal sealed class EquationBuffers : IDisposable
{
    private static readonly WeightedRows None = new();

    private readonly ReusableRows jointStorage = new(),
        scratchStorage = new();
    private readonly WeightedRows values = new(),
        leading = new();
    private WeightedRows? joint;
    private RowBuffers? rows;
    private double[] phi = [],
        multiplier = [],
        jacobian = [],
        curvature = [];
    private int q,
        p;

    /// <summary>One record a sampling unit, with its frequency.</summary>
    public WeightedRows Units { get; private set; } = None;

    /// <summary>Where the equations last moved to.</summary>
    public Span<double> Phi => phi.AsSpan(0, p);

    /// <summary>The values and then the slopes, so that one pass gives every second moment. Taken only when first needed.</summary>
    public WeightedRows Joint => joint ?? TakeJoint();

    /// <summary>The first columns of <see cref="Joint"/>. They start with the units' frequencies.</summary>
    public WeightedRows Values
    {
        get
        {
            _ = Joint;
            return values;
        }
    }

    /// <summary>The rows behind the units, for equations that sum them.</summary>
    public RowBuffers Rows => rows ??= new();

    public WeightedRows Scratch { get; private set; } = None;

    /// <summary>The λ of the last <see cref="Equations.PrepareBlocks"/>, for equations that need it again.</summary>
    public Span<double> Multiplier => multiplier.AsSpan(0, q);

    /// <summary>One row an equation.</summary>
    public Span<double> Jacobian => jacobian.AsSpan(0, q * p);

    /// <summary>Row-major and whole.</summary>
    public Span<double> Curvature => curvature.AsSpan(0, p * p);

    public static EquationBuffers Rent(Equations equations, WeightedRows units) =>
        ThreadLocalPool<EquationBuffers>.Rent().Reset(equations, units);

    /// <summary>A padded column of values, for the units.</summary>
    public Span<double> Value(int equation) => Joint[equation].Slice(0, Units.Stride);

    /// <summary>A padded column of slopes, for the units.</summary>
    public Span<double> Slope(int parameter) => Value(q + parameter);

    /// <summary>A view of the records' first columns, good until the next call.</summary>
    public WeightedRows LeadingColumns(int count) => leading.View(Units, count);

    public EquationBuffers Reset(Equations equations, WeightedRows units)
    {
        (Units, q, p, joint) = (units, equations.Count, equations.Parameters, null);
        rows?.Release();
        Guard.Size(units.Count, (q + p + 2) / 3, equations.Sample.Name);
        Scratch = scratchStorage.Take(units, equations.ScratchColumns);
        Buffers.Reserve(ref phi, p);
        Buffers.Reserve(ref multiplier, q);
        Buffers.Reserve(ref jacobian, q * p);
        Buffers.Reserve(ref curvature, p * p);
        Curvature.Clear();
        return this;
    }

    /// <summary>Lets go of what an idle workspace should not keep alive.</summary>
    public void Release()
    {
        (Units, joint) = (values.View(None, 0), null);
        leading.View(None, 0);
        rows?.Release();
        jointStorage.Release();
        scratchStorage.Release();
    }

    public void Dispose()
    {
        Release();
        ThreadLocalPool<EquationBuffers>.Return(this);
    }

    private WeightedRows TakeJoint()
    {
        values.View(joint = jointStorage.Take(Units, q + p), q);
        return joint;
    }
}
