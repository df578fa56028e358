using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

namespace Bilrank.Pipeline.Tests.Support;

/// <summary>Real processes, for what cannot be seen from inside this one.</summary>
internal static class Processes
{
    public const int Kill = 9;
    public const int Terminate = 15;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static string Bilrank { get; } = Path.Join(AppContext.BaseDirectory, "bilrank");

    /// <summary>Servers lie in sbin, which is not on every PATH.</summary>
    public static string Find(string program) =>
        $"{Environment.GetEnvironmentVariable("PATH")}:/usr/sbin:/sbin".Split(':').Select(folder => Path.Join(folder, program))
            .FirstOrDefault(File.Exists);

    public static Process Start(string folder, string[] command, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start);
    }

    /// <summary>Waits for the end. A process that hangs is killed, so that the test fails instead.</summary>
    public static async Task<Run> EndAsync(this Process process)
    {
        using (process)
        {
            using var limit = new CancellationTokenSource(Patience);
            using var killing = limit.Token.Register(() => process.Kill(entireProcessTree: true));
            var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            await process.WaitForExitAsync();
            return new Run(process.ExitCode, await output, await error);
        }
    }

    public static async Task UntilAsync(Func<bool> condition, string what, int pauseMilliseconds = 10)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); await Task.Delay(pauseMilliseconds))
        {
            Assert.True(clock.Elapsed < Patience, $"still waiting for {what}");
        }
    }

    /// <summary>The live processes whose working folder is inside a test's own folder.</summary>
    public static List<int> Inside(string folder) =>
    [
        .. Directory.EnumerateDirectories("/proc").Where(path => Path.GetFileName(path).All(char.IsAsciiDigit))
            .Where(path => WorkingFolder(path)?.StartsWith(folder + "/", StringComparison.Ordinal) == true)
            .Select(path => int.Parse(Path.GetFileName(path), CultureInfo.InvariantCulture)),
    ];

    /// <summary>False if the process had ended.</summary>
    public static bool Signal(int process, int signal) => SendSignal(process, signal) == 0;

    private static string WorkingFolder(string process)
    {
        try
        {
            return new FileInfo(Path.Join(process, "cwd")).LinkTarget;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int SendSignal(int process, int signal);
}
