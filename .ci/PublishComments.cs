using System.Linq;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Microsoft.Build.Framework;

/// <summary>Rewrites a library's XML documentation: inherited comments are written out, and only the public members stay.</summary>
public sealed class PublishComments : Microsoft.Build.Utilities.Task
{
    [Required]
    public string File { get; set; }

    /// <summary>The files that list the public members.</summary>
    [Required]
    public string[] PublicApi { get; set; }

    public override bool Execute()
    {
        string text = System.IO.File.ReadAllText(File);
        if (!text.Contains("<inheritdoc"))
            return true;

        var document = XDocument.Parse(text);
        var members = document.Descendants("member").ToDictionary(member => member.Attribute("name").Value);
        foreach (XElement member in members.Values)
            Expand(member);

        ILookup<string, string> known = PublicApi.SelectMany(System.IO.File.ReadAllLines).ToLookup(NameOfSignature);
        members
            .Where(pair => !known[NameOfId(pair.Key)].Any(signature => HasParameters(signature, pair.Value)))
            .Select(pair => pair.Value)
            .Remove();
        document.Save(File);
        return true;

        void Expand(XElement member)
        {
            foreach (XElement inherit in member.Elements("inheritdoc").ToArray())
            {
                inherit.Remove();
                if (!members.TryGetValue((string)inherit.Attribute("cref") ?? "", out XElement source))
                    continue;

                Expand(source);
                string only = ((string)inherit.Attribute("path"))?.TrimStart('/');
                member.Add(
                    source
                        .Elements()
                        .Where(part =>
                            (only == null || part.Name == only)
                            && !member
                                .Elements(part.Name)
                                .Any(own => (string)own.Attribute("name") == (string)part.Attribute("name"))
                        )
                        .ToArray()
                );
            }

            if (member.Element("summary") == null && member.Attribute("name").Value.EndsWith(".ToString"))
                member.Add(new XElement("summary", "The text, which is the same in every culture."));
        }
    }

    /// <summary>"static A.B.C&lt;T&gt;(int x) -> void" and "A.B.C.get -> int" are both A.B.C.</summary>
    private static string NameOfSignature(string signature) =>
        Regex.Replace(Regex.Match(signature, @"^(?:[a-z]+ )*([^( ]+)").Groups[1].Value, @"<\w+>|\.(get|init)$", "");

    /// <summary>"M:A.B.C``1(System.Int32)" is A.B.C, and a constructor has its type's name.</summary>
    private static string NameOfId(string id) =>
        Regex.Replace(Regex.Replace(id.Substring(2), @"\(.*|`+\d+", ""), @"(\w+)\.#ctor", "$1.$1");

    /// <summary>Tells a public method from an internal overload, by the number of its parameters and the types in them.</summary>
    private static bool HasParameters(string signature, XElement member)
    {
        string id = member.Attribute("name").Value;
        return Regex
                .Matches(id.Substring(id.IndexOf('(') + 1), @"EmpiricalLikelihood[\w.]+")
                .Cast<Match>()
                .All(type => !id.Contains("(") || signature.Contains(type.Value))
            && Count(id) == Count(signature.Split(new[] { " -> " }, System.StringSplitOptions.None)[0]);
    }

    private static int Count(string call)
    {
        string parameters = Regex.Match(call, @"\((.*)\)").Groups[1].Value;
        while (Regex.IsMatch(parameters, @"[<{(\[]"))
            parameters = Regex.Replace(parameters, @"[<{(\[][^<{(\[\])}>]*[\])}>]", "");
        return parameters.Length == 0 ? 0 : parameters.Split(',').Length;
    }
}
