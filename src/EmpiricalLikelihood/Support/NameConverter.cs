using System.ComponentModel;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace EmpiricalLikelihood;

/// <summary>Writes a choice, which has no properties, to JSON as its name. It is public so that generated serializers can make it.</summary>
/// <typeparam name="T">The choice's type.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class NameConverter<T> : JsonConverter<T>
    where T : class
{
    /// <summary>Throws, since a name does not say all of a choice.</summary>
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException("A method or a calibration is not read back from JSON.");

    /// <summary>Writes the name.</summary>
    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.ToString());
}

/// <summary>Newtonsoft.Json writes a type that has a converter of its own as its text.</summary>
internal sealed class NameTypeConverter : TypeConverter;
