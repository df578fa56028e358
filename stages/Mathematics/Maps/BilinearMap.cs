using Bilrank.Mathematics.Algebra;

namespace Bilrank.Mathematics.Maps;

/// <summary>A bilinear map: output k of (a, b) is the sum of Slices[k][i, j] a[i] b[j]. The span of the slices is the paper's T.</summary>
internal sealed class BilinearMap : IEquatable<BilinearMap>
{
    /// <summary>The longest side that is accepted at all. A search has tighter limits, on the concise core.</summary>
    public const int MaxSide = 256;

    /// <summary>Takes the <paramref name="slices"/> as they are; the caller must not change them afterwards.</summary>
    public BilinearMap(Field field, int left, int right, IReadOnlyList<Matrix> slices)
    {
        CheckShape(left, right, slices.Count);
        if (slices.Any(slice => (slice.Field, slice.Rows, slice.Columns) != (field, left, right)))
        {
            throw new ArgumentException("Every slice must have the map's field and shape.", nameof(slices));
        }

        (Field, Left, Right, Slices) = (field, left, right, slices);
    }

    public Field Field { get; }

    public int Left { get; }

    public int Right { get; }

    public int Outputs => Slices.Count;

    public IReadOnlyList<Matrix> Slices { get; }

    /// <summary>Refuses a shape past the limit; call it before allocating from sizes that a user gave.</summary>
    public static void CheckShape(long left, long right, long outputs)
    {
        if (Math.Min(left, Math.Min(right, outputs)) < 0 || Math.Max(left, Math.Max(right, outputs)) > MaxSide)
        {
            throw new InputException($"a map with {left} by {right} inputs and {outputs} outputs is past the limit of {MaxSide} a side");
        }
    }

    /// <summary>Builds a map from its coefficients: <paramref name="entry"/>(i, j, k) multiplies a[i] b[j] in output k.</summary>
    public static BilinearMap FromEntries(Field field, int left, int right, int outputs, Func<int, int, int, int> entry)
    {
        CheckShape(left, right, outputs);
        var slices = new Matrix[outputs];
        for (int k = 0; k < outputs; k++)
        {
            slices[k] = new Matrix(field, left, right);
            for (int index = 0; index < left * right; index++)
            {
                slices[k].Entries[index] = (byte)entry(index / right, index % right, k);
            }
        }

        return new BilinearMap(field, left, right, slices);
    }

    /// <summary>The map whose slices are the rows of <paramref name="forms"/>, each a row-major left by right matrix.</summary>
    public static BilinearMap FromFlattening(Matrix forms, int left, int right) =>
        new(forms.Field, left, right, [.. forms.RowVectors().Select(form => new Matrix(forms.Field, left, right, form))]);

    /// <summary>The matrix with one row-major slice in each row. Its row space is T.</summary>
    public Matrix Flatten() => Matrix.FromRows(Field, Left * Right, Slices.Select(slice => slice.Entries.ToArray()));

    /// <summary>The same tensor with its sides (a, b, c) read as (b, c, a).</summary>
    public BilinearMap Rotate() => FromEntries(Field, Right, Outputs, Left, (j, k, i) => Slices[k][i, j]);

    /// <summary>The same tensor with a and b exchanged.</summary>
    public BilinearMap Transpose() => new(Field, Right, Left, [.. Slices.Select(slice => slice.Transpose())]);

    /// <summary>The image under a → a X and b → b Y on linear forms, which takes each slice M to Xᵀ M Y.</summary>
    public BilinearMap Transform(Matrix x, Matrix y)
    {
        Matrix transposed = x.Transpose();
        return new(Field, x.Columns, y.Columns, [.. Slices.Select(slice => transposed * slice * y)]);
    }

    /// <summary>The same tensor in random bases of all three sides.</summary>
    public BilinearMap InRandomBases(SplitMix random)
    {
        BilinearMap moved = Transform(Matrix.RandomInvertible(Field, Left, random), Matrix.RandomInvertible(Field, Right, random));
        return FromFlattening(Matrix.RandomInvertible(Field, Outputs, random) * moved.Flatten(), Left, Right);
    }

    public bool Equals(BilinearMap? other) =>
        other is not null && (Field, Left, Right) == (other.Field, other.Left, other.Right) && Slices.SequenceEqual(other.Slices);

    public override bool Equals(object? obj) => Equals(obj as BilinearMap);

    public override int GetHashCode() => HashCode.Combine(Left, Right, Flatten());
}
