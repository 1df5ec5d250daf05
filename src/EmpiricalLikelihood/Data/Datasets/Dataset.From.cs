using System.Collections;
using System.Data;
using System.Diagnostics.CodeAnalysis;

namespace EmpiricalLikelihood;

public sealed partial class Dataset
{
    /// <summary>What a trimmer must keep of a record's type.</summary>
    internal const DynamicallyAccessedMemberTypes RecordMembers =
        DynamicallyAccessedMemberTypes.PublicProperties
        | DynamicallyAccessedMemberTypes.PublicFields
        | DynamicallyAccessedMemberTypes.Interfaces;

    /// <summary>A dataset of sequences of any type, such as arrays, lists or a data frame's columns.</summary>
    /// <param name="columns">Each one's name and values. With none, <see cref="With"/> adds the first.</param>
    public static Dataset FromColumns(params (string Name, IEnumerable Values)[] columns)
    {
        var entries = new Entry[Guard.NotNull(columns, nameof(columns)).Length];
        for (int j = 0; j < entries.Length; j++)
            entries[j] = Read(CheckName(columns[j].Name, nameof(columns)), columns[j].Values, nameof(columns), entries[0]);
        return new(entries, nameof(columns));
    }

    /// <summary>A dataset with a row a record, and a column for each public property and field. Safe to trim.</summary>
    /// <typeparam name="T">A class, a struct, a C# or F# record, or an anonymous type.</typeparam>
    /// <param name="records">The records.</param>
    public static Dataset FromRecords<[DynamicallyAccessedMembers(RecordMembers)] T>(IEnumerable<T> records)
    {
        T[] rows = records as T[] ?? [.. Guard.NotNull(records, nameof(records)).Take(Guard.MaxValues + 1)];
        Guard.Size(rows.Length, 1, nameof(records));

        // A trimmer does not keep the properties that an interface inherits, so those would go missing in silence.
        bool inherits = typeof(T).IsInterface && typeof(T).GetInterfaces().Length > 0;
        if (inherits || typeof(IEnumerable).IsAssignableFrom(typeof(T)) || Nullable.GetUnderlyingType(typeof(T)) is not null)
            throw Unfit("whose own members are not the columns. Select an anonymous object from each, or use FromColumns.");
        if (Array.FindIndex(rows, record => record is null) is var row and >= 0)
            throw Failure.Argument(nameof(records), $"records is null at row {row} (counted from 0).");
        Entry[] entries = Array.ConvertAll(new RecordReader<T>(rows).Read(), one => new Entry(one.Name, one.Column));
        return entries.Length > 0
            ? new(entries, nameof(records))
            : throw Unfit("which has no public properties or fields. Use the records' own public type, or FromColumns.");

        static ArgumentException Unfit(string reason) => new($"records are of type {typeof(T).Name}, {reason}", nameof(records));
    }

    /// <summary>A dataset with a table's columns and its rows that are not deleted.</summary>
    /// <param name="table">The table.</param>
    public static Dataset FromDataTable(DataTable table)
    {
        Guard.NotNull(table, nameof(table));
        DataRow[] rows = [.. table.Rows.Cast<DataRow>().Where(row => row.RowState != DataRowState.Deleted)];
        IEnumerable<DataColumn> columns = table.Columns.Cast<DataColumn>();
        return new([.. columns.Select(column => new Entry(column.ColumnName, ColumnReader.Of(Cells(column))))], nameof(table));

        // A table gives an enum back as its number.
        object?[] Cells(DataColumn column) =>
            Array.ConvertAll(rows, row =>
                column.DataType.IsEnum && !row.IsNull(column) ? Enum.ToObject(column.DataType, row[column]) : row[column]
            );
    }

    /// <summary>
    /// A dataset of the rows that a database's or a CSV library's reader has left. It leaves the reader open, and leaves out fields that
    /// have no name. Call <see cref="Parse"/> if the numbers come as text.
    /// </summary>
    /// <param name="reader">The reader, whose rows may take up to two gigabytes: 250 million numbers, or about 40 million short texts.</param>
    public static Dataset FromDataReader(IDataReader reader)
    {
        string[] names = Indices.Select(Guard.NotNull(reader, nameof(reader)).FieldCount, j => reader.GetName(j)?.Trim() ?? "");
        var fields = Array.ConvertAll(Indices.Where(names.Length, j => names[j] != ""), j =>
            (Index: j, Values: new FieldReader())
        );
        if (fields.Length == 0)
            throw new ArgumentException("reader has no field with a name. A file must begin with its header.", nameof(reader));

        for (long size = 0, rows = 1; reader.Read(); rows++)
        {
            foreach (var (index, values) in fields)
                size += values.Add(reader.GetValue(index));
            if (size <= Guard.MaxValues)
                continue;
            string fault = Text.Of($"reader passes the limit of {Guard.MaxValues} values at row {rows}.");
            throw Failure.Argument(nameof(reader), $"{fault} Text counts by the room that it takes.");
        }

        return new(Array.ConvertAll(fields, field => new Entry(names[field.Index], field.Values.Finish())), nameof(reader));
    }

    /// <summary>A sequence may be endless, so no more is read than shows that it is too long.</summary>
    private static Entry Read(string name, IEnumerable values, string argument, Entry? first)
    {
        Column column = ColumnReader.Read(values, name, argument, (first?.Column.Count ?? Guard.MaxValues) + 1);
        Guard.Size(column.Count, 1, argument);
        return new(name, column);
    }

    private static string CheckName(string name, string argument) =>
        string.IsNullOrWhiteSpace(name) ? throw Failure.Argument(argument, $"In {argument}, a column's name is blank.") : name;
}
