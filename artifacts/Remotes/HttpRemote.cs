using System.Net;
using Bilrank.Artifacts.Store;

namespace Bilrank.Artifacts.Remotes;

/// <summary>A cache in Bazel's layout: GET, HEAD and PUT on <c>cas/HASH</c> for blobs, and on <c>ac/KEY</c> for all records.</summary>
internal sealed class HttpRemote(RemoteOptions options, string? token) : IRemote
{
    private readonly HttpChannel _channel = new(options, token);

    public string Name => _channel.Name;

    public IReadOnlyList<ContentHash>? ListResults() => null;

    public Task<bool> HasBlobAsync(ContentHash hash, long size, CancellationToken cancellation) => _channel.SendAsync(
        HttpMethod.Head,
        PathOf(Shelf.Blobs, hash),
        body: null,
        (response, _, _) => Task.FromResult((response.Content.Headers.ContentLength ?? size) == size),
        cancellation);

    public Task<bool> ReadAsync(Shelf shelf, ContentHash name, Stream destination, long limit, CancellationToken cancellation) =>
        _channel.SendAsync(
            HttpMethod.Get,
            PathOf(shelf, name),
            body: null,
            async (response, moved, token) =>
            {
                destination.SetLength(0);
                await using var source = await response.Content.ReadAsStreamAsync(token);
                long? announced = response.Content.Headers.ContentLength;
                await BoundedCopy.ReceiveAsync($"{Name}/{PathOf(shelf, name)}", source, announced, destination, limit, moved, token);
                return true;
            },
            cancellation);

    public Task WriteAsync(Shelf shelf, ContentHash name, Stream source, CancellationToken cancellation) => _channel.SendAsync(
        HttpMethod.Put, PathOf(shelf, name), moved => new Upload(source, moved), (_, _, _) => Task.FromResult(true), cancellation);

    public void Dispose() => _channel.Dispose();

    private static string PathOf(Shelf shelf, ContentHash name) => $"{(shelf == Shelf.Blobs ? "cas" : "ac")}/{name}";

    /// <summary>A body of known length that starts again at each attempt, and leaves its stream open.</summary>
    private sealed class Upload(Stream source, Action moved) : HttpContent
    {
        protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context) =>
            SerializeToStreamAsync(stream, context, CancellationToken.None);

        protected override Task SerializeToStreamAsync(Stream stream, TransportContext? context, CancellationToken cancellationToken)
        {
            source.Position = 0;
            return BoundedCopy.RunAsync(source, stream, source.Length, moved, cancellationToken);
        }

        protected override bool TryComputeLength(out long length)
        {
            length = source.Length;
            return true;
        }
    }
}
