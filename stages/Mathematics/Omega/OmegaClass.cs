namespace Bilrank.Mathematics.Omega;

/// <summary>
/// A class of spaces spanned by rank-one forms, named by its canonical basis u_t ⊗ v_t. Two spaces of one dimension are equivalent
/// exactly when their classes are equal.
/// </summary>
/// <param name="LeftCode">The <see cref="EchelonCode"/> of the u_t.</param>
/// <param name="RightCode">The <see cref="EchelonCode"/> of the v_t.</param>
/// <param name="StabilizerOrder">The number of pairs in GL(Left) × GL(Right) that keep the space, scalars included.</param>
internal readonly record struct OmegaClass(ulong LeftCode, ulong RightCode, UInt128 StabilizerOrder) : IComparable<OmegaClass>
{
    /// <summary>The only class of dimension 0.</summary>
    public static OmegaClass Zero => new(0, 0, UInt128.One);

    /// <summary>The number of rows of the smallest shape that holds the space.</summary>
    public int Left => EchelonCode.Rank(LeftCode);

    /// <summary>The number of columns of the smallest shape that holds the space.</summary>
    public int Right => EchelonCode.Rank(RightCode);

    public int CompareTo(OmegaClass other) =>
        LeftCode != other.LeftCode ? LeftCode.CompareTo(other.LeftCode) : RightCode.CompareTo(other.RightCode);
}
