using Bilrank.Formats.Text;
using Bilrank.Mathematics.Formulae;

namespace Bilrank.Formats.Readers;

/// <summary>Three dense blocks U, V and W, parted by comment lines, with a row for each variable and a column for each product.</summary>
internal static class UvwReader
{
    public static WrittenFormula Read(SourceText source, NumberReader numbers)
    {
        if (source.Lines.Count == 0 && Sizes.Stated(source) is { } empty)
        {
            return new WrittenFormula(new RationalFormula(empty, [], [], []));
        }

        List<List<Rational[]>> blocks = [[]];
        int? products = null;
        foreach (SourceLine line in source.AllLines)
        {
            if (line.Content.Length == 0)
            {
                blocks.Add([]);
                continue;
            }

            Rational[] row = Array.ConvertAll(line.Cells(), cell => numbers.Read(cell, line.Place));
            blocks[^1].Add(row.Length == (products ??= row.Length)
                ? row
                : throw line.Place.Error($"the row has {row.Length} numbers, and the first row has {products}, one for each product"));
        }

        blocks.RemoveAll(block => block.Count == 0);
        if (blocks is not [var u, var v, var w])
        {
            throw source.Place.Error($"expected three blocks U, V and W parted by lines with '#', but found {blocks.Count}");
        }

        var shape = new MapShape(u.Count, v.Count, w.Count);
        Sizes.CheckFormula(shape, products!.Value, source.Place);
        Rational[][] Side(List<Rational[]> block) => RationalFormula.Transpose([.. block], products.Value);
        return new WrittenFormula(new RationalFormula(shape, Side(u), Side(v), Side(w)));
    }
}
