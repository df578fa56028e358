using System.Text;
using Bilrank.Formats.Text;

namespace Bilrank.Formats.Expressions;

internal enum TokenKind
{
    Name,
    Number,
    Symbol,
    End,
}

internal readonly record struct Token(TokenKind Kind, string Text, Place Place)
{
    public string Quoted => Kind == TokenKind.End ? "the end" : Place.Quote(Text);

    public bool Is(char symbol) => Kind == TokenKind.Symbol && Text[0] == symbol;
}

/// <summary>Splits lines into names, unsigned numbers and one-character symbols, and hands them out one at a time.</summary>
internal sealed class Lexer
{
    private readonly List<Token> _tokens = [];
    private int _position;

    /// <param name="lines">At least one line.</param>
    /// <param name="subscripts">Whether <c>a[0]</c> and <c>a_{1,2}</c> are names.</param>
    public Lexer(IReadOnlyList<SourceLine> lines, bool subscripts = true)
    {
        foreach (var line in lines)
        {
            Scan(line, subscripts);
        }

        _tokens.Add(new Token(TokenKind.End, "", lines[^1].Place));
    }

    public Token Current => _tokens[_position];

    public Token Previous => _tokens[Math.Max(_position - 1, 0)];

    public Token Following => _tokens[Math.Min(_position + 1, _tokens.Count - 1)];

    public bool AtEnd => Current.Kind == TokenKind.End;

    public Token Next() => AtEnd ? Current : _tokens[_position++];

    public bool Take(char symbol)
    {
        var found = Current.Is(symbol);
        _position += found ? 1 : 0;
        return found;
    }

    public void Expect(char symbol)
    {
        if (!Take(symbol))
        {
            throw Current.Place.Error($"expected '{symbol}' but found {Current.Quoted}");
        }
    }

    private static int Skip(string text, int i, Func<char, bool> belongs)
    {
        while (i < text.Length && belongs(text[i]))
        {
            i++;
        }

        return i;
    }

    private static int EndOfName(string text, int start, bool subscripts)
    {
        var end = Skip(text, start, c => char.IsLetterOrDigit(c) || c is '_' or '\'' or (>= '₀' and <= '₉'));
        while (subscripts && end < text.Length && text[end] is ('[' or '{'))
        {
            var close = Skip(text, end + 1, c => char.IsAsciiDigit(c) || c is ',' or ' ');
            if (close == end + 1 || close == text.Length || text[close] != (text[end] == '[' ? ']' : '}'))
            {
                break;
            }

            end = close + 1;
        }

        return end;
    }

    private static string PlainName(string name) =>
        string.Concat(name.Where(c => c != ' ').Select(c => c is >= '₀' and <= '₉' ? (char)(c - '₀' + '0') : c));

    private static string PlainSymbol(string text, int i) => text[i] switch
    {
        '·' or '×' or '⋅' or '∗' or '⊗' => "*",
        var c when TextFile.IsDash(c) => "-",
        _ => (Rune.TryGetRuneAt(text, i, out var rune) ? rune : Rune.ReplacementChar).ToString(),
    };

    private void Scan(SourceLine line, bool subscripts)
    {
        var text = line.Content.Replace(":=", "=", StringComparison.Ordinal);
        for (int start = 0, end; (start = Skip(text, start, char.IsWhiteSpace)) < text.Length; start = end)
        {
            if (_tokens.Count == InputLimits.Tokens)
            {
                throw line.Place.Error($"the file passes the limit of {InputLimits.Tokens} names, numbers and symbols");
            }

            if (char.IsLetter(text[start]) || text[start] == '_')
            {
                end = EndOfName(text, start, subscripts);
                _tokens.Add(new Token(TokenKind.Name, PlainName(text[start..end]), line.Place));
            }
            else if (char.IsAsciiDigit(text[start]))
            {
                end = Skip(text, start, c => char.IsAsciiDigit(c) || c == '.');
                _tokens.Add(new Token(TokenKind.Number, text[start..end], line.Place));
            }
            else
            {
                end = start + 1;
                _tokens.Add(new Token(TokenKind.Symbol, PlainSymbol(text, start), line.Place));
            }
        }
    }
}
