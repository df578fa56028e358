using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bilrank.Mathematics.Packed;

/// <summary>Operations on one bit plane of a packed vector.</summary>
internal static class Plane
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Width<TWord>()
        where TWord : unmanaged => Unsafe.SizeOf<TWord>() * 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Bit<TWord>(TWord plane, int index)
        where TWord : unmanaged, IBinaryInteger<TWord> => int.CreateTruncating(plane >>> index) & 1;

    /// <summary>The plane that holds the lowest bit of <paramref name="bits"/> at <paramref name="index"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TWord Single<TWord>(int bits, int index)
        where TWord : unmanaged, IBinaryInteger<TWord> => TWord.CreateTruncating(bits & 1) << index;

    /// <summary>All ones or all zeros, after the lowest bit of <paramref name="bits"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TWord Spread<TWord>(int bits)
        where TWord : unmanaged, IBinaryInteger<TWord> => TWord.CreateTruncating(unchecked(-(long)(bits & 1)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Leading<TWord>(TWord plane)
        where TWord : unmanaged, IBinaryInteger<TWord> =>
            unchecked(Width<TWord>() - 1 - int.CreateTruncating(TWord.LeadingZeroCount(plane)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TWord Low<TWord>(TWord plane, int count)
        where TWord : unmanaged, IBinaryInteger<TWord> => plane & ~(TWord.AllBitsSet << count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Fold<TWord>(TWord plane)
        where TWord : unmanaged, IBinaryInteger<TWord> =>
        Width<TWord>() <= 64 ? ulong.CreateTruncating(plane) : Fold(ulong.CreateTruncating(plane), ulong.CreateTruncating(plane >>> 64));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Fold(ulong first, ulong second) => unchecked(first + (BitOperations.RotateLeft(second, 7) * 0xD6E8FEB86659FD93));
}
