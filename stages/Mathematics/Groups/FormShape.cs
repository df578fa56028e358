using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Packed;

namespace Bilrank.Mathematics.Groups;

/// <summary>A rank-one form up to a scalar, by its two monic linear forms as vectors of a <see cref="FormShape"/>.</summary>
internal readonly record struct RankOne(int A, int B);

/// <summary>The space of m by n forms, with arithmetic on the linear forms of each side.</summary>
internal sealed record FormShape(VectorSpace Left, VectorSpace Right)
{
    public Field Field => Left.Field;

    public int Rows => Left.Dimension;

    public int Columns => Right.Dimension;

    /// <summary>The number of coefficients of a form.</summary>
    public int Length => Rows * Columns;

    /// <summary>The number of rank-one forms up to scalars.</summary>
    public long RankOneCount => (long)Left.PointCount * Right.PointCount;

    public static FormShape Of(Field field, int rows, int columns) => new(VectorSpace.Of(field, rows), VectorSpace.Of(field, columns));

    public RankOne Monic(int a, int b) => new(Left.Monic(a), Right.Monic(b));

    /// <summary>The position of a form when all are listed by A, then by B.</summary>
    public int IndexOf(RankOne form) => (Left.PointIndex(form.A) * Right.PointCount) + Right.PointIndex(form.B);

    public T Pack<T>(RankOne form)
        where T : unmanaged, IPacked<T> =>
        PackedVector.Outer(PackedVector.FromNumber<T>(form.A), PackedVector.FromNumber<T>(form.B), Columns);
}
