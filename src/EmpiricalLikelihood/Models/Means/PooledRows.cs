namespace EmpiricalLikelihood.Models;

/// <summary>
/// Two samples as one: (x − x̄) n/n₁ for a row of the first, −(y − ȳ) n/n₂ for a row of the second, and then an indicator of the
/// first. Under weights that leave the indicator's mean at n₁/n, the mean of the rest is the change in the difference of means.
/// </summary>
internal sealed class PooledRows
{
    /// <summary>Beside another sample's values of size 1, a smaller spread is none: its square is too near underflow.</summary>
    private const double LeastSpread = 1e-90;

    private readonly Column[] columns;

    private PooledRows(WeightedRows white, WhiteCoordinates coordinates, Column[] columns) =>
        (White, Coordinates, Radius, this.columns) = (white, coordinates, Ray.RadiusOf(white), columns);

    /// <summary>The rows in white coordinates. The indicator is uncorrelated with the rest, so it is only standardised.</summary>
    public WeightedRows White { get; }

    /// <summary>Those of the difference, which leave the indicator out.</summary>
    public WhiteCoordinates Coordinates { get; }

    /// <summary>No white row is longer than this.</summary>
    public double Radius { get; }

    /// <summary>
    /// The <see cref="Ray.Lean"/> that clears the smaller sample's rows, which pooling has made longer by the ratio of the sizes.
    /// It is 0 for samples of one size.
    /// </summary>
    public double Lean => Radius * (1 - 1 / (Smaller * Smaller)) / Smaller;

    /// <summary>The white indicator of the smaller sample.</summary>
    private double Smaller => White[0, columns.Length] is var first && first > 1 ? first : -1 / first;

    /// <summary>Null if there is a direction in which neither sample varies.</summary>
    /// <param name="both">The samples, as two strata.</param>
    /// <param name="storage">The memory in which the result lives.</param>
    /// <param name="defect">What is wrong, if the result is null.</param>
    public static PooledRows? Of(Sample both, ReusableRows storage, out RankDefect defect)
    {
        int d = both.Rows.Dimension;
        WeightedRows white = storage.Take(both.Rows, d + 1);
        var columns = new Column[d];
        for (int j = 0; j < d; j++)
        {
            columns[j] = Pool(both, j, white[j]);
            if (white.Magnitude(j) == 0)
            {
                defect = new(j, IsConstant: true);
                return null;
            }
        }

        var (first, second) = (both.Units.Strata[0], both.Units.Strata[1]);
        white[d].Slice(0, first.Count).Fill(Math.Sqrt(second.Size / first.Size));
        white[d].Slice(second.First, second.Count).Fill(-Math.Sqrt(first.Size / second.Size));
        Whitening? whitening = Whitening.OfDeviations(
            new WeightedRows().View(white, d),
            Array.ConvertAll(columns, column => column.Scale),
            Array.ConvertAll(columns, column => column.Centre),
            Array.ConvertAll(columns, column => column.Residue),
            out defect
        );
        return whitening is null ? null : new(white, whitening.Coordinates, columns);
    }

    /// <summary>What a sample's deviations are multiplied by: n/n₁, or −n/n₂.</summary>
    public static double Factor(Sample both, int stratum) =>
        (stratum == 0 ? 1 : -1) * both.Rows.Total / both.Units.Strata[stratum].Size;

    /// <summary>
    /// Whether each coordinate lies strictly between the extreme differences of two rows. Whitening rounds, and discrete data are
    /// often asked about just those ends. Ends that round to one number say nothing.
    /// </summary>
    public bool IsWithinRange(ReadOnlySpan<double> theta)
    {
        for (int j = 0; j < columns.Length; j++)
        {
            var (_, _, _, least, greatest) = columns[j];
            if (least < greatest && (theta[j] <= least || theta[j] >= greatest))
                return false;
        }
        return true;
    }

    private static Column Pool(Sample both, int column, Span<double> destination)
    {
        double scale = Doubles.UnitScale(both.Rows.Magnitude(column));
        both.Rows.Map(column, scale, 0, destination);
        Location one = Centre(both, 0, destination),
            two = Centre(both, 1, destination);
        var (least, greatest) = ((one.Least - two.Greatest) / scale, (one.Greatest - two.Least) / scale);
        return new(scale, one.Centre - two.Centre, one.Residue - two.Residue, least, greatest);
    }

    /// <summary>Replaces one sample's values by their deviations times its factor: exact zeros, if it is constant.</summary>
    private static Location Centre(Sample both, int stratum, Span<double> column)
    {
        var (first, end, size) = both.Units.Strata[stratum];
        Span<double> values = column.Slice(first, end - first);
        SamplingUnits units = both.Units;
        var (sum, least, greatest) = (0.0, values[0], values[0]);
        for (int i = 0; i < values.Length; i++)
        {
            sum += units.Frequency(first + i) * values[i];
            least = values[i] < least ? values[i] : least;
            greatest = values[i] > greatest ? values[i] : greatest;
        }
        if (greatest - least <= Math.Max(LeastSpread, Whitening.ConstantSpread * Math.Abs(greatest)))
        {
            values.Clear();
            return new(least, 0, least, least);
        }

        // The second pass finds what rounding took from the first, so that a large offset costs no digits.
        var (centre, residue, factor) = (sum / size, 0.0, Factor(both, stratum));
        for (int i = 0; i < values.Length; i++)
            residue += units.Frequency(first + i) * (values[i] - centre);
        residue /= size;
        foreach (ref double value in values)
            value = (value - centre - residue) * factor;
        return new(centre, residue, least, greatest);
    }

    /// <summary>One sample's scaled mean, in two parts, and its range.</summary>
    private readonly record struct Location(double Centre, double Residue, double Least, double Greatest);

    /// <summary>A column's scale, its scaled difference of means in two parts, and the range of that difference.</summary>
    private readonly record struct Column(double Scale, double Centre, double Residue, double Least, double Greatest);
}
