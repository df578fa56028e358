using System.CommandLine;
using System.ComponentModel;
using System.IO.Enumeration;

namespace Bilrank.Benchmarks.Runs;

/// <summary>Times whole runs of a published tool, and prints a Markdown table. Exits with 1 if a run fails or misses a goal.</summary>
internal sealed class RunsCommand
{
    private readonly Argument<FileInfo> _tool =
        new Argument<FileInfo>("TOOL") { Description = "The published bilrank." }.AcceptExistingOnly();
    private readonly Argument<string[]> _patterns = new("CASE")
    {
        Description = "Names, in which * stands for any text (default: all but the long ones): "
            + string.Join(", ", Cases.All.Select(item => item.Name + (item.IsLong ? " (long)" : ""))),
    };

    private readonly Option<string[]> _references = new("--reference")
    {
        Description = "A line for the shell to time beside a case; repeatable.",
        HelpName = "CASE=COMMAND",
    };

    private readonly Option<int> _repeats = new("--repeat")
    {
        Description = "Runs of the tool for each case, of which the median counts.",
        DefaultValueFactory = _ => 3,
    };

    public static Command Create()
    {
        var it = new RunsCommand();
        var command = new Command("runs", "Time the tool on empty stores. Run it in the folder of pipeline.yaml, on an idle machine.")
        {
            it._tool, it._patterns, it._references, it._repeats,
        };
        command.SetAction(it.Run);
        return command;
    }

    private static bool Matches(string pattern, Case item) => FileSystemName.MatchesSimpleExpression(pattern, item.Name);

    private static bool Report(Case item, Runner runner, Dictionary<string, string> references)
    {
        (Measurement own, Measurement? other) = item.Against is { } call
            ? runner.Compare(item.Call, call)
            : (runner.Time(item.Call), references.TryGetValue(item.Reference, out string? command) ? runner.Time(command) : null);
        double? speed = other?.Seconds / own.Seconds;
        string?[] goals =
        [
            item.LeastSpeed is { } least ? $"speed ≥ {least:0.##}" : null,
            item.MostTimes is { } most ? $"≤ {most} times as long (is {1 / speed:F1})" : null,
            item.MostSeconds is { } seconds ? $"≤ {seconds} s" : null,
            item.MostGibibytes is { } memory ? $"≤ {memory} GiB" : null,
        ];
        bool missed = speed < item.LeastSpeed || 1 / speed > item.MostTimes
            || own.Seconds > item.MostSeconds || own.PeakBytes > (long?)item.MostGibibytes << 30;
        string verdict = missed ? "MISSED" : item.LeastSpeed is not null && speed is null ? "no reference" : "met";
        Console.WriteLine(
            $"| {item.Name} | {own.Seconds:F2} | {own.CoreSeconds:F2} | {own.PeakBytes >> 20} | {other?.Seconds:F2} | {speed:F2} "
            + $"| {string.Join(", ", goals.OfType<string>())} | {verdict} |");
        return !missed;
    }

    private static bool TryReport(Case item, Runner runner, Dictionary<string, string> references)
    {
        try
        {
            return Report(item, runner, references);
        }
        catch (Exception error) when (error is IOException or Win32Exception)
        {
            Console.WriteLine($"| {item.Name} | | | | | | | FAILED |");
            Console.Error.WriteLine(error.Message);
            return false;
        }
    }

    private int Run(ParseResult parsed)
    {
        string[] patterns = parsed.GetValue(_patterns) ?? [];
        string[][] pairs = [.. (parsed.GetValue(_references) ?? []).Select(text => text.Split('=', 2))];
        string? unknown = patterns.FirstOrDefault(pattern => !Cases.All.Any(item => Matches(pattern, item)))
            ?? pairs.FirstOrDefault(pair => pair.Length < 2 || !Cases.All.Any(item => item.Reference == pair[0]))?[0];
        if (unknown is not null || parsed.GetValue(_repeats) < 1)
        {
            Console.Error.WriteLine(
                unknown is null ? "--repeat must be at least 1" : $"'{unknown}' names no case, or has no command; see --help");
            return 2;
        }

        var references = pairs.GroupBy(pair => pair[0]).ToDictionary(group => group.Key, group => group.Last()[1]);
        var runner = new Runner(parsed.GetRequiredValue(_tool).FullName, parsed.GetValue(_repeats));
        Console.WriteLine("| Case | Wall (s) | Processor (s) | Peak (MiB) | Reference (s) | Speed | Goal | Result |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|");
        int failures = Cases.All
            .Where(item => patterns.Length == 0 ? !item.IsLong : patterns.Any(pattern => Matches(pattern, item)))
            .Count(item => !TryReport(item, runner, references));
        return failures == 0 ? 0 : 1;
    }
}
