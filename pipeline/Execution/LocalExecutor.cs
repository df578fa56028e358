using System.Diagnostics;
using Bilrank.Pipeline.Presentation;
using Polly;
using Polly.Timeout;

namespace Bilrank.Pipeline.Execution;

/// <summary>Runs stages as child processes, on a given number of cores in all.</summary>
internal sealed class LocalExecutor(int cores) : IExecutor
{
    private readonly CorePool _pool = new(cores);

    public async Task<StageExit> RunAsync(StageAttempt attempt, CancellationToken cancellation)
    {
        int threads = await _pool.AcquireAsync(attempt.Job.Appetite, cancellation);
        try
        {
            var command = attempt.Prepare(threads);
            return attempt.Job.Policy.Timeout is { } timeout
                ? await RunWithinAsync(timeout, attempt, command, threads, cancellation)
                : await RunProcessAsync(attempt, command, threads, cancellation);
        }
        finally
        {
            _pool.Release(threads);
        }
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    private static async Task<StageExit> RunWithinAsync(
        TimeSpan timeout, StageAttempt attempt, IReadOnlyList<string> command, int threads, CancellationToken cancellation)
    {
        // Polly checks a fixed time-out against a limit of one day; a generated one may be longer.
        var options = new TimeoutStrategyOptions { TimeoutGenerator = _ => ValueTask.FromResult(timeout) };
        try
        {
            return await new ResiliencePipelineBuilder().AddTimeout(options).Build()
                .ExecuteAsync(async token => await RunProcessAsync(attempt, command, threads, token), cancellation);
        }
        catch (TimeoutRejectedException)
        {
            return new StageExit(1, timeout, threads) { Interruption = $"timed out after {Quantities.Duration(timeout.TotalSeconds)}" };
        }
    }

    private static async Task<StageExit> RunProcessAsync(
        StageAttempt attempt, IReadOnlyList<string> command, int threads, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        int code = await StageProcess.RunAsync(attempt, command, cancellation);
        return new StageExit(code, Stopwatch.GetElapsedTime(start), threads);
    }
}
