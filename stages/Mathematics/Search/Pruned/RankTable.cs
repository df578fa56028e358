using System.Numerics;
using System.Runtime.CompilerServices;
using Bilrank.Mathematics.Groups;
using Bilrank.Mathematics.Packed;

namespace Bilrank.Mathematics.Search.Pruned;

/// <summary>
/// The matrix rank of every element of V, indexed by its coefficients over <see cref="KnownSpace{T}.Matrices"/>: so each word, a
/// coset of R, is one run of the table.
/// </summary>
internal sealed class RankTable<T>(FormShape shape, KnownSpace<T> space, ByteMatrices<T>? bytes)
    where T : unmanaged, IPacked<T>
{
    private readonly PackedBasis<T> _rows = new();
    private byte[] _ranks = [];

    /// <summary>Computes the table, which is valid until the next call.</summary>
    public ReadOnlySpan<byte> Fill()
    {
        int dimension = space.Dimension + space.Missing;
        int size = (int)CostModel.Power(T.Order, dimension);
        _ranks = _ranks.Length < size ? new byte[size] : _ranks;
        if (bytes is null || !Vector.IsHardwareAccelerated || dimension < ByteRankKernel.LeastDimension)
        {
            FillPlainly(space.Matrices(), default, 0, size);
        }
        else
        {
            ByteRankKernel.Fill(bytes.Basis(), bytes.Rows, _ranks);
        }

        return _ranks.AsSpan(0, size);
    }

    /// <summary>
    /// Whether the words with an element of rank at most <paramref name="rank"/> span a given dimension, over F2. Elements that
    /// <paramref name="floors"/> settles do not count.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool LowRankWordsSpan(ReadOnlySpan<byte> ranks, int rank, int dimension, InheritedFloors<T> floors)
    {
        _rows.Truncate(0);
        for (int shift = space.Dimension, index = 1 << shift; _rows.Dimension < dimension; index++)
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillPlainly(ReadOnlySpan<T> matrices, T sum, int start, int size)
    {
        if (matrices.IsEmpty)
        {
            _rows.Truncate(0);
            for (int columns = shape.Columns; !sum.IsZero; sum >>= columns)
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
