namespace EmpiricalLikelihood.Data;

/// <summary>A model's own copy of the caller's rows, without those of weight 0.</summary>
/// <param name="rows">The rows kept.</param>
/// <param name="name">The argument that they came from.</param>
/// <param name="places">Each kept row's index among those given, or null if all were kept.</param>
/// <param name="given">How many rows were given, if not all were kept.</param>
/// <param name="strataEnds">Where each independent sample ends among the rows, if there are several.</param>
internal sealed class Sample(WeightedRows rows, string name, int[]? places = null, int given = 0, int[]? strataEnds = null)
{
    /// <summary>A little above this, a double can no longer count in ones.</summary>
    public const double MaxFrequency = 1e15;

    private const string OtherWeights = "For survey, propensity or precision weights, use WeightedBy instead.";

    private SamplingUnits? units;
    private DistinctRows? distinct;

    public WeightedRows Rows { get; } = rows;

    public string Name { get; } = name;

    /// <summary>The argument that the weights came from.</summary>
    private string WeightsName { get; init; } = "weights";

    /// <summary>What a simulation draws: here, the rows.</summary>
    public SamplingUnits Units => units ??= new(Rows.Weights, strataEnds ?? [Rows.Count]);

    /// <summary>The different rows, sorted when first asked for.</summary>
    public DistinctRows Distinct => distinct ??= new(this);

    /// <summary>What a row is, in the plural.</summary>
    public string Noun { get; init; } = "rows";

    public RegressionNames Parts { get; init; } = RegressionNames.OfArrays;

    /// <summary>How many fewer the rows count for than their total, as units do that have been centred in strata.</summary>
    public int DegreesLost { get; private init; }

    /// <summary>Whether the rows' frequencies have been multiplied by sampling weights, to find a weighted estimate.</summary>
    public bool HasSamplingWeights { get; private set; }

    /// <summary>What results rest on, if the rows have frequencies.</summary>
    public string? Description => Rows.Weights is null ? null : $"frequencies that total {Text.Number(Rows.Total)}";

    /// <summary>Frequencies that count nothing are most often another kind of weight.</summary>
    public string? Remark =>
        Rows.Weights is not null && Array.Exists(Rows.Weights, frequency => frequency != Math.Round(frequency))
            ? $"The weights were read as frequencies, but are not whole numbers. {OtherWeights}"
            : null;

    /// <summary>Whether each row is the one given in its place.</summary>
    public bool KeepsAllRows => places is null;

    /// <summary>How many rows were given.</summary>
    public int Given => places is null ? Rows.Count : given;

    /// <summary>Takes ownership of the rows, and applies frequency weights if there are any.</summary>
    public static Sample Of(WeightedRows rows, string name, IEnumerable<double>? weights, string weightsName = "weights")
    {
        if (weights is null)
            return new(rows, name);
        WeightedRows frequencies = InputReader.Read(weights, weightsName);
        InputReader.CheckRows(rows.Count, name, frequencies.Count, weightsName);
        const string Allowed = "a frequency must be from 0 to 1e15.";
        for (int i = 0; i < rows.Count; i++)
        {
            if (frequencies[i, 0] is < 0 or > MaxFrequency)
                throw Failure.Argument(weightsName, $"{weightsName} has {frequencies[i, 0]} at row {i}; {Allowed}");
        }

        if (frequencies.Magnitude(0) == 0)
            throw Failure.Argument(weightsName, $"{weightsName} is 0 at every row.");
        return new Sample(rows, name) { WeightsName = weightsName }.Reweigh(frequencies.Values);
    }

    /// <summary>One sample below another, as two strata.</summary>
    public static Sample Stack(Sample first, Sample second)
    {
        var (top, bottom) = (first.Rows, second.Rows);
        if (top.Dimension != bottom.Dimension)
        {
            string columns = Text.Count(top.Dimension, "column");
            throw Failure.Argument(second.Name, $"{first.Name} has {columns}, but {second.Name} has {bottom.Dimension}.");
        }

        Guard.Size((long)top.Count + bottom.Count, top.Dimension, second.Name, "The samples together have");
        var rows = new WeightedRows(top.Count + bottom.Count, top.Dimension);
        for (int j = 0; j < rows.Dimension; j++)
        {
            top[j].Slice(0, top.Count).CopyTo(rows[j]);
            bottom[j].Slice(0, bottom.Count).CopyTo(rows[j].Slice(top.Count));
        }
        if (top.Weights is not null || bottom.Weights is not null)
            rows.SetWeights([.. first.Frequencies(), .. second.Frequencies(), .. new double[rows.Stride - rows.Count]]);

        int given = first.Given + second.Given;
        int[]? places = given == rows.Count ? null : [.. first.PlacesFrom(0), .. second.PlacesFrom(first.Given)];
        return new(rows, first.Name, places, given, [top.Count, rows.Count]);
    }

    private ArgumentException TooFewRows(int count, string purpose, int columns)
    {
        string needed = Text.Of($"{count + 1} are needed for {purpose}.");
        if (Rows.Count > count)
        {
            // A total just short of enough needs all its digits, or it would print as enough.
            string total =
                Text.Number(Rows.Total) == Text.Number(count + 1) ? Text.Of($"{Rows.Total:R}") : Text.Number(Rows.Total);
            return new(
                $"The weights of {Name} sum to {total}, but {needed} They are frequencies, whose sum is the sample size. {OtherWeights}",
                WeightsName
            );
        }
        string size = $"{Text.Count(Rows.Count, "row")}{(Given > Rows.Count ? " of positive weight" : "")}";
        string hint = columns > Given ? Text.Of($" It has {columns} columns: are rows and columns swapped?") : "";
        return new($"{Name} has {size}, but {needed}{hint}{(columns >= Math.Max(2, Given) ? Guard.WideAdvice(Name) : "")}", Name);
    }

    private IEnumerable<double> Frequencies() => Enumerable.Range(0, Rows.Count).Select(Rows.Weight);

    private IEnumerable<int> PlacesFrom(int offset) => Enumerable.Range(0, Rows.Count).Select(row => offset + Place(row));

    /// <summary>The same rows with other frequencies.</summary>
    public Sample Reweigh(double[] frequencies)
    {
        // The rows are never written to, so they are shared unless some must go.
        bool hasZero = frequencies.AsSpan(0, Rows.Count).IndexOf(0) >= 0;
        int[]? kept = hasZero ? Indices.Where(Rows.Count, i => frequencies[i] > 0) : null;
        WeightedRows chosen = kept is null ? new WeightedRows().View(Rows, Rows.Dimension) : Rows.Gather(kept);
        double[] weights = new double[chosen.Stride];
        (kept is null ? frequencies : Array.ConvertAll(kept, i => frequencies[i])).AsSpan(0, chosen.Count).CopyTo(weights);
        chosen.SetWeights(weights);
        if (chosen.LeastWeight == 1 && Kernels.Widest.RangeWithZero(weights).Greatest == 1)
            chosen.ClearWeights();

        int[]? ends = kept is null ? strataEnds : strataEnds?.Select(end => kept.Count(i => i < end)).ToArray();
        int[]? keptPlaces = kept is null ? places : Array.ConvertAll(kept, Place);
        return new(chosen, Name, keptPlaces, Given, ends) { WeightsName = WeightsName, Parts = Parts };
    }

    /// <summary>Other values for the same observations.</summary>
    public Sample With(WeightedRows other, string otherName) => With(other, otherName, strataEnds, DegreesLost);

    /// <summary>The same observations as the units of a design, with no values.</summary>
    public Sample AsUnits(int degreesLost = 0) => With(new(Rows, 0), Name, null, degreesLost);

    private Sample With(WeightedRows other, string otherName, int[]? ends, int degreesLost) =>
        new(other, otherName, places, given, ends)
        {
            Parts = Parts,
            Noun = Noun,
            DegreesLost = degreesLost,
        };

    /// <summary>The rows of positive sampling weight, each with its frequency times that.</summary>
    public Sample Weigh(double[] weights)
    {
        Sample weighted = Reweigh(Masses(weights));
        weighted.HasSamplingWeights = true;
        return weighted;
    }

    /// <summary>Each row's frequency times its padded sampling weight, of which one may be missing.</summary>
    public double[] Masses(double[]? weights) =>
        weights is null || Rows.Weights is null
            ? weights ?? Rows.Weights!
            : [.. weights.Zip(Rows.Weights, (weight, frequency) => weight * frequency)];

    /// <summary>The kept rows' entries, of one for each row given.</summary>
    public T[] Take<T>(T[] entries) => places is null ? entries : Array.ConvertAll(places, place => entries[place]);

    /// <summary>Some linear functions of each row.</summary>
    public Sample Project(double[][] contrasts)
    {
        var projected = new WeightedRows(Rows, contrasts.Length);
        for (int k = 0; k < contrasts.Length; k++)
        {
            // Only the columns in use are read, so that all d intervals together cost one copy of the data.
            int first = Math.Max(0, Array.FindIndex(contrasts[k], c => c != 0)),
                last = Array.FindLastIndex(contrasts[k], c => c != 0);
            Rows.Combine(contrasts[k].AsSpan(first, last + 1 - first), 0, projected[k], first);
        }
        const string Overflow = "takes the data beyond the range of a double. Scale it down.";
        return InputReader.FirstNotFinite(projected) is var (_, contrast)
            ? throw Failure.Argument(nameof(contrasts), $"In contrasts, row {contrast} (counted from 0) {Overflow}")
            : With(projected, Name);
    }

    /// <summary>A copy of one stratum's rows, with their weights.</summary>
    public Sample Part(int stratum, string partName)
    {
        var (first, count) = (Units.Strata[stratum].First, Units.Strata[stratum].Count);
        var part = new WeightedRows(count, Rows.Dimension);
        for (int j = 0; j < part.Dimension; j++)
            Rows[j].Slice(first, count).CopyTo(part[j]);
        if (Rows.Weights is not null)
            part.SetWeights([.. Rows.Weights.AsSpan(first, count), .. new double[part.Stride - count]]);
        return new(part, partName);
    }

    /// <summary>A copy of some adjacent columns, with the weights.</summary>
    public WeightedRows Columns(int first, int count)
    {
        var columns = new WeightedRows(Rows, count);
        for (int j = 0; j < count; j++)
            Rows[first + j].CopyTo(columns[j]);
        return columns;
    }

    /// <summary>A row's index among those given.</summary>
    public int Place(int row) => places is null ? row : places[row];

    /// <summary>Puts back zeros for the rows of weight 0, and adds up those that one row became. Values beyond the rows stay at the end.</summary>
    public double[] Spread(double[] values)
    {
        if (places is null || values.Length == 0)
            return values;
        var spread = new double[given + values.Length - places.Length];
        for (int i = 0; i < values.Length; i++)
            spread[i < places.Length ? places[i] : given + i - places.Length] += values[i];
        return spread;
    }

    /// <summary>Refuses a sample too small for the hull of its estimating values to have an interior.</summary>
    /// <param name="count">The length of an estimating value.</param>
    /// <param name="purpose">What the rows are needed for, in words.</param>
    /// <param name="columns">How many columns the caller's argument has. The sample may hold others beside them.</param>
    public void RequireMoreRowsThan(int count, string purpose, int columns = 1)
    {
        if (Shortage(count, purpose, columns) is { } shortage)
            throw Failure.MarkAbsence(shortage());
    }

    /// <summary>Refuses a sample too small for the likelihood of its mean.</summary>
    public void RequireRowsForMean() =>
        RequireMoreRowsThan(
            Rows.Dimension,
            Rows.Dimension == 1 ? "a mean" : Text.Of($"the mean of {Rows.Dimension} columns"),
            Rows.Dimension
        );

    /// <summary>The refusal of <see cref="RequireMoreRowsThan"/> as a value; null if there are enough rows.</summary>
    public Func<Exception>? Shortage(int count, string purpose, int columns = 1) =>
        Rows.Count > count && Rows.Total >= count + 1 ? null : () => TooFewRows(count, purpose, columns);

    /// <summary>A statement about the rows kept, made true of the rows given.</summary>
    public string Qualify(string statement) => Given > Rows.Count ? $"{statement} Rows of weight 0 do not count." : statement;

    /// <summary>Whitens the rows, or refuses them and names the column at fault.</summary>
    public Whitening Whiten() => Whitening.Of(Rows, out RankDefect defect) ?? throw Refuse(defect);

    public ArgumentException Refuse(RankDefect defect) =>
        Failure.Degenerate(
            Qualify(
                Rows.Dimension == 1
                    ? $"{Name} is constant. It must have two values that differ by more than rounding. Beside other groups, ForGroupMeans and ForProportion take a constant one."
                    : Text.Of($"In {Name}, column {defect.Column} (counted from 0) is ")
                        + (defect.IsConstant ? "constant." : "a linear function of the columns before it.")
                        + " The covariance is singular; leave that column out. If a function needs its mean, write that constant or relation in the function."
            ),
            Name
        );
}
