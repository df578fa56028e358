using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Groups;
using Bilrank.Mathematics.Packed;

namespace Bilrank.Mathematics.Classes;

/// <summary>Lists the rank-one forms of a space V: for each a, the b with a ⊗ b in V are the kernel of a small matrix.</summary>
internal sealed class RankOneFinder<T>
    where T : unmanaged, IPacked<T>
{
    private readonly FormShape _shape;
    private readonly bool _transposed;
    private readonly VectorSpace _outer;
    private readonly VectorSpace _inner;
    private readonly int[] _outerPoints;

    // Row x holds the residues modulo V of x ⊗ e_j, for each unit vector e_j of the inner side.
    private readonly T[] _residues;
    private readonly T[] _pivots;
    private readonly int[] _tags;
    private readonly int[] _kernel;

    public RankOneFinder(FormShape shape)
    {
        (_shape, _transposed) = (shape, shape.Rows > shape.Columns);
        (_outer, _inner) = _transposed ? (shape.Right, shape.Left) : (shape.Left, shape.Right);
        _outerPoints = _outer.Points();
        _residues = new T[_outer.Size * _inner.Dimension];
        (_pivots, _tags, _kernel) = (new T[_inner.Dimension], new int[_inner.Dimension], new int[_inner.Dimension]);
    }

    public List<RankOne> Find(PackedBasis<T> space)
    {
        FillResidues(space);
        List<RankOne> forms = [];
        foreach (int point in _outerPoints)
        {
            int nullity = Kernel(_residues.AsSpan(point * _inner.Dimension, _inner.Dimension));
            foreach (int other in nullity == 0 ? [] : _inner.Combinations(_kernel.AsSpan(0, nullity)))
            {
                if (other != 0 && _inner.Monic(other) == other)
                {
                    forms.Add(_transposed ? new RankOne(other, point) : new RankOne(point, other));
                }
            }
        }

        return forms;
    }

    private void FillResidues(PackedBasis<T> space)
    {
        int width = _inner.Dimension;
        for (int i = 0; i < _outer.Dimension; i++)
        {
            int stride = _outer.Unit(i) * width;
            for (int j = 0; j < width; j++)
            {
                T unit = space.Reduce(T.Unit(_transposed ? (j * _shape.Columns) + i : (i * _shape.Columns) + j, 1));
                for (int c = 1; c < T.Order; c++)
                {
                    T multiple = unit.Scale(c);
                    for (int lower = j; lower < stride; lower += width)
                    {
                        _residues[(c * stride) + lower] = _residues[lower] + multiple;
                    }
                }
            }
        }
    }

    /// <summary>Leaves a basis of the relations among <paramref name="rows"/> in the kernel buffer, and returns its size.</summary>
    private int Kernel(ReadOnlySpan<T> rows)
    {
        (int rank, int nullity) = (0, 0);
        for (int j = 0; j < rows.Length; j++)
        {
            (T row, int tag) = (rows[j], _inner.Unit(j));
            for (int i = 0; i < rank; i++)
            {
                int multiple = _shape.Field.Negate(row[_pivots[i].Leading]);
                (row, tag) = (row + _pivots[i].Scale(multiple), _inner.Add(tag, _inner.Scale(_tags[i], multiple)));
            }

            if (row.IsZero)
            {
                _kernel[nullity++] = tag;
                continue;
            }

            int factor = PackedVector.Inverse<T>(row[row.Leading]);
            (_pivots[rank], _tags[rank]) = (row.Scale(factor), _inner.Scale(tag, factor));
            rank++;
        }

        return nullity;
    }
}
