using System.Runtime.CompilerServices;

namespace Bilrank.Mathematics.Omega;

/// <summary>A lane-packed vector of two words.</summary>
internal readonly record struct WideVector<TField>(ulong Low, ulong High)
    where TField : struct, ILaneField
{
    private static int LanesPerWord => 64 / TField.Bits;

    public bool IsZero => (Low | High) == 0;

    public int TopLane => High != 0 ? LanesPerWord + Lanes<TField>.TopLane(High) : Lanes<TField>.TopLane(Low);

    public int TopDigit => Lanes<TField>.TopDigit(High != 0 ? High : Low);

    /// <summary>The vector that has the digits of a short one from a lane on.</summary>
    public static WideVector<TField> At(int lane, ulong digits)
    {
        UInt128 wide = (UInt128)digits << (lane * TField.Bits);
        return new(unchecked((ulong)wide), (ulong)(wide >> 64));
    }

    public int Digit(int lane) => Lanes<TField>.Digit(lane < LanesPerWord ? Low : High, lane % LanesPerWord);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WideVector<TField> Add(WideVector<TField> other) => new(TField.Add(Low, other.Low), TField.Add(High, other.High));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WideVector<TField> Scale(int scalar) => new(TField.Scale(Low, scalar), TField.Scale(High, scalar));
}
