using System.Numerics;
using System.Runtime.CompilerServices;
using Bilrank.Mathematics.Groups;
using Bilrank.Mathematics.Packed;

namespace Bilrank.Mathematics.Search.Pruned;

/// <summary>
/// The matrix rank of every element of V, indexed by its coefficients over <see cref="KnownSpace{T}.Matrices"/>: so each word, a
/// coset of R, is one run of the table.
/// </summary>
internal sealed class RankTable<T>
    where T : unmanaged, IPacked<T>
{
    private readonly KnownSpace<T> _space;
    private readonly FormShape _shape;
    private readonly ulong[] _formBytes = [];
    private readonly ulong[] _targetBytes = [];
    private readonly ulong[] _matrices = new ulong[T.Capacity];
    private readonly int[] _words = new int[T.Capacity];
    private readonly PackedBasis<T> _rows = new();
    private byte[] _ranks = [];

    public RankTable(CandidatePool<T> pool, KnownSpace<T> space)
    {
        (_space, _shape) = (space, pool.Problem.Shape);
        if (CostModel.HasByteKernel(_shape))
        {
            _formBytes = Array.ConvertAll(
                pool.Forms, form => _shape.Rows <= _shape.Columns ? Bytes(form.A, form.B) : Bytes(form.B, form.A));
            _targetBytes = Array.ConvertAll(pool.TargetBasis, Bytes);
        }
    }

    /// <summary>Computes the table, which is valid until the next call.</summary>
    public ReadOnlySpan<byte> Fill()
    {
        int dimension = _space.Dimension + _space.Missing;
        int size = (int)CostModel.Power(T.Order, dimension);
        _ranks = _ranks.Length < size ? new byte[size] : _ranks;
        if (_formBytes.Length == 0 || !Vector.IsHardwareAccelerated || dimension < ByteRankKernel.LeastDimension)
        {
            FillPlainly(_space.Matrices(), default, 0, size);
            return _ranks.AsSpan(0, size);
        }

        _space.WordBasis(_words);
        ReadOnlySpan<int> ids = _space.Ids;
        for (int i = 0; i < dimension; i++)
        {
            _matrices[i] = i < ids.Length ? _formBytes[ids[i]] : _targetBytes[_words[i - ids.Length]];
        }

        ByteRankKernel.Fill(_matrices.AsSpan(0, dimension), Math.Min(_shape.Rows, _shape.Columns), _ranks);
        return _ranks.AsSpan(0, size);
    }

    /// <summary>
    /// Whether the words with an element of rank at most <paramref name="rank"/> span a given dimension, over F2. Elements that
    /// <paramref name="floors"/> settles do not count.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool LowRankWordsSpan(int rank, int dimension, InheritedFloors<T> floors)
    {
        ReadOnlySpan<byte> ranks = Fill();
        _rows.Truncate(0);
        for (int shift = _space.Dimension, index = 1 << shift; _rows.Dimension < dimension; index++)
        {
            int found = ranks[index..].IndexOfAnyInRange((byte)0, (byte)rank);
            if (found < 0)
            {
                return false;
            }

            index += found;
            T word = PackedVector.FromNumber<T>(index >> shift);
            if (_rows.Contains(word) || floors.IsEmpty || !floors.SettlesElement(index, ranks[index]))
            {
                _rows.Insert(word);
                index |= (1 << shift) - 1;
            }
        }

        return true;
    }

    private static ulong Bytes(int rows, int row) =>
        Enumerable.Range(0, ByteRankKernel.MaxSide).Aggregate(0UL, (bytes, i) => bytes | ((ulong)(row * ((rows >> i) & 1)) << (8 * i)));

    private ulong Bytes(T form)
    {
        ulong bytes = 0;
        for (int index = 0; index < _shape.Length; index++)
        {
            (int row, int column) = Math.DivRem(index, _shape.Columns);
            bytes |= (ulong)form[index] << (_shape.Rows <= _shape.Columns ? (8 * row) + column : (8 * column) + row);
        }

        return bytes;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillPlainly(ReadOnlySpan<T> matrices, T sum, int start, int size)
    {
        if (matrices.IsEmpty)
        {
            _rows.Truncate(0);
            for (int columns = _shape.Columns; !sum.IsZero; sum >>= columns)
            {
                _rows.Insert(sum.Low(columns));
            }

            _ranks[start] = (byte)_rows.Dimension;
            return;
        }

        size /= T.Order;
        for (int c = 0; c < T.Order; c++)
        {
            FillPlainly(matrices[..^1], sum + matrices[^1].Scale(c), start + (c * size), size);
        }
    }
}
