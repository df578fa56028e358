using Bilrank.Formats.Expressions;
using Bilrank.Formats.Text;
using Bilrank.Mathematics.Formulae;
using Bilrank.Mathematics.Maps;

namespace Bilrank.Formats.Readers;

/// <summary>
/// Maple's <c>TriadSet([Triad([A, B, C]), ...])</c>, where each of the three is <c>Matrix(rows, columns, [[...], ...])</c>. The sizes
/// may be left out. The rest of the worksheet is passed over.
/// </summary>
internal sealed class MapleReader(Lexer lexer, NumberReader numbers)
{
    private readonly ExpressionReader _entries = new(lexer, numbers);

    public static WrittenFormula Read(SourceText source, NumberReader numbers)
    {
        Lexer? lexer = source.Lines.Count == 0 ? null : new Lexer(source.Lines, subscripts: false);
        while (lexer is { AtEnd: false } && !IsWord(lexer.Current, "TriadSet"))
        {
            lexer.Next();
        }

        return lexer is { AtEnd: false }
            ? new MapleReader(lexer, numbers).ReadSet(source)
            : throw source.Place.Error("found no TriadSet([Triad([A, B, C]), ...])");
    }

    private static bool IsWord(Token token, string word) => token.Text.Equals(word, StringComparison.OrdinalIgnoreCase);

    private WrittenFormula ReadSet(SourceText source)
    {
        Open("TriadSet");
        List<Entries[]> triads = ReadList(ReadTriad);
        lexer.Expect(')');
        if (triads.SelectMany(triad => triad.Zip(triads[0])).FirstOrDefault(pair => pair.First.Size != pair.Second.Size).First is { } odd)
        {
            throw odd.Place.Error($"a matrix is {odd.Size.Rows} by {odd.Size.Columns}, unlike its counterpart in the first triad");
        }

        MapShape shape = triads is [[var a, var b, var c], ..]
            ? new MapShape(a.Values.Length, b.Values.Length, c.Values.Length)
            : Sizes.Stated(source) ?? throw source.Place.Error("the TriadSet is empty");
        Sizes.CheckFormula(shape, triads.Count, source.Place);
        Rational[][] Side(int side) => [.. triads.Select(triad => triad[side].Values)];
        bool onMatrices = triads.Count > 0 && triads[0].Any(matrix => matrix.Size.Rows > 1);
        return new WrittenFormula(new RationalFormula(shape, Side(0), Side(1), Side(2)), onMatrices);
    }

    private Entries[] ReadTriad()
    {
        Place place = Open("Triad");
        List<Entries> matrices = ReadList(ReadMatrix);
        lexer.Expect(')');
        return matrices.Count == 3 ? [.. matrices] : throw place.Error($"a triad has three matrices, not {matrices.Count}");
    }

    private Entries ReadMatrix()
    {
        Place place = Open("Matrix");
        (int, int)? stated = lexer.Current.Is('[') ? null : (ReadSize(), ReadSize());
        List<List<Rational>> rows = ReadList(() => ReadList(ReadNumber));
        lexer.Expect(')');
        var (height, width) = stated ?? (rows.Count, rows.FirstOrDefault()?.Count ?? 0);
        return rows.Count == height && rows.TrueForAll(row => row.Count == width)
            ? new Entries((height, width), [.. rows.SelectMany(row => row)], place)
            : throw place.Error($"the rows of a matrix do not make it {height} by {width}");
    }

    private int ReadSize()
    {
        Token size = lexer.Next();
        lexer.Expect(',');
        return NumberReader.Whole(size.Text, size.Place, "a size", 1, BilinearMap.MaxSide);
    }

    private Rational ReadNumber()
    {
        Place place = lexer.Current.Place;
        Sum value = _entries.ReadSum();
        return value.IsConstant ? value.Constant : throw place.Error("an entry of a triad must be a number; give its parameters values");
    }

    private List<T> ReadList<T>(Func<T> readItem)
    {
        List<T> items = [];
        lexer.Expect('[');
        while (!lexer.Take(']'))
        {
            if (items.Count > 0 && !lexer.Take(','))
            {
                throw lexer.Current.Place.Error($"expected ',' or ']' but found {lexer.Current.Quoted}");
            }

            items.Add(readItem());
        }

        return items;
    }

    private Place Open(string word)
    {
        Token token = lexer.Next();
        return IsWord(token, word) && lexer.Take('(') ? token.Place : throw token.Place.Error($"expected {word}( but found {token.Quoted}");
    }

    private sealed record Entries((int Rows, int Columns) Size, Rational[] Values, Place Place);
}
