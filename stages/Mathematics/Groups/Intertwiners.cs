using System.Numerics;
using Bilrank.Mathematics.Algebra;

namespace Bilrank.Mathematics.Groups;

/// <summary>
/// Invertible elements of an algebra E of square matrices, and of a space H that is u E whenever it has an invertible u at all.
/// Rows are chosen one at a time, with no backtracking: the first rows R of an element of u E extend to an invertible element
/// exactly when R E is all of the first rows of H. For then R and the same rows of u generate one module, and over a finite ring
/// two generators of a cyclic module differ by a unit.
/// </summary>
internal sealed class Intertwiners
{
    private readonly Field _field;
    private readonly int _size;
    private readonly Matrix _basis;
    private readonly Matrix[] _algebra;

    /// <summary>Takes a basis of E, one flattened <paramref name="size"/> by <paramref name="size"/> matrix in each row.</summary>
    public Intertwiners(Matrix basis, int size)
    {
        (_field, _size, _basis) = (basis.Field, size, basis.RowBasis());
        _algebra = [.. _basis.RowVectors().Select(Square)];
    }

    /// <summary>An invertible element of the space that <paramref name="space"/> spans, or null.</summary>
    public Matrix? FindInvertible(Matrix space) => Complete(new byte[_size * _size], 0, space.RowBasis());

    /// <summary>Generators and order of the group of units of E.</summary>
    public (List<Matrix> Generators, BigInteger Order) Units()
    {
        var space = VectorSpace.Of(_field, _size);
        byte[] identity = Matrix.Identity(_field, _size).Entries.ToArray();
        List<Matrix> generators = [];
        List<int[]> tables = [];
        BigInteger order = 1;
        for (int row = _size - 1; row >= 0; row--)
        {
            HashSet<int> orbit = VectorOrbit.Close([space.Unit(row)], tables);
            HashSet<int> failed = [];
            foreach (byte[] element in Choices(identity, row, _basis))
            {
                int image = space.FromEntries(element.AsSpan(row * _size));
                if (orbit.Contains(image) || failed.Contains(image))
                {
                    continue;
                }

                if (!Generates(element, row, _basis))
                {
                    failed.UnionWith(VectorOrbit.Close([image], tables));
                    continue;
                }

                generators.Add(Complete(element, row + 1, _basis)!);
                tables.Add(VectorOrbit.Table(generators[^1]));
                orbit = VectorOrbit.Close(orbit, tables);
            }

            order *= orbit.Count;
        }

        return (generators, order);
    }

    private Matrix? Complete(byte[]? element, int firstRow, Matrix echelon)
    {
        for (int row = firstRow; row < _size && element is not null; row++)
        {
            element = Choices(element, row, echelon).FirstOrDefault(choice => Generates(choice, row, echelon));
        }

        return element is not null && Square(element).Rank() == _size ? Square(element) : null;
    }

    /// <summary>One element for each value of a row, among those that agree with <paramref name="element"/> in the earlier rows.</summary>
    private IEnumerable<byte[]> Choices(byte[] element, int row, Matrix echelon)
    {
        Matrix directions = Matrix.FromRows(_field, echelon.Columns, echelon.RowVectors().Where(vector => FirstRow(vector) == row));
        var coefficients = VectorSpace.Of(_field, directions.Rows);

        // Most choices are good, but those of small index cluster in a subspace; a stride prime to q leaves it at once.
        const long Stride = 1_000_003;
        for (int index = 0; index < coefficients.Size; index++)
        {
            byte[] choice = directions.Combine(coefficients.ToEntries((int)(index * Stride % coefficients.Size)));
            _field.AddMultiple(choice, element, 1);
            yield return choice;
        }
    }

    private bool Generates(byte[] element, int lastRow, Matrix echelon)
    {
        var rows = new Matrix(_field, lastRow + 1, _size, element[..((lastRow + 1) * _size)]);
        return Matrix.FromRows(_field, rows.Entries.Length, _algebra.Select(member => (rows * member).Entries.ToArray())).Rank()
            == echelon.RowVectors().Count(vector => FirstRow(vector) <= lastRow);
    }

    private int FirstRow(byte[] element) => element.AsSpan().IndexOfAnyExcept((byte)0) / _size;

    private Matrix Square(byte[] entries) => new(_field, _size, _size, entries);
}
