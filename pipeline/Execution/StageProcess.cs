using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using Bilrank.Artifacts.Remotes;
using Bilrank.Stages.Hosting;

namespace Bilrank.Pipeline.Execution;

/// <summary>One child process: its progress lines go to the job, and all else that it prints goes to the attempt's log.</summary>
internal static class StageProcess
{
    private const int CommandNotFound = 127;

    /// <summary>
    /// How long output is awaited after the exit. Only something that the process left running can hold its pipes longer.
    /// </summary>
    private static readonly TimeSpan Drain = TimeSpan.FromSeconds(2);

    /// <summary>Gives the exit code. On cancellation the process and its descendants are killed.</summary>
    public static async Task<int> RunAsync(StageAttempt attempt, IReadOnlyList<string> command, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using var log = TextWriter.Synchronized(new StreamWriter(attempt.LogPath));
        using var process = new Process { StartInfo = Describe(attempt, attempt.Job.IsUserCommand ? Tether.Tie(command) : command) };
        try
        {
            process.Start();
        }
        catch (Win32Exception error)
        {
            log.WriteLine($"cannot start {command[0]}: {new Win32Exception(error.NativeErrorCode).Message}");
            return CommandNotFound;
        }

        if (attempt.Job.IsUserCommand && !Tether.IsAvailable)
        {
            process.StandardInput.Close();
        }

        attempt.Job.Progress?.Invoke(0);
        using var reading = new CancellationTokenSource();
        var output = Task.WhenAll(
            CopyAsync(process.StandardOutput, log, null, reading.Token),
            CopyAsync(process.StandardError, log, attempt.Job.Progress, reading.Token));
        using (cancellation.Register(() => process.Kill(entireProcessTree: true)))
        {
            await process.WaitForExitAsync(CancellationToken.None);
        }

        process.StandardInput.Close();
        reading.CancelAfter(Drain);
        await output.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (process.ExitCode != 0)
        {
            cancellation.ThrowIfCancellationRequested();
        }

        return process.ExitCode;
    }

    private static ProcessStartInfo Describe(StageAttempt attempt, IReadOnlyList<string> command)
    {
        var start = new ProcessStartInfo(command[0], command.Skip(1))
        {
            WorkingDirectory = attempt.WorkFolder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        if (!attempt.Job.IsUserCommand)
        {
            start.Environment[Lifeline.Variable] = "1";
            start.Environment[ProgressLines.Variable] = "1";
        }

        foreach (var (name, value) in attempt.Environment)
        {
            start.Environment[name] = value;
        }

        start.Environment.Remove(RemoteOptions.TokenVariable);
        return start;
    }

    private static async Task CopyAsync(StreamReader source, TextWriter log, Action<double>? progress, CancellationToken cancellation)
    {
        while (await source.ReadLineAsync(cancellation) is { } line)
        {
            if (progress is not null
                && line.StartsWith(ProgressLines.Prefix, StringComparison.Ordinal)
                && double.TryParse(line.AsSpan(ProgressLines.Prefix.Length), CultureInfo.InvariantCulture, out double fraction)
                && fraction is >= 0 and <= 1)
            {
                progress(fraction);
            }
            else
            {
                log.WriteLine(line);
            }
        }
    }
}
