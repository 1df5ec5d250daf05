namespace EmpiricalLikelihood.Data;

/// <summary>What a column's values are to a model.</summary>
internal enum ColumnKind
{
    Number,
    Boolean,
    Category,
    Date,

    /// <summary>Has a text of its own, as a <see cref="Guid"/> has, and so can label a cluster.</summary>
    Label,

    Other,
}

/// <summary>One column of a <see cref="Dataset"/>. Immutable.</summary>
internal abstract class Column
{
    public abstract int Count { get; }

    public abstract ColumnKind Kind { get; }

    /// <summary>What it holds, in the plural.</summary>
    public abstract string Contents { get; }

    /// <summary>The first row that has no value; −1 if all have one.</summary>
    public abstract int FirstMissing { get; }

    public abstract bool IsMissing(int row);

    public abstract Column Take(int[] rows);

    /// <summary>The values of a column of numbers, or of Booleans as 0 and 1, with none missing. They must not be changed.</summary>
    public abstract double[] Numbers();

    /// <summary>The values as categories, with none missing.</summary>
    public abstract Labels Categories();
}
