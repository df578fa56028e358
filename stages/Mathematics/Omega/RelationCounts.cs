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

    public void Load(ReadOnlySpan<ulong> points, int length)
    {
        _size = Lanes<TField>.VectorCount(length);
        Scratch.Take(ref _counts, _size).Clear();
        _counts[0] = 1;
        foreach (var point in points)
        {
            if (points.Length <= MostPoints)
            {
                Append(point);
                continue;
            }

            for (var scalar = 1; scalar < TField.Order; scalar++)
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
        foreach (var point in points[known..])
        {
            Append(point);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint At(ulong vector)
    {
        var index = Lanes<TField>.Index(vector);
        return index < _size ? _counts[index] : 0;
    }

    /// <summary>The sum over the other points of the line through two points: an invariant of the pair.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Between(ulong vector, ulong point)
    {
        var sum = At(TField.Add(vector, point));
        for (var scalar = 2; scalar < TField.Order; scalar++)
        {
            sum = unchecked(sum + At(Lanes<TField>.AddMultiple(vector, point, scalar)));
        }

        return sum;
    }

    /// <summary>What <see cref="At"/> would give with one more point in the list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint AtWith(ulong vector, ulong point) => unchecked(At(vector) + (TermWeight * Between(vector, point)));

    private void Append(ulong point)
    {
        Span<uint> next = Scratch.Take(ref _spare, _size);
        for (var index = 0; index < next.Length; index++)
        {
            next[index] = AtWith(Lanes<TField>.Vector(index), point);
        }

        (_counts, _spare) = (_spare, _counts);
    }
}
