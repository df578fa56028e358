using System.Runtime.CompilerServices;

namespace Bilrank.Mathematics.Omega;

/// <summary>
/// An invariant of a vector relative to a list of points: the number of ways to write it as a combination of them, a way with j
/// terms counting <see cref="TermWeight"/>^j, modulo 2^32. No change of basis alters it. It only guides the canonical form, so a
/// coincidence of values costs time and never exactness.
/// </summary>
internal sealed class RelationCounts<TField>
    where TField : struct, ILaneField
{
    /// <summary>
    /// Past this many points only combinations of one term count. Each point costs a pass over the table, and a space with so many
    /// rank-one forms is too symmetric to need the finer invariant.
    /// </summary>
    public const int MostPoints = 48;

    /// <summary>Twice an odd number: with an odd weight, the table would lose one bit for every point.</summary>
    private const uint TermWeight = 0x9E37_79B6;

    private uint[] _counts = [];
    private uint[] _spare = [];
    private int _size;

    public Table Current
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(new ReadOnlySpan<uint>(_counts, 0, _size));
    }

    public void Load(ReadOnlySpan<ulong> points, int length)
    {
        _size = Lanes<TField>.VectorCount(length);
        Scratch.Take(ref _counts, _size).Clear();
        _counts[0] = 1;
        foreach (ulong point in points)
        {
            if (points.Length <= MostPoints)
            {
                Append(point);
                continue;
            }

            for (int scalar = 1; scalar < TField.Order; scalar++)
            {
                _counts[Lanes<TField>.Index(TField.Scale(point, scalar))]++;
            }
        }
    }

    /// <summary>As <see cref="Load"/>, given the counts for the first <paramref name="known"/> points in a space no longer.</summary>
    public void Extend(RelationCounts<TField> start, int known, ReadOnlySpan<ulong> points, int length)
    {
        if (points.Length > MostPoints)
        {
            Load(points, length);
            return;
        }

        _size = Lanes<TField>.VectorCount(length);
        Span<uint> counts = Scratch.Take(ref _counts, _size);
        start._counts.AsSpan(0, start._size).CopyTo(counts);
        counts[start._size..].Clear();
        foreach (ulong point in points[known..])
        {
            Append(point);
        }
    }

    private void Append(ulong point)
    {
        Span<uint> next = Scratch.Take(ref _spare, _size);
        Table known = Current;
        for (int index = 0; index < next.Length; index++)
        {
            next[index] = known.AtWith(Lanes<TField>.Vector(index), point);
        }

        (_counts, _spare) = (_spare, _counts);
    }

    /// <summary>The counts by vector; they are zero outside the space.</summary>
    internal readonly ref struct Table(ReadOnlySpan<uint> counts)
    {
        private readonly ReadOnlySpan<uint> _counts = counts;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public uint At(ulong vector)
        {
            int index = Lanes<TField>.Index(vector);
            return unchecked((uint)index < (uint)_counts.Length) ? _counts[index] : 0;
        }

        /// <summary>The sum over the other points of the line through two points: an invariant of the pair.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public uint Between(ulong vector, ulong point) => TField.Order == 2 ? At(vector ^ point) : SumAlong(vector, point);

        /// <summary>What <see cref="At"/> would give with one more point in the list.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public uint AtWith(ulong vector, ulong point) => unchecked(At(vector) + (TermWeight * Between(vector, point)));

        private uint SumAlong(ulong vector, ulong point)
        {
            uint sum = 0;
            for (int scalar = 1; scalar < TField.Order; scalar++)
            {
                sum = unchecked(sum + At(Lanes<TField>.AddMultiple(vector, point, scalar)));
            }

            return sum;
        }
    }
}
