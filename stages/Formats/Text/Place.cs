using Bilrank.Mathematics;

namespace Bilrank.Formats.Text;

/// <summary>Where something stands in an input, for messages: a file, a line (0 if none), and a path inside JSON if any.</summary>
internal readonly record struct Place(string File, int Line = 0, string? Path = null)
{
    private const int LongestQuote = 40;

    /// <summary>A user's text in quotes, cut so that a message stays one short line.</summary>
    public static string Quote(string text) =>
        $"'{(text.Length > LongestQuote ? text[..LongestQuote] + "..." : text).ReplaceLineEndings(" ")}'";

    public InputException Error(string cause) =>
        new($"{File}{(Line > 0 ? $":{Line}" : "")}: {(Path is null ? "" : $"{Path}: ")}{cause}");
}
