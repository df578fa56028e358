using System.Buffers;

namespace Bilrank.Artifacts.Remotes;

/// <summary>Moves a file of any size through one small buffer.</summary>
internal static class BoundedCopy
{
    private const int BufferSize = 1 << 18;

    /// <summary>False if the source has more than <paramref name="limit"/> bytes; no more than that is written.</summary>
    public static async Task<bool> RunAsync(Stream source, Stream destination, long limit, Action? moved, CancellationToken cancellation)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(BufferSize);
        try
        {
            for (int read; (read = await source.ReadAsync(buffer, cancellation)) > 0; limit -= read)
            {
                if (read > limit)
                {
                    return false;
                }

                await destination.WriteAsync(buffer.AsMemory(0, read), cancellation);
                moved?.Invoke();
            }

            return true;
        }
        finally
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }

    /// <summary>Copies a file whose length may have been announced, and refuses it as soon as it is known to be too long.</summary>
    public static async Task ReceiveAsync(
        string name, Stream source, long? announced, Stream destination, long limit, Action? moved, CancellationToken cancellation)
    {
        if (announced > limit || !await RunAsync(source, destination, announced ?? limit, moved, cancellation))
        {
            throw new ArtifactException($"{name} is longer than the {Math.Min(limit, announced ?? limit):N0} bytes that it may have");
        }
    }
}
