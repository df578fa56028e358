namespace Bilrank.Mathematics.Algebra;

/// <summary>A dense row-major matrix with a byte for each entry: the plain arithmetic that packed code is tested against.</summary>
internal sealed partial class Matrix : IEquatable<Matrix>
{
    private readonly byte[] _entries;

    public Matrix(Field field, int rows, int columns)
        : this(field, rows, columns, new byte[rows * columns])
    {
    }

    /// <summary>Wraps <paramref name="entries"/> without a copy.</summary>
    public Matrix(Field field, int rows, int columns, byte[] entries)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(entries.Length, rows * columns);
        (Field, Rows, Columns, _entries) = (field, rows, columns, entries);
    }

    public Field Field { get; }

    public int Rows { get; }

    public int Columns { get; }

    public Span<byte> Entries => _entries;

    public bool IsZero => !Entries.ContainsAnyExcept((byte)0);

    public byte this[int row, int column]
    {
        get => _entries[(row * Columns) + column];
        set => _entries[(row * Columns) + column] = value;
    }

    public static Matrix operator *(Matrix left, Matrix right)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(left.Columns, right.Rows);
        var product = new Matrix(left.Field, left.Rows, right.Columns);
        for (int row = 0; row < left.Rows; row++)
        {
            right.AddCombination(product.Row(row), left.Row(row));
        }

        return product;
    }

    public static Matrix Identity(Field field, int size)
    {
        var identity = new Matrix(field, size, size);
        for (int i = 0; i < size; i++)
        {
            identity[i, i] = 1;
        }

        return identity;
    }

    public static Matrix FromRows(Field field, int columns, IEnumerable<byte[]> rows)
    {
        byte[][] all = [.. rows];
        var matrix = new Matrix(field, all.Length, columns);
        for (int row = 0; row < all.Length; row++)
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(all[row].Length, columns);
            all[row].CopyTo(matrix.Row(row));
        }

        return matrix;
    }

    /// <summary>The rank-one matrix with entries a[i] b[j].</summary>
    public static Matrix Outer(Field field, ReadOnlySpan<byte> a, ReadOnlySpan<byte> b)
    {
        var matrix = new Matrix(field, a.Length, b.Length);
        for (int row = 0; row < a.Length; row++)
        {
            field.AddMultiple(matrix.Row(row), b, a[row]);
        }

        return matrix;
    }

    public static Matrix Random(Field field, int rows, int columns, SplitMix random) =>
        new(field, rows, columns, [.. Enumerable.Range(0, rows * columns).Select(_ => (byte)random.Next(field.Order))]);

    public static Matrix RandomInvertible(Field field, int size, SplitMix random)
    {
        while (true)
        {
            Matrix matrix = Random(field, size, size, random);
            if (matrix.Rank() == size)
            {
                return matrix;
            }
        }
    }

    public Span<byte> Row(int row) => _entries.AsSpan(row * Columns, Columns);

    /// <summary>A copy of each row.</summary>
    public IEnumerable<byte[]> RowVectors() => Enumerable.Range(0, Rows).Select(row => Row(row).ToArray());

    public Matrix Clone() => new(Field, Rows, Columns, Entries.ToArray());

    /// <summary>The row vector <paramref name="coefficients"/> times this matrix.</summary>
    public byte[] Combine(ReadOnlySpan<byte> coefficients)
    {
        byte[] sum = new byte[Columns];
        AddCombination(sum, coefficients);
        return sum;
    }

    public Matrix Transpose()
    {
        var transpose = new Matrix(Field, Columns, Rows);
        for (int row = 0; row < Rows; row++)
        {
            for (int column = 0; column < Columns; column++)
            {
                transpose[column, row] = this[row, column];
            }
        }

        return transpose;
    }

    public bool Equals(Matrix? other) =>
        other is not null && (Field, Rows, Columns) == (other.Field, other.Rows, other.Columns) && Entries.SequenceEqual(other.Entries);

    public override bool Equals(object? obj) => Equals(obj as Matrix);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        hash.AddBytes(_entries);
        return hash.ToHashCode();
    }

    public override string ToString() => string.Join('/', RowVectors().Select(row => string.Concat(row)));

    private void AddCombination(Span<byte> sum, ReadOnlySpan<byte> coefficients)
    {
        for (int row = 0; row < Rows; row++)
        {
            if (coefficients[row] != 0)
            {
                Field.AddMultiple(sum, Row(row), coefficients[row]);
            }
        }
    }
}
