namespace Bilrank.Pipeline.Presentation;

/// <summary>Aligned columns that never wrap, so that a row can be found with grep. Numbers go right; empty columns are left out.</summary>
internal sealed class TextTable(params string[] headings)
{
    private readonly List<string[]> _rows = [];

    public void Add(params string?[] cells) => _rows.Add([.. headings.Select((_, column) => cells.ElementAtOrDefault(column) ?? "")]);

    public void WriteTo(TextWriter output)
    {
        var columns = Enumerable.Range(0, headings.Length).Where(column => _rows.Exists(row => row[column].Length > 0)).ToList();
        var layout = columns.ConvertAll(Formatter);
        foreach (string[] row in _rows.Count == 0 ? [] : _rows.Prepend(headings))
        {
            output.WriteLine(string.Join("  ", layout.Select(format => format(row))).TrimEnd());
        }
    }

    private Func<string[], string> Formatter(int column)
    {
        int width = Math.Max(headings[column].Length, _rows.Max(row => row[column].Length));
        bool numeric = _rows.TrueForAll(row => row[column].All(c => char.IsAsciiDigit(c) || c is ',' or '.' or '?'));
        return row => numeric ? row[column].PadLeft(width) : row[column].PadRight(width);
    }
}
