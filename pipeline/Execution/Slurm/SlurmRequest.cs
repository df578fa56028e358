using System.Diagnostics;

namespace Bilrank.Pipeline.Execution.Slurm;

/// <summary>An attempt that the executor has been asked to run, and what it knows of the task that runs it.</summary>
internal sealed class SlurmRequest(StageAttempt attempt, CancellationToken cancellation)
{
    private Stopwatch? _sinceEnd;
    private bool _started;

    public StageAttempt Attempt => attempt;

    public CancellationToken Cancellation => cancellation;

    public TaskCompletionSource<StageExit> Completion { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public SlurmTask? Task { get; set; }

    /// <summary>Whether its task was sent by a process that has died since.</summary>
    public bool IsAdopted { get; set; }

    public static StageExit Lost(string why) => new(1, TimeSpan.Zero, 1) { Interruption = why };

    /// <summary>How the task ended, or null if it is still to be waited for.</summary>
    /// <param name="state">Its state in the queue; null once the controller has forgotten it.</param>
    /// <param name="latency">How long to wait for its files.</param>
    public StageExit? Judge(string? state, TimeSpan latency)
    {
        if (state == "PENDING")
        {
            return null;
        }

        if (!_started)
        {
            _started = true;
            attempt.Job.Progress?.Invoke(0);
        }

        if (Task!.ReadExit(attempt) is { Succeeded: true } success)
        {
            return success;
        }

        switch (state)
        {
            case "TIMEOUT" or "DEADLINE":
                return Lost("Slurm ended it at its time limit");
            case "OUT_OF_MEMORY":
                return Lost("Slurm ended it at its memory limit");
            case "CANCELLED" or "FAILED" or "NODE_FAIL" or "BOOT_FAIL" or "PREEMPTED" or "REVOKED":
                return Lost($"its Slurm task ended as {state}");
            case null when IsAdopted && !Task.HasExited:
                return Lost("Slurm does not know its task");
            case null or "COMPLETED":
                _sinceEnd ??= Stopwatch.StartNew();
                return Task.ReadExit(attempt)
                    ?? (_sinceEnd.Elapsed < latency ? null : Lost("its Slurm task is gone, and its files did not appear in the store"));
            default:
                return null;
        }
    }
}
