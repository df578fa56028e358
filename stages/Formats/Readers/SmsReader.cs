using Bilrank.Formats.Text;
using Bilrank.Mathematics.Formulae;

namespace Bilrank.Formats.Readers;

/// <summary>
/// Three sparse matrices, in the files NAME_L.sms, NAME_R.sms and NAME_P.sms or one after another in one file. Each is a line
/// <c>rows columns letter</c>, lines <c>row column value</c> counted from 1, and <c>0 0 0</c>. L and R have a row for each product,
/// and P a column.
/// </summary>
internal static class SmsReader
{
    public const string Parts = "LRP";

    public static WrittenFormula Read(SourceText source, NumberReader numbers)
    {
        List<Sparse> matrices = ReadMatrices(source, numbers);
        if (matrices.Count != Parts.Length)
        {
            matrices = [.. Parts.Select(part => Sibling(source, part)).Select(file => ReadMatrices(file, numbers) is [var only]
                ? only
                : throw file.Place.Error("expected one matrix in the file, or all three of L, R and P"))];
        }

        var (left, right, outputs) = (matrices[0], matrices[1], matrices[2]);
        if (right.Rows != left.Rows || outputs.Columns != left.Rows)
        {
            throw source.Place.Error(
                $"L has {left.Rows} rows, R {right.Rows} rows and P {outputs.Columns} columns, but each is the number of products");
        }

        var shape = new MapShape(left.Columns, right.Columns, outputs.Rows);
        Sizes.CheckFormula(shape, left.Rows, source.Place);
        return new WrittenFormula(
            new RationalFormula(shape, left.Dense(), right.Dense(), RationalFormula.Transpose(outputs.Dense(), left.Rows)));
    }

    private static SourceText Sibling(SourceText source, char part)
    {
        string stem = Path.GetFileNameWithoutExtension(source.Name);
        if (stem.Length == 0 || !Parts.Contains(stem[^1], StringComparison.OrdinalIgnoreCase))
        {
            throw source.Place.Error("a formula in SMS is three files, NAME_L.sms, NAME_R.sms and NAME_P.sms, and this is not named so");
        }

        if (char.ToUpperInvariant(stem[^1]) == part)
        {
            return source;
        }

        string folder = Path.GetDirectoryName(source.Name) ?? "";
        string name = $"{stem[..^1]}{part}{Path.GetExtension(source.Name)}";
        string path = Path.Combine(folder, name);
        string? found = File.Exists(path) ? path : Directory.EnumerateFiles(folder.Length == 0 ? "." : folder)
            .FirstOrDefault(other => Path.GetFileName(other).Equals(name, StringComparison.OrdinalIgnoreCase));
        return SourceText.Read(found ?? throw source.Place.Error($"its companion {name} is missing; the three files must lie together"));
    }

    private static List<Sparse> ReadMatrices(SourceText source, NumberReader numbers)
    {
        List<Sparse> matrices = [];
        Sparse? open = null;
        foreach (SourceLine line in source.Lines)
        {
            string[] cells = line.Cells();
            if (cells.Length != 3 || (open is null && !char.IsAsciiLetter(cells[2][0])))
            {
                throw line.Place.Error(open is null ? "expected a header 'rows columns M'" : "expected 'row column value'");
            }

            int Number(int cell, string what, int least, int most) => NumberReader.Whole(cells[cell], line.Place, what, least, most);
            if (open is null)
            {
                open = new Sparse(Number(0, "a size", 0, InputLimits.Products), Number(1, "a size", 0, InputLimits.Products), []);
            }
            else if (cells is ["0", "0", "0"])
            {
                matrices.Add(open);
                open = null;
            }
            else if (!open.Entries.TryAdd(
                (Number(0, "the row", 1, open.Rows), Number(1, "the column", 1, open.Columns)), numbers.Read(cells[2], line.Place)))
            {
                throw line.Place.Error($"the entry {cells[0]} {cells[1]} is given twice");
            }
        }

        return open is null ? matrices : throw source.Place.Error("the closing line '0 0 0' is missing; the file may be cut short");
    }

    private sealed record Sparse(int Rows, int Columns, Dictionary<(int, int), Rational> Entries)
    {
        public Rational[][] Dense() =>
        [
            .. Enumerable.Range(1, Rows).Select(i => Enumerable.Range(1, Columns).Select(j => Entries.GetValueOrDefault((i, j))).ToArray()),
        ];
    }
}
