using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bilrank.Mathematics.Omega;

/// <summary>
/// A field whose vectors are packed into one word, digit i in the lane of <see cref="Bits"/> bits at position i. Unlike bit planes,
/// a short vector is then a small number, which serves directly as a table index and as part of a stored code.
/// </summary>
internal interface ILaneField
{
    static abstract int Order { get; }

    static abstract int Bits { get; }

    /// <summary>Whether every value of a lane is a digit, so that a vector is its own index.</summary>
    static abstract bool FillsLane { get; }

    /// <summary>A generator of the multiplicative group.</summary>
    static abstract int Primitive { get; }

    static abstract int MinusOne { get; }

    static abstract int Inverse(int scalar);

    static abstract ulong Add(ulong x, ulong y);

    static abstract ulong Scale(ulong x, int scalar);

    static abstract int Dot(ulong x, ulong y);

    /// <summary>The lowest bit of each nonzero lane.</summary>
    static abstract ulong Support(ulong x);
}

internal readonly struct Lanes2 : ILaneField
{
    public static int Order => 2;

    public static int Bits => 1;

    public static bool FillsLane => true;

    public static int Primitive => 1;

    public static int MinusOne => 1;

    public static int Inverse(int scalar) => 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Add(ulong x, ulong y) => x ^ y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Scale(ulong x, int scalar) => x & unchecked((ulong)-(long)scalar);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Dot(ulong x, ulong y) => BitOperations.PopCount(x & y) & 1;

    public static ulong Support(ulong x) => x;
}

internal readonly struct Lanes3 : ILaneField
{
    private const ulong Low = 0x5555_5555_5555_5555;

    public static int Order => 3;

    public static int Bits => 2;

    public static bool FillsLane => false;

    public static int Primitive => 2;

    public static int MinusOne => 2;

    public static int Inverse(int scalar) => scalar;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Add(ulong x, ulong y)
    {
        ulong mixed = x | Negate(y);
        return Negate(x | y) ^ mixed ^ Negate(mixed);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Scale(ulong x, int scalar) => scalar == 0 ? 0 : scalar == 1 ? x : Negate(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Dot(ulong x, ulong y) =>
        (BitOperations.PopCount(x & y) + (2 * BitOperations.PopCount(x & Negate(y)))) % 3;

    public static ulong Support(ulong x) => (x | (x >> 1)) & Low;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Negate(ulong x) => ((x & Low) << 1) | ((x >> 1) & Low);
}

/// <summary>A lane holds the coefficients of 1 and w, where w^2 = w + 1.</summary>
internal readonly struct Lanes4 : ILaneField
{
    private const ulong Low = 0x5555_5555_5555_5555;

    public static int Order => 4;

    public static int Bits => 2;

    public static bool FillsLane => true;

    public static int Primitive => 2;

    public static int MinusOne => 1;

    public static int Inverse(int scalar) => scalar ^ (scalar >> 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Add(ulong x, ulong y) => x ^ y;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Scale(ulong x, int scalar)
    {
        ulong timesW = ((x >> 1) & Low) | (((x ^ (x >> 1)) & Low) << 1);
        return Lanes2.Scale(x, scalar & 1) ^ Lanes2.Scale(timesW, scalar >> 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Dot(ulong x, ulong y)
    {
        // (x0 + x1 w)(y0 + y1 w) = (x0 y0 + x1 y1) + (x0 y1 + x1 (y0 + y1)) w, and y w has the coefficients y1 and y0 + y1.
        return Lanes2.Dot(x, y) | (Lanes2.Dot(x, Scale(y, 2)) << 1);
    }

    public static ulong Support(ulong x) => (x | (x >> 1)) & Low;
}

internal readonly struct Lanes5 : ILaneField
{
    public static int Order => 5;

    public static int Bits => 4;

    public static bool FillsLane => false;

    public static int Primitive => 2;

    public static int MinusOne => 4;

    public static int Inverse(int scalar) => scalar * scalar * scalar % 5;

    public static ulong Add(ulong x, ulong y) => Nibbles.Add(x, y, 5);

    public static ulong Scale(ulong x, int scalar) => Nibbles.Scale(x, scalar, 5);

    public static int Dot(ulong x, ulong y) => Nibbles.IntegerDot(x, y) % 5;

    public static ulong Support(ulong x) => Nibbles.Support(x);
}

internal readonly struct Lanes7 : ILaneField
{
    public static int Order => 7;

    public static int Bits => 4;

    public static bool FillsLane => false;

    public static int Primitive => 3;

    public static int MinusOne => 6;

    public static int Inverse(int scalar) => scalar * scalar * scalar * scalar * scalar % 7;

    public static ulong Add(ulong x, ulong y) => Nibbles.Add(x, y, 7);

    public static ulong Scale(ulong x, int scalar) => Nibbles.Scale(x, scalar, 7);

    public static int Dot(ulong x, ulong y) => Nibbles.IntegerDot(x, y) % 7;

    public static ulong Support(ulong x) => Nibbles.Support(x);
}

/// <summary>Arithmetic modulo a prime below 8 in lanes of four bits, the top one of which catches the carry.</summary>
internal static class Nibbles
{
    private const ulong Ones = 0x1111_1111_1111_1111;

    public static ulong Add(ulong x, ulong y, uint prime)
    {
        unchecked
        {
            ulong sum = x + y;
            return sum - ((((sum + ((8 - prime) * Ones)) >> 3) & Ones) * prime);
        }
    }

    public static ulong Scale(ulong x, int scalar, uint prime)
    {
        ulong twice = Add(x, x, prime);
        ulong low = Add(Lanes2.Scale(x, scalar & 1), Lanes2.Scale(twice, (scalar >> 1) & 1), prime);
        return scalar < 4 ? low : Add(low, Add(twice, twice, prime), prime);
    }

    public static int IntegerDot(ulong x, ulong y)
    {
        int sum = 0;
        for (; x != 0; x >>= 4, y >>= 4)
        {
            sum += (int)((x & 15) * (y & 15));
        }

        return sum;
    }

    public static ulong Support(ulong x) => (x | (x >> 1) | (x >> 2)) & Ones;
}
