using System.Globalization;
using Bilrank.Mathematics.Algebra;

namespace Bilrank.Mathematics.Omega;

/// <summary>
/// Ω_d within a shape: the classes under GL(m) × GL(n) of the d-dimensional spaces of m × n matrices that are spanned by rank-one
/// forms. No such space needs more than d rows or columns, so the shape is cut down to d × d, which gives the whole of Ω_d.
/// </summary>
internal sealed record OmegaLevel
{
    public OmegaLevel(Field field, int dimension, int left, int right)
    {
        int limit = OmegaLimits.MaxDimension(field.Order);
        if (dimension < 0 || dimension > limit)
        {
            throw new InputException($"omega {dimension}: past the limit; over {field} the dimension is from 0 to {limit}");
        }

        ArgumentOutOfRangeException.ThrowIfNegative(Math.Min(left, right));
        (Field, Dimension, Left, Right) = (field, dimension, Math.Min(left, dimension), Math.Min(right, dimension));
    }

    public Field Field { get; }

    public int Dimension { get; }

    public int Left { get; }

    public int Right { get; }

    public bool IsWhole => Left == Dimension && Right == Dimension;

    /// <summary>The level that holds the parents of this one.</summary>
    public OmegaLevel Below => new(Field, Dimension - 1, Left, Right);

    public static OmegaLevel Whole(Field field, int dimension) => new(field, dimension, dimension, dimension);

    /// <summary>The level within a shape written <c>MxN</c>, or the whole one if there is none.</summary>
    public static OmegaLevel Within(Field field, int dimension, string? shape)
    {
        if (shape is null)
        {
            return Whole(field, dimension);
        }

        string[] sides = shape.Split(['x', 'X', '×'], StringSplitOptions.TrimEntries);
        return sides.Length == 2
            && int.TryParse(sides[0], NumberStyles.None, CultureInfo.InvariantCulture, out int rows)
            && int.TryParse(sides[1], NumberStyles.None, CultureInfo.InvariantCulture, out int columns)
            && rows > 0 && columns > 0
            ? new OmegaLevel(field, dimension, rows, columns)
            : throw new InputException($"shape '{shape}': expected MxN with positive numbers of rows and columns, such as 5x5");
    }

    public bool Holds(OmegaClass item) => item.Left <= Left && item.Right <= Right;

    /// <summary>Whether another level is part of this one.</summary>
    public bool Includes(OmegaLevel other) =>
        (Field, Dimension) == (other.Field, other.Dimension) && other.Left <= Left && other.Right <= Right;

    /// <summary>The canonical basis of a class: form t is row t of U times row t of V. Both are in reduced column echelon form.</summary>
    public (Matrix U, Matrix V) Basis(OmegaClass item) =>
        (EchelonCode.ToMatrix(Field, item.LeftCode, Dimension), EchelonCode.ToMatrix(Field, item.RightCode, Dimension));

    public override string ToString() => $"Ω_{Dimension} over {Field}{(IsWhole ? "" : $" within {Left}x{Right}")}";
}
