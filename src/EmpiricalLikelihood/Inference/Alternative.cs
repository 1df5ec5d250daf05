using System.Text.Json.Serialization;

namespace EmpiricalLikelihood;

/// <summary>Which values of a parameter count against a hypothesis.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Alternative>))]
public enum Alternative
{
    /// <summary>Those on either side. This is the default.</summary>
    TwoSided,

    /// <summary>Those below the value tested. An interval is then an upper bound.</summary>
    Less,

    /// <summary>Those above the value tested. An interval is then a lower bound.</summary>
    Greater,
}
