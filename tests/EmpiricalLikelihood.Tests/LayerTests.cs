using System.Reflection;
using System.Text.RegularExpressions;
using Mono.Cecil;

namespace EmpiricalLikelihood.Tests;

/// <summary>Each folder of the library uses only itself and the folders below it.</summary>
/// <remarks>
/// Public types share one namespace, so a type's layer comes from its source file. What it uses comes from the compiled
/// assembly, which shows everything but constants: the compiler copies those.
/// </remarks>
public class LayerTests
{
    /// <summary>From the bottom up. A subfolder that is not listed is in its parent's layer; "." is the facade.</summary>
    private static readonly string[] Layers =
    [
        "Support",
        "Numerics",
        "Data",
        "Solvers",
        "Solvers/Multiplier",
        "Solvers/Profiles",
        "Models",
        "Methods",
        "Calibrations",
        "Inference",
        ".",
        "Simulation",
    ];

    private static readonly Regex Declaration = new(
        @"^(?:public|internal) (?:\w+ )*?(?:class|struct|interface|enum|record(?: struct| class)?|delegate \S+) (\w+)",
        RegexOptions.Multiline
    );

    [Fact]
    public void NoLayerUsesOneAboveIt() => string.Join(Environment.NewLine, UpwardUses(LayerOfEachType())).Should().BeEmpty();

    [Fact]
    public void ATypeInTooLowALayerIsFound()
    {
        Dictionary<string, string> layers = LayerOfEachType();
        layers["Whitening"] = "Support";

        // One use shows in a signature, and the other only in a method's body.
        UpwardUses(layers)
            .Should()
            .Contain("Whitening (Support) uses WeightedRows (Numerics)")
            .And.Contain("Whitening (Support) uses Cholesky (Numerics)");
    }

    private static List<string> UpwardUses(Dictionary<string, string> layers)
    {
        using var library = ModuleDefinition.ReadModule(typeof(Likelihood).Assembly.Location);
        TypeDefinition[] types = [.. library.Types.Where(IsOurs)];
        types.Select(Name).Should().BeSubsetOf(layers.Keys, "every type needs a source file");
        return
        [
            .. from type in types
            let user = Name(type)
            from used in Uses(type).SelectMany(Parts).Where(IsOurs).Select(Name).Distinct()
            where Array.IndexOf(Layers, layers[used]) > Array.IndexOf(Layers, layers[user])
            select $"{user} ({layers[user]}) uses {used} ({layers[used]})",
        ];
    }

    private static Dictionary<string, string> LayerOfEachType()
    {
        string root = typeof(LayerTests)
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(attribute => attribute.Key == "LibrarySource")
            .Value;
        var layers = new Dictionary<string, string>();
        foreach (string file in Directory.EnumerateFiles(root, "*.cs", SearchOption.AllDirectories))
        {
            string folder = Path.GetRelativePath(root, Path.GetDirectoryName(file)).Replace('\\', '/');
            if (folder.Split('/')[0] is "bin" or "obj")
                continue;
            string layer = Layers.LastOrDefault(name => $"{folder}/".StartsWith($"{name}/", StringComparison.Ordinal));
            layer.Should().NotBeNull($"the folder {folder} needs a place among the layers");
            foreach (string name in Declaration.Matches(File.ReadAllText(file)).Select(match => match.Groups[1].Value))
            {
                layers.TryAdd(name, layer);
                layers[name].Should().Be(layer, $"all that is called {name} belongs in one layer");
            }
        }
        return layers;
    }

    private static bool IsOurs(TypeReference type) => type.Namespace.StartsWith("EmpiricalLikelihood", StringComparison.Ordinal);

    private static string Name(TypeReference type) => type.Name.Split('`')[0];

    /// <summary>The types that a type mentions. Its nested types include its lambdas and iterators.</summary>
    private static IEnumerable<TypeReference> Uses(TypeDefinition type) =>
        [
            type.BaseType,
            .. type.Interfaces.Select(implemented => implemented.InterfaceType),
            .. Constraints(type),
            .. type.Fields.Select(field => field.FieldType),
            .. type.Methods.SelectMany(Signature),
            .. type.Methods.SelectMany(Constraints),
            .. type.Methods.Where(method => method.HasBody).SelectMany(Body),
            .. type.NestedTypes.SelectMany(Uses),
        ];

    private static IEnumerable<TypeReference> Constraints(IGenericParameterProvider owner) =>
        owner.GenericParameters.SelectMany(parameter => parameter.Constraints).Select(constraint => constraint.ConstraintType);

    private static IEnumerable<TypeReference> Signature(MethodReference method) =>
        [
            method.DeclaringType,
            method.ReturnType,
            .. method.Parameters.Select(parameter => parameter.ParameterType),
            .. (method as GenericInstanceMethod)?.GenericArguments ?? [],
        ];

    private static IEnumerable<TypeReference> Body(MethodDefinition method) =>
        [
            .. method.Body.Variables.Select(variable => variable.VariableType),
            .. method.Body.ExceptionHandlers.Select(handler => handler.CatchType),
            .. method.Body.Instructions.SelectMany(instruction => Operand(instruction.Operand)),
        ];

    private static IEnumerable<TypeReference> Operand(object operand) =>
        operand switch
        {
            TypeReference type => [type],
            FieldReference field => [field.DeclaringType, field.FieldType],
            MethodReference method => Signature(method),
            _ => [],
        };

    /// <summary>The top-level types that make up a type: List and A for List&lt;A.B[]&gt;.</summary>
    private static IEnumerable<TypeReference> Parts(TypeReference type) =>
        type switch
        {
            null or GenericParameter => [],
            GenericInstanceType generic => generic.GenericArguments.Append(generic.ElementType).SelectMany(Parts),
            TypeSpecification wrapped => Parts(wrapped.ElementType),
            { IsNested: true } => Parts(type.DeclaringType),
            _ => [type],
        };
}
