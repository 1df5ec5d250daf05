using EmpiricalLikelihood.Numerics;

namespace EmpiricalLikelihood.Solvers;

/// <summary>Where <see cref="Equations"/> write. The columns have room below the data for pseudo-observations.</summary>
internal sealed class EquationBuffers
{
    private readonly int stride;

    public EquationBuffers(Equations equations, int extraRows)
    {
        WeightedRows data = equations.Sample.Rows;
        int q = equations.Count,
            p = equations.Parameters;
        stride = data.Stride;
        Guard.Size(data.Count, (q + p + 2) / 3, equations.Sample.Name);

        // The values are the first columns of the joint cloud, so that one pass gives every second moment.
        var storage = new double[Kernels.Pad(data.Count + extraRows) * (q + p)];
        Joint.Reshape(data.Count + extraRows, q + p, storage);
        Values.Reshape(Joint.Count, q, storage);
        if (extraRows == 0)
            Values.ShareWeights(data);
        Scratch = new(data, equations.ScratchColumns);
        (Jacobian, Curvature) = (new double[q * p], new double[p * p]);
    }

    public WeightedRows Values { get; } = new();

    /// <summary>The values, then the slopes.</summary>
    public WeightedRows Joint { get; } = new();

    public WeightedRows Scratch { get; }

    /// <summary>One row an equation.</summary>
    public double[] Jacobian { get; }

    /// <summary>Row-major and whole.</summary>
    public double[] Curvature { get; }

    /// <summary>A padded column of values, for the data's rows.</summary>
    public Span<double> Value(int equation) => Joint[equation].Slice(0, stride);

    /// <summary>A padded column of slopes, for the data's rows.</summary>
    public Span<double> Slope(int parameter) => Value(Values.Dimension + parameter);
}
