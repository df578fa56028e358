using System.Numerics;
using Bilrank.Mathematics.Algebra;

namespace Bilrank.Verification.Omega;

/// <summary>
/// The paper's isomorphism test, by backtracking: two spaces are equivalent when a rank-one basis of one and some rank-one basis of
/// the other have the same echelon forms on both sides, up to scalars.
/// </summary>
internal sealed class PlainEquivalence
{
    private readonly PlainSpace _space;
    private readonly int[] _basis;
    private readonly (Matrix Left, Matrix Right)[] _echelons;

    public PlainEquivalence(PlainSpace space)
    {
        _space = space;
        ILookup<ulong, int> cells = Enumerable.Range(0, space.Count).ToLookup(form => space.Colours[form]);
        List<int> basis = [];
        foreach (int form in cells.OrderBy(cell => cell.Count()).SelectMany(cell => cell))
        {
            if (basis.Count < space.Dimension && space.Coordinates([.. basis, form]).Rank() > basis.Count)
            {
                basis.Add(form);
            }
        }

        _basis = [.. basis];
        _echelons = [.. Enumerable.Range(0, _basis.Length + 1).Select(length => Echelons(space, _basis[..length]))];
    }

    public bool IsEquivalentTo(PlainSpace other) => CanComplete(other, []);

    /// <summary>The product of the numbers of images of each basis form with those before it fixed, times the free scalars.</summary>
    public BigInteger StabilizerOrder()
    {
        (Matrix left, Matrix right) = _echelons[^1];
        BigInteger order = BigInteger.Pow(_space.Field.Order - 1, FreeScalars(left, left) + FreeScalars(right, right));
        for (int length = 0; length < _basis.Length; length++)
        {
            order *= Extensions(_space, _basis[..length]).Count(images => CanComplete(_space, images));
        }

        return order;
    }

    /// <summary>For each side, the reduced echelon form of the matrix with a column for each form.</summary>
    private static (Matrix Left, Matrix Right) Echelons(PlainSpace space, int[] forms) =>
        (space.LeftVectors(forms).Transpose().RowBasis(), space.RightVectors(forms).Transpose().RowBasis());

    /// <summary>
    /// Looks for nonzero scalars with to[i, j] = r[i] from[i, j] c[j]. One scalar decides all that nonzero entries connect to it.
    /// Returns the number of free choices, or -1 if there are no such scalars.
    /// </summary>
    private static int FreeScalars(Matrix from, Matrix to)
    {
        if (from.Rows != to.Rows)
        {
            return -1;
        }

        Field field = from.Field;
        byte[] rows = new byte[from.Rows], columns = new byte[from.Columns];

        bool Spread(int row, byte scalar)
        {
            rows[row] = scalar;
            for (int column = 0; column < columns.Length; column++)
            {
                if (from[row, column] == 0 || to[row, column] == 0)
                {
                    if (from[row, column] != to[row, column])
                    {
                        return false;
                    }

                    continue;
                }

                byte needed = field.Multiply(to[row, column], field.Inverse(field.Multiply(scalar, from[row, column])));
                if (columns[column] != needed && (columns[column] != 0 || !SpreadColumn(column, needed)))
                {
                    return false;
                }
            }

            return true;
        }

        bool SpreadColumn(int column, byte scalar)
        {
            columns[column] = scalar;
            return Enumerable.Range(0, rows.Length).All(row => rows[row] != 0 || from[row, column] == 0
                || (to[row, column] != 0
                    && Spread(row, field.Multiply(to[row, column], field.Inverse(field.Multiply(scalar, from[row, column]))))));
        }

        int free = 0;
        for (int row; (row = Array.IndexOf(rows, (byte)0)) >= 0; free++)
        {
            if (!Spread(row, 1))
            {
                return -1;
            }
        }

        return free;
    }

    private bool CanComplete(PlainSpace other, int[] images) =>
        images.Length == _basis.Length || Extensions(other, images).Any(longer => CanComplete(other, longer));

    /// <summary>The ways to give the next basis form an image, such that some pair of linear maps does the same so far.</summary>
    private IEnumerable<int[]> Extensions(PlainSpace other, int[] images)
    {
        (Matrix left, Matrix right) = _echelons[images.Length + 1];
        for (int form = 0; form < other.Count; form++)
        {
            if (other.Colours[form] != _space.Colours[_basis[images.Length]] || images.Contains(form))
            {
                continue;
            }

            int[] longer = [.. images, form];
            (Matrix otherLeft, Matrix otherRight) = Echelons(other, longer);
            if (FreeScalars(left, otherLeft) >= 0 && FreeScalars(right, otherRight) >= 0)
            {
                yield return longer;
            }
        }
    }
}
