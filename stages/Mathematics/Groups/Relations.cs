using Bilrank.Mathematics.Algebra;

namespace Bilrank.Mathematics.Groups;

/// <summary>
/// The linear relations among the rows of n by l matrices M_0, M_1, ... Given N_0, N_1, ..., some Z has Y N_i = M_i Z for all i
/// exactly when the rows of the Y N_i satisfy the same relations, which is a linear condition on Y alone.
/// </summary>
internal sealed class Relations
{
    private readonly int _size;

    // For each i, the relations among the rows of M_0 to M_i that involve M_i, each padded to the rows of all the matrices.
    private readonly ILookup<int, byte[]> _byLastMatrix;

    public Relations(IReadOnlyList<Matrix> matrices)
    {
        _size = matrices[0].Rows;
        Matrix rows = Matrix.FromRows(matrices[0].Field, matrices[0].Columns, matrices.SelectMany(matrix => matrix.RowVectors()));
        _byLastMatrix = rows.Transpose().Kernel().RowVectors()
            .ToLookup(relation => relation.AsSpan().LastIndexOfAnyExcept((byte)0) / _size);
    }

    /// <summary>A basis of all square matrices, one in each row.</summary>
    public static Matrix Unconstrained(Field field, int size) => Matrix.Identity(field, size * size);

    /// <summary>Cuts the Y that suit all but the last of <paramref name="images"/> down to those that suit the last too.</summary>
    public Matrix Restrict(Matrix solutions, ReadOnlySpan<Matrix> images)
    {
        Field field = solutions.Field;
        foreach (byte[] relation in _byLastMatrix[images.Length - 1])
        {
            // Row (j, k) holds what the entry Y[j, k] adds to the relation's sum.
            var effect = new Matrix(field, _size * _size, images[0].Columns);
            for (int index = 0; index < images.Length * _size; index++)
            {
                for (int k = 0; k < _size; k++)
                {
                    field.AddMultiple(effect.Row((index % _size * _size) + k), images[index / _size].Row(k), relation[index]);
                }
            }

            Matrix sums = solutions * effect;
            solutions = sums.IsZero ? solutions : sums.Transpose().Kernel() * solutions;
        }

        return solutions;
    }
}
