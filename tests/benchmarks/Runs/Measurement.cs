using System.Diagnostics;
using System.Globalization;

namespace Bilrank.Benchmarks.Runs;

/// <summary>The cost of a process and its descendants. Processor time and memory come from /proc, and are zero without it.</summary>
/// <param name="Seconds">Wall time.</param>
/// <param name="CoreSeconds">User and system time.</param>
/// <param name="PeakBytes">The greatest sum of the peak resident sizes of processes that were alive at one time.</param>
internal sealed record Measurement(double Seconds, double CoreSeconds, long PeakBytes)
{
    private const int SampleMilliseconds = 50;
    private const double TicksPerSecond = 100;

    public static Measurement Of(ProcessStartInfo start)
    {
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        double before = ChildrenSeconds();
        var clock = Stopwatch.StartNew();
        using Process process = Process.Start(start)!;
        Task drained = process.StandardOutput.BaseStream.CopyToAsync(Stream.Null);
        Task<string> errors = process.StandardError.ReadToEndAsync();
        long peak = 0;
        while (!process.WaitForExit(SampleMilliseconds))
        {
            peak = Math.Max(peak, TreePeak($"{process.Id}"));
        }

        clock.Stop();
        Task.WaitAll(drained, errors);
        return process.ExitCode == 0
            ? new Measurement(clock.Elapsed.TotalSeconds, ChildrenSeconds() - before, peak)
            : throw new IOException(
                $"{start.FileName} {string.Join(' ', start.ArgumentList)} exited with {process.ExitCode}:\n{errors.Result}");
    }

    /// <summary>The median times and the greatest memory of several runs.</summary>
    public static Measurement Median(IReadOnlyList<Measurement> runs) =>
        runs.OrderBy(run => run.Seconds).ElementAt(runs.Count / 2) with { PeakBytes = runs.Max(run => run.PeakBytes) };

    /// <summary>Fields 16 and 17 of the process's status line: the time of the children that it has waited for.</summary>
    private static double ChildrenSeconds() => OperatingSystem.IsLinux()
        ? File.ReadAllText("/proc/self/stat").Split(") ")[^1].Split(' ')[13..15].Sum(Number) / TicksPerSecond
        : 0;

    private static long TreePeak(string id)
    {
        try
        {
            string? line = File.ReadLines($"/proc/{id}/status").FirstOrDefault(line => line.StartsWith("VmHWM:", StringComparison.Ordinal));
            long own = line is null ? 0 : 1024 * Number(line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries)[1]);
            return own + Directory.EnumerateDirectories($"/proc/{id}/task")
                .SelectMany(task => File.ReadAllText($"{task}/children").Split(' ', StringSplitOptions.RemoveEmptyEntries))
                .Sum(TreePeak);
        }
        catch (IOException)
        {
            // The process has ended since it was listed.
            return 0;
        }
    }

    private static long Number(string text) => long.Parse(text, CultureInfo.InvariantCulture);
}
