using System.Text.Json;
using System.Text.Json.Serialization;

namespace EmpiricalLikelihood;

/// <summary>Writes a choice, which has no properties, to JSON as its name.</summary>
internal sealed class NameConverter<T> : JsonConverter<T>
    where T : class
{
    public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
        throw new NotSupportedException("Results are not read back from JSON.");

    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options) =>
        writer.WriteStringValue(value.ToString());
}
