namespace EmpiricalLikelihood.Models;

/// <summary>Calls the caller's function for the row that they know by this index.</summary>
internal delegate void RowCall(int index, ReadOnlySpan<double> row, ReadOnlySpan<double> theta, Span<double> destination);

/// <summary>A caller's equations in either form, with their derivatives if given.</summary>
internal sealed record UserFunction(int Count, RowCall Values, RowCall? Jacobian)
{
    public static UserFunction Of(EstimatingFunction equations, int count, EstimatingFunction? jacobian) =>
        new(count, Wrap(equations), jacobian is null ? null : Wrap(jacobian));

    /// <summary>
    /// The number of equations is that of the first row's values. The functions get copies, which they may change.
    /// </summary>
    public static UserFunction Of(
        Func<double[], double[], double[]> equations,
        Func<double[], double[], double[][]>? jacobian,
        Sample sample,
        double[] start
    )
    {
        var first = new double[sample.Rows.Dimension];
        sample.Rows.CopyRow(0, first);
        int count = equations(first, [.. start])?.Length
            ?? throw Misshapen(nameof(equations), "null", sample.Place(0), "an array");
        return new(count, Values, jacobian is null ? null : Derivatives);

        void Values(int index, ReadOnlySpan<double> row, ReadOnlySpan<double> theta, Span<double> destination) =>
            Checked(equations(row.ToArray(), theta.ToArray()), count, nameof(equations), "values", index).CopyTo(destination);

        void Derivatives(int index, ReadOnlySpan<double> row, ReadOnlySpan<double> theta, Span<double> destination)
        {
            double[][] matrix = Checked(jacobian(row.ToArray(), theta.ToArray()), count, nameof(jacobian), "arrays", index);
            for (int j = 0; j < count; j++)
            {
                Checked(matrix[j], theta.Length, nameof(jacobian), "derivatives of an equation", index)
                    .CopyTo(destination.Slice(j * theta.Length));
            }
        }
    }

    /// <summary>The same, but NaN where it would throw.</summary>
    public UserFunction Exploring() => new(Count, Forgive(Values), Jacobian is null ? null : Forgive(Jacobian));

    private static RowCall Forgive(RowCall call) =>
        (index, row, theta, destination) =>
        {
            try
            {
                call(index, row, theta, destination);
            }
            catch (Exception exception) when (Failure.MayMeanUndefined(exception))
            {
                destination.Fill(double.NaN);
            }
        };

    /// <summary>A value that the function forgets to write shows as NaN.</summary>
    private static RowCall Wrap(EstimatingFunction function) =>
        (_, row, theta, destination) =>
        {
            destination.Fill(double.NaN);
            function(row, theta, destination);
        };

    private static T[] Checked<T>(T[]? result, int length, string name, string items, int index) =>
        result?.Length == length
            ? result
            : throw Misshapen(name, result is null ? "null" : Text.Of($"{result.Length} {items}"), index, Text.Of($"{length}"));

    private static ArgumentException Misshapen(string name, string found, int index, string wanted) =>
        new(Text.Of($"{name} returned {found} at row {index} (counted from 0), but must return {wanted} at every row."), name);
}
