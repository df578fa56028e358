using Bilrank.Formats.Text;
using Bilrank.Mathematics;

namespace Bilrank.Formats.Writers;

/// <summary>A format that <c>export</c> writes.</summary>
/// <param name="Name">Its name for <c>--format</c>.</param>
/// <param name="Extension">That of its files, which <c>--format</c> takes too.</param>
/// <param name="Write">The text of each of its files: one, or three for SMS.</param>
/// <param name="Aliases">Other names for it.</param>
internal sealed record OutputFormat(string Name, string Extension, Func<ExportedFormula, string[]> Write, params string[] Aliases)
{
    public static IReadOnlyList<OutputFormat> All { get; } =
    [
        new("text", "txt", formula => [FormulaText.Write(formula)]),
        new("latex", "tex", formula => [LatexWriter.Write(formula)]),
        new("c", "c", formula => [CodeWriters.C(formula)], "h"),
        new("csharp", "cs", formula => [CodeWriters.CSharp(formula)], "c#"),
        new("python", "py", formula => [CodeWriters.Python(formula)]),
        new("exp", "exp", formula => [SchemeWriters.Exp(formula)]),
        new("json", "json", formula => [SchemeWriters.Json(formula)], "jsonl"),
        new("maple", "mpl", formula => [SchemeWriters.Maple(formula)]),
        new("sms", "sms", SchemeWriters.Sms),
        new("uvw", "uvw", formula => [SchemeWriters.Uvw(formula)]),
    ];

    public static string Names => string.Join(", ", All.Select(format => format.Name));

    public static OutputFormat? Find(string name) => All.FirstOrDefault(format =>
        format.Aliases.Append(format.Name).Append(format.Extension).Contains(name, StringComparer.OrdinalIgnoreCase));

    public static OutputFormat Parse(string name) =>
        Find(name) ?? throw new InputException($"there is no format {Place.Quote(name)}; the formats are {Names}");
}
