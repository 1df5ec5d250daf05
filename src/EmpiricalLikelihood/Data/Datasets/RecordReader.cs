using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.ExceptionServices;

namespace EmpiricalLikelihood.Data;

/// <summary>Makes a column of each public property and field of some records. It generates no code, so it runs ahead of time too.</summary>
internal sealed class RecordReader<[DynamicallyAccessedMembers(Dataset.RecordMembers)] T>(T[] records)
{
    private const BindingFlags Own = BindingFlags.Public | BindingFlags.Instance;

    /// <summary>All the members of so many records are read while those are in the cache.</summary>
    private const int ChunkRows = 512;

    private delegate TValue StructGetter<out TValue>(ref T record);

    public (string Name, Column Column)[] Read()
    {
        // F# gives a mutable member a public field too, whose name ends in @.
        IEnumerable<MemberInfo> fields = typeof(T).GetFields(Own).Where(field => field.Name[^1] != '@'),
            all = typeof(T).GetProperties(Own).Where(IsValue).Concat(fields);
        MemberInfo[] members = [.. all.GroupBy(member => member.Name).Select(same => same.Aggregate(MoreDerived))];
        Collector[] collectors = Array.ConvertAll(members, member =>
            member is PropertyInfo property ? Read(property) : Read((FieldInfo)member)
        );
        try
        {
            for (int first = 0; first < records.Length; first += ChunkRows)
            {
                foreach (Collector collector in collectors)
                    collector.Read(first, Math.Min(first + ChunkRows, records.Length));
            }
        }
        catch (TargetInvocationException exception) when (exception.InnerException is { } own)
        {
            ExceptionDispatchInfo.Capture(own).Throw();
        }
        return [.. members.Zip(collectors, (member, collector) => (member.Name, collector.Finish()))];
    }

    /// <summary>A member that hides an inherited one takes its place.</summary>
    private static MemberInfo MoreDerived(MemberInfo one, MemberInfo other) =>
        other.DeclaringType!.IsSubclassOf(one.DeclaringType!) ? other : one;

    /// <summary>An indexer needs arguments, and a span cannot be boxed.</summary>
    private static bool IsValue(PropertyInfo property) =>
        property.GetGetMethod() is not null
        && property.GetIndexParameters().Length == 0
        && !property.PropertyType.CustomAttributes.Any(attribute => attribute.AttributeType.Name == "IsByRefLikeAttribute");

    /// <summary>The common types are read through delegates, with no boxing, which is many times as fast as reflection.</summary>
    private Collector? Typed(PropertyInfo property)
    {
        Type type = property.PropertyType;
        if (type.IsEnum && Enum.GetUnderlyingType(type) == typeof(int))
            return Bind<int>(property, codes => new CodedColumn(codes, code => Enum.ToObject(type, code)));
        return If<double>(values => new NumberColumn(values))
            ?? Number<int>(get => record => get(record))
            ?? If<decimal>(values => NumberColumn.Of(values, value => (double)value))
            ?? Number<double?>(get => record => get(record) ?? double.NaN)
            ?? Number<int?>(get => record => get(record) ?? double.NaN)
            ?? If<long>(values => NumberColumn.Of(values, value => value))
            ?? If<float>(values => new NumberColumn(Array.ConvertAll(values, value => (double)value), isSingle: true))
            ?? If<bool>(values => new CodedColumn(Array.ConvertAll(values, flag => flag ? 1 : 0), code => code == 1))
            ?? If<string?>(values => new ObjectColumn(values));

        Collector? If<TValue>(Func<TValue[], Column> finish) => type == typeof(TValue) ? Bind(property, finish) : null;

        Collector? Number<TValue>(Func<Func<T, TValue>, Func<T, double>> convert) =>
            type == typeof(TValue) && Getter<TValue>(property) is { } get
                ? Collect(convert(get), values => new NumberColumn(values))
                : null;
    }

    private Collector Read(PropertyInfo property) =>
        Typed(property) ?? Collect(record => property.GetValue(record), ColumnReader.Of);

    private Collector Read(FieldInfo field) => Collect(record => field.GetValue(record), ColumnReader.Of);

    private Collector? Bind<TValue>(PropertyInfo property, Func<TValue[], Column> finish) =>
        Getter<TValue>(property) is { } get ? Collect(get, finish) : null;

    private static Func<T, TValue>? Getter<TValue>(PropertyInfo property)
    {
        Type signature = typeof(T).IsValueType ? typeof(StructGetter<TValue>) : typeof(Func<T, TValue>);
        Delegate? getter = Delegate.CreateDelegate(signature, property.GetGetMethod()!, throwOnBindFailure: false);
        return getter is StructGetter<TValue> get ? record => get(ref record) : getter as Func<T, TValue>;
    }

    private Collector Collect<TValue>(Func<T, TValue> get, Func<TValue[], Column> finish)
    {
        var values = new TValue[records.Length];
        return new(Fill, () => finish(values));

        void Fill(int first, int end)
        {
            ReadOnlySpan<T> chunk = new(records, first, end - first);
            Span<TValue> destination = values.AsSpan(first);
            for (int i = 0; i < chunk.Length; i++)
                destination[i] = get(chunk[i]);
        }
    }

    /// <summary>Reads one member of a range of the records, and at the end makes its column.</summary>
    private sealed record Collector(Action<int, int> Read, Func<Column> Finish);
}
