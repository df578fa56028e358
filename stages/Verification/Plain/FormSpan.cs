using Bilrank.Mathematics.Algebra;
using Bilrank.Mathematics.Maps;

namespace Bilrank.Verification.Plain;

/// <summary>The space that some rank-one forms span.</summary>
internal static class FormSpan
{
    /// <summary>No search is accepted with more linear forms than this on a side.</summary>
    private const int MostVectors = 1 << 16;

    /// <summary>The matrix of a form, row by row.</summary>
    public static byte[] Flatten(Field field, byte[] a, byte[] b)
    {
        byte[] entries = new byte[a.Length * b.Length];
        for (int row = 0; row < a.Length; row++)
        {
            field.AddMultiple(entries.AsSpan(row * b.Length), b, a[row]);
        }

        return entries;
    }

    public static bool Fits(byte[] vector, int length, Field field) =>
        vector.Length == length && !vector.AsSpan().ContainsAnyExceptInRange((byte)0, (byte)(field.Order - 1));

    /// <summary>Checks that the forms span a space of this dimension around the map's slices, and returns their matrices.</summary>
    public static byte[][] CheckContains(BilinearMap map, string name, IReadOnlyList<RankOneForm> forms, int dimension, bool symmetric)
    {
        Field field = map.Field;
        var span = new RowSpace(field, map.Left * map.Right);
        byte[][] matrices = new byte[forms.Count][];
        for (int i = 0; i < matrices.Length; i++)
        {
            (byte[] a, byte[] b) = forms[i];
            Check.That(Fits(a, map.Left, field) && Fits(b, map.Right, field), "a form does not fit the map's shape and field");
            Check.That(!symmetric || field.Monic(a).AsSpan().SequenceEqual(field.Monic(b)), "a form is not symmetric");
            matrices[i] = span.Pad(Flatten(field, a, b));
            Check.That(matrices[i].AsSpan().ContainsAnyExcept((byte)0), "a form is zero");
            span.Add(matrices[i]);
        }

        Check.Equal(dimension, span.Dimension, "the dimension of the space");
        Check.That(map.Slices.All(slice => span.Contains(slice.Entries)), $"the space does not contain {name}");
        return matrices;
    }

    /// <summary>The number of rank-one forms, up to scalars, in the span of some; or only of the symmetric ones.</summary>
    public static long CountRankOnes(Field field, IReadOnlyList<RankOneForm> forms, bool symmetric)
    {
        if (forms.Count == 0)
        {
            return 0;
        }

        // Every element of the span lies within the spans of the a and of the b. The shorter side is the one that is enumerated.
        byte[][] a = Concise(field, [.. forms.Select(form => form.A)]);
        byte[][] b = Concise(field, [.. forms.Select(form => form.B)]);
        (a, b) = a[0].Length <= b[0].Length ? (a, b) : (b, a);
        (int rows, int columns) = (a[0].Length, b[0].Length);
        Check.That(Math.Pow(field.Order, rows) <= MostVectors, "the space is past the limits of a search");
        var span = RowSpace.Of(field, rows * columns, a.Zip(b, (x, y) => Flatten(field, x, y)));
        return symmetric
            ? Points(field, rows).Count(point => span.Contains(Flatten(field, point, point)))
            : CountByKernels(field, span, rows, columns);
    }

    /// <summary>The vectors whose last nonzero entry is 1. The same array is yielded each time, changed in about one entry.</summary>
    public static IEnumerable<byte[]> Points(Field field, int length)
    {
        for (int last = 0; last < length; last++)
        {
            byte[] point = new byte[length];
            point[last] = 1;
            for (int carry = -1; carry < last;)
            {
                yield return point;
                for (carry = 0; carry < last && ++point[carry] == field.Order; carry++)
                {
                    point[carry] = 0;
                }
            }
        }
    }

    /// <summary>For each a, the b with a ⊗ b in the span are the kernel of the map from b to a ⊗ b modulo the span.</summary>
    private static long CountByKernels(Field field, RowSpace span, int rows, int columns)
    {
        byte[][] units = [.. Matrix.Identity(field, rows * columns).RowVectors().Select(unit => span.Remainder(unit))];
        byte[][] images = [.. Enumerable.Range(0, columns).Select(_ => span.Pad([]))];
        byte[] previous = new byte[rows];
        var image = new RowSpace(field, rows * columns);
        long count = 0;
        foreach (byte[] point in Points(field, rows))
        {
            for (int row = 0; row < rows; row++)
            {
                for (int column = 0; point[row] != previous[row] && column < columns; column++)
                {
                    span.AddMultiple(images[column], units[(row * columns) + column], field.Subtract(point[row], previous[row]));
                }
            }

            point.CopyTo(previous, 0);
            image.Truncate(0);
            long kernelPoints = 0;
            foreach (byte[] vector in images)
            {
                kernelPoints = image.Add(vector) ? kernelPoints : (kernelPoints * field.Order) + 1;
            }

            count += kernelPoints;
        }

        return count;
    }

    private static byte[][] Concise(Field field, byte[][] vectors)
    {
        int[] pivots = [.. RowSpace.Of(field, vectors[0].Length, vectors).Pivots];
        return Array.ConvertAll(vectors, vector => Array.ConvertAll(pivots, pivot => vector[pivot]));
    }
}
