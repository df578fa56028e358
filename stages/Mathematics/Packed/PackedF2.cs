using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bilrank.Mathematics.Packed;

/// <summary>A vector over F2: entry i is bit i.</summary>
internal readonly record struct PackedF2<TWord>(TWord Bits) : IPacked<PackedF2<TWord>>
    where TWord : unmanaged, IBinaryInteger<TWord>
{
    public static int Order => 2;

    public static int Capacity => Plane.Width<TWord>();

    public bool IsZero
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Bits == TWord.Zero;
    }

    public int Leading => Plane.Leading(Bits);

    public int this[int index] => Plane.Bit(Bits, index);

    public static PackedF2<TWord> operator +(PackedF2<TWord> x, PackedF2<TWord> y) => new(x.Bits ^ y.Bits);

    public static PackedF2<TWord> operator -(PackedF2<TWord> x, PackedF2<TWord> y) => new(x.Bits ^ y.Bits);

    public static PackedF2<TWord> operator <<(PackedF2<TWord> x, int count) => new(x.Bits << count);

    public static PackedF2<TWord> operator >>(PackedF2<TWord> x, int count) => new(x.Bits >>> count);

    public static PackedF2<TWord> Unit(int index, int value) => new(Plane.Single<TWord>(value, index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PackedF2<TWord> Scale(int factor) => new(Bits & Plane.Spread<TWord>(factor));

    public PackedF2<TWord> Low(int count) => new(Plane.Low(Bits, count));

    public ulong Fold() => Plane.Fold(Bits);

    public bool Equals(PackedF2<TWord> other) => Bits == other.Bits;

    public override int GetHashCode() => SplitMix.Mix(Fold()).GetHashCode();
}
