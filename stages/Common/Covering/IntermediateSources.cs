using Bilrank.Mathematics;
using Bilrank.Mathematics.Covering;
using Bilrank.Mathematics.Groups;
using Bilrank.Mathematics.Omega;
using Bilrank.Stages.Omega;

namespace Bilrank.Stages.Covering;

/// <summary>Feeds an intermediate set with its levels of Ω.</summary>
internal static class IntermediateSources
{
    private const int ProgressStep = 1 << 14;

    /// <summary>The spaces of the set. A level is read from a file that includes it, or else generated in memory.</summary>
    public static IEnumerable<RankOne[]> Spaces(IntermediateSet set, IReadOnlyList<string> paths, Execution execution, bool vectorized)
    {
        OmegaLevel[] levels = [.. set.Levels];
        string needed = levels.Length == 0 ? "no level" : string.Join(", ", levels.AsEnumerable());
        Dictionary<OmegaLevel, string> files = [];
        foreach (string path in paths)
        {
            using OmegaFile file = OmegaFile.Open(path);
            OmegaLevel level = Array.Find(levels, file.Level.Includes)
                ?? throw new InputException($"{path}: holds {file.Level}, but this member needs {needed}");
            files[level] = path;
        }

        // The last level outweighs all the others, so it alone reports progress.
        return levels.SelectMany(level => set.From(
            level,
            files.TryGetValue(level, out string? path)
                ? Read(path, level == levels[^1] ? execution.Progress : null).Where(level.Holds)
                : OmegaGenerator.Generate(level, execution.Threads),
            execution,
            vectorized));
    }

    private static IEnumerable<OmegaClass> Read(string path, Action<double>? progress)
    {
        using OmegaFile file = OmegaFile.Open(path);
        long read = 0;
        foreach (OmegaClass item in file.Classes())
        {
            if (++read % ProgressStep == 0)
            {
                progress?.Invoke((double)read / file.Count);
            }

            yield return item;
        }
    }
}
