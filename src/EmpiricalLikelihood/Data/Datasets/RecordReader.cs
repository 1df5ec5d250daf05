using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.ExceptionServices;

namespace EmpiricalLikelihood.Data;

/// <summary>Makes a column of each public property and field of some records. It generates no code, so it runs ahead of time too.</summary>
internal static class RecordReader
{
    public const DynamicallyAccessedMemberTypes Members =
        DynamicallyAccessedMemberTypes.PublicProperties | DynamicallyAccessedMemberTypes.PublicFields;

    private const BindingFlags Own = BindingFlags.Public | BindingFlags.Instance;

    private delegate TValue StructGetter<T, out TValue>(ref T record);

    /// <summary>A member that hides an inherited one comes before it, and takes its place.</summary>
    public static (string Name, Column Column)[] Read<[DynamicallyAccessedMembers(Members)] T>(T[] records, string argument)
    {
        IEnumerable<MemberInfo> members = [.. typeof(T).GetProperties(Own).Where(IsValue), .. typeof(T).GetFields(Own)];
        try
        {
            return [.. members.GroupBy(member => member.Name).Select(same => (same.Key, Read(records, same.First(), argument)))];
        }
        catch (TargetInvocationException exception) when (exception.InnerException is { } own)
        {
            ExceptionDispatchInfo.Capture(own).Throw();
            throw;
        }
    }

    /// <summary>An indexer needs arguments, and a span cannot be boxed.</summary>
    private static bool IsValue(PropertyInfo property) =>
        property.GetGetMethod() is not null
        && property.GetIndexParameters().Length == 0
        && !property.PropertyType.CustomAttributes.Any(attribute => attribute.AttributeType.Name == "IsByRefLikeAttribute");

    private static Column Read<T>(T[] records, MemberInfo member, string argument)
    {
        if (member is not PropertyInfo property)
        {
            return ColumnReader.Of(
                Array.ConvertAll(records, record => ((FieldInfo)member).GetValue(record)),
                member.Name,
                argument
            );
        }
        return Numbers(records, property)
            ?? ColumnReader.Of(
                Objects(records, property) ?? Array.ConvertAll(records, record => property.GetValue(record)),
                member.Name,
                argument
            );
    }

    /// <summary>The common types are read through delegates, with no boxing. That is ten times as fast as reflection.</summary>
    private static NumberColumn? Numbers<T>(T[] records, PropertyInfo property)
    {
        if (property.PropertyType.IsEnum)
            return null;
        double[]? numbers = Values<T, double>(records, property)
            ?? Map<double?>(value => value ?? double.NaN)
            ?? Map<int>(value => value)
            ?? Map<int?>(value => value ?? double.NaN)
            ?? Map<decimal>(value => (double)value);
        return numbers is not null ? new(numbers)
            : Values<T, float>(records, property) is { } singles
                ? new(Array.ConvertAll(singles, value => (double)value), row => singles[row])
            : Values<T, long>(records, property) is { } wholes
                ? new(Array.ConvertAll(wholes, value => (double)value), row => wholes[row])
            : null;

        double[]? Map<TValue>(Converter<TValue, double> convert) =>
            Values<T, TValue>(records, property) is { } values ? Array.ConvertAll(values, convert) : null;
    }

    /// <summary>Each different Boolean or enum is boxed once.</summary>
    private static object?[]? Objects<T>(T[] records, PropertyInfo property)
    {
        Type type = property.PropertyType;
        if (type.IsEnum && Enum.GetUnderlyingType(type) == typeof(int) && Bind<T, int>(records, property) is { } numbers)
        {
            var codes = Labels.Of(numbers);
            object[] boxes = [.. Enumerable.Range(0, codes.Count).Select(code => Enum.ToObject(type, codes.Value(code)))];
            return Array.ConvertAll(codes.Codes, code => boxes[code]);
        }
        object yes = true,
            no = false;
        return Values<T, bool>(records, property) is { } flags ? Array.ConvertAll(flags, flag => flag ? yes : no)
            : type.IsValueType || type.IsByRef ? null
            : Bind<T, object?>(records, property);
    }

    private static TValue[]? Values<T, TValue>(T[] records, PropertyInfo property) =>
        property.PropertyType == typeof(TValue) ? Bind<T, TValue>(records, property) : null;

    private static TValue[]? Bind<T, TValue>(T[] records, PropertyInfo property)
    {
        Type signature = typeof(T).IsValueType ? typeof(StructGetter<T, TValue>) : typeof(Converter<T, TValue>);
        return Delegate.CreateDelegate(signature, property.GetGetMethod()!, throwOnBindFailure: false) switch
        {
            Converter<T, TValue> get => Array.ConvertAll(records, get),
            StructGetter<T, TValue> get => Array.ConvertAll(records, record => get(ref record)),
            _ => null,
        };
    }
}
