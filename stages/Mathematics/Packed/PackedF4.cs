using System.Numerics;
using System.Runtime.CompilerServices;

namespace Bilrank.Mathematics.Packed;

/// <summary>
/// A vector over F4 = F2[w]/(w² + w + 1): entry i is bit i of <paramref name="Ones"/> plus w times bit i of <paramref name="Roots"/>.
/// </summary>
internal readonly record struct PackedF4<TWord>(TWord Ones, TWord Roots) : IPacked<PackedF4<TWord>>
    where TWord : unmanaged, IBinaryInteger<TWord>
{
    public static int Order => 4;

    public static int Capacity => Plane.Width<TWord>();

    public bool IsZero
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (Ones | Roots) == TWord.Zero;
    }

    public int Leading => Plane.Leading(Ones | Roots);

    public int this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Plane.Bit(Ones, index) | (Plane.Bit(Roots, index) << 1);
    }

    public static PackedF4<TWord> operator +(PackedF4<TWord> x, PackedF4<TWord> y) => new(x.Ones ^ y.Ones, x.Roots ^ y.Roots);

    public static PackedF4<TWord> operator -(PackedF4<TWord> x, PackedF4<TWord> y) => x + y;

    public static PackedF4<TWord> operator <<(PackedF4<TWord> x, int count) => new(x.Ones << count, x.Roots << count);

    public static PackedF4<TWord> operator >>(PackedF4<TWord> x, int count) => new(x.Ones >>> count, x.Roots >>> count);

    public static PackedF4<TWord> Unit(int index, int value) =>
        new(Plane.Single<TWord>(value, index), Plane.Single<TWord>(value >> 1, index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PackedF4<TWord> Scale(int factor)
    {
        TWord byOne = Plane.Spread<TWord>(factor);
        TWord byRoot = Plane.Spread<TWord>(factor >> 1);
        return new((Ones & byOne) ^ (Roots & byRoot), (Roots & byOne) ^ ((Ones ^ Roots) & byRoot));
    }

    public PackedF4<TWord> Low(int count) => new(Plane.Low(Ones, count), Plane.Low(Roots, count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Fold() => Plane.Fold(Plane.Fold(Ones), Plane.Fold(Roots));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Equals(PackedF4<TWord> other) => ((Ones ^ other.Ones) | (Roots ^ other.Roots)) == TWord.Zero;

    public override int GetHashCode() => SplitMix.Mix(Fold()).GetHashCode();
}
