namespace Bilrank.Mathematics.Omega;

/// <summary>Buffers that only grow, so that inner loops stop allocating once they have met their largest case.</summary>
internal static class Scratch
{
    /// <summary>The first elements of the buffer, which keeps its contents if it has to grow.</summary>
    public static Span<T> Take<T>(ref T[] buffer, int length)
    {
        if (buffer.Length < length)
        {
            Array.Resize(ref buffer, Math.Max(length, 2 * buffer.Length));
        }

        return buffer.AsSpan(0, length);
    }
}
