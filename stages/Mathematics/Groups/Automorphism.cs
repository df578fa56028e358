using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Packed;

namespace Bilrank.Mathematics.Groups;

/// <summary>A pair of invertible matrices. It moves linear forms by a → a X and b → b Y, and so a form M to Xᵀ M Y.</summary>
internal sealed record MatrixPair(Matrix X, Matrix Y);

/// <summary>A <see cref="MatrixPair"/> in compact form: the rows of X, then those of Y, as vectors of its shape. Immutable.</summary>
internal sealed class Automorphism(FormShape shape, int[] images) : IEquatable<Automorphism>
{
    public FormShape Shape => shape;

    /// <summary>The images of the unit vectors of the left side, then of the right.</summary>
    public ReadOnlySpan<int> Images => images;

    public ReadOnlySpan<int> LeftImages => images.AsSpan(0, shape.Rows);

    public ReadOnlySpan<int> RightImages => images.AsSpan(shape.Rows);

    /// <summary>Whether X and Y are both scalar, so that no rank-one form moves.</summary>
    public bool IsScalar => IsScalarOn(shape.Left, LeftImages) && IsScalarOn(shape.Right, RightImages);

    public static Automorphism Identity(FormShape shape) =>
        new(shape,
            [.. Enumerable.Range(0, shape.Rows).Select(shape.Left.Unit), .. Enumerable.Range(0, shape.Columns).Select(shape.Right.Unit)]);

    public static Automorphism From(FormShape shape, MatrixPair pair) =>
        new(shape, [.. shape.Left.FromRows(pair.X), .. shape.Right.FromRows(pair.Y)]);

    public int Left(int a) => shape.Left.Combine(LeftImages, a);

    public int Right(int b) => shape.Right.Combine(RightImages, b);

    public RankOne Apply(RankOne form) => shape.Monic(Left(form.A), Right(form.B));

    /// <summary>The image of a packed form.</summary>
    public T Apply<T>(T form)
        where T : unmanaged, IPacked<T>
    {
        T image = default;
        for (int row = 0; row < shape.Rows; row++)
        {
            int b = Right((form >> (row * shape.Columns)).Low(shape.Columns).ToNumber());
            image += shape.Pack<T>(new RankOne(images[row], b));
        }

        return image;
    }

    /// <summary>This automorphism followed by <paramref name="next"/>.</summary>
    public Automorphism Then(Automorphism next)
    {
        int[] product = new int[images.Length];
        for (int i = 0; i < product.Length; i++)
        {
            product[i] = i < shape.Rows ? next.Left(images[i]) : next.Right(images[i]);
        }

        return new Automorphism(shape, product);
    }

    public Automorphism Inverse()
    {
        int[] inverse = new int[images.Length];
        Invert(shape.Left, LeftImages, inverse.AsSpan(0, shape.Rows));
        Invert(shape.Right, RightImages, inverse.AsSpan(shape.Rows));
        return new Automorphism(shape, inverse);
    }

    public MatrixPair ToMatrices() => new(
        Matrix.FromRows(shape.Field, shape.Rows, images[..shape.Rows].Select(shape.Left.ToEntries)),
        Matrix.FromRows(shape.Field, shape.Columns, images[shape.Rows..].Select(shape.Right.ToEntries)));

    public bool Equals(Automorphism? other) => other is not null && Images.SequenceEqual(other.Images);

    public override bool Equals(object? obj) => Equals(obj as Automorphism);

    public override int GetHashCode() => SequenceComparer<int>.Instance.GetHashCode(images);

    private static bool IsScalarOn(VectorSpace space, ReadOnlySpan<int> rows)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            if (rows[0] >= space.Field.Order || rows[i] != rows[0] * space.Unit(i))
            {
                return false;
            }
        }

        return true;
    }

    private static void Invert(VectorSpace space, ReadOnlySpan<int> matrix, Span<int> inverse)
    {
        Span<int> rows = stackalloc int[matrix.Length];
        matrix.CopyTo(rows);
        for (int i = 0; i < rows.Length; i++)
        {
            inverse[i] = space.Unit(i);
        }

        for (int column = 0; column < rows.Length; column++)
        {
            int pivot = column;
            while (space.Digit(rows[pivot], column) == 0)
            {
                pivot++;
            }

            int factor = space.Field.Inverse(space.Digit(rows[pivot], column));
            (rows[pivot], rows[column]) = (rows[column], space.Scale(rows[pivot], factor));
            (inverse[pivot], inverse[column]) = (inverse[column], space.Scale(inverse[pivot], factor));
            for (int i = 0; i < rows.Length; i++)
            {
                int multiple = i == column ? 0 : space.Field.Negate(space.Digit(rows[i], column));
                rows[i] = space.Add(rows[i], space.Scale(rows[column], multiple));
                inverse[i] = space.Add(inverse[i], space.Scale(inverse[column], multiple));
            }
        }
    }
}
