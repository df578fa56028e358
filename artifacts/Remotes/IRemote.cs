using Bilrank.Artifacts.Store;

namespace Bilrank.Artifacts.Remotes;

/// <summary>The three kinds of file that a store shares.</summary>
internal enum Shelf
{
    Blobs,
    Records,
    Results,
}

/// <summary>A place that holds files by their hashes. It only moves bytes: nothing that it gives is believed unchecked.</summary>
internal interface IRemote : IDisposable
{
    /// <summary>Its path or address, which holds no secret.</summary>
    string Name { get; }

    /// <summary>The ids of its results, or null if it cannot list them.</summary>
    IReadOnlyList<ContentHash>? ListResults();

    Task<bool> HasBlobAsync(ContentHash hash, long size, CancellationToken cancellation);

    /// <summary>Copies a file of at most <paramref name="limit"/> bytes to an empty, seekable stream. False if there is none.</summary>
    Task<bool> ReadAsync(Shelf shelf, ContentHash name, Stream destination, long limit, CancellationToken cancellation);

    /// <summary>Stores the whole of a seekable stream.</summary>
    Task WriteAsync(Shelf shelf, ContentHash name, Stream source, CancellationToken cancellation);

    /// <summary>Makes all that was written visible, if it is not yet.</summary>
    Task CommitAsync(CancellationToken cancellation) => Task.CompletedTask;
}

/// <summary>A remote cannot be reached, or refuses the request. An <see cref="ArtifactException"/> is about one file on it.</summary>
internal sealed class RemoteException(string message) : IOException(message);
