using System.Globalization;
using System.Text.RegularExpressions;
using Bilrank.Formats.Expressions;
using Bilrank.Formats.Text;
using Bilrank.Mathematics.Formulae;

namespace Bilrank.Formats.Readers;

/// <summary>
/// The <c>.exp</c> format: a product of three linear forms a line, in a, b and c. Two digits, or two numbers parted by <c>_</c>, are a
/// row and a column, from 1. One number is a position, from 1 unless some position is 0; with a <c>shape</c> setting a12 is one too.
/// </summary>
internal static partial class ExpReader
{
    private const string Letters = "abc";

    public static WrittenFormula Read(SourceText source, NumberReader numbers)
    {
        if (source.Lines.Count == 0)
        {
            return new WrittenFormula(new RationalFormula(Sizes.Stated(source)!.Value, [], [], []));
        }

        List<Entry> entries = [];
        int products = 0;
        var lexer = new Lexer(source.Lines);
        for (var reader = new ExpressionReader(lexer, numbers); !lexer.AtEnd; products++)
        {
            Place place = lexer.Current.Place;
            entries.AddRange(ReadProduct(reader, numbers.Arithmetic, products, place));
            _ = lexer.Take(',') || lexer.Take(';');
        }

        MapShape? stated = Sizes.Stated(source);
        bool onMatrices = stated is null && entries.Count > 0 && entries.TrueForAll(entry => entry.Cell is not null);
        var (shape, position) = onMatrices ? AsMatrices(entries) : AsVectors(entries, stated);
        Sizes.CheckFormula(shape, products, source.Place);
        int[] widths = [shape.Left, shape.Right, shape.Outputs];
        Rational[][][] sides = [.. widths.Select(width => Enumerable.Range(0, products).Select(_ => new Rational[width]).ToArray())];
        foreach (Entry entry in entries)
        {
            Rational[] row = sides[entry.Side][entry.Product];
            int index = position(entry);
            if (index >= row.Length)
            {
                throw entry.Place.Error($"{Letters[entry.Side]}{entry.Index} lies outside the stated shape");
            }

            row[index] = numbers.Arithmetic.Add(row[index], entry.Factor);
        }

        return new WrittenFormula(new RationalFormula(shape, sides[0], sides[1], sides[2]), onMatrices);
    }

    private static List<Entry> ReadProduct(ExpressionReader reader, Coefficients ring, int product, Place place)
    {
        var (scale, factors) = reader.ReadFactors();
        List<List<Entry>> forms = factors.ConvertAll(sum => sum.Variables.Select(v => Parse(v.Key, v.Value, product, place)).ToList());
        bool hasZeroFactor = scale.IsZero && forms.Count < Letters.Length;
        if (!factors.TrueForAll(factor => factor.IsLinearForm)
            || forms.Exists(form => form.Exists(entry => entry.Side != form[0].Side))
            || forms.DistinctBy(form => form[0].Side).Count() != (hasZeroFactor ? forms.Count : Math.Max(forms.Count, Letters.Length)))
        {
            throw place.Error("expected a product of three sums, one each in a, b and c, such as (a11+a22)*(b11+b22)*(c11+c22)");
        }

        Entry Scaled(Entry entry) => entry.Side == 2 && !hasZeroFactor ? entry with { Factor = ring.Multiply(scale, entry.Factor) } : entry;
        return [.. forms.SelectMany(form => form).Select(Scaled)];
    }

    private static Entry Parse(string name, Rational factor, int product, Place place)
    {
        Match match = Variable().Match(name);
        if (!match.Success)
        {
            throw place.Error($"{Place.Quote(name)} is not a variable of this format, which has a, b or c and an index, such as a12");
        }

        int first = int.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture);
        int side = char.ToLowerInvariant(match.Groups[1].Value[0]) - 'a';
        if (!match.Groups[3].Success)
        {
            return new Entry(
                product, side, factor, place, first, first is > 10 and < 100 && first % 10 != 0 ? Math.DivRem(first, 10) : null);
        }

        int second = int.Parse(match.Groups[3].Value, CultureInfo.InvariantCulture);
        return Math.Min(first, second) > 0
            ? new Entry(product, side, factor, place, null, (first, second))
            : throw place.Error($"rows and columns count from 1, but {Place.Quote(name)} has a 0");
    }

    private static (MapShape, Func<Entry, int>) AsMatrices(List<Entry> entries)
    {
        (int Rows, int Columns) Extent(int side) => entries.Where(entry => entry.Side == side)
            .Select(entry => entry.Cell!.Value).Append((Row: 0, Column: 0))
            .Aggregate((size, cell) => (Math.Max(size.Row, cell.Row), Math.Max(size.Column, cell.Column)));

        var (a, b, c) = (Extent(0), Extent(1), Extent(2));
        int inner = Math.Max(a.Columns, b.Rows);
        c = c.Rows <= b.Columns && c.Columns <= a.Rows ? (b.Columns, a.Rows) : c;
        int[] columns = [inner, b.Columns, c.Columns];
        return (
            new MapShape(a.Rows * inner, inner * b.Columns, c.Rows * c.Columns),
            entry => ((entry.Cell!.Value.Row - 1) * columns[entry.Side]) + entry.Cell.Value.Column - 1);
    }

    private static (MapShape, Func<Entry, int>) AsVectors(List<Entry> entries, MapShape? stated)
    {
        // Without a shape, a11 is the eleventh entry of a vector only if the tenth is there too.
        HashSet<int> longSides = [.. entries.Where(entry => stated is not null || entry.Index == 10).Select(entry => entry.Side)];
        if (entries.Find(entry => entry.Index is null || (entry.Index > 10 && !longSides.Contains(entry.Side))) is { } cell)
        {
            Entry odd = entries.Find(entry => entry.Cell is null) ?? cell;
            throw odd.Place.Error("some variables have a row and a column, counted from 1, and others do not");
        }

        int first = entries.Exists(entry => entry.Index == 0) ? 0 : 1;
        int Length(int side) => entries.Where(entry => entry.Side == side).Select(entry => entry.Index!.Value + 1 - first).Append(0).Max();
        return (stated ?? new MapShape(Length(0), Length(1), Length(2)), entry => entry.Index!.Value - first);
    }

    [GeneratedRegex(@"^([abcABC])_?[\[{]?([0-9]{1,3})(?:(?:_|,|\]\[)([0-9]{1,3}))?[\]}]?$")]
    private static partial Regex Variable();

    /// <summary>One coefficient, with its variable read as a position, as a row and a column, or as both.</summary>
    private sealed record Entry(int Product, int Side, Rational Factor, Place Place, int? Index, (int Row, int Column)? Cell);
}
