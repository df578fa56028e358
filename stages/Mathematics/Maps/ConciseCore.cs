using Bilrank.Mathematics.Algebra;

namespace Bilrank.Mathematics.Maps;

/// <summary>
/// A map on just the linear forms that it uses. Each slice of the original is Leftᵀ M Right for the slice M of <see cref="Map"/>,
/// so the linear form a of the core is a · Left in the original. Both bases are reduced echelon, and so depend only on T.
/// </summary>
internal sealed record ConciseCore(BilinearMap Map, Matrix Left, Matrix Right)
{
    /// <summary>The core that keeps every output, dependent or not.</summary>
    public static ConciseCore Of(BilinearMap map)
    {
        Matrix right = Matrix.FromRows(map.Field, map.Right, map.Slices.SelectMany(slice => slice.RowVectors())).RowBasis();
        Matrix left = Matrix.FromRows(map.Field, map.Left, map.Slices.SelectMany(slice => slice.Transpose().RowVectors())).RowBasis();
        int[] rows = Pivots(left);
        int[] columns = Pivots(right);
        int Entry(int i, int j, int k) => map.Slices[k][rows[i], columns[j]];
        return new(BilinearMap.FromEntries(map.Field, rows.Length, columns.Length, map.Outputs, Entry), left, right);
    }

    /// <summary>The core's map with the canonical basis of T as its outputs: concise on all three sides.</summary>
    public BilinearMap Independent() => BilinearMap.FromFlattening(Map.Flatten().RowBasis(), Map.Left, Map.Right);

    private static int[] Pivots(Matrix echelon) => [.. echelon.RowVectors().Select(row => row.AsSpan().IndexOfAnyExcept((byte)0))];
}
