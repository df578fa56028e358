using Bilrank.Mathematics.Algebra;

namespace Bilrank.Mathematics.Maps;

/// <summary>The matrix rank of every element of T.</summary>
internal static class SliceRanks
{
    /// <summary>The most elements that are listed; it keeps the table under a second.</summary>
    public const int MaxElements = 1 << 16;

    public static bool CanList(BilinearMap map) => Math.Pow(map.Field.Order, map.Outputs) <= MaxElements;

    /// <summary>The combination of the slices with the given coefficients.</summary>
    public static Matrix Element(BilinearMap map, ReadOnlySpan<byte> coefficients)
    {
        var element = new Matrix(map.Field, map.Left, map.Right);
        for (int k = 0; k < coefficients.Length; k++)
        {
            map.Field.AddMultiple(element.Entries, map.Slices[k].Entries, coefficients[k]);
        }

        return element;
    }

    /// <summary>The ranks, indexed by the coefficients as a vector of <see cref="VectorSpace"/>.</summary>
    public static byte[] Of(BilinearMap map)
    {
        var space = VectorSpace.Of(map.Field, map.Outputs);
        byte[] ranks = new byte[space.Size];
        for (int vector = 1; vector < ranks.Length; vector++)
        {
            int monic = space.Monic(vector);
            ranks[vector] = monic < vector ? ranks[monic] : (byte)Element(map, space.ToEntries(vector)).Rank();
        }

        return ranks;
    }

    /// <summary>
    /// A basis found greedily by increasing <paramref name="cost"/>, so that its total and its largest cost are both least.
    /// </summary>
    public static int[] CheapestBasis(VectorSpace space, Func<int, int> cost)
    {
        List<int> basis = [];
        HashSet<int> span = [0];
        foreach (int vector in space.Points().OrderBy(cost))
        {
            if (!span.Contains(vector))
            {
                basis.Add(vector);
                span = [.. space.Combinations([.. basis])];
            }
        }

        return [.. basis];
    }
}
