namespace Bilrank.Mathematics.Omega;

/// <summary>
/// Streams a level of Ω. Classes come in the order of their parents, and children of one parent in increasing order. So a level
/// within a shape is a subsequence of the whole one, and shards, which take runs of parents, join by concatenation.
/// </summary>
internal static class OmegaGenerator
{
    /// <summary>Parents handed to a thread at a time: a few milliseconds of work at the larger levels.</summary>
    private const int BlockLength = 8;

    /// <summary>Blocks whose children are in memory at once: some tens of megabytes at the largest level.</summary>
    private const int BlocksPerBatch = 1024;

    /// <summary>A whole level, with no stored level to start from.</summary>
    public static IEnumerable<OmegaClass> Generate(OmegaLevel level, int threads = 1) => level.Dimension == 0
        ? [OmegaClass.Zero]
        : Children(level, Generate(level.Below, threads), new Execution(threads), _ => { });

    /// <summary>One shard of a level, from all <paramref name="count"/> classes of the level below.</summary>
    public static IEnumerable<OmegaClass> Extend(
        OmegaLevel level, IEnumerable<OmegaClass> below, long count, Shard shard, Execution execution)
    {
        long start = count * shard.Index / shard.Count;
        long end = count * (shard.Index + 1) / shard.Count;
        long finished = 0;
        return Children(
            level,
            Slice(below, start, end),
            execution with { Progress = null },
            parents => execution.Progress?.Invoke((double)Interlocked.Add(ref finished, parents) / (end - start)));
    }

    public static IAugmenter CreateAugmenter(OmegaLevel level) => level.Field.Order switch
    {
        2 => new Augmenter<Lanes2>(level),
        3 => new Augmenter<Lanes3>(level),
        4 => new Augmenter<Lanes4>(level),
        5 => new Augmenter<Lanes5>(level),
        _ => new Augmenter<Lanes7>(level),
    };

    private static IEnumerable<OmegaClass> Children(
        OmegaLevel level, IEnumerable<OmegaClass> parents, Execution execution, Action<int> onDone)
    {
        var children = new List<OmegaClass>[BlocksPerBatch];
        foreach (OmegaClass[] batch in parents.Chunk(BlockLength * BlocksPerBatch))
        {
            int blocks = (batch.Length + BlockLength - 1) / BlockLength;
            execution.For(blocks, () => CreateAugmenter(level), (augmenter, block) =>
            {
                List<OmegaClass> found = children[block] ??= [];
                found.Clear();
                int start = block * BlockLength;
                int length = Math.Min(BlockLength, batch.Length - start);
                foreach (OmegaClass parent in batch.AsSpan(start, length))
                {
                    augmenter.AddChildren(parent, found);
                }

                onDone(length);
            });

            for (int block = 0; block < blocks; block++)
            {
                foreach (OmegaClass child in children[block])
                {
                    yield return child;
                }
            }
        }
    }

    private static IEnumerable<OmegaClass> Slice(IEnumerable<OmegaClass> classes, long start, long end)
    {
        using IEnumerator<OmegaClass> cursor = classes.GetEnumerator();
        for (long position = 0; position < end && cursor.MoveNext(); position++)
        {
            if (position >= start)
            {
                yield return cursor.Current;
            }
        }
    }
}
