using Bilrank.Mathematics;
using Bilrank.Mathematics.Omega;

namespace Bilrank.Stages.Omega;

/// <summary>The ways to obtain the classes of a level from files. All give them in one order.</summary>
internal static class OmegaSources
{
    /// <summary>Extends the level below, which is read from a file that includes it, or else generated in memory.</summary>
    public static IEnumerable<OmegaClass> Extend(OmegaLevel level, string? previous, Shard shard, Execution execution)
    {
        if (level.Dimension == 0)
        {
            return shard.Index == 0 ? OmegaGenerator.Generate(level) : [];
        }

        if (previous is not null)
        {
            return ExtendFile(level, previous, shard, execution);
        }

        List<OmegaClass> below = [.. OmegaGenerator.Generate(level.Below, execution.Threads)];
        return OmegaGenerator.Extend(level, below, below.Count, shard, execution);
    }

    /// <summary>Joins the shards (perhaps just one) of a level that includes this one, and keeps the classes that fit.</summary>
    public static IEnumerable<OmegaClass> Gather(OmegaLevel level, IReadOnlyList<string> paths)
    {
        string[] ordered = new string[paths.Count];
        OmegaLevel? source = null;
        foreach (string path in paths)
        {
            using OmegaFile file = OmegaFile.OpenShard(path);
            RequireIncludes(file, level);
            if (file.Level != (source ??= file.Level))
            {
                throw new InputException($"{path}: a shard of {file.Level}, but {paths[0]} is one of {source}");
            }

            if (file.Shard.Count != paths.Count || ordered[file.Shard.Index] is not null)
            {
                throw new InputException($"{path}: shard {file.Shard} among {paths.Count} files; each shard must be given exactly once");
            }

            ordered[file.Shard.Index] = path;
        }

        return ordered.SelectMany(Read).Where(level.Holds);
    }

    private static IEnumerable<OmegaClass> ExtendFile(OmegaLevel level, string previous, Shard shard, Execution execution)
    {
        OmegaLevel below = level.Below;
        using OmegaFile file = OmegaFile.Open(previous);
        RequireIncludes(file, below);
        IEnumerable<OmegaClass> parents = Read(previous).Where(below.Holds);
        return OmegaGenerator.Extend(level, parents, file.Level == below ? file.Count : parents.LongCount(), shard, execution);
    }

    private static IEnumerable<OmegaClass> Read(string path)
    {
        using OmegaFile file = OmegaFile.OpenShard(path);
        foreach (OmegaClass item in file.Classes())
        {
            yield return item;
        }
    }

    private static void RequireIncludes(OmegaFile file, OmegaLevel level)
    {
        if (!file.Level.Includes(level))
        {
            throw new InputException($"{file.Name}: holds {file.Level}, which does not include {level}");
        }
    }
}
