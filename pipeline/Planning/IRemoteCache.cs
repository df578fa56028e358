using Bilrank.Artifacts.Store;

namespace Bilrank.Pipeline.Planning;

/// <summary>Somewhere else that may know a step's outputs. It is asked before the step is computed.</summary>
internal interface IRemoteCache
{
    /// <summary>Brings a step's outputs and then its record into the store. False if it cannot, for whatever reason.</summary>
    Task<bool> TryFetchAsync(ContentHash key, Action<string> note, CancellationToken cancellation);
}
