using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bilrank.Mathematics.Packed;

/// <summary>
/// A vector over F3: bit i of <paramref name="Ones"/> says that entry i is 1, and of <paramref name="Twos"/> that it is 2.
/// </summary>
internal readonly record struct PackedF3<TWord>(TWord Ones, TWord Twos) : IPacked<PackedF3<TWord>>
    where TWord : unmanaged, IBinaryInteger<TWord>
{
    public static int Order => 3;

    public static int Capacity => Plane.Width<TWord>();

    public bool IsZero
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (Ones | Twos) == TWord.Zero;
    }

    public int Leading => Plane.Leading(Ones | Twos);

    public int this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Plane.Bit(Ones, index) | (Plane.Bit(Twos, index) << 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PackedF3<TWord> operator +(PackedF3<TWord> x, PackedF3<TWord> y)
    {
        TWord differ = (x.Ones | y.Twos) ^ (x.Twos | y.Ones);
        return new((x.Twos | y.Twos) ^ differ, (x.Ones | y.Ones) ^ differ);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PackedF3<TWord> operator -(PackedF3<TWord> x, PackedF3<TWord> y) => x + new PackedF3<TWord>(y.Twos, y.Ones);

    public static PackedF3<TWord> operator <<(PackedF3<TWord> x, int count) => new(x.Ones << count, x.Twos << count);

    public static PackedF3<TWord> operator >>(PackedF3<TWord> x, int count) => new(x.Ones >>> count, x.Twos >>> count);

    public static PackedF3<TWord> Unit(int index, int value) =>
        new(Plane.Single<TWord>(value, index), Plane.Single<TWord>(value >> 1, index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PackedF3<TWord> Scale(int factor)
    {
        TWord keep = Plane.Spread<TWord>(factor);
        TWord swap = Plane.Spread<TWord>(factor >> 1);
        return new((Ones & keep) | (Twos & swap), (Twos & keep) | (Ones & swap));
    }

    public PackedF3<TWord> Low(int count) => new(Plane.Low(Ones, count), Plane.Low(Twos, count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Fold() => Plane.Fold(Plane.Fold(Ones), Plane.Fold(Twos));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Equals(PackedF3<TWord> other) => ((Ones ^ other.Ones) | (Twos ^ other.Twos)) == TWord.Zero;

    public override int GetHashCode() => SplitMix.Mix(Fold()).GetHashCode();
}
