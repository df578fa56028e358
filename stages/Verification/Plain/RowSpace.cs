using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Bilrank.Mathematics.Algebra;

namespace Bilrank.Verification.Plain;

/// <summary>
/// The span of some vectors, by Gaussian elimination with a byte for each entry. Vectors are padded with zeros to whole blocks, so
/// that the field's tables are applied to 16 entries at a time.
/// </summary>
internal sealed class RowSpace(Field field, int length)
{
    private const int Block = 16;

    private static readonly Vector128<byte>[]?[] ProductTables = new Vector128<byte>[8][];

    private readonly Vector128<byte>[] _products = ProductTables[field.Order] ??= Products(field);
    private readonly List<byte[]> _rows = [];
    private readonly List<int> _pivots = [];

    public int Dimension => _pivots.Count;

    /// <summary>Positions whose entries determine a vector of the span.</summary>
    public IReadOnlyList<int> Pivots => _pivots;

    public static RowSpace Of(Field field, int length, IEnumerable<byte[]> vectors)
    {
        var space = new RowSpace(field, length);
        foreach (byte[] vector in vectors)
        {
            space.Add(vector);
        }

        return space;
    }

    /// <summary>A padded vector that starts with the given entries.</summary>
    public byte[] Pad(ReadOnlySpan<byte> entries)
    {
        byte[] vector = new byte[(length + Block - 1) / Block * Block];
        entries.CopyTo(vector);
        return vector;
    }

    /// <summary>Adds a vector, and says whether the span grew.</summary>
    public bool Add(ReadOnlySpan<byte> vector)
    {
        if (_rows.Count == Dimension)
        {
            _rows.Add(Pad([]));
        }

        byte[] row = _rows[Dimension];
        row.AsSpan().Clear();
        vector.CopyTo(row);
        Reduce(row);
        int pivot = row.AsSpan().IndexOfAnyExcept((byte)0);
        if (pivot >= 0)
        {
            // Scales the pivot to -1, so that reducing is adding.
            AddMultiple(row, row, field.Subtract(field.Negate(field.Inverse(row[pivot])), 1));
            _pivots.Add(pivot);
        }

        return pivot >= 0;
    }

    /// <summary>Forgets all but the first independent vectors.</summary>
    public void Truncate(int dimension) => _pivots.RemoveRange(dimension, Dimension - dimension);

    public bool Contains(ReadOnlySpan<byte> vector) => !Remainder(vector).AsSpan().ContainsAnyExcept((byte)0);

    /// <summary>The padded representative of a vector modulo the span. It depends linearly on the vector.</summary>
    public byte[] Remainder(ReadOnlySpan<byte> vector)
    {
        byte[] remainder = Pad(vector);
        Reduce(remainder);
        return remainder;
    }

    /// <summary>Adds a multiple of one padded vector to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddMultiple(byte[] target, byte[] source, int factor)
    {
        Vector128<byte> products = _products[factor];
        var modulus = Vector128.Create((byte)field.Order);
        for (int start = 0; start < target.Length; start += Block)
        {
            Vector128<byte> x = Vector128.Create(target, start);
            Vector128<byte> y = Vector128.Shuffle(products, Vector128.Create(source, start));
            (field.Characteristic == 2 ? x ^ y : Vector128.Min(x + y, x + y - modulus)).CopyTo(target, start);
        }
    }

    private static Vector128<byte>[] Products(Field field)
    {
        var tables = new Vector128<byte>[field.Order];
        byte[] table = new byte[Block];
        for (int factor = 0; factor < field.Order; factor++)
        {
            for (int entry = 0; entry < field.Order; entry++)
            {
                table[entry] = field.Multiply(factor, entry);
            }

            tables[factor] = Vector128.Create(table);
        }

        return tables;
    }

    private void Reduce(byte[] vector)
    {
        for (int row = 0; row < _pivots.Count; row++)
        {
            AddMultiple(vector, _rows[row], vector[_pivots[row]]);
        }
    }
}
