using Bilrank.Pipeline.Recipes.Tables;
using Bilrank.Pipeline.Text;

namespace Bilrank.Pipeline.Presentation;

/// <summary>The words of a table of bounds, which the terminal, the Markdown page and the report share.</summary>
internal static class TableText
{
    public const string Credit =
        "Most published ranges, and their attributions, are as collected by C. Wang for arXiv:2603.07280. "
        + "They are shown beside the bounds that are proved here, and never enter them.";

    /// <summary>A mark that tells the standings apart without colour.</summary>
    public static string Mark(CellStanding standing) => standing switch
    {
        CellStanding.Closed => "★",
        CellStanding.Ahead => "▲",
        CellStanding.Level => "=",
        CellStanding.Behind => "▽",
        _ => "·",
    };

    public static string Meaning(CellStanding standing) => standing switch
    {
        CellStanding.Closed => "The published range is open, and the bounds that are proved here meet.",
        CellStanding.Ahead => "One bound is better than the published one. The other may be weaker.",
        CellStanding.Level => "Both bounds are the published ones.",
        CellStanding.Behind => "One bound is weaker than the published one, and neither is better.",
        _ => "No published range is on file.",
    };

    /// <summary>Such as "7" or "21–24".</summary>
    public static string Range(int lower, int upper) => lower == upper ? $"{lower}" : $"{lower}–{upper}";

    public static string? PublishedRange(TableCell cell) => cell.Published is { } range ? Range(range.Lower, range.Upper) : null;

    /// <summary>The standings with their counts. The four that compare with a published range are always there.</summary>
    public static IEnumerable<(CellStanding Standing, int Count)> Counts(IReadOnlyList<TableCell> cells) => Enum.GetValues<CellStanding>()
        .Select(standing => (Standing: standing, Count: cells.Count(cell => cell.Standing == standing)))
        .Where(entry => entry.Standing != CellStanding.Uncited || entry.Count > 0);

    /// <summary>Such as "12 cells: 1 closed, 2 ahead, 9 level, 0 behind".</summary>
    public static string Standings(IReadOnlyList<TableCell> cells) => $"{Quantities.Count(cells.Count, "cell")}: "
        + string.Join(", ", Counts(cells).Select(entry => $"{Quantities.Count(entry.Count)} {TableCell.NameOf(entry.Standing)}"));

    /// <summary>The counts for each bound by itself, a sentence or two each.</summary>
    public static List<string> Tallies(IReadOnlyList<TableCell> cells)
    {
        string Count(Func<TableCell, bool> holds) => Quantities.Count(cells.Count(holds));
        string Compare(Func<TableCell, int?> gain, string better) =>
            $"{Count(cell => gain(cell) > 0)} {better}, {Count(cell => gain(cell) == 0)} level, {Count(cell => gain(cell) < 0)} weaker";
        return
        [
            $"Lower bounds: {Compare(cell => cell.LowerGain, "raised")}. "
                + $"With a refereed proof: {Count(cell => cell.IsRefereed)}; by a theorem alone: {Count(cell => !cell.IsRefereed)}.",
            $"Upper bounds: {Compare(cell => cell.UpperGain, "lowered")}.",
            $"Ahead on one bound and weaker on the other: {Count(cell => cell.LowerGain * (long?)cell.UpperGain < 0)}.",
            .. cells.Where(cell => cell.Contradicts).Select(cell => $"{cell.Name} contradicts its published range."),
        ];
    }

    /// <summary>What a cell gains and loses on the published range, or null if it is level.</summary>
    public static string? Comparison(TableCell cell)
    {
        static string? Side(string name, int bound, int? gain, string better) => gain switch
        {
            > 0 => $"The {name} bound {bound} is not in the tables that we know: it is {better} by {gain}.",
            < 0 => $"The {name} bound is weaker than the published one by {-gain}.",
            _ => null,
        };
        string?[] sentences =
        [
            Side("lower", cell.Lower, cell.LowerGain, "higher"),
            Side("upper", cell.Upper, cell.UpperGain, "lower"),
            cell.Contradicts ? "It contradicts the published range." : null,
        ];
        return string.Join(' ', sentences.OfType<string>()) is { Length: > 0 } text ? text : null;
    }

    /// <summary>Such as "at least 18: a tree of 3 h or more", since few samples see too little; null if there is no estimate.</summary>
    public static string? Next(TableCell cell) =>
        cell.Next is var (atLeast, seconds) ? $"at least {atLeast}: a tree of {Quantities.Duration(seconds)} or more" : null;

    /// <summary>A row for each cell, and the counts.</summary>
    public static void Write(IReadOnlyList<TableCell> cells, TextWriter output)
    {
        static string Plain(int lower, int upper) => Range(lower, upper).Replace("–", "..");
        var table = new TextTable("map", "field", "rank", "published", "standing", "formula", "proof", "next");
        foreach (var cell in cells)
        {
            table.Add(
                cell.Map,
                $"F{cell.Field}",
                Plain(cell.Lower, cell.Upper),
                cell.Published is { } range ? Plain(range.Lower, range.Upper) : null,
                TableCell.NameOf(cell.Standing),
                cell.Formula?.Short,
                cell.Proof?.Short,
                Next(cell));
        }

        table.WriteTo(output);
        output.WriteLine($"{Standings(cells)}.");
        Tallies(cells).ForEach(output.WriteLine);
    }
}
