using Bilrank.Mathematics.Algebra;

namespace Bilrank.Mathematics.Groups;

/// <summary>Orbits of vectors under linear maps that are given as tables, while the group that they generate is still unknown.</summary>
internal static class VectorOrbit
{
    /// <summary>The image v · <paramref name="matrix"/> of every vector v.</summary>
    public static int[] Table(Matrix matrix)
    {
        var space = VectorSpace.Of(matrix.Field, matrix.Columns);
        return space.Combinations(space.FromRows(matrix));
    }

    public static HashSet<int> Close(IEnumerable<int> seeds, List<int[]> tables)
    {
        HashSet<int> orbit = [.. seeds];
        var pending = new Stack<int>(orbit);
        while (pending.TryPop(out int vector))
        {
            foreach (int[] table in tables)
            {
                if (orbit.Add(table[vector]))
                {
                    pending.Push(table[vector]);
                }
            }
        }

        return orbit;
    }
}
