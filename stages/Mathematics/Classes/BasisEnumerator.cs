using Bilrank.Mathematics.Packed;

namespace Bilrank.Mathematics.Classes;

/// <summary>Lists the bases of a span among its generators.</summary>
internal static class BasisEnumerator
{
    /// <summary>The bases as increasing positions, in lexicographic order. No branch is a dead end, so each comes quickly.</summary>
    public static IEnumerable<int[]> Enumerate<T>(T[] vectors)
        where T : unmanaged, IPacked<T>
    {
        var span = new PackedBasis<T>();
        List<int> chosen = [];
        CompleteGreedily(vectors, 0, span, chosen);
        int rank = chosen.Count;
        yield return [.. chosen];

        // The next basis keeps the longest prefix that can be completed without the vector that followed it.
        for (int keep = rank - 1; keep >= 0; keep--)
        {
            int next = chosen[keep] + 1;
            span.Truncate(keep);
            chosen.RemoveRange(keep, chosen.Count - keep);
            CompleteGreedily(vectors, next, span, chosen);
            if (chosen.Count == rank)
            {
                yield return [.. chosen];
                keep = rank;
            }
        }
    }

    private static void CompleteGreedily<T>(T[] vectors, int start, PackedBasis<T> span, List<int> chosen)
        where T : unmanaged, IPacked<T>
    {
        for (int i = start; i < vectors.Length; i++)
        {
            if (span.Insert(vectors[i]))
            {
                chosen.Add(i);
            }
        }
    }
}
