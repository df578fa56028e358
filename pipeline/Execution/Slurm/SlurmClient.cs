using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using Bilrank.Artifacts.Remotes;

namespace Bilrank.Pipeline.Execution.Slurm;

/// <summary>
/// Slurm's commands. Jobs are known by their names, which are unique and chosen before they are sent: so no moment exists at which a
/// job runs and nobody can find it. Accounting is not needed.
/// </summary>
internal static class SlurmClient
{
    /// <summary>The index of the one line that stands for all tasks of an array that were cancelled before they started.</summary>
    public const int Unstarted = -1;

    private const int DefaultArrayLimit = 1001;

    /// <summary>The most tasks that the cluster takes in one array.</summary>
    public static async Task<int> ArrayLimitAsync()
    {
        var lines = (await RunAsync("scontrol", ["show", "config"])).Output.Split('\n')
            .Select(line => line.Split('=', StringSplitOptions.TrimEntries));
        return lines.FirstOrDefault(parts => parts[0] == "MaxArraySize") is [_, var text]
            && int.TryParse(text, CultureInfo.InvariantCulture, out int limit) && limit > 0
            ? limit
            : DefaultArrayLimit;
    }

    /// <summary>Sends a batch as an array, and gives sbatch's complaint or null.</summary>
    public static async Task<string?> SubmitAsync(SlurmBatch batch, int tasks, IEnumerable<string> resources)
    {
        var (code, _, error) = await RunAsync(
            "sbatch",
            [$"--job-name={batch.Name}", $"--array=0-{tasks - 1}", "--no-requeue", "--chdir=/", "--output=/dev/null",
                .. resources, batch.Script]);
        return code == 0 ? null : error.Trim().ReplaceLineEndings("; ");
    }

    /// <summary>The states of the tasks that the controller remembers, by job name and index; null if it does not answer.</summary>
    public static async Task<Dictionary<(string Name, int Index), string>?> StatesAsync(IEnumerable<string> names)
    {
        var states = new Dictionary<(string, int), string>();
        foreach (string[] some in names.Chunk(500))
        {
            var (code, output, _) = await RunAsync(
                "squeue", ["--noheader", "--all", "--array", "--states=all", $"--name={string.Join(',', some)}", "--format=%j|%T|%K"]);
            if (code != 0)
            {
                return null;
            }

            foreach (string[] fields in output.Split('\n').Select(line => line.Trim().Split('|')).Where(fields => fields.Length == 3))
            {
                states[(fields[0], int.TryParse(fields[2], CultureInfo.InvariantCulture, out int index) ? index : Unstarted)] = fields[1];
            }
        }

        return states;
    }

    public static async Task<bool> CancelAsync(string name) => (await RunAsync("scancel", [$"--name={name}"])).Code == 0;

    private static async Task<(int Code, string Output, string Error)> RunAsync(string program, IEnumerable<string> arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };

        // Slurm stores a job's environment, and a user's defaults for listing and cancelling would hide jobs.
        foreach (string name in start.Environment.Keys.Where(name => name.Split('_')[0] is "SQUEUE" or "SCANCEL").ToList())
        {
            start.Environment.Remove(name);
        }

        start.Environment.Remove(RemoteOptions.TokenVariable);
        try
        {
            using var process = Process.Start(start)!;
            var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            await process.WaitForExitAsync();
            return (process.ExitCode, await output, await error);
        }
        catch (Win32Exception)
        {
            return (1, "", $"{program} is not on the PATH; run bilrank on a login node of the cluster");
        }
    }
}
