using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Bilrank.Mathematics.Packed;

/// <summary>Operations on many packed vectors at once.</summary>
internal static class PackedSpan
{
    /// <summary><see cref="PackedVector.Cancel"/> on each vector, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Cancel<T>(Span<T> vectors, T pivot, int index)
        where T : unmanaged, IPacked<T>
    {
        int done = 0;
        if (typeof(T) == typeof(PackedF2<ulong>) && Vector.IsHardwareAccelerated)
        {
            Span<Vector<ulong>> blocks = MemoryMarshal.Cast<T, Vector<ulong>>(vectors);
            (Vector<ulong> bit, Vector<ulong> row) = (new(1UL << index), new(pivot.Fold()));
            foreach (ref Vector<ulong> block in blocks)
            {
                block ^= row & Vector.Equals(block & bit, bit);
            }

            done = blocks.Length * Vector<ulong>.Count;
        }

        foreach (ref T vector in vectors[done..])
        {
            vector = vector.Cancel(pivot, index);
        }
    }
}
