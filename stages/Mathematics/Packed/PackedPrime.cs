using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bilrank.Mathematics.Packed;

/// <summary>A prime between 4 and 8, as a type.</summary>
internal interface IPrime
{
    static abstract int Value { get; }
}

internal readonly struct Five : IPrime
{
    public static int Value => 5;
}

internal readonly struct Seven : IPrime
{
    public static int Value => 7;
}

/// <summary>A vector over F5 or F7: entry i is written in binary by bit i of the three planes.</summary>
internal readonly record struct PackedPrime<TPrime, TWord>(TWord Ones, TWord Twos, TWord Fours) : IPacked<PackedPrime<TPrime, TWord>>
    where TPrime : struct, IPrime
    where TWord : unmanaged, IBinaryInteger<TWord>
{
    public static int Order => TPrime.Value;

    public static int Capacity => Plane.Width<TWord>();

    public bool IsZero => Support == TWord.Zero;

    public int Leading => Plane.Leading(Support);

    private TWord Support => Ones | Twos | Fours;

    public int this[int index] => Plane.Bit(Ones, index) | (Plane.Bit(Twos, index) << 1) | (Plane.Bit(Fours, index) << 2);

    public static PackedPrime<TPrime, TWord> operator +(PackedPrime<TPrime, TWord> x, PackedPrime<TPrime, TWord> y)
    {
        PackedPrime<TPrime, TWord> sum = AddModuloEight(x, y, out TWord carry);
        TWord tooLarge = carry | (sum.Fours & (Order == 5 ? sum.Ones | sum.Twos : sum.Ones & sum.Twos));
        return AddModuloEight(sum, Constant(8 - Order, tooLarge), out _);
    }

    public static PackedPrime<TPrime, TWord> operator -(PackedPrime<TPrime, TWord> x, PackedPrime<TPrime, TWord> y)
    {
        // p - y is (7 - y) + (p + 1) modulo 8, and 7 - y is the complement.
        TWord support = y.Support;
        return x + AddModuloEight(new(y.Ones ^ support, y.Twos ^ support, y.Fours ^ support), Constant(Order + 1, support), out _);
    }

    public static PackedPrime<TPrime, TWord> operator <<(PackedPrime<TPrime, TWord> x, int count) =>
        new(x.Ones << count, x.Twos << count, x.Fours << count);

    public static PackedPrime<TPrime, TWord> operator >>(PackedPrime<TPrime, TWord> x, int count) =>
        new(x.Ones >>> count, x.Twos >>> count, x.Fours >>> count);

    public static PackedPrime<TPrime, TWord> Unit(int index, int value) => Constant(value, TWord.One << index);

    public PackedPrime<TPrime, TWord> Scale(int factor) => factor switch
    {
        0 => default,
        1 => this,
        2 => this + this,
        3 when Order == 7 => this + this + this,
        _ => default(PackedPrime<TPrime, TWord>) - Scale(Order - factor),
    };

    public PackedPrime<TPrime, TWord> Low(int count) => new(Plane.Low(Ones, count), Plane.Low(Twos, count), Plane.Low(Fours, count));

    public ulong Fold() => Plane.Fold(Plane.Fold(Ones), Plane.Fold(Plane.Fold(Twos), Plane.Fold(Fours)));

    public bool Equals(PackedPrime<TPrime, TWord> other) =>
        ((Ones ^ other.Ones) | (Twos ^ other.Twos) | (Fours ^ other.Fours)) == TWord.Zero;

    public override int GetHashCode() => SplitMix.Mix(Fold()).GetHashCode();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static PackedPrime<TPrime, TWord> Constant(int value, TWord where) =>
        new(where & Plane.Spread<TWord>(value), where & Plane.Spread<TWord>(value >> 1), where & Plane.Spread<TWord>(value >> 2));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static PackedPrime<TPrime, TWord> AddModuloEight(PackedPrime<TPrime, TWord> x, PackedPrime<TPrime, TWord> y, out TWord carry)
    {
        TWord intoTwos = x.Ones & y.Ones;
        TWord intoFours = (x.Twos & y.Twos) | (intoTwos & (x.Twos ^ y.Twos));
        carry = (x.Fours & y.Fours) | (intoFours & (x.Fours ^ y.Fours));
        return new(x.Ones ^ y.Ones, x.Twos ^ y.Twos ^ intoTwos, x.Fours ^ y.Fours ^ intoFours);
    }
}
