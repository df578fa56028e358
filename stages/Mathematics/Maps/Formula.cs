using Bilrank.Mathematics.Algebra;

namespace Bilrank.Mathematics.Maps;

/// <summary>The rank-one form (A · a)(B · b), by the coefficients of its two linear forms.</summary>
internal sealed record RankOneForm(byte[] A, byte[] B)
{
    public bool Equals(RankOneForm? other) => other is not null && A.AsSpan().SequenceEqual(other.A) && B.AsSpan().SequenceEqual(other.B);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        hash.AddBytes(A);
        hash.AddBytes(B);
        return hash.ToHashCode();
    }
}

/// <summary>
/// A bilinear algorithm with a row of each matrix for each product: product t is (A[t] · a)(B[t] · b), and output k is the sum
/// of C[t, k] times product t.
/// </summary>
internal sealed record Formula(Matrix A, Matrix B, Matrix C)
{
    public Field Field => A.Field;

    public int Products => A.Rows;

    public IEnumerable<RankOneForm> Forms => A.RowVectors().Zip(B.RowVectors(), (a, b) => new RankOneForm(a, b));

    /// <summary>Finds the output coefficients with which <paramref name="forms"/> compute a map, or null if they do not span it.</summary>
    public static Formula? For(BilinearMap map, IReadOnlyList<RankOneForm> forms)
    {
        Matrix a = Matrix.FromRows(map.Field, map.Left, forms.Select(form => form.A));
        Matrix b = Matrix.FromRows(map.Field, map.Right, forms.Select(form => form.B));
        return Flatten(a, b).Transpose().Solve(map.Flatten().Transpose()) is { } c ? new Formula(a, b, c) : null;
    }

    /// <summary>Multiplies the formula out.</summary>
    public BilinearMap ToMap() => new(Field, A.Columns, B.Columns, [.. Enumerable.Range(0, C.Columns).Select(Slice)]);

    /// <summary>Multiplies out one output, in no more memory than its matrix.</summary>
    public Matrix Slice(int output)
    {
        var slice = new Matrix(Field, A.Columns, B.Columns);
        for (int t = 0; t < Products; t++)
        {
            byte weight = C[t, output];
            for (int i = 0; weight != 0 && i < A.Columns; i++)
            {
                Field.AddMultiple(slice.Row(i), B.Row(t), Field.Multiply(weight, A[t, i]));
            }
        }

        return slice;
    }

    /// <summary>The same formula for <see cref="BilinearMap.Rotate"/> of its map.</summary>
    public Formula Rotate() => new(B, C, A);

    private static Matrix Flatten(Matrix a, Matrix b) => Matrix.FromRows(
        a.Field,
        a.Columns * b.Columns,
        Enumerable.Range(0, a.Rows).Select(t => Matrix.Outer(a.Field, a.Row(t), b.Row(t)).Entries.ToArray()));
}
