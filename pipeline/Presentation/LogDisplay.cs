namespace Bilrank.Pipeline.Presentation;

/// <summary>Plain lines, for a pipe or a file.</summary>
internal sealed class LogDisplay(TextWriter log) : IProgressDisplay
{
    public TimeSpan Interval => TimeSpan.FromSeconds(10);

    public TimeSpan Noteworthy => TimeSpan.Zero;

    public void WriteLine(string line) => log.WriteLine(line);

    public void Show(IReadOnlyList<ActivityView> activities)
    {
        foreach (var activity in activities)
        {
            log.WriteLine($"running {activity.Name}: {activity.Description}");
        }
    }

    public void Dispose() => log.Flush();
}
