using System.Text.RegularExpressions;
using Bilrank.Mathematics;
using Bilrank.Mathematics.Algebra;

namespace Bilrank.Formats.Text;

internal enum InputFormat
{
    Tensor,
    Tns,
    JsonMap,
    Equations,
    Exp,
    JsonScheme,
    Maple,
    Sms,
    Uvw,
}

/// <summary>A user's map or formula file, with its format and the field that it states.</summary>
internal sealed partial class InputFile
{
    /// <summary>The comment with which <c>export</c> opens each formula of a stream.</summary>
    public const string StreamMark = "exported";

    public InputFile(SourceText source)
    {
        Source = source.Lines.Count > 0 || source.Setting("shape") is not null
            ? source
            : throw source.Place.Error("the file holds no data");
        RefuseStream();
        Json = source.Name.EndsWith(".json", StringComparison.OrdinalIgnoreCase) || source.Lines is [{ Content: ['{' or '[', ..] }, ..]
            ? JsonInput.Parse(source)
            : null;
        Format = Json is { } json
            ? (json.Find("u") ?? json.Find("v") ?? json.Find("w")) is null ? InputFormat.JsonMap : InputFormat.JsonScheme
            : ByExtension() ?? ByContent();
        StatedField = FieldInText() ?? FieldInName();
    }

    public SourceText Source { get; }

    public JsonInput? Json { get; }

    public InputFormat Format { get; }

    public Field? StatedField { get; }

    /// <summary>Whether the format holds products. Equations are read as a map or as a formula, as the command needs.</summary>
    public bool IsFormula => Format > InputFormat.Equations;

    /// <summary>The family that an exported formula says it computes.</summary>
    public string? StatedMap => Json is { } json ? json.Find("map")?.Text : Source.Setting("map")?.Content;

    public static InputFile Read(string path) => new(SourceText.Read(path));

    private static Field ParseField(string text, Place place)
    {
        try
        {
            Match match = FieldName().Match(text);
            return match.Success
                ? Field.Of(NumberReader.Whole(match.Groups[1].Value, place, "the field", 0, int.MaxValue))
                : throw new InputException($"expected a field such as 2 or F3, not {Place.Quote(text)}");
        }
        catch (InputException e)
        {
            throw place.Error(e.Message);
        }
    }

    [GeneratedRegex(@"^(?:G?F_?)?\(?([0-9]{1,9})(?:\.0+)?\)?[,;]*$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex FieldName();

    [GeneratedRegex("(?<![a-z])mod_?([2357])(?![0-9])", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex ModulusInName();

    private void RefuseStream()
    {
        static bool IsSecond(SourceLine line) =>
            line.Comment == $"{StreamMark} formula 2" || line.Content.StartsWith($"{{\"{StreamMark}\":2,", StringComparison.Ordinal);

        if (Source.AllLines.SkipWhile(line => line.Content.Length == 0).Skip(1).FirstOrDefault(IsSecond) is { } second)
        {
            throw second.Place.Error("a second formula starts here, and a file may hold one; export --out FOLDER/ writes a file for each");
        }
    }

    private InputFormat? ByExtension() => Path.GetExtension(Source.Name).ToLowerInvariant() switch
    {
        ".tensor" => InputFormat.Tensor,
        ".tns" => InputFormat.Tns,
        ".exp" => InputFormat.Exp,
        ".mpl" => InputFormat.Maple,
        ".sms" => InputFormat.Sms,
        ".uvw" => InputFormat.Uvw,
        _ => null,
    };

    private InputFormat ByContent()
    {
        bool Holds(string text) => Source.Lines.Any(line => line.Content.Contains(text, StringComparison.OrdinalIgnoreCase));
        static bool IsTnsEntry(string[] cells) => cells.Length == 4 && cells.Take(3).All(cell => cell[0] is >= '1' and <= '9');

        return Holds("TriadSet") ? InputFormat.Maple
            : Holds("=") ? InputFormat.Equations
            : Holds("*") || Holds("(") ? InputFormat.Exp
            : Source.HasStatement("shape") ? InputFormat.Tensor
            : Source.Lines.Count == 0 ? InputFormat.Uvw
            : Source.Lines[0].Cells() is [_, _, [var kind]] && char.IsAsciiLetter(kind) ? InputFormat.Sms
            : Source.Lines.All(line => IsTnsEntry(line.Cells())) ? InputFormat.Tns
            : Source.Lines[0].Content[0] is (>= '0' and <= '9') or '-' or '+' ? InputFormat.Uvw
            : throw Source.Lines[0].Place.Error(
                $"cannot tell the format from {Place.Quote(Source.Lines[0].Content)}; expected .tensor, .tns, JSON, equations, "
                + ".exp, Maple triads, SMS or U/V/W blocks");
    }

    private Field? FieldInText()
    {
        if (Json is not { } json)
        {
            return Source.Setting("field") is { } line ? ParseField(line.Content, line.Place) : null;
        }

        return json.Find("field") is { Text: not ("Q" or "Z") } field ? ParseField(field.Text, field.Place)
            : json.Find("z2")?.Value.ValueKind == System.Text.Json.JsonValueKind.True ? Field.Of(2)
            : null;
    }

    private Field? FieldInName() => IsFormula && ModulusInName().Match(Path.GetFileName(Source.Name)) is { Success: true } match
        ? Field.Of(match.Groups[1].Value[0] - '0')
        : null;
}
