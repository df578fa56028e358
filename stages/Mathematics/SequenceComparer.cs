using System.Runtime.InteropServices;

namespace Bilrank.Mathematics;

/// <summary>Compares arrays of plain values by their content, for use as keys.</summary>
internal sealed class SequenceComparer<T> : IEqualityComparer<T[]>
    where T : unmanaged
{
    public static SequenceComparer<T> Instance { get; } = new();

    public bool Equals(T[]? x, T[]? y) => MemoryMarshal.AsBytes<T>(x).SequenceEqual(MemoryMarshal.AsBytes<T>(y));

    public int GetHashCode(T[] obj)
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes<T>(obj));
        return hash.ToHashCode();
    }
}
