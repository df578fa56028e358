using Bilrank.Artifacts.Store;

namespace Bilrank.Artifacts.Remotes;

/// <summary>What a push and a pull share: the remote, the count of what has moved, and the way to read a record.</summary>
internal abstract class Transfer(ArtifactStore store, IRemote remote)
{
    /// <summary>Files that are on their way at one time.</summary>
    public const int Lanes = 8;

    private long _records;
    private long _blobs;
    private long _bytes;

    public long Records => _records;

    public long Blobs => _blobs;

    public long Bytes => _bytes;

    protected ArtifactStore Store => store;

    protected IRemote Remote => remote;

    /// <summary>Where a remote that cannot list keeps the latest result of a name, or of an artifact's hash.</summary>
    protected static ContentHash AliasOf(string name) => ContentHash.Of($"result\n{name.ToLowerInvariant()}");

    protected static Task ForEachAsync<T>(IEnumerable<T> items, Func<T, CancellationToken, Task> move, CancellationToken cancellation) =>
        Parallel.ForEachAsync(
            items,
            new ParallelOptions { MaxDegreeOfParallelism = Lanes, CancellationToken = cancellation },
            async (item, token) => await move(item, token));

    protected void CountRecord() => Interlocked.Increment(ref _records);

    protected void CountBlob(long size)
    {
        Interlocked.Increment(ref _blobs);
        Interlocked.Add(ref _bytes, size);
    }

    protected async Task<byte[]?> ReadRecordAsync(Shelf shelf, ContentHash name, CancellationToken cancellation)
    {
        using var bytes = new MemoryStream();
        return await remote.ReadAsync(shelf, name, bytes, RecordJson.MaxBytes, cancellation) ? bytes.ToArray() : null;
    }
}
