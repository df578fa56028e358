using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Groups;
using Bilrank.Mathematics.Packed;

namespace Bilrank.Mathematics.Maps;

/// <summary>A target in the coordinates in which it is searched and classified.</summary>
internal sealed class Problem
{
    /// <summary>The largest index in Stab(T) of the group of a symmetric problem, whose cosets are listed.</summary>
    private const int MaxDiagonalIndex = 1 << 19;

    private readonly ConciseCore _frame;

    private Problem(ConciseCore frame, Stabilizer stabilizer, bool optimal, bool symmetric)
    {
        (_frame, Optimal, Symmetric) = (frame, optimal, symmetric);
        Map = frame.Independent();
        Shape = FormShape.Of(Map.Field, Map.Left, Map.Right);
        Group = symmetric ? Diagonal(stabilizer.ToGroup(Shape)) : stabilizer.ToGroup(Shape);
    }

    /// <summary>The map in working coordinates, whose slices are the canonical basis of T.</summary>
    public BilinearMap Map { get; }

    public FormShape Shape { get; }

    public Field Field => Map.Field;

    /// <summary>The dimension of T.</summary>
    public int Dimension => Map.Outputs;

    /// <summary>Stab(T) in working coordinates; for a symmetric problem, its pairs (X, X).</summary>
    public Group Group { get; }

    /// <summary>The number of pairs of scalars in the group, which move no rank-one form.</summary>
    public int ScalarCount => Symmetric ? Field.Order - 1 : (Field.Order - 1) * (Field.Order - 1);

    /// <summary>Whether no formula is shorter than the ones that are asked for.</summary>
    public bool Optimal { get; }

    /// <summary>Whether only products with the same linear form on both sides count.</summary>
    public bool Symmetric { get; }

    /// <summary>
    /// An optimal problem is posed on the concise core. That loses nothing: if a product used a linear form outside the core, a
    /// projection onto the core that kills this form would leave a shorter formula. Above the rank the whole space is needed.
    /// </summary>
    public static Problem Of(Target target, bool optimal, bool symmetric = false)
    {
        BilinearMap map = target.Map;
        if (symmetric && !map.Equals(map.Transpose()))
        {
            throw new InputException("a symmetric search needs a map that is unchanged when a and b are exchanged, and this one is not");
        }

        if (optimal)
        {
            return new Problem(target.Core, target.Stabilizer.Restrict(target.Core), optimal, symmetric);
        }

        SearchLimits.Check(map.Field, map.Left, map.Right, "a search above the rank cannot drop unused inputs, and this map");
        var whole = new ConciseCore(map, Matrix.Identity(map.Field, map.Left), Matrix.Identity(map.Field, map.Right));
        return new Problem(whole, target.Stabilizer, optimal, symmetric);
    }

    /// <summary>The basis of T, packed.</summary>
    public T[] Basis<T>()
        where T : unmanaged, IPacked<T> => [.. Map.Slices.Select(slice => PackedVector.Pack<T>(slice.Entries))];

    /// <summary>Every rank-one form that a formula may use, by increasing A and then B.</summary>
    public RankOne[] Candidates()
    {
        int[] left = Shape.Left.Points();
        int[] right = Shape.Right.Points();
        var candidates = new RankOne[Symmetric ? left.Length : left.Length * right.Length];
        for (int i = 0; i < candidates.Length; i++)
        {
            candidates[i] = Symmetric ? new RankOne(left[i], left[i]) : new RankOne(left[i / right.Length], right[i % right.Length]);
        }

        return candidates;
    }

    /// <summary>The position of a form in <see cref="Candidates"/>.</summary>
    public int IndexOf(RankOne form) => Symmetric ? Shape.Left.PointIndex(form.A) : Shape.IndexOf(form);

    /// <summary>A form in the user's coordinates.</summary>
    public RankOneForm Lift(RankOne form) => new(
        Field.Monic(_frame.Left.Combine(Shape.Left.ToEntries(form.A))),
        Field.Monic(_frame.Right.Combine(Shape.Right.ToEntries(form.B))));

    /// <summary>A user's form in working coordinates, or null if it is zero or lies outside them.</summary>
    public RankOne? Lower(RankOneForm form) =>
        Lower(form.A, _frame.Left, Shape.Left) is > 0 and int a && Lower(form.B, _frame.Right, Shape.Right) is > 0 and int b
            ? Shape.Monic(a, b)
            : null;

    private static int Lower(byte[] vector, Matrix echelon, VectorSpace space)
    {
        byte[] coordinates = new byte[echelon.Rows];
        for (int row = 0; row < coordinates.Length; row++)
        {
            coordinates[row] = vector[echelon.Row(row).IndexOfAnyExcept((byte)0)];
        }

        return echelon.Combine(coordinates).AsSpan().SequenceEqual(vector) ? space.FromEntries(coordinates) : -1;
    }

    /// <summary>The pairs with X = Y: the stabiliser of the identity among the maps from left to right, which move as X⁻¹ M Y.</summary>
    private static Group Diagonal(Group group) => group
        .Orbit(
            Automorphism.Identity(group.Shape).RightImages.ToArray(),
            (map, element) => [.. element.Inverse().LeftImages.ToArray().Select(a => element.Right(group.Shape.Right.Combine(map, a)))],
            SequenceComparer<int>.Instance,
            MaxDiagonalIndex)
        .Stabilizer();
}
