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

    /// <summary>Lane x of mask i is all ones when bit i of x is set.</summary>
    private static readonly Vector<ushort>[] LaneMasks =
    [
        .. Enumerable.Range(0, BitOperations.Log2((uint)Vector<ushort>.Count))
            .Select(bit => Vector.GreaterThan(Vector<ushort>.Indices & new Vector<ushort>((ushort)(1 << bit)), Vector<ushort>.Zero)),
    ];

    private readonly bool _vectorized = vectorized && Vector.IsHardwareAccelerated;
    private readonly Vector<ushort>[] _rows = new Vector<ushort>[MaxSide];
    private readonly Vector<ushort>[] _pivots = new Vector<ushort>[MaxSide];

    /// <summary>The least length from <paramref name="count"/> up that <see cref="Reduce"/> accepts.</summary>
    public static int Padded(int count) => (count + Vector<uint>.Count - 1) / Vector<uint>.Count * Vector<uint>.Count;

    /// <summary>Clears the leading bit of <paramref name="pivot"/> in each word. A zero pivot changes nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reduce(Span<uint> words, uint pivot)
    {
        if (_vectorized)
        {
            var pivots = new Vector<uint>(pivot);
            foreach (ref Vector<uint> lanes in MemoryMarshal.Cast<uint, Vector<uint>>(words))
            {
                lanes = Vector.Min(lanes, lanes ^ pivots);
            }

            return;
        }

        foreach (ref uint word in words)
        {
            word = Math.Min(word, word ^ pivot);
        }
    }

    /// <summary>Writes the rank of each sum of some of the matrices, and returns the total of those ranks.</summary>
    /// <param name="matrices">Row j of matrix i is the low 16 bits of word i <paramref name="rows"/> + j.</param>
    /// <param name="rows">The rows of one matrix.</param>
    /// <param name="ranks">Has 2^d places for d matrices. Place x is for the sum of those that the bits of x name.</param>
    public int Ranks(ReadOnlySpan<uint> matrices, int rows, Span<ushort> ranks) =>
        _vectorized && ranks.Length >= Vector<ushort>.Count
            ? VectorRanks(matrices, rows, MemoryMarshal.Cast<ushort, Vector<ushort>>(ranks))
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
                uint row = sum[j] ^= added[j] & ushort.MaxValue;
                foreach (uint pivot in pivots[..j])
                {
                    row = Math.Min(row, row ^ pivot);
                }

                pivots[j] = row;
                rank += (ushort)(row == 0 ? 0 : 1);
            }

            total += ranks[step ^ (step >> 1)] = rank;
        }

        return total;
    }

    // The first matrices vary across the lanes; the others are added in Gray code order.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int VectorRanks(ReadOnlySpan<uint> matrices, int rows, Span<Vector<ushort>> ranks)
    {
        unchecked
        {
            Span<Vector<ushort>> sum = _rows.AsSpan(0, rows);
            ReadOnlySpan<Vector<ushort>> masks = LaneMasks;
            for (int j = 0; j < sum.Length; j++)
            {
                Vector<ushort> row = Vector<ushort>.Zero;
                for (int i = 0; i < masks.Length; i++)
                {
                    row ^= masks[i] & new Vector<ushort>((ushort)matrices[(i * rows) + j]);
                }

                sum[j] = row;
            }

            Vector<ushort> total = ranks[0] = LaneRanks(sum);
            for (int step = 1; step < ranks.Length; step++)
            {
                ReadOnlySpan<uint> added = matrices.Slice((masks.Length + BitOperations.TrailingZeroCount(step)) * rows, sum.Length);
                for (int j = 0; j < sum.Length; j++)
                {
                    sum[j] ^= new Vector<ushort>((ushort)added[j]);
                }

                total += ranks[step ^ (step >> 1)] = LaneRanks(sum);
            }

            Vector.Widen(total, out Vector<uint> low, out Vector<uint> high);
            return (int)Vector.Sum(low + high);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<ushort> LaneRanks(ReadOnlySpan<Vector<ushort>> rows)
    {
        Span<Vector<ushort>> pivots = _pivots.AsSpan(0, rows.Length);
        Vector<ushort> rank = Vector<ushort>.Zero;
        for (int j = 0; j < rows.Length; j++)
        {
            Vector<ushort> row = rows[j];
            foreach (Vector<ushort> pivot in pivots[..j])
            {
                row = Vector.Min(row, row ^ pivot);
            }

            pivots[j] = row;
            rank += Vector.Min(row, Vector<ushort>.One);
        }

        return rank;
    }
}
