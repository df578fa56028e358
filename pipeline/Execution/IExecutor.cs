namespace Bilrank.Pipeline.Execution;

/// <summary>
/// Runs stage processes somewhere that sees the store. All that are ready are offered at once; it decides when each starts.
/// </summary>
internal interface IExecutor : IAsyncDisposable
{
    /// <summary>Runs one attempt to its end. On cancellation it stops the process before it throws.</summary>
    Task<StageExit> RunAsync(StageAttempt attempt, CancellationToken cancellation);
}
