using System.Reflection;
using System.Xml.Linq;

namespace EmpiricalLikelihood.Tests;

/// <summary>The XML documentation that goes into the package.</summary>
public class DocumentationTests
{
    [Fact]
    public void EveryPublicMethodHasASummaryAndNoInternalTypeHasAnEntry()
    {
        Assembly library = typeof(Likelihood).Assembly;
        XElement[] members = [.. XDocument.Load(Path.ChangeExtension(library.Location, ".xml")).Descendants("member")];
        string[] ids = [.. members.Select(member => (string)member.Attribute("name"))];

        members.Should().OnlyContain(member => member.Element("summary") != null && !member.Descendants("inheritdoc").Any());
        ids.Where(id => id.StartsWith("T:", StringComparison.Ordinal))
            .Should()
            .BeEquivalentTo(library.GetExportedTypes().Select(type => $"T:{type.FullName}"));
        foreach (Type type in library.GetExportedTypes().Where(type => !type.IsSubclassOf(typeof(Delegate))))
        {
            ids.Count(id => id.StartsWith($"M:{type.FullName}.", StringComparison.Ordinal) && !id.Contains("#ctor"))
                .Should()
                .Be(
                    type.GetMethods(BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly)
                        .Count(method => !method.IsSpecialName),
                    type.Name
                );
        }
    }
}
