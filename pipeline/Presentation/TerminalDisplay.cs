using Spectre.Console;

namespace Bilrank.Pipeline.Presentation;

/// <summary>Progress bars that are redrawn below the lines printed so far, and leave nothing behind.</summary>
internal sealed class TerminalDisplay(TextWriter terminal) : IProgressDisplay
{
    private const int MostBars = 8;
    private const int BarWidth = 16;

    private IAnsiConsole? _console;
    private int _drawn;

    public TimeSpan Interval => TimeSpan.FromMilliseconds(500);

    public TimeSpan Noteworthy => TimeSpan.FromSeconds(2);

    public void WriteLine(string line)
    {
        Erase();
        terminal.WriteLine(line);
    }

    public void Show(IReadOnlyList<ActivityView> activities)
    {
        Erase();
        foreach (var activity in activities.Take(MostBars))
        {
            Draw(activity);
        }
    }

    public void Dispose() => Erase();

    private void Draw(ActivityView activity)
    {
        _console ??= AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(terminal), Ansi = AnsiSupport.Yes });
        int filled = (int)(activity.Fraction * BarWidth);
        string text = $"{activity.Name}: {activity.Description}";

        // A line that wrapped could not be erased.
        text = text[..Math.Clamp(_console.Profile.Width - BarWidth - 4, 0, text.Length)];
        _console.MarkupLine($"[[[green]{new string('#', filled)}[/][grey]{new string('-', BarWidth - filled)}[/]]] {Markup.Escape(text)}");
        _drawn++;
    }

    private void Erase()
    {
        if (_drawn > 0)
        {
            terminal.Write($"\e[{_drawn}F\e[J");
            _drawn = 0;
        }
    }
}
