using System.Runtime.CompilerServices;

namespace Bilrank.Mathematics.Omega;

/// <summary>
/// A space given by all of its rank-one forms a ⊗ b, a and b being points, with each form's coordinates in some basis. The
/// equivalences of two spaces are the bijections of these sets that extend to linear maps on both sides.
/// </summary>
internal sealed class RankOneSet<TField>
    where TField : struct, ILaneField
{
    private ulong[] _left = [];
    private ulong[] _right = [];
    private ulong[] _coordinates = [];
    private ulong[] _rows = [];

    public int Count { get; private set; }

    public int Dimension { get; private set; }

    public int LeftLength { get; private set; }

    public int RightLength { get; private set; }

    public ReadOnlySpan<ulong> Left => _left.AsSpan(0, Count);

    public ReadOnlySpan<ulong> Right => _right.AsSpan(0, Count);

    public ReadOnlySpan<ulong> Coordinates => _coordinates.AsSpan(0, Count);

    public RelationCounts<TField> LeftCounts { get; } = new();

    public RelationCounts<TField> RightCounts { get; } = new();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Mix(uint x, uint y) => unchecked((uint)((((((ulong)x << 32) | y) ^ (x >> 7)) * 0x9E37_79B9_7F4A_7C15) >> 32));

    /// <summary>An invariant of a form within the space. The relations must have been counted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Colour(int form) => Mix(LeftCounts.Current.At(_left[form]), RightCounts.Current.At(_right[form]));

    /// <summary>Becomes the span of independent forms left[t] ⊗ right[t], by testing every element, and counts its relations.</summary>
    public void Load(ReadOnlySpan<ulong> left, ReadOnlySpan<ulong> right, int leftLength, int rightLength)
    {
        Truncate(0, left.Length, leftLength, rightLength);
        int size = Lanes<TField>.VectorCount(Dimension);
        Span<ulong> rows = Scratch.Take(ref _rows, size * leftLength);
        Span<ulong> basisRows = stackalloc ulong[Dimension];
        for (int row = 0; row < leftLength; row++)
        {
            for (int t = 0; t < Dimension; t++)
            {
                basisRows[t] = TField.Scale(right[t], Lanes<TField>.Digit(left[t], row));
            }

            Lanes<TField>.Span(basisRows, rows[(row * size)..]);
        }

        for (int point = 0, points = Lanes<TField>.PointCount(Dimension); point < points; point++)
        {
            AddIfRankOne(Lanes<TField>.Point(point), rows, size);
        }

        CountRelations();
    }

    /// <summary>Becomes the forms of another space on which a functional vanishes, which must span a hyperplane of it.</summary>
    public void LoadHyperplane(RankOneSet<TField> space, ulong functional)
    {
        Truncate(0, space.Dimension - 1, space.LeftLength, space.RightLength);
        for (int form = 0; form < space.Count; form++)
        {
            if (TField.Dot(functional, space._coordinates[form]) == 0)
            {
                Add(space._left[form], space._right[form], space._coordinates[form]);
            }
        }

        CountRelations();
    }

    /// <summary>Keeps the first forms, as the start of a space of the given dimension and shape.</summary>
    public void Truncate(int count, int dimension, int leftLength, int rightLength) =>
        (Count, Dimension, LeftLength, RightLength) = (count, dimension, leftLength, rightLength);

    public void Add(ulong a, ulong b, ulong coordinates)
    {
        if (Count == _left.Length)
        {
            Scratch.Take(ref _left, Count + 1);
            Scratch.Take(ref _right, Count + 1);
            Scratch.Take(ref _coordinates, Count + 1);
        }

        _left[Count] = a;
        _right[Count] = b;
        _coordinates[Count++] = coordinates;
    }

    /// <summary>Counts the relations of a space whose first forms are those of <paramref name="parent"/>.</summary>
    public void CountRelationsFrom(RankOneSet<TField> parent)
    {
        LeftCounts.Extend(parent.LeftCounts, parent.Count, Left, LeftLength);
        RightCounts.Extend(parent.RightCounts, parent.Count, Right, RightLength);
    }

    private void CountRelations()
    {
        LeftCounts.Load(Left, LeftLength);
        RightCounts.Load(Right, RightLength);
    }

    private void AddIfRankOne(ulong coordinates, ReadOnlySpan<ulong> rows, int stride)
    {
        ulong a = 0, b = 0;
        for (int row = 0, at = Lanes<TField>.Index(coordinates); row < LeftLength; row++, at += stride)
        {
            if (rows[at] == 0)
            {
                continue;
            }

            ulong direction = Lanes<TField>.Normalize(rows[at]);
            if (b != 0 && b != direction)
            {
                return;
            }

            b = direction;
            a |= TField.Scale(Lanes<TField>.Unit(row), Lanes<TField>.TopDigit(rows[at]));
        }

        int scalar = TField.Inverse(Lanes<TField>.TopDigit(a));
        Add(TField.Scale(a, scalar), b, TField.Scale(coordinates, scalar));
    }
}
