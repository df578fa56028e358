using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Bilrank.Mathematics.Covering;

/// <summary>
/// Elimination over F2 on many small matrices at once, one to a vector lane. It rests on one identity: min(x, x ^ p) is x with the
/// leading bit of p cleared by p. The portable and the vector code give the same numbers.
/// </summary>
/// <param name="vectorized">Whether to use the widest vectors that the runtime offers on this processor.</param>
internal sealed class RankKernel(bool vectorized)
{
    /// <summary>The most rows in a matrix, and the most entries in a row.</summary>
    public const int MaxSide = 16;

    /// <summary>The most rows whose pivots fit in registers.</summary>
    private const int VectorRows = 8;

    /// <summary>Lane x of mask i is all ones when bit i of x is set.</summary>
    private static readonly Vector<ushort>[] LaneMasks =
    [
        .. Enumerable.Range(0, BitOperations.Log2((uint)Vector<ushort>.Count))
            .Select(bit => Vector.GreaterThan(Vector<ushort>.Indices & new Vector<ushort>((ushort)(1 << bit)), Vector<ushort>.Zero)),
    ];

    private readonly bool _vectorized = vectorized && Vector.IsHardwareAccelerated && BitConverter.IsLittleEndian;
    private readonly Vector<ushort>[] _rows = new Vector<ushort>[VectorRows];

    /// <summary>The least length from <paramref name="count"/> up that the reductions accept.</summary>
    public static int Padded(int count) => (count + Vector<uint>.Count - 1) / Vector<uint>.Count * Vector<uint>.Count;

    /// <summary>Copies words, clearing in each the leading bit of one pivot after another. A zero pivot changes nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reduce(ReadOnlySpan<uint> words, ReadOnlySpan<uint> pivots, Span<uint> reduced)
    {
        if (!_vectorized)
        {
            for (int i = 0; i < words.Length; i++)
            {
                reduced[i] = Reduce(words[i], pivots);
            }

            return;
        }

        ReadOnlySpan<Vector<uint>> source = MemoryMarshal.Cast<uint, Vector<uint>>(words);
        Span<Vector<uint>> target = MemoryMarshal.Cast<uint, Vector<uint>>(reduced);
        for (int i = 0; i < source.Length; i++)
        {
            Vector<uint> lanes = source[i];
            foreach (uint pivot in pivots)
            {
                lanes = Vector.Min(lanes, lanes ^ new Vector<uint>(pivot));
            }

            target[i] = lanes;
        }
    }

    /// <summary>Clears in each word the leading bit of the pivot at the same place.</summary>
    public void ReduceEach(Span<uint> words, ReadOnlySpan<uint> pivots)
    {
        if (!_vectorized)
        {
            for (int i = 0; i < words.Length; i++)
            {
                words[i] = Reduce(words[i], pivots.Slice(i, 1));
            }

            return;
        }

        Span<Vector<uint>> lanes = MemoryMarshal.Cast<uint, Vector<uint>>(words);
        ReadOnlySpan<Vector<uint>> others = MemoryMarshal.Cast<uint, Vector<uint>>(pivots);
        for (int i = 0; i < lanes.Length; i++)
        {
            lanes[i] = Vector.Min(lanes[i], lanes[i] ^ others[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Reduce(uint word, ReadOnlySpan<uint> pivots)
    {
        foreach (uint pivot in pivots)
        {
            // The minimum by arithmetic, since a branch here could not be predicted.
            long change = unchecked((long)(word ^ pivot) - word);
            word = unchecked((uint)(word + (change & (change >> 63))));
        }

        return word;
    }

    /// <summary>Writes the rank of each sum of some of the matrices, and returns the total of those ranks.</summary>
    /// <param name="matrices">Row j of matrix i is the low 16 bits of word i <paramref name="rows"/> + j.</param>
    /// <param name="rows">The rows of one matrix.</param>
    /// <param name="ranks">Has 2^d places for d matrices. Place x is for the sum of those that the bits of x name.</param>
    public int Ranks(ReadOnlySpan<uint> matrices, int rows, Span<ushort> ranks) =>
        _vectorized && rows <= VectorRows && ranks.Length >= Vector<ushort>.Count
            ? VectorRanks(MemoryMarshal.Cast<uint, ushort>(matrices), rows, MemoryMarshal.Cast<ushort, Vector<ushort>>(ranks))
            : PortableRanks(matrices, rows, ranks);

    private static int PortableRanks(ReadOnlySpan<uint> matrices, int rows, Span<ushort> ranks)
    {
        Span<uint> sum = stackalloc uint[rows];
        Span<uint> pivots = stackalloc uint[rows];
        int total = ranks[0] = 0;
        for (int step = 1; step < ranks.Length; step++)
        {
            ReadOnlySpan<uint> added = matrices.Slice(BitOperations.TrailingZeroCount(step) * rows, rows);
            ushort rank = 0;
            for (int j = 0; j < rows; j++)
            {
                pivots[j] = Reduce(sum[j] ^= added[j] & ushort.MaxValue, pivots[..j]);
                rank += (ushort)(pivots[j] == 0 ? 0 : 1);
            }

            total += ranks[step ^ (step >> 1)] = rank;
        }

        return total;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ushort> Cut(Vector<ushort> row, Vector<ushort> pivot) => Vector.Min(row, row ^ pivot);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ushort> Cut(Vector<ushort> row, Vector<ushort> first, Vector<ushort> second) => Cut(Cut(row, first), second);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ushort> Nonzero(Vector<ushort> first, Vector<ushort> second) =>
        Vector.Min(first, Vector<ushort>.One) + Vector.Min(second, Vector<ushort>.One);

    /// <summary>Elimination written out two rows at a time. Rows from <paramref name="count"/> on must be zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ushort> LaneRanks(ReadOnlySpan<Vector<ushort>> rows, int count)
    {
        Vector<ushort> p0 = rows[0];
        Vector<ushort> p1 = Cut(rows[1], p0);
        Vector<ushort> p2 = Cut(rows[2], p0, p1);
        Vector<ushort> p3 = Cut(Cut(rows[3], p0, p1), p2);
        Vector<ushort> rank = Nonzero(p0, p1) + Nonzero(p2, p3);
        if (count > 4)
        {
            Vector<ushort> p4 = Cut(Cut(rows[4], p0, p1), p2, p3);
            Vector<ushort> p5 = Cut(Cut(Cut(rows[5], p0, p1), p2, p3), p4);
            rank += Nonzero(p4, p5);
            if (count > 6)
            {
                Vector<ushort> p6 = Cut(Cut(Cut(rows[6], p0, p1), p2, p3), p4, p5);
                rank += Nonzero(p6, Cut(Cut(Cut(Cut(rows[7], p0, p1), p2, p3), p4, p5), p6));
            }
        }

        return rank;
    }

    // The first matrices vary across the lanes; the others are added in Gray code order. A word is two of the halves given here.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int VectorRanks(ReadOnlySpan<ushort> halves, int rows, Span<Vector<ushort>> ranks)
    {
        unchecked
        {
            Span<Vector<ushort>> sum = _rows.AsSpan(0, VectorRows);
            ReadOnlySpan<Vector<ushort>> masks = LaneMasks;
            int stride = 2 * rows;
            for (int j = 0; j < sum.Length; j++)
            {
                Vector<ushort> row = Vector<ushort>.Zero;
                for (int i = 0, at = 2 * j; j < rows && i < masks.Length; i++, at += stride)
                {
                    row ^= masks[i] & new Vector<ushort>(halves[at]);
                }

                sum[j] = row;
            }

            Vector<ushort> total = Vector<ushort>.Zero;
            for (int step = 0; ;)
            {
                total += ranks[step ^ (step >> 1)] = LaneRanks(sum, rows);
                if (++step == ranks.Length)
                {
                    Vector.Widen(total, out Vector<uint> low, out Vector<uint> high);
                    return (int)Vector.Sum(low + high);
                }

                for (int j = 0, at = (masks.Length + BitOperations.TrailingZeroCount(step)) * stride; j < rows; j++, at += 2)
                {
                    sum[j] ^= new Vector<ushort>(halves[at]);
                }
            }
        }
    }
}
